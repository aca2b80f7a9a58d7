import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { netlistOfRecord } from "../../formats/json/records.ts";
import { NETLIST_FORMATS } from "../../formats/netlist-formats.ts";
import { usualRail, withSupplies } from "../../lib/netlist/supplies.ts";
import { circuit, hostWith, transistorLines } from "../support/netlists.ts";
import { contentOf, messagesOf, readBack, written } from "./helpers.ts";

const PIECES = [
  ..."pP01#;.|/\\ \t\n\r%\"'`$*+=,:!(){}<>&[]-éÉİK😀\0\u2028\u00a0",
  "41",
  "[0]",
  "[1]",
  "wire",
  "]]>",
  "&amp;",
  "params",
];
const awkward = fc.string({ unit: fc.constantFrom(...PIECES), minLength: 1, maxLength: 3 });
const name = fc.oneof(
  awkward,
  fc.constantFrom("a", "A", "a[0]", "a[1]", "a[2]", "b[0]", "b[1]", "0", "off", "end", "__proto__"),
);
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined });
const measure = fc.integer({ min: 1, max: 99999 }).map((value) => value / 1000);
const rank = fc.integer({ min: 1, max: 4 });

const netlists = fc
  .uniqueArray(
    name.filter((text) => !usualRail(text)),
    { minLength: 1, maxLength: 14 },
  )
  .chain((names) => {
    const count = Math.ceil(names.length * 0.7);
    const node = fc.constantFrom("Vdd", "Gnd", ...names.slice(0, count));
    const some = fc.array(node, { minLength: 1, maxLength: 3 });
    const place = maybe(fc.record({ x: measure, y: measure.map((value) => -value) }));
    const nodeData = fc.record({
      input: fc.boolean(),
      port: fc.boolean(),
      size: rank,
      capacitance: maybe(measure),
      place,
    });
    const transistor = fc.record({
      type: fc.constantFrom("n", "p", "d"), gate: node, source: node, drain: node, bulk: maybe(node), strength: rank,
      resistance: maybe(measure), cell: maybe(name), sizes: maybe(fc.record({ width: measure, length: measure })), place,
    }); // prettier-ignore
    return fc.record({
      name,
      assigned: fc.boolean(),
      nodes: fc.array(nodeData, { minLength: count, maxLength: count }).map((all) => [
        { name: "Vdd", aliases: ["vcc"] },
        { name: "Gnd", port: true },
        ...all.map(({ place, size, ...data }, at) => ({
          ...data, ...place, name: names[at], size: data.input ? 1 : size, aliases: names.slice(count + at, count + at + 1),
        })), // prettier-ignore
      ]),
      transistors: fc.array(
        transistor.map(({ sizes, place, ...data }) => ({ ...data, ...sizes, ...(sizes && place) })),
        { maxLength: 8 },
      ),
      vectors: fc.array(fc.record({ name, nodes: some }), { maxLength: 2 }),
      blocks: fc.array(fc.record({ name, module: name, argument: awkward, inputs: some, outputs: some }), {
        maxLength: 1,
      }),
      findings: fc.array(
        fc.record({ rule: name, severity: fc.constant("warning"), message: awkward, nodes: some, place }),
        { maxLength: 1 },
      ),
    });
  })
  .map((record) => withSupplies(netlistOfRecord(record, (_, message) => new Error(message))));

/** What each format holds besides names, ports and connections, if not everything. */
const HELD = {
  sim: { node: ["capacitance"], transistor: ["width", "length", "x", "y"] },
  spice: { node: ["capacitance"], transistor: ["width", "length", "bulk"] },
  verilog: { node: [], transistor: ["width", "length", "bulk"] },
};

function heldBy(format, netlist) {
  const content = contentOf(netlist);
  if (!HELD[format]) return content;
  const pick = (record, keys) => Object.fromEntries(keys.map((key) => [key, record[key]]));
  return {
    name: content.name,
    nodes: content.nodes.map((node) => pick(node, ["name", "aliases", "input", "port", ...HELD[format].node])),
    transistors: content.transistors.map((transistor) => ({
      ...pick(transistor, ["type", "gate", ...HELD[format].transistor]),
      channel: [transistor.source, transistor.drain].sort(),
    })),
  };
}

describe.each(NETLIST_FORMATS.map((format) => format.name))("%s", (format) => {
  test("a random netlist with awkward names is detected and read back", () =>
    fc.assert(
      fc.asyncProperty(netlists, async (netlist) => {
        const host = hostWith();
        const back = await readBack(await written(netlist, format), host);
        expect(heldBy(format, back)).toEqual(heldBy(format, netlist));
        expect(host.findings).toEqual([]);
      }),
    ));

  const sample = circuit("i é ; s 2 y ; /c 0.5 ; p 1 é Vdd y ; /w 2 /l 1 ; n 2 é y Gnd ; v both é y ;");

  test("what it cannot hold is named", async () => {
    const host = hostWith();
    await written(sample, format, host);
    expect(messagesOf(host)).toEqual(
      HELD[format] ? [expect.stringContaining("cannot hold strengths and sizes, vectors")] : [],
    );
  });

  test("it reads alike however it is saved", async () => {
    const text = await written(sample, format);
    const expected = contentOf(await readBack(text));
    for (const bytes of [
      Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`),
      Buffer.from(`\ufeff${text}`, "utf16le"),
      Buffer.from(text.replaceAll("\n", "\r").trimEnd(), "latin1"),
    ]) {
      expect(contentOf(await readBack(bytes))).toEqual(expected);
    }
  });

  test("a cut file is refused", async () => {
    const text = (await written(sample, format)).trimEnd();
    for (let length = Math.floor(text.length / 2); length < text.lastIndexOf("\n"); length += 3) {
      await expect(readBack(text.slice(0, length)), text.slice(0, length)).rejects.toHaveProperty("finding");
    }
  });

  test("a damaged file is read or refused, and never crashes", async () => {
    const text = await written(sample, format);
    const edit = fc.tuple(fc.nat(text.length), fc.nat(6), fc.oneof(fc.constant(""), awkward));
    await fc.assert(
      fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), async (edits) => {
        const damaged = edits.reduce((old, [at, cut, put]) => old.slice(0, at) + put + old.slice(at + cut), text);
        const outcome = await readBack(damaged).then(contentOf, (error) => error.finding ?? Promise.reject(error));
        expect(outcome).toBeDefined();
      }),
    );
  });

  test("supplies that --vdd and --gnd swapped stay apart", async () => {
    const raw = netlistOfRecord({
      nodes: [{ name: "GND" }, { name: "Vdd" }],
      transistors: [{ type: "p", gate: "Vdd", source: "GND", drain: "Vdd" }],
    });
    const back = await readBack(await written(withSupplies(raw, { vdd: ["GND"], gnd: ["Vdd"] }), format));
    expect(transistorLines(back)).toEqual(["p Gnd Vdd Gnd"]);
  });
});
