import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { findingText } from "../../../formats/findings/text.ts";
import { compareNetlists } from "../../../lib/compare/compare.ts";
import { network } from "../../../lib/ndl/design.ts";
import { cmos, Gnd, input, inputVec, ntrans, output, small, smallVec } from "../../../lib/ndl/language.ts";
import { shuffled } from "../../support/changes.ts";
import { circuit } from "../../support/netlists.ts";

/** "n a y Gnd, p a y Vdd 2/1": transistors, with W/L. Nodes in capitals are ports, and a to d inputs. */
function cell(text) {
  const transistors = text.split(", ").map((each) => each.split(" "));
  const names = [...new Set(transistors.flatMap((words) => words.slice(1, 4)))].filter(
    (name) => !/^(Vdd|Gnd)$/.test(name),
  );
  const nodes = names.map(
    (name) =>
      `${/^[a-d]$/.test(name) ? "i" : "s 1"} ${name.replace("=", " ")} ; ${/^[A-Z]/.test(name) ? "/port 1 ;" : ""}`,
  );
  const lines = transistors.map(([type, gate, source, drain, size], at) => {
    const terminals = [gate, source, drain].map((name) => name.split("=")[0]).join(" ");
    return `${type} 1 ${terminals} ; /x ${at} /y 0 ${size ? `/w ${size.replace("/", " /l ")}` : ""} ;`;
  });
  return circuit(["s 1 unused ;", ...nodes, ...lines].join(" "));
}

const report = (a, b, options) =>
  compareNetlists(cell(a), cell(b), options).findings.map(findingText).join("").trimEnd();
const same = (a, b, options) => compareNetlists(cell(a), cell(b), options).same;

const LOADS = "p a Y Vdd, p b Y Vdd";
const NAND = `${LOADS}, n a Y m, n b m Gnd`;
const AND = "p a x Vdd, p b x Vdd, n a x m, n b m Gnd, p x Y Vdd, n x Y Gnd";

describe("merging", () => {
  test.each([
    ["fingers", `${NAND}, n a m Y, p b Vdd Y`, NAND],
    ["a split stack", `${NAND}, n a Y k, n b Gnd k`, NAND],
    ["a split stack with fingers", `${NAND}, n a Y k, n a Y k, n b Gnd k`, NAND],
    [
      "a split stack of three",
      "n a Y j, n b j k, n c k Gnd, n c l Gnd, n b l m, n a m Y",
      "n a Y j, n b j k, n c k Gnd",
    ],
    ["a stack split in part", "n a Y j, n b j k, n c k Gnd, n b j l, n c l Gnd", "n a Y j, n b j k, n c k Gnd"],
    [
      "a split stack that branches",
      "n a Y j, n b Y j, n c j Gnd, n a Y k, n b Y k, n c k Gnd",
      "n a Y j, n b Y j, n c j Gnd",
    ],
  ])("%s", (_, a, b) => {
    expect(same(a, b)).toBe(true);
    expect(same(a, b, { exact: true })).toBe(false);
  });

  test.each([
    ["stacks in opposite orders", `${NAND}, n b Y k, n a k Gnd`, NAND],
    ["a stack whose middle is a gate", `${NAND}, n a Y k, n b k Gnd, n k Z Gnd`, `${NAND}, n m Z Gnd`],
    ["two gates with the same input", "p a x Vdd, n a x Gnd, p a z Vdd, n a z Gnd", "p a x Vdd, n a x Gnd"],
    [
      "a ring of six and two of three",
      "n a e f, n a f g, n a g h, n a h i, n a i j, n a j e",
      "n a e f, n a f g, n a g e, n a h i, n a i j, n a j h",
    ],
    ["a capacitor and none", `${NAND}, n Y Gnd Gnd`, NAND],
  ])("does not confuse %s", (_, a, b) => expect(same(a, b)).toBe(false));

  test("capacitors can be left out", () =>
    expect(same(`${NAND}, n Y Gnd Gnd`, NAND, { ignoreCapacitors: true })).toBe(true));

  test("any folding of random stacks is undone, with its widths", () => {
    const stack = fc.record({
      gates: fc.array(fc.nat(3), { minLength: 1, maxLength: 4 }),
      copies: fc.integer({ min: 1, max: 3 }),
      fingers: fc.integer({ min: 1, max: 2 }),
    });
    const build = (stacks, folded) =>
      network(() => {
        const [inputs, out] = [inputVec("in", 4), output("out")];
        stacks.forEach(({ gates, ...folding }, index) => {
          const { copies, fingers } = folded ? folding : { copies: 1, fingers: 1 };
          for (let copy = 0; copy < copies; copy++) {
            const chain = [out, ...smallVec(`m${index}.${copy}`, gates.length - 1), Gnd];
            for (let finger = 0; finger < fingers; finger++)
              gates.forEach((gate, at) =>
                ntrans(1, inputs[gate], chain[at], chain[at + 1], { width: 6 / copies / fingers, length: 1 }),
              );
          }
        });
      });
    fc.assert(
      fc.property(fc.array(stack, { minLength: 1, maxLength: 4 }), fc.nat(), (stacks, seed) => {
        expect(
          compareNetlists(shuffled(build(stacks, true), seed), build(stacks, false), { tolerance: 0 }).findings,
        ).toEqual([]);
      }),
    );
  });
});

