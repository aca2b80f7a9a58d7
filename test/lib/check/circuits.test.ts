import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { check } from "../../../lib/check/check.ts";
import { circuit } from "../../support/netlists.ts";
import "../../support/seed.ts";

/** "a b > y: p a Vdd y, n a y Gnd": inputs, outputs and transistors. Other nodes are declared as they are met. */
function design(text) {
  const [ports, body] = text.split(":");
  const [inputs, outputs] = ports.split(">").map((side) => side.match(/\S+/g) ?? []);
  const devices = body.split(",").map((device) => device.trim().split(/\s+/));
  const known = ["Vdd", "Gnd", ...inputs, ...outputs];
  const inner = new Set(devices.flatMap((words) => words.slice(1, 4)).filter((node) => !known.includes(node)));
  const statements = [
    ...inputs.map((node) => `i ${node} ;`),
    ...outputs.map((node) => `s 1 ${node} ; /port 1 ;`),
    ...[...inner].map((node) => `s 1 ${node} ;`),
    ...devices.map(([type, gate, source, drain, w, l]) => {
      return `${type} ${type === "d" ? 1 : 2} ${gate} ${source} ${drain} ;${w ? ` /w ${w} /l ${l} ;` : ""}`;
    }),
  ];
  return circuit(statements.join(" "));
}

const complaints = (text) => check(design(text)).findings.filter(({ severity }) => severity !== "note");
const inverter = (a, y) => `p ${a} Vdd ${y}, n ${a} ${y} Gnd`;
const nand = (a, b, y) => `p ${a} Vdd ${y}, p ${b} Vdd ${y}, n ${a} ${y} ${y}m, n ${b} ${y}m Gnd`;
const nor = (a, b, y) => `n ${a} Gnd ${y}, n ${b} Gnd ${y}, p ${a} ${y} ${y}m, p ${b} ${y}m Vdd`;
const gate = (on, off, a, y) => `n ${on} ${a} ${y}, p ${off} ${a} ${y}`;
const tristate = (a, on, off, y) => `p ${a} Vdd ${a}u, p ${off} ${a}u ${y}, n ${a} Gnd ${a}d, n ${on} ${a}d ${y}`;
const times = (count, part) => Array.from({ length: count }, (_, index) => part(index));

