// A user's technology file, checked so that extraction can trust it.
import * as v from "valibot";
import { didYouMean } from "../../lib/diagnostics/wording.ts";
import { type LayerRule, masksOf, rulesAt, SUBSTRATE, type Technology } from "../../lib/extract/technology.ts";
import { readJsonDocument, refusalAtPath } from "../json/document.ts";
import type { JsonPath } from "../json/locate.ts";
import type { Source } from "../source.ts";

const RULE = "technology-syntax";
const VERSION = 1;
const MAX_ENTRIES = 100;
/** The masks that may bear on the parts of one mask: each needs a bit. */
const MAX_COVERS = 30;
/** The masks of a channel and its diffusion together, whose combinations are all tried. */
const MAX_DEVICE_MASKS = 14;

const name = v.pipe(v.string(), v.nonEmpty("a name cannot be empty"));
const limited = `there may be at most ${MAX_ENTRIES} entries`;
const list = <Item extends v.GenericSchema>(item: Item): v.GenericSchema<v.InferInput<Item>[], v.InferOutput<Item>[]> =>
  v.pipe(v.array(item), v.maxLength(MAX_ENTRIES, limited));
const table = <Item extends v.GenericSchema>(
  item: Item,
): v.GenericSchema<unknown, Record<string, v.InferOutput<Item>>> =>
  v.pipe(
    v.record(name, item),
    v.check((entries) => Object.keys(entries).length <= MAX_ENTRIES, limited),
  );
const names = v.optional(v.array(name));
const someNames = v.pipe(list(name), v.nonEmpty("this list cannot be empty"));
const amount = v.optional(v.pipe(v.number(), v.finite(), v.minValue(0, "this cannot be negative")));
const area = { on: someNames, without: names };
const labelled = { labels: names, pins: names };

const schema = v.strictObject({
  version: v.literal(VERSION),
  name,
  description: v.optional(v.string()),
  layers: table(someNames),
  ignore: names,
  derived: v.optional(table(v.strictObject(area))),
  conductors: table(v.strictObject({ ...area, ...labelled, capacitance: amount })),
  substrate: v.optional(v.strictObject(labelled)),
  cuts: list(v.strictObject({ ...area, joins: someNames })),
  taps: v.optional(list(v.strictObject({ tap: name, well: name, abuts: names }))),
  devices: list(
    v.strictObject({
      ...area,
      type: v.picklist(["n", "p"]),
      gate: name,
      diffusion: name,
      bulk: v.optional(name),
      depletion: v.optional(name),
      capacitance: amount,
      resistance: amount,
      depletionCapacitance: amount,
      depletionResistance: amount,
    }),
  ),
  supplies: v.optional(v.strictObject({ vdd: names, gnd: names })),
});

type Refuse = (path: JsonPath, message: string) => never;

/** Every name that a rule uses is defined. */
function checkNames(technology: Technology, refuse: Refuse): void {
  const masks = Object.keys(technology.layers);
  const conductors = Object.keys(technology.conductors);
  const layers = [...masks];
  const expect = (
    known: readonly string[],
    kind: string,
    path: JsonPath,
    used: string | readonly string[] = [],
  ): void => {
    [used].flat().forEach((one, at) => {
      if (known.includes(one)) return;
      refuse(typeof used === "string" ? path : [...path, at], `there is no ${kind} ${one}${didYouMean(one, known)}`);
    });
  };
  const checkArea = (rule: LayerRule, path: JsonPath, kind = "layer"): void => {
    for (const field of ["on", "without"] as const) expect(layers, kind, [...path, field], rule[field]);
  };

  for (const [derived, rule] of Object.entries(technology.derived ?? {})) {
    if (masks.includes(derived)) refuse(["derived", derived], `${derived} is already a mask`);
    checkArea(rule, ["derived", derived], "earlier layer");
    layers.push(derived);
  }
  if (conductors.includes(SUBSTRATE)) refuse(["conductors", SUBSTRATE], "this name is kept for the wafer itself");
  for (const conductor of conductors) checkArea(technology.conductors[conductor], ["conductors", conductor]);
  technology.cuts.forEach((cut, at) => {
    checkArea(cut, ["cuts", at]);
    expect(conductors, "conductor", ["cuts", at, "joins"], cut.joins);
  });
  technology.taps?.forEach((tap, at) => {
    for (const field of ["tap", "abuts"] as const) expect(conductors, "conductor", ["taps", at, field], tap[field]);
    expect([...conductors, SUBSTRATE], "conductor", ["taps", at, "well"], tap.well);
    if (tap.well === tap.tap || tap.abuts?.includes(tap.tap)) refuse(["taps", at], "a tap cannot join itself");
  });
  technology.devices.forEach((device, at) => {
    checkArea(device, ["devices", at]);
    for (const field of ["gate", "diffusion"] as const)
      expect(conductors, "conductor", ["devices", at, field], device[field]);
    expect([...conductors, SUBSTRATE], "conductor", ["devices", at, "bulk"], device.bulk);
    expect(masks, "mask", ["devices", at, "depletion"], device.depletion);
  });
}

/** Each channel can exist, lies under its gate, and parts its diffusion. */
function checkDevices(technology: Technology, refuse: Refuse): void {
  technology.devices.forEach((device, at) => {
    const [gate, diffusion] = [technology.conductors[device.gate], technology.conductors[device.diffusion]];
    const masks = [...new Set([device, gate, diffusion].flatMap((rule) => masksOf(technology, rule)))];
    if (masks.length > MAX_DEVICE_MASKS) refuse(["devices", at], `it depends on more than ${MAX_DEVICE_MASKS} masks`);
    let [exists, isGated] = [false, false];
    for (let bits = 0; bits < 2 ** masks.length; bits++) {
      const holds = rulesAt(
        technology,
        masks.filter((_, bit) => bits & (1 << bit)),
      );
      if (!holds(device)) continue;
      if (holds(diffusion))
        refuse(["devices", at, "diffusion"], `${device.diffusion} runs on under the gate; give it a "without"`);
      exists = true;
      isGated ||= holds(gate);
    }
    if (!exists) refuse(["devices", at], "no place can be on all of these layers and without the others");
    if (!isGated) refuse(["devices", at, "gate"], `${device.gate} never lies over this channel`);
    if (masksOf(technology, device).length < 2 || masksOf(technology, diffusion).length < 2)
      refuse(["devices", at], "a channel and its diffusion must each be made from two masks or more");
  });
}

function checkCovers(technology: Technology, refuse: Refuse): void {
  const { conductors, cuts, devices } = technology;
  const byBase = new Map<string, Set<string>>();
  const add = ([base, ...others]: string[]): void => {
    const covers = new Set([...(byBase.get(base) ?? []), ...others]);
    if (covers.size > MAX_COVERS) refuse(["layers", base], `its parts depend on more than ${MAX_COVERS} other masks`);
    byBase.set(base, covers);
  };
  for (const rule of [...Object.values(conductors), ...cuts]) add(masksOf(technology, rule));
  for (const device of devices) {
    const others = [device.gate, device.bulk ?? SUBSTRATE]
      .filter((one) => one !== SUBSTRATE)
      .map((one) => conductors[one]);
    add([...[device, ...others].flatMap((rule) => masksOf(technology, rule)), ...[device.depletion ?? []].flat()]);
  }
}

export function readTechnology(source: Source): Technology {
  const technology: Technology = readJsonDocument(source, { rule: RULE, version: VERSION, schema });
  for (const check of [checkNames, checkCovers, checkDevices]) {
    check(technology, (path, message) => {
      throw refusalAtPath(source, RULE, path, message);
    });
  }
  return technology;
}
