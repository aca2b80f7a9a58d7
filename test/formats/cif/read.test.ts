import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { findingText } from "../../../formats/findings/text.ts";
import { Refusal } from "../../../lib/diagnostics/finding.ts";
import { cif, extracted, flatCell, measuredLayers } from "../../support/layouts.ts";
import { memoryCif } from "../../support/memory-layout.ts";
import { hostWith, refusalText } from "../../support/netlists.ts";

/** The area and bounds of layer A, for commands that count in micrometres. */
const measured = (commands, before = "") => measuredLayers(cif(`${before} DS 9 100 1; L A; ${commands} DF; C 9; E`)).A;
const UNIT = "DS 1 100 1; L A; B 4 2 2 1; DF;";

describe("shapes", () => {
  test.each([
    ["a box", "B 4 2 10 20;", 8, [8, 19, 12, 21]],
    ["a box of odd size, whose edges lie on half units", "B 3 1 0 0;", 3, [-1.5, -0.5, 1.5, 0.5]],
    ["a box turned upright about its centre", "B 4 2 10 20 0 7;", 8, [9, 18, 11, 22]],
    ["a box with a slanting direction", "B 10 5 10 20 4 3;", 50, [4.5, 15, 15.5, 25]],
    ["a concave polygon", "P 0 0 4 0 4 1 1 1 1 3 0 3;", 6, [0, 0, 4, 3]],
    ["a polygon that crosses itself", "P 0 0 4 4 4 0 0 4;", 8, [0, 0, 4, 4]],
    ["a polygon with a hole", "P 0 0 6 0 6 6 0 6 0 0 2 2 2 4 4 4 4 2 2 2;", 32, [0, 0, 6, 6]],
    ["a flush wire with a square bend", "98 0; W 2 0 0 10 0 10 10;", 40, [0, -1, 11, 10]],
    ["a wire with square ends", "98 2; W 2 0 0 10 0;", 24, [-1, -1, 11, 1]],
    ["two wires after one choice of ends", "98 0; W 2 0 0 10 0; W 2 0 5 10 5;", 40, [0, -1, 10, 6]],
    ["a mitred wire", "98 0; W 10 0 0 50 0 90 30;", 1000, [0, -5, 93, 34]],
    ["free separators and nested comments", "Box(a (b); c)length4,W2 at10/20;;", 8, [8, 19, 12, 21]],
  ])("%s", (_, commands, area, bounds) => expect(measured(commands)).toEqual({ area, bounds }));

  test.each([
    ["a round flash", "R 10 1 2;", 25 * Math.PI, [-4, -3, 6, 7]],
    ["a wire", "W 10 0 0 20 0;", 200 + 25 * Math.PI, [-5, -5, 25, 5]],
    ["a wire of one point", "W 10 0 0;", 25 * Math.PI, [-5, -5, 5, 5]],
  ])("%s", (_, commands, area, bounds) => {
    expect(measured(commands).bounds).toEqual(bounds);
    expect(measured(commands).area / area).toBeCloseTo(1, 1);
  });

  test("a choice of wire ends lasts to the end of its symbol", () => {
    expect(measured("W 10 0 0 20 0;", "DS 1; 98 0; DF;").bounds).toEqual([-5, -5, 25, 5]);
  });

  test.each([
    ["L ND", "ND"],
    ["LND", "ND"],
    ["Layer ND nmos diffusion", "ND"],
    ["L=ND,", "ND"],
    ["L\nL65D20 (diffusion)", "L65D20"],
    ["L metal1", "metal1"],
  ])("%j names a layer", (command, layer) => {
    expect(Object.keys(measuredLayers(cif(`${command}; B 2 2 0 0; E`)))).toEqual([layer]);
  });

  test("commands spelt out in words read as their short forms", () => {
    const long = `Definition Start #7 A/B = 100/1; 9part; Layer A; Box Length 8 Width 2 Center 4,1 Direction 0,1;
      Polygon A 0,0 B 9,0 C 0,-9; Wire Width 2 A 0,0 B 20,0; RoundFlash Diam 4 Center -9,9; Definition Finish;
      Call Symbol #7 Mirrored in X Rotated to -1,1 then Translated to 100,200; Definition Delete 7; End`;
    const short = `DS 7 100 1; L A; B 8 2 4 1 0 1; P 0 0 9 0 0 -9; W 2 0 0 20 0; R 4 -9 9; DF; C 7 MX R -1 1 T 100 200; E`;
    expect([cif(long).top.name, measuredLayers(cif(long))]).toEqual(["part", measuredLayers(cif(short))]);
  });

  test("KLayout's odd boxes get back the half unit that it drops from their centres", () => {
    const header = "(CIF file written 2020-01-01 00:00:00 by KLayout);";
    expect(measured("B 3 5 -9 6;", header).bounds).toEqual([-10, 4, -7, 9]);
  });
});