describe("a working circuit is clean", () => {
  test.each(
    Object.entries({
      "a tristate inverter": `a e > y: ${inverter("e", "f")}, ${tristate("a", "e", "f", "y")}`,
      "a tristate pad driver": `a e > y: ${inverter("e", "f")}, ${nand("a", "e", "u")}, ${nor("a", "f", "d")}, p u Vdd y, n d y Gnd`,
      "a multiplexer of tristates": `a b s > y: ${inverter("s", "t")}, ${tristate("a", "s", "t", "y")}, ${tristate("b", "t", "s", "y")}`,
      "the same, with both selects as inputs": `a b s s_b > y: ${tristate("a", "s", "s_b", "y")}, ${tristate("b", "s_b", "s", "y")}`,
      "a bus with decoded enables": `a b s e > y: ${inverter("s", "t")}, ${nand("s", "e", "f0")}, ${nand("t", "e", "f1")},
        ${inverter("f0", "e0")}, ${inverter("f1", "e1")}, ${tristate("a", "e0", "f0", "y")}, ${tristate("b", "e1", "f1", "y")}`,
      "a six-transistor XOR": `a b > y: ${inverter("a", "c")}, p b a y, n b c y, ${gate("c", "a", "b", "y")}`,
      "a multiplexer with a tied input": `a s > y: ${inverter("s", "t")}, ${gate("s", "t", "a", "y")}, ${gate("t", "s", "Gnd", "y")}`,
      "a jam latch": `d c > q: ${inverter("c", "e")}, ${gate("c", "e", "d", "x")}, ${inverter("x", "q")}, ${inverter("q", "x")}`,
      "a level shifter": `a > y: ${inverter("a", "b")}, p x Vdd y, p y Vdd x, n a x Gnd, n b y Gnd`,
      "a domino gate": `clk a b > y: p clk Vdd x, n a x m, n b x m, n clk m Gnd, p y Vdd x, ${inverter("x", "y")}`,
      "a keeper behind three inverters": `clk a > y: p clk Vdd x, n a x m, n clk m Gnd, p v Vdd x,
        ${inverter("x", "y")}, ${inverter("y", "u")}, ${inverter("u", "v")}`,
      "a load of transistors in series": "a > y: p Gnd Vdd k 2 1, p Gnd k y 2 1, n a y Gnd 2 1",
      "a load to ground": "a > y: n Vdd y Gnd 1 4, p a Vdd y 4 1",
      "a row driver that a gate powers": `a b c > y: ${inverter("a", "v")}, p b v m, p c m y, n b y Gnd, n c y Gnd, n a y Gnd`,
      "a tristate driver whose two gates share a stack": `a e > y: ${inverter("e", "f")}, p a Vdd u, p e Vdd u,
        ${gate("e", "f", "u", "d")}, n a d Gnd, n f d Gnd, p u Vdd y, n d y Gnd`,
      "a sense amplifier behind p-type column switches": `a b s clk > u v: p s a x, p s b z, n clk t Gnd,
        n x t i, n z t j, n v i u, n u j v, p v Vdd u, p u Vdd v, p clk Vdd u, p clk Vdd v`,
      "a single-phase latch": `clk d > q: p d Vdd x, n clk x m, n d m Gnd, p x Vdd q, n clk q k, n x k Gnd`,
      "a Muller element": `a b > y: p a Vdd u, p b u x, n a x d, n b d Gnd, ${inverter("x", "y")}, ${inverter("y", "x")}`,
      "a Schmitt trigger's hysteresis": `a > y: p a Vdd u, p a u y, n a y d, n a d Gnd, p y u Gnd, n y d Vdd`,
      "a ring oscillator": `> y: ${inverter("y", "a")}, ${inverter("a", "b")}, ${inverter("b", "y")}`,
      "a pseudo-nMOS gate": "a b > y: p Gnd Vdd y 1 1, n a y Gnd 2 1, n b y Gnd 2 1",
      "a tie cell with a diode": `a > y: n x x Gnd, p x Vdd hi, ${nand("a", "hi", "y")}`,
      "a cross-coupled tie cell": `a > y: n hi lo Gnd, p lo Vdd hi, ${nand("a", "hi", "y")}`,
      "a spare gate": `a > y: ${inverter("a", "y")}, ${nand("Gnd", "Gnd", "s")}, ${inverter("s", "t")}`,
      "a supply clamp behind an inverter": `a > y: ${inverter("a", "y")}, ${inverter("Vdd", "g")}, n g Vdd Gnd`,
      "pad clamps and decoupling": `a > y: ${inverter("a", "y")}, n Gnd a Gnd, p Vdd a Vdd, n Vdd Gnd Gnd, p Gnd Vdd Vdd`,
      "a gated supply": `a b off > y: p off Vdd v, p a v x, n a x Gnd, p x v y, p b v y, n x y m, n b m Gnd`,
      "a replica bit cell": `w pre > bl: p pre Vdd bl, n w bl q, ${inverter("Vdd", "q")}, n q Vdd Gnd, p q Vdd Vdd`,
      "an nMOS shift register": "a c > y: d x Vdd x 2 8, n a x Gnd 2 2, n c x s 2 2, d y Vdd y 2 16, n s y Gnd 2 2",
      "a bootstrapped load": "a > y: n Vdd Vdd g, n g Vdd y, n g y y, n a y Gnd",
      "a wide multiplexer of two-high stacks": `clk ${times(18, (i) => `a${i} s${i}`).join(" ")} > y: p clk Vdd x, p y Vdd x,
        ${inverter("x", "y")}, n clk f Gnd, ${times(18, (i) => `n a${i} x m${i}, n s${i} m${i} f`)}`,
    }),
  )("%s", (_, text) => expect(complaints(text).map(({ message }) => message)).toEqual([]));
});

