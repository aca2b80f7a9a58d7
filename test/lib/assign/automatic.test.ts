import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { assignAutomatically, ensureAssigned } from "../../../lib/assign/automatic.ts";
import { hostWith } from "../../support/netlists.ts";
import { testWith } from "../../support/outside.ts";
import { benchTop, closeFights, dice } from "./bench-top.ts";
import { gate, inverter, RATIOED, sized, stepsOf, WORKING } from "./circuits.ts";

const assigned = (circuit, scale) => assignAutomatically(sized(circuit, scale));

/** What `y` is after each step that says what it ought to be. */
function run(circuit, netlist = assigned(circuit)) {
  const top = benchTop(netlist);
  return stepsOf(circuit)
    .map(([values, wanted]) => (top.set(values), wanted ? top.read("y") : ""))
    .join("");
}
const intended = (circuit) =>
  stepsOf(circuit)
    .map(([, wanted]) => wanted)
    .join("");

/** The same from ngspice, with a plain square-law process. */
function runInSpice(circuit) {
  const steps = stepsOf(circuit);
  const net = (name) => (name === "Gnd" ? "0" : name);
  const wave = (name) =>
    steps.flatMap(([values], at) => [
      `${20 * at + 0.2}n ${3.3 * values[name]}`,
      `${20 * at + 20}n ${3.3 * values[name]}`,
    ]);
  const deck = [
    "fight",
    ".model n nmos level=1 vto=0.6 kp=120u gamma=0.4 lambda=0.03 cgso=0.3n cgdo=0.3n cbd=2f cbs=2f",
    ".model p pmos level=1 vto=-0.7 kp=45u gamma=0.4 lambda=0.03 cgso=0.3n cgdo=0.3n cbd=2f cbs=2f",
    "vsupply Vdd 0 3.3",
    ...circuit.inputs.split(" ").map((name) => `v${name} ${name} 0 pwl(${wave(name).join(" ")})`),
    ...circuit.devices.flat().map((line, at) => {
      const [type, control, source, drain, ratio] = line.split(" ");
      return `m${at} ${[drain, control, source].map(net).join(" ")} ${type === "n" ? 0 : "Vdd"} ${type} w=${ratio}u l=1u`;
    }),
    `.tran 0.5n ${20 * steps.length}n uic`,
    ...steps.map((_, at) => `.measure tran y${at} find v(y) at=${20 * at + 19}n`),
    ".end",
  ];
  const { stdout } = spawnSync("ngspice", ["-b", "-n"], { input: deck.join("\n"), encoding: "utf8" });
  const volts = [...stdout.matchAll(/^y\d+\s*=\s*(\S+)/gm)].map((match) => Number(match[1]));
  expect(volts).toHaveLength(steps.length);
  return steps.map(([, wanted], at) => (wanted ? Number(volts[at] > 1.65) : "")).join("");
}

describe.each(Object.entries(RATIOED))("%s", (_, make) => {
  test.each([0.01, 1, 100, NaN])("works without a warning with every W/L scaled by %f", (scale) => {
    const circuit = make(0.25);
    const netlist = assigned(circuit, scale);
    expect(run(circuit, netlist)).toBe(intended(circuit));
    expect(closeFights(netlist)).toEqual([]);
  });

  test("fails when the part that ought to lose is far too strong", () => {
    expect(run(make(20))).not.toBe(intended(make(20)));
  });

  testWith("ngspice")("works just when it does in ngspice, or has a warning", () => {
    const verdicts = [0.5, 0.8, 1.2, 2, 3, 5, 8, 12].map((weak) => {
      const circuit = make(weak);
      if (closeFights(assigned(circuit)).length > 0) return "warned";
      const [ours, theirs] = [run(circuit), runInSpice(circuit)].map((result) => result === intended(circuit));
      return ours === theirs ? "agreed" : `at ${weak} ngspice says ${theirs}`;
    });
    expect(new Set(verdicts)).toEqual(new Set(["agreed", "warned"]));
    expect(verdicts[0]).toBe("agreed");
  });
});