describe("names", () => {
  test("ports match across case and bus brackets", () => {
    expect(report("n a OUT<0> Gnd, n b OUT<1> Gnd", "n a Out[0] Gnd, n b Out[1] Gnd")).toBe("");
    expect(same("n a OUT<0> Gnd, n b OUT<1> Gnd", "n a Out[1] Gnd, n b Out[0] Gnd")).toBe(false);
  });

  test("exchanged ports are named as such, unless names are ignored", () => {
    const exchanged = AND.replace("n a x m, n b m", "n b x m, n a m").concat(", n a Y Z");
    const original = `${AND}, n b Y Z`;
    expect(report(exchanged, original)).toBe(
      "error: a of A is wired as b of B [port-name]\nerror: b of A is wired as a of B [port-name]",
    );
    expect(same(exchanged, original, { ignoreNames: true })).toBe(true);
  });

  test("a renamed port is a difference, and an unlabelled one a warning", () => {
    expect(report(NAND, NAND.replaceAll("Y", "Z"))).toBe("error: Y of A is wired as Z of B [port-name]");
    expect(report(`${NAND}, n a K Gnd`, `${NAND}, n a K Gnd`.replaceAll("Y", "out"))).toBe(
      "warning: B has no name for 1 port of A: Y [unmatched-port]",
    );
  });

  test("two ports on one net are a short", () => {
    expect(report("n a Y=Z Gnd, n b Y=Z Gnd", "n a Y Gnd, n b Z Gnd")).toMatch(
      /^error: Y and Z are apart in B, but are one net, Y, in A.* \[short\]$/,
    );
  });
});

test.each([
  [AND.replace("n x Y", "n stray Y"), "x and stray are apart in A, but are one net, x, in B at (5, 0) [open]"],
  [AND.replaceAll(/\bm\b/g, "Y"), "Y and m are apart in B, but are one net, Y, in A at (2, 0) [short]"],
  [
    AND.replace("p b x", "p x x"),
    "the p-type transistor (gate x, between Vdd and x) has its gate on x in A, but on b in B at (1, 0) [connection]",
  ],
  [
    AND.replace("n x Y", "d x Y"),
    "the d-type transistor (gate x, between Gnd and Y) is d-type in A, but is n-type in B at (5, 0) [device-type]",
  ],
  [`${AND}, n a Y m`, "the n-type transistor (gate a, between m and Y) of A is not in B at (6, 0) [unmatched-device]"],
])("one fault is one finding: %s", (faulty, message) => expect(report(faulty, AND)).toBe(`error: ${message}`));

describe("widths and lengths", () => {
  test("count only on request, within the tolerance", () => {
    const [a, b] = ["n a Y Gnd 2/1, n a Y Gnd 2.1/1", "n a Y Gnd 4/1"];
    expect([undefined, 0.03, 0.02].map((tolerance) => same(a, b, { tolerance }))).toEqual([true, true, false]);
    expect(report(a, b, { tolerance: 0 })).toContain("has W 4.1 and L 1 in A, but has W 4 and L 1 in B");
    expect(same("n a Y Gnd 2/1, n a Y Gnd 2/3", "n a Y Gnd 4/2", { tolerance: 0.1 })).toBe(false);
  });

  test("choose among the mappings of a symmetric circuit", () => {
    expect(same("n a x Gnd 1/1, n a z Gnd 2/1", "n a x Gnd 2.01/1, n a z Gnd 1/1", { tolerance: 0.01 })).toBe(true);
  });

  test("choose rightly even where neighbouring values are within the tolerance", () => {
    const loads = (widths) => widths.map((width, at) => `n a x${at} Gnd ${width}/1`).join(", ");
    expect(same(loads([10, 10.9, 11.8]), loads([11.8, 10.9, 10]), { tolerance: 0.1 })).toBe(true);
  });

  test("that are missing are reported", () => {
    expect(report("n a Y Gnd 1/1", "n a Y Gnd", { tolerance: 0 })).toBe(
      "warning: B gives no W and L to compare for 1 device [unknown-size]",
    );
  });
});

test("an exact comparison sees strengths and sizes", () => {
  const [a, b] = [1, 2].map((rank) => circuit(`i a ; s ${rank} y ; n ${rank} a y Gnd ;`));
  expect(compareNetlists(a, b).same).toBe(true);
  expect(compareNetlists(a, b, { exact: true }).findings.map(({ rule }) => rule)).toEqual([
    "node-size",
    "device-strength",
  ]);
});

test("blocks are compared by module, argument and pins", () => {
  const withBlock = (call) => circuit(`i a ; i b ; s 1 y ; n 1 a y Gnd ; b ${call} ; y ;`);
  const verdicts = ['rom " x " v a b', 'rom " z " u a b', 'ram " x " u a b', 'rom " x " u b a'].map(
    (call) => compareNetlists(withBlock('rom " x " u a b'), withBlock(call)).same,
  );
  expect(verdicts).toEqual([true, false, false, false]);
});

test("a fault in the middle of a long chain is found from both ends", () => {
  const chain = (faultAt) =>
    network(() => {
      let last = input("in");
      for (let stage = 0; stage < 5000; stage++) {
        const next = stage === 4999 ? output("out") : small(`n${stage}`);
        cmos.inv(last, next);
        if (stage === faultAt) ntrans(1, next, last, Gnd);
        last = next;
      }
    });
  const { findings } = compareNetlists(chain(2500), shuffled(chain(-1), 1));
  expect(findings.map(({ nodes }) => nodes.slice(0, 3))).toEqual([["n2500", "Gnd", "n2499"]]);
});