describe("a fault is reported with its evidence", () => {
  test.each([
    [`a b > y: p a Vdd y, n a y m, n b m Gnd`, "node y is pulled neither up nor down when a=1 b=0"],
    ["a > y: n a y Gnd, n x y Gnd", "node x gates transistors but nothing drives it"],
    [
      `a c c_b > q: n a x Gnd, ${gate("c", "c_b", "x", "m")}, ${inverter("m", "q")}, ${tristate("q", "c_b", "c", "m")}`,
      "node x feeds a transmission gate, and has a pull-down but no pull-up",
    ],
    [
      "a b c > x z: n a b x, n x c z",
      "node x stops a threshold below Vdd and gates a pass transistor, so a second threshold is lost at z",
    ],
    [`a b > y: p a Vdd y, n b y Gnd`, "node y is pulled both up and down when a=0 b=1"],
    [
      `a b s > y: ${inverter("s", "t")}, ${tristate("a", "s", "t", "y")}, ${tristate("b", "s", "t", "y")}`,
      "node y is pulled both up and down when t=0 a=0 s=1 b=1",
    ],
    [
      `a b > y: ${inverter("a", "y")}, ${nand("a", "b", "Vdd")}`,
      "node Vddm lies in a stack that joins Vdd to Gnd when a=1 b=1",
    ],
    [`a > y: d x Vdd x, d y Vdd y, n x y m, n a m Gnd`, "node x can never be 0: it has a load and no pull-down"],
    [
      "a b > y: d y Vdd y 2 8, n a y m 2 2, n b m Gnd 2 2",
      "node y has a pull-down too weak for its depletion load: through a, b the ratio is 2:1, and should be 4:1",
    ],
    [
      "a c > y: n c a s 2 2, d y Vdd y 2 8, n s y Gnd 2 2",
      "node y has a pull-down too weak for its depletion load: through s the ratio is 4:1, and should be 8:1",
    ],
    [
      "a > y: p Gnd Vdd k 5 1, p Gnd k y 5 1, n a y Gnd 2 1",
      "node y has a pull-down too weak for its load: through a the ratio is 2:1, and should be 4:1",
    ],
    [
      "a > y: n Vdd y Gnd 1 1, p a Vdd y 5 1",
      "node y has a pull-up too weak for its load: through a the ratio is 2:1, and should be 4:1",
    ],
    [
      `a > y: ${inverter("a", "x")}, ${inverter("x", "y")}, p a Vdd x, n a x m, p x Vdd y, n x m y`,
      "node m lies in a pull-down that does not reach Gnd, so x lacks it",
    ],
    [
      `a b c w > y: p a Vdd y, n b y Gnd, n c y Gnd, n w y q, ${inverter("q", "r")}, ${inverter("r", "q")}`,
      "node y is pulled both up and down when a=0 c=1",
    ],
    [
      `a e > y: ${inverter("e", "f")}, p a Vdd u, p e Vdd u, ${gate("e", "f", "u", "d")}, n a d Gnd, n f d Gnd, p d Vdd y, n u y Gnd`,
      "node y is pulled both up and down when d=0 u=1",
    ],
    [
      `a c > y: p c a x, ${inverter("x", "y")}`,
      "node x stops a threshold above Gnd, so the n-type transistors that it gates never turn fully off",
    ],
    [
      `clk a b c > y: p clk Vdd x, n a x k, n b k m, n c m f, n clk f Gnd, ${inverter("x", "y")}`,
      "node x can lose its value by charge sharing: clk=1 a=1 b=1 c=0 joins it to k, m, which can take 40 % of its charge",
    ],
  ])("%s", (text, message) => expect(complaints(text).at(-1).message).toBe(message));
});

test("two storage nodes of like capacitance share charge, and a bus with a small one does not", () => {
  const rules = (capacitance) =>
    check(
      circuit(`i a ; i c ; i e ; s 1 bus ; /c ${capacitance} ; s 1 x ; /c 0.1 ; s 1 y ; /port 1 ; s 1 w ;
        d 1 w Vdd w ; n 2 a w Gnd ; n 2 c w bus ; n 2 e bus x ; d 1 y Vdd y ; n 2 x y Gnd ;`),
    ).findings.map(({ rule }) => rule);
  expect([rules(0.1), rules(2)]).toEqual([["charge-sharing"], []]);
});

test("a pad with a pull-up is not taken for a constant", () => {
  const { findings } = check(design("> pad y: d pad Vdd pad, n Gnd pad Gnd, d y Vdd y, n pad y Gnd"));
  expect(findings).toEqual([]);
});

test("a clamp to a pad ring's own supply is protection, and a diode between two signals is not", () => {
  const rules = (bulk) =>
    check(
      circuit(`i a ; i ring ; s 1 y ; /port 1 ; p 1 a Vdd y ; n 1 a y Gnd ; p 1 ring ring y ; /bulk ${bulk} ;`),
    ).findings.map(({ rule }) => rule);
  expect([rules("ring"), rules("Vdd")]).toEqual([[], ["gate-on-channel"]]);
});

