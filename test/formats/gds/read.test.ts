import fc from "fast-check";
import { expect, test } from "vitest";
import { readGds } from "../../../formats/gds/read.ts";
import { Refusal } from "../../../lib/diagnostics/finding.ts";
import { extract } from "../../../lib/extract/extract.ts";
import * as g from "../../support/gds.ts";
import { measuredLayers, technology } from "../../support/layouts.ts";
import { hostWith, refusalText } from "../../support/netlists.ts";

const read = (bytes) => readGds({ name: "test", bytes });
const UNIT = g.structure("unit", g.rectangle(1, 0, 0, 4, 2));
/** In micrometres. */
const holding = (...elements) => g.library(1e-6, UNIT, g.structure("top", ...elements));
const measured = (element) =>
  measuredLayers({ ...read(holding(g.rectangle(2, 0, 0, 1, 1), element)), otherTops: [] })["1/0"];
const line = (...fields) => g.path(g.layer(1), ...fields, g.xy(0, 0, 10, 0));
const unit = (...fields) => g.sref(g.sname("unit"), ...fields, g.xy(10, 20));

test.each([
  ["a slanting boundary", g.boundary(g.layer(1), g.xy(0, 0, 4, 0, 0, 3, 0, 0)), 6, [0, 0, 4, 3]],
  ["a boundary in two XY records", g.boundary(g.layer(1), g.xy(0, 0, 4, 0), g.xy(0, 3, 0, 0)), 6, [0, 0, 4, 3]],
  ["a box", g.box(g.layer(1), g.xy(0, 0, 0, 2, 3, 2, 3, 0, 0, 0)), 6, [0, 0, 3, 2]],
  ["a flush path of odd width", line(g.width(3)), 30, [0, -1.5, 10, 1.5]],
  ["a path with square ends and an absolute width", line(g.pathtype(2), g.width(-2)), 24, [-1, -1, 11, 1]],
  ["an extended path", line(g.pathtype(4), g.width(2), g.bgnextn(3), g.endextn(-1)), 24, [-3, -1, 9, 1]],
  ["the same in another order", line(g.endextn(-1), g.bgnextn(3), g.width(2), g.pathtype(4)), 24, [-3, -1, 9, 1]],
  ["a reference", unit(), 8, [10, 20, 14, 22]],
  ["a reference that is reflected, then turned", unit(g.reflected, g.angle(90)), 8, [10, 20, 12, 24]],
  ["a negative angle", unit(g.angle(-90)), 8, [10, 16, 12, 20]],
  ["a magnified reference", unit(g.mag(2.5)), 50, [10, 20, 20, 25]],
  ["any angle", unit(g.angle((Math.atan2(4, 3) * 180) / Math.PI)), 8, [8.4, 20, 12.4, 24.4]],
  [
    "an array with slanting steps",
    g.aref(g.sname("unit"), g.colrow(3, 2), g.xy(0, 0, 30, 3, -4, 20)),
    48,
    [-2, 0, 24, 14],
  ],
  [
    "a turned array",
    g.aref(g.sname("unit"), g.angle(90), g.colrow(2, 1), g.xy(0, 0, 0, 20, -5, 0)),
    16,
    [-2, 0, 0, 14],
  ],
])("%s", (_, element, area, bounds) => expect(measured(element)).toEqual({ area, bounds }));

test("a path of type 1 has round ends", () => {
  const { area, bounds } = measured(line(g.pathtype(1), g.width(2)));
  expect(bounds).toEqual([-1, -1, 11, 1]);
  expect(area).toBeCloseTo(20 + Math.PI, 1);
});

test("the database unit sets the scale", () => {
  expect([1e-9, 5e-10, 1e-8].map((metres) => read(g.library(metres, UNIT)).unitsPerMicron)).toEqual([1000, 2000, 100]);
});

test("names padded with NULs, nodes and zeros after ENDLIB read as if clean", () => {
  const elements = [
    g.sref(g.sname("unit\0\0\0\0"), g.xy(0, 0), g.propattr(61), g.propvalue("u1\0\0")),
    g.node(g.layer(1), g.xy(0, 0)),
    g.label(g.layer(68), g.datatype(5), g.xy(1, 2), g.string("Liège\0\0")),
  ];
  const { top } = read(Buffer.concat([holding(...elements), Buffer.alloc(2047)]));
  expect(top.instances.map(({ name, cell }) => [name, cell.name])).toEqual([["u1", "unit"]]);
  expect(top.labels).toEqual([{ text: "Liège", layer: "68/5", loose: false, x: 1, y: 2 }]);
});

test.each([
  [Buffer.concat([holding(), Buffer.alloc(64)]), []],
  [Buffer.concat([holding(), Buffer.alloc(64), holding()]), ["gds-after-end"]],
  [holding(unit(g.absolute), unit(g.absolute)), ["gds-absolute"]],
])("what is not read as written is mentioned once: %#", (bytes, rules) => {
  const host = hostWith();
  readGds({ name: "test", bytes }, host);
  expect(host.findings.map(({ rule }) => rule)).toEqual(rules);
});

test.each([
  [Buffer.from("DS 1; DF; E"), "byte 0: error: this is not GDSII"],
  [holding(g.sref(g.sname("ghost"), g.xy(0, 0))), "byte 202: error: cell ghost is placed but never defined"],
  [holding(g.sref(g.sname("top"), g.xy(0, 0))), "cell top contains itself"],
  [g.library(1e-9, UNIT, UNIT), "cell unit is defined twice"],
  [g.library(1e-9), "the library has no structures"],
  [holding(line(g.pathtype(3))), "there is no path type 3"],
  [holding(g.boundary(g.xy(0, 0))), "this element has no LAYER record"],
  [holding(g.boundary(g.layer(1))), "this element has no XY record"],
  [holding(unit(g.mag(-1))), "a magnification must be between"],
])("refusal %#", (bytes, message) => expect(refusalText(() => read(bytes))).toContain(message));

const SAMPLE = g.library(
  1e-9,
  g.structure(
    "fet",
    g.rectangle(43, 0, 0, 50, 20),
    g.rectangle(45, 0, 0, 50, 20),
    g.path(g.layer(46), g.width(4), g.xy(20, -5, 30, 25)),
  ),
  // A damaged count would pile up copies, whose refusal is too slow to repeat here, so the array is of an empty cell.
  g.structure("empty"),
  g.structure(
    "top",
    g.sref(g.sname("fet"), g.xy(400, 0)),
    g.sref(g.sname("fet"), g.angle(30), g.mag(2), g.xy(0, 0)),
    g.aref(g.sname("empty"), g.colrow(2, 1), g.xy(0, 0, 400, 0, 0, 99)),
  ),
);

test("a file cut anywhere is refused", () => {
  for (let length = 0; length < SAMPLE.length; length++)
    expect(refusalText(() => read(SAMPLE.subarray(0, length)))).toContain("it may be cut short");
});

test("a damaged file is extracted or refused", () => {
  expect(extract(read(SAMPLE), technology("scmos")).transistors.count).toBe(2);
  fc.assert(
    fc.property(fc.nat(SAMPLE.length - 1), fc.nat(7), (at, bit) => {
      try {
        extract(read(Uint8Array.from(SAMPLE).with(at, SAMPLE[at] ^ (1 << bit))), technology("scmos"));
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
      }
    }),
  );
});