test.each([1, NaN])("a Schmitt trigger inverts (scale %f)", (scale) => {
  const devices = ["n a Gnd m 2", "n a m y 2", "n y Vdd m 2", "p a Vdd k 4", "p a k y 4", "p y Gnd k 4"];
  const circuit = { inputs: "a", devices, steps: "0 1, 1 0, 0 1" };
  const netlist = assigned(circuit, scale);
  expect([run(circuit, netlist), closeFights(netlist)]).toEqual(["101", []]);
});

describe.each(Object.entries(WORKING))("%s", (_, circuit) => {
  test.each([0.1, 1, NaN])("works without a warning (scale %f)", (scale) => {
    const netlist = assigned(circuit, scale);
    expect([run(circuit, netlist), closeFights(netlist)]).toEqual([intended(circuit), []]);
  });

  testWith("ngspice")("works in ngspice too", () => expect(runInSpice(circuit)).toBe(intended(circuit)));
});

test("only the first transistor of a tie cell is rewired, once, and a note says so", () => {
  const devices = [
    "n k k Gnd",
    "p k Vdd hi",
    "n bias bias Gnd",
    "n bias y Gnd",
    "p hi y Vdd",
    "p m m Vdd",
    "n hi m Gnd",
  ];
  const netlist = assignAutomatically(assigned({ ports: "y", inputs: "bias", devices }));
  const gates = [...netlist.transistors.gate].map((node) => netlist.names.of(node));
  expect(gates.join(" ")).toBe("Vdd k bias bias hi m hi");
  expect(netlist.findings.filter(({ rule }) => rule === "tie-cell")).toMatchObject([{ nodes: ["k"] }]);
});

describe("close fights", () => {
  const pseudoNmos = (y, load) => [`p Gnd Vdd ${y} ${load}`, `n a Gnd ${y} 1`];
  const marginal = {
    inputs: "a",
    ports: "y z",
    devices: [pseudoNmos("y", 2.5), pseudoNmos("z", 2.5)],
    steps: "0 1, 1 0",
  };

  test("go to the path that switches, with one warning for all copies", () => {
    expect(run(marginal)).toBe("10");
    expect(closeFights(assigned(marginal))).toMatchObject([
      {
        severity: "warning",
        nodes: ["y", "z"],
        message: expect.stringMatching(
          /^at y \(and 1 node like it\), the path from Gnd gated by a conducts 1 times as well as the load from Vdd: too close/,
        ),
      },
    ]);
  });

  test("reach a listener, and do not pile up when a netlist is assigned again", () => {
    const host = hostWith();
    const netlist = ensureAssigned(sized(marginal), host);
    expect(host.findings).toHaveLength(1);
    expect(ensureAssigned(netlist, host)).toBe(netlist);
    expect(assignAutomatically(netlist).findings).toEqual(host.findings);
  });
});

describe("contention", () => {
  const opposed = (up) => ({ inputs: "a b", ports: "y", devices: [`p a Vdd y ${up}`, "n b Gnd y 1"], steps: "01 ?" });

  test("between like drivers gives X, and between unlike ones a level", () => {
    expect([0.25, 2.5, 25].map((up) => run(opposed(up)))).toEqual(["0", "X", "1"]);
  });

  test("between a tristate inverter and a like path through a gate gives X", () => {
    const devices = [
      "n a Gnd m 2",
      "n e m y 2",
      "p a Vdd k 4",
      "p eb k y 4",
      inverter("b", "bb"),
      gate("f", "fb", "bb", "y"),
    ];
    expect(run({ inputs: "a e eb b f fb", ports: "y", devices, steps: "110010 ?, 110001 ?, 101010 ?" })).toBe("X01");
  });

  test("counts the fingers of a transistor together", () => {
    const fingers = (count) => ({
      inputs: "a",
      ports: "y",
      devices: ["p Gnd Vdd y 5", Array(count).fill("n a Gnd y 1")],
      steps: "1 ?",
    });
    expect([1, 4].map((count) => run(fingers(count)))).toEqual(["1", "0"]);
  });
});