test("a gate may float in a dummy cell, but not in a spare one", () => {
  const rules = (cell) =>
    check(
      circuit(`i a ; s 1 x ; s 1 y ; /port 1 ; p 1 a Vdd y ; n 1 a y Gnd ; n 1 x y Gnd ; /cell ${cell} ;`),
    ).findings.map(({ rule }) => rule);
  expect(rules("bit_dummy")).not.toContain("floating-gate");
  expect(rules("spare")).toContain("floating-gate");
});

test("without declared ports, named nodes that look like ports are taken as such, and others are not", () => {
  const { findings } = check(circuit("s 1 a ; s 1 n7# ; s 1 y ; p 1 a Vdd y ; n 1 n7# y Gnd ; n 1 a y Gnd ;"));
  expect(findings.filter(({ severity }) => severity !== "warning").map(({ rule, nodes }) => [rule, ...nodes])).toEqual([
    ["assumed-port", "a"],
    ["assumed-port", "y"],
    ["floating-gate", "n7#"],
  ]);
});

test("a design without a supply says so, and has no error", () => {
  const netlist = circuit("i a ; s 1 x ; s 1 y ; n 1 x a y ;");
  expect(check({ ...netlist, vdd: -1 }).findings.map(({ rule }) => rule)).toEqual(["no-supply", "assumed-port"]);
});

test("a node that a block drives or reads is in use", () => {
  const netlist = circuit(`i a ; s 1 x ; s 1 z ; s 1 y ; /port 1 ;
    p 1 a Vdd x ; n 1 a x Gnd ; b rom " " u x ; z ; p 1 z Vdd y ; n 1 z y Gnd ;`);
  expect(check(netlist).findings).toEqual([]);
});

test("transistors and nodes are classified as the manual asks", () => {
  const text = `a b c > y: ${nand("a", "b", "x")}, n c x s, p y Vdd s, ${inverter("s", "y")}, n Vdd Gnd Gnd`;
  expect(check(design(text)).statistics).toMatchObject({
    technology: "cmos",
    nodes: { inputs: 5, storage: 4 },
    transistors: { n: 5, p: 4, d: 0 },
    transistorUses: { pullUp: 4, pullDown: 3, pass: 1 },
    nodeUses: { pullUp: 1, pullDown: 1, both: 2, neither: 0 },
    harmless: { decoupling: 1 },
  });
});

test("enumeration agrees on which gates can short, and bears out each example of a short or a float", () => {
  const inputs = ["a", "b", "c"];
  const network = (type, nodes) => {
    const device = fc.tuple(fc.constantFrom(...inputs), fc.shuffledSubarray(nodes, { minLength: 2, maxLength: 2 }));
    return fc.array(device, { minLength: 1, maxLength: 6 }).map((all) => all.map(([g, ends]) => [type, g, ...ends]));
  };
  const conducts = (devices, rail, isOn) => {
    const reached = new Set(["y"]);
    for (const node of reached) {
      for (const [type, g, ...ends] of devices)
        if (isOn(type, g) && ends.includes(node)) ends.forEach((end) => reached.add(end));
    }
    return reached.has(rail);
  };
  fc.assert(
    fc.property(network("p", ["y", "Vdd", "u", "v"]), network("n", ["y", "Gnd", "d", "e"]), (up, down) => {
      fc.pre(conducts(up, "Vdd", () => true) && conducts(down, "Gnd", () => true));
      const pulls = (values) => {
        const isOn = (type, g) => values[g] === Number(type === "n");
        return Number(conducts(up, "Vdd", isOn)) + Number(conducts(down, "Gnd", isOn));
      };
      const possible = times(8, (bits) => pulls({ a: bits & 1, b: (bits >> 1) & 1, c: bits >> 2 }));
      const findings = complaints(`a b c > y: ${[...up, ...down].map((device) => device.join(" "))}`);
      const about = (wanted) => findings.find(({ rule }) => rule === wanted);
      expect(about("gate-can-short") !== undefined).toBe(possible.includes(2));
      for (const [finding, count] of [
        [about("gate-can-short"), 2],
        [about("gate-can-float"), 0],
      ]) {
        const shown = [...(finding?.message.matchAll(/(\w)=(\d)/g) ?? [])].map(([, name, value]) => [
          name,
          Number(value),
        ]);
        if (finding) expect(pulls({ a: 0, b: 0, c: 0, ...Object.fromEntries(shown) })).toBe(count);
      }
    }),
  );
});