describe("symbols", () => {
  test.each([
    ["T 10 20", [10, 20, 14, 22]],
    ["MX", [-4, 0, 0, 2]],
    ["M Y T 1 1", [1, -1, 5, 1]],
    ["T 1 1 R 0 1", [-3, 1, -1, 5]],
    ["R 3 4", [-1.6, 0, 2.4, 4.4]],
  ])("a call with %s", (transform, bounds) => {
    expect(measured(`C 1 ${transform};`, UNIT)).toEqual({ area: 8, bounds });
  });

  test("93 makes an array of the next call alone", () => {
    expect(measured("93 3 10 2 5; C 1; C 1 T 0 -5;", UNIT)).toEqual({ area: 56, bounds: [0, -5, 24, 7] });
    expect(measuredLayers(cif(`${UNIT} 93 2 500 0 0; C 1; E`)).A.area).toBe(16);
  });

  test("a scale applies to a symbol's own distances, and not to the symbols that it calls", () => {
    expect(measuredLayers(cif(`${UNIT} DS 2 100 3; C 1 T 9 0; DF; C 2; E`)).A.bounds).toEqual([3, 0, 7, 2]);
  });

  test("the last call's transform is kept, and its symbol is the top", () => {
    const layout = cif("DS 1 100 1; 9 chip; L A; B 4 2 2 1; 94 p 1 1 A; DF; C 1 T 100 0; E");
    expect([layout.top.name, layout.top.labels[0].x]).toEqual(["chip", 2 * layout.unitsPerMicron]);
    expect(measuredLayers(layout).A.bounds).toEqual([1, 0, 5, 2]);
  });

  test("after DD a number means a new symbol, and earlier calls keep the old", () => {
    const layers = measuredLayers(cif(`DS 2; C 1; DF; ${UNIT} C 2; DD 1; DS 1 100 1; L B; B 2 2 0 0; DF; C 1; E`));
    expect([layers.A.area, layers.B.area]).toEqual([8, 4]);
  });

  test("without a call, the top is the largest symbol that nothing calls", () => {
    const { top, otherTops } = cif(`${UNIT} DS 2; 9 small; C 1; DF; DS 3; 9 large; C 1; C 1; DF; E`);
    expect([top.name, ...otherTops.map(({ name }) => name)]).toEqual(["large", "small"]);
  });

  test("instances are named by 91, or numbered among those of their cell", () => {
    const names = (calls) =>
      flatCell(cif(`DS 1; 9 a; 94 p 0 0; DF; DS 2; 9 'b; c'; 94 p 0 0; DF; ${calls} E`).top).labels.map(({ text }) =>
        text.slice(0, -2),
      );
    expect(names("C 1; C 2; 91 a_1; C 1; C 1; 91 x; C 2; 91 x; C 2;")).toEqual([
      "a_0",
      "b; c_0",
      "a_1",
      "a_2",
      "x",
      "x_0",
    ]);
    expect(names("93 2 9 1 0; C 1; C 1; 91 a_1; C 1;")).toEqual(["a_2", "a_3", "a_4", "a_1"]);
  });
});