describe("memory cells", () => {
  const cell = (row, ground) => [
    `n w${row} y q${row} 2`,
    `n w${row} yb r${row} 2`,
    `n q${row} ${ground} r${row} 4`,
    `n r${row} ${ground} q${row} 4`,
    `p q${row} Vdd r${row} 1`,
    `p r${row} Vdd q${row} 1`,
  ];
  const column = (rows, ground) => ({
    inputs: `on pre one zero ${Array.from({ length: rows }, (_, row) => `w${row}`).join(" ")}`,
    ports: "y",
    devices: [
      "p pre Vdd y 4",
      "p pre Vdd yb 4",
      "n zero Gnd y 8",
      "n one Gnd yb 8",
      ...Array.from({ length: rows }, (_, row) => cell(row, ground)),
      ground === "Gnd" ? [] : `n on Gnd ${ground} 40`,
    ],
  });

  test.each([
    [1, "Gnd"],
    [NaN, "Gnd"],
    [1, "gated"],
  ])("are written and read in any order of listing (scale %f, on %s)", (scale, ground) => {
    const [rows, roll] = [50, dice(3)];
    const { devices, ...rest } = column(rows, ground);
    const shuffled = devices
      .flat()
      .map((line) => [roll(1e6), line])
      .sort(([x], [y]) => x - y)
      .map(([, line]) => line);
    const netlist = assigned({ ...rest, devices: shuffled }, scale);
    const top = benchTop(netlist);
    top.set(Object.fromEntries(rest.inputs.split(" ").map((name) => [name, Number(name === "on")])));
    const bits = Array.from({ length: rows }, () => roll(2));
    const access = (row, writing) => {
      [{ pre: 1, ...writing }, { [`w${row}`]: 1 }].forEach(top.set);
      const seen = top.read("y");
      [{ [`w${row}`]: 0 }, { one: 0, zero: 0, pre: 0 }].forEach(top.set);
      return seen;
    };
    bits.forEach((bit, row) => access(row, { one: bit, zero: 1 - bit }));
    for (let pass = 0; pass < 2; pass++) expect(bits.map((_, row) => access(row)).join("")).toBe(bits.join(""));
    expect(closeFights(netlist)).toEqual([]);
    expect(Math.max(...netlist.transistors.strength)).toBe(3);
  });
});

describe("ranks", () => {
  const ranksOf = ({ transistors, nodes }) => [transistors.strength, nodes.size].map((column) => Math.max(...column));

  test("are all 1 in a complementary gate, whatever its geometry", () => {
    const nand = ["p a Vdd y 0.2", "p b Vdd y 9", "n a y m 1", "n b m Gnd 30"];
    expect(ranksOf(assigned({ inputs: "a b", devices: [nand, inverter("y", "z")], capacitances: { y: 1 } }))).toEqual([
      1, 1,
    ]);
  });

  test("are two strengths and one size in an nMOS gate", () => {
    expect(ranksOf(assigned({ inputs: "a b", devices: ["d y Vdd y 0.25", "n a y m 2", "n b m Gnd 2"] }))).toEqual([
      2, 1,
    ]);
  });
});

describe("charge sharing", () => {
  const shared = (capacitances) =>
    run({
      inputs: "w s",
      devices: ["n w Vdd x 1", "n w Gnd y 1", "n s x y 1", inverter("y", "z", 1)],
      capacitances,
      steps: "10, 00, 01 ?",
    });

  test("goes to the node that is read, unless capacitances say otherwise", () => {
    expect([{}, { x: 0.001, y: 0.1 }, { x: 0.1, y: 0.001 }].map(shared)).toEqual(["0", "0", "1"]);
  });
});