test.each([
  ["94 in 1 2 CPG", "in", "CPG", false],
  ["94 in 1,2 0.17", "in", "CM1", false],
  ["94 in 1 2", "in", "CM1", true],
  ["94 7 1 2", "7", "CM1", true],
  ["94 carry in 1 2 CPG", "carry in", "CPG", false],
  ["94 'a; \\'b' 1 2 0", "a; 'b", "CM1", false],
  ["94 q' 1 2", "q'", "CM1", true],
  ["95 in 8 6 1 2 CPG", "in", "CPG", false],
  ["4N in 1 2", "in", "CM1", true],
])("the label %s", (command, text, layer, loose) => {
  expect(cif(`L CM1; ${command}; E`).top.labels).toEqual([{ text, layer, loose, x: 10, y: 20 }]);
});

test("what is skipped or replaced is mentioned once", () => {
  const host = hostWith();
  cif("0V 1 2;\n0V 3 4;\nDS 1; DF; DS 1; DF;\nE\nL A; B 1 1 0 0;", host);
  expect(host.findings.map(findingText)).toEqual([
    "test:1:1: note: extension 0V is not known, and is skipped [cif-extension]\n",
    "test:3:11: warning: symbol 1 is defined again [cif-redefinition]\n",
    "test:4:1: warning: commands after E are not read [cif-after-end]\n",
  ]);
});

test.each(["93", "910", "9A", "5"])("extension %s in a form that is not known is a note", (code) => {
  const host = hostWith();
  expect(cif(`DS 1; 9 a; ${code} some text; DF; E`, host).top.name).toBe("a");
  expect(host.findings.map(({ message }) => message)).toEqual([`extension ${code} is not known, and is skipped`]);
});

test.each([
  ["L A; B 1 1 0 0;", "1:16: error: the file ends before its E command; it may be cut short"],
  ["L A; B 1 1 0; E", "1:13: error: expected a number"],
  ["L A; B 1.5 1 0 0; E", "1:9: error: CIF's numbers must be whole"],
  ["L A; B -1 1 0 0; E", "1:6: error: a size cannot be negative"],
  ["L A; B 1 1 0 0 0 0; E", "1:6: error: 0 0 is not a direction"],
  ["L A; B 99999999999999 1 0 0; E", "1:7: error: this number is too large"],
  ["B 1 1 0 0; E", "1:1: error: this shape comes before any L command"],
  ["(open; E", "1:1: error: this comment is never closed"],
  ["C 7; E", "1:1: error: symbol 7 is called but never defined"],
  ["DS 1; DF; DD 1; C 1; E", "1:17: error: symbol 1 is called but never defined"],
  ["DS 1; C 1; DF; E", "1:7: error: cell symbol1 contains itself"],
  ["DS 1; DS 2; E", "1:7: error: symbol symbol1 has no DF before this DS"],
  ["DS 1 0 1; DF; E", "1:1: error: a symbol's scale must be positive"],
  ["94 in; E", "1:1: error: expected a label's name, x and y"],
])("%s is refused", (text, message) => expect(refusalText(() => cif(text))).toBe(`test:${message} [cif-syntax]`));

test("deep nesting is refused, whichever way the symbols are ordered", () => {
  const chain = Array.from({ length: 5000 }, (_, n) => `DS ${n + 1}; C ${n}; DF;`);
  for (const order of [chain, chain.toReversed()])
    expect(refusalText(() => cif(`DS 0; DF; ${order.join("")} E`))).toContain("cells nest more than 500 deep");
});

test("a damaged file is extracted or refused, and a cut one is refused", () => {
  const text = memoryCif(2, 2).replace("DF;", "P 0 0 90 10 40 70; W 8 0 0 30 40 90 0; R 20 5 5; DF;");
  const place = fc.nat(text.length - 3);
  fc.assert(
    fc.property(place, fc.nat(4), fc.constantFrom(..."0912 -;()BCDEFLPRSTWX"), (at, length, char) => {
      expect(() => cif(text.slice(0, at))).toThrow(Refusal);
      try {
        extracted(cif(text.slice(0, at) + char + text.slice(at + length)));
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
      }
    }),
  );
});
