import fc from "fast-check";
import { expect, test } from "vitest";
import { inputNodes } from "../../../lib/netlist/ports.ts";
import { claimsText, completions, driverOf, exhaustively, expectationsOf } from "../../support/exhaustive-runs.ts";
import {
  ntkOf,
  phaseOf,
  picker,
  randomGivens,
  resultsOf,
  stepper,
  upTo,
  VALUES,
  X,
} from "../../support/exhaustive-runs.ts";
import { circuit } from "../../support/netlists.ts";

/** Each case makes dozens of proofs, so there are fewer of them than elsewhere. */
const check = (property, share = 0.2) =>
  fc.assert(fc.property(picker, property), { numRuns: Math.ceil(share * fc.readConfigureGlobal().numRuns) });

const assertionsOf = (name, expectations, body) =>
  expectations.map((each, at) => `assert ${name}[${at}] {\n${body}${claimsText([each])}}\n`).join("");

const isProved = (results, name) => (_, at) => results[`${name}[${at}]`].verdict === "proved";

/** Some expectations that hold, each with a near miss that a faulty proof would be likely to accept. */
function candidatesOf(pick, holds, storage, length) {
  const truths = expectationsOf(storage, length, ["at", "at", "throughout"]).filter(holds);
  return upTo(Math.min(truths.length, 5)).flatMap(() => {
    const truth = pick(truths);
    const changes = [
      { node: pick(storage) },
      { time: pick(upTo(length)) },
      { value: pick(VALUES) },
      { extent: "throughout" },
    ];
    return [truth, { ...truth, ...pick(changes) }];
  });
}

function plainCircuit(pick) {
  const [inputs, storage] = [
    ["i0", "i1"],
    ["s0", "s1", "s2", "s3"],
  ];
  const all = [...inputs, ...storage];
  const transistors = storage.flatMap((node, at) => {
    const upstream = all.slice(0, inputs.length + at);
    return driverOf(pick, node, pick([upstream, upstream, upstream, all]), all);
  });
  return { inputs, storage, netlist: circuit(ntkOf(inputs, storage, transistors, () => pick([1, 2]))) };
}

/** Three like slices in a ring. Each reads a node w that is driven anyhow, and one in five circuits has a flaw. */
function ring(pick) {
  const of = (stem) => upTo(3).map((at) => `${stem}${at}`);
  const [inputs, storage] = [
    [...of("i"), "clk"],
    [...of("s"), ...of("w"), "bus"],
  ];
  const slice = [
    ...driverOf(pick, "s+0", ["w+0", "w+0", "i+0", "s+1", "clk"], ["i+0", "s+1", "bus"]),
    ...pick([[], [["n", 2, pick(["w+0", "s+0"]), "bus", pick(["Gnd", "s+0"])]]]),
  ];
  const copy = (at) => (field) => String(field).replace(/\+(\d)/, (_, offset) => (at + Number(offset)) % 3);
  const transistors = [
    ...upTo(3).flatMap((at) => slice.map((fields) => fields.map(copy(at)))),
    ...of("w").flatMap((node) => driverOf(pick, node, ["clk", "clk", "clk", "bus"], ["clk"])),
    ["p", 1, "clk", "Vdd", "bus"],
    ...pick([[], [], [], [], [["n", 2, pick(inputs), pick(of("s")), "Gnd"]]]),
  ];
  const declaration =
    "symmetry turn {\ncapture w0, w1, w2\nrotate w0, w1, w2\nrotate i0, i1, i2\nrotate s0, s1, s2\n}\n";
  return { inputs, storage, declaration, netlist: circuit(ntkOf(inputs, storage, transistors)) };
}

/** Inverting all but clk and exchanging s0 with s1 is a symmetry, unless the circuit has its flaw. */
function selfDual(pick) {
  const [inputs, storage] = [
    ["i0", "clk"],
    ["s0", "s1", "s2"],
  ];
  const images = { s0: "s1", s1: "s0", Vdd: "Gnd", Gnd: "Vdd", n: "p", p: "n" };
  const dual = ([type, ...rest]) => [
    rest[1] === "clk" ? type : images[type],
    ...rest.map((each) => images[each] ?? each),
  ];
  const half = upTo(4).map(() => [
    pick(["n", "p"]),
    pick([1, 2]),
    pick([...inputs, ...storage]),
    pick(storage),
    pick(["Vdd", "Gnd", "Vdd", "Gnd", "i0", ...storage]),
  ]);
  const transistors = [...half, ...half.map(dual)].slice(pick([0, 0, 1]));
  const declaration = "symmetry turn {\ninvert i0, s0, s1, s2\nswap s0 with s1\n}\n";
  return { inputs, storage, declaration, netlist: circuit(ntkOf(inputs, storage, transistors)) };
}

test("what a model with X-drivers proves holds in every run", () => {
  let proved = 0;
  check((pick) => {
    const { inputs, storage, netlist } = plainCircuit(pick);
    const timing = pick(["phase", "step"]);
    const cut = pick(storage);
    const givens = randomGivens(pick, inputs, [cut, ...storage], 3, ["given", "drive"]);
    const holds = exhaustively(netlist, timing, givens, 3);
    const expectations = candidatesOf(pick, holds, storage, 3);
    if (expectations.length === 0) return;
    const body = `cut ${cut}\n${claimsText(givens)}`;
    const results = resultsOf(netlist, `timing ${timing}\nvar x\n${assertionsOf("t", expectations, body)}`);
    const claims = expectations.filter(isProved(results, "t"));
    proved += claims.length;
    expect(claims.filter(holds)).toEqual(claims);
  });
  expect(proved).toBeGreaterThan(50);
});

test.each([
  ["a structural symmetry with captured waveforms", ring],
  ["a mixed symmetry", selfDual],
])("%s loses nothing without cuts, and with them proves only what holds in every run", (_, make) => {
  const counts = { proved: 0, refused: 0 };
  check((pick) => {
    const { inputs, storage, declaration, netlist } = make(pick);
    const timing = pick(["phase", "phase", "step"]);
    const givens = randomGivens(pick, inputs, storage, 2);
    const holds = exhaustively(netlist, timing, givens, 2);
    const expectations = candidatesOf(pick, holds, storage, 2);
    const by = `by turn ** ${pick(["1", "-1", "x", "x + 1", "{x, !x}"])}\n`;
    const bodies = { plain: "", moved: by, cut: `${by}cut ${pick(storage)}\n` };
    const text = Object.entries(bodies).map(([name, body]) =>
      assertionsOf(name, expectations, body + claimsText(givens)),
    );
    const results = resultsOf(netlist, `timing ${timing}\nvar x\n${declaration}${text.join("")}`);
    const [plain, moved, cut] = Object.keys(bodies).map((name) => expectations.filter(isProved(results, name)));
    if (results.turn.verdict !== "proved") {
      counts.refused++;
      return void expect([...moved, ...cut]).toEqual([]);
    }
    counts.proved += cut.length;
    expect(moved).toEqual(expect.arrayContaining(plain));
    expect([...moved, ...cut].filter(holds)).toEqual([...moved, ...cut]);
  });
  expect(counts.proved).toBeGreaterThan(10);
  expect(counts.refused).toBeGreaterThan(0);
});

test("a mixed symmetry is accepted exactly if a step commutes with it in every state", () => {
  const verdicts = new Set();
  check((pick) => {
    const { declaration, netlist } = selfDual(pick);
    const step = stepper(netlist);
    const flip = (value) => (value === X ? X : 1 - value);
    const image = ([vdd, gnd, i0, clk, s0, s1, s2]) => [vdd, gnd, flip(i0), clk, flip(s1), flip(s0), flip(s2)];
    const commutes = (state) => image(step(state)).join() === step(image(state)).join();
    const states = completions([1, 0, X, X, X, X, X], [2, 3, 4, 5, 6], [0, 1, X]);
    const { verdict, counterexample = {} } = resultsOf(netlist, declaration).turn;
    verdicts.add(verdict);
    expect(verdict).toBe(states.every(commutes) ? "proved" : "failed");
    const witness = states[0].map((value, node) => "01X".indexOf(counterexample[netlist.names.of(node)] ?? value));
    expect(commutes(witness)).toBe(verdict === "proved");
  });
  expect(verdicts.size).toBe(2);
});

test("a settled symmetry is accepted exactly if it holds for all inputs, and then moves lemmas truly", () => {
  const counts = { proved: 0, failed: 0, moved: 0 };
  check((pick) => {
    const [inputs, storage] = [
      ["a", "b"],
      ["s0", "s1", "y"],
    ];
    const transistors = storage.flatMap((node, at) =>
      driverOf(pick, node, [...inputs, ...storage.slice(0, at)], inputs),
    );
    const netlist = circuit(ntkOf(inputs, storage, transistors));
    const [swapped, inverted, flipped] = upTo(3).map(() => pick([0, 1]));
    const moves = [swapped ? "swap a with b" : "", inverted ? "invert a" : "", flipped ? "invert y" : "rotate y"];
    const step = stepper(netlist);
    const output = (a, b) => phaseOf(step, [1, 0, a, b, X, X, X]).at[0][6];
    const holds = completions([1, 0, X, X], inputNodes(netlist)).every(([, , a, b]) => {
      const image = swapped ? [b, a ^ inverted] : [a ^ inverted, b];
      return output(a, b) !== X && output(...image) === (output(a, b) ^ flipped);
    });
    const declaration = `symmetry turn {\nsettled\n${moves.join("\n")}\n}\n`;
    const { verdict } = resultsOf(netlist, declaration).turn;
    counts[verdict]++;
    expect(verdict).toBe(holds ? "proved" : "failed");

    const givens = randomGivens(pick, inputs, inputs, 1);
    const expectations = expectationsOf(["y"], 1);
    const body = `by turn ** ${pick(["1", "x", "3"])}\n${claimsText(givens)}`;
    const results = resultsOf(netlist, `var x\n${declaration}${assertionsOf("t", expectations, body)}`);
    const claims = expectations.filter(isProved(results, "t"));
    counts.moved += claims.length;
    expect(claims.filter(exhaustively(netlist, "phase", givens, 1))).toEqual(claims);
  }, 0.5);
  expect(Math.min(...Object.values(counts))).toBeGreaterThan(2);
});

/** The gates and the far ends of the transistors on a node. */
function neighboursOf({ names, transistors: { gate, source, drain } }, name) {
  const terminals = [...gate.keys()].map((t) => [gate[t], source[t], drain[t]].map((node) => names.of(node)));
  const near = terminals.filter((ends) => ends.lastIndexOf(name) > 0).flat();
  return [...new Set(near)].filter((each) => !["Vdd", "Gnd", name].includes(each));
}

/** A lemma that expects all that a run shows of one node, given its neighbours; or "" if it shows nothing. */
function lemmaOf(pick, netlist, timing, name, node) {
  const length = timing === "step" ? 2 : pick([1, 1, 2]);
  const near = neighboursOf(netlist, node);
  const assumed = upTo(timing === "step" ? 1 : length).flatMap((time) =>
    near.map((each) => ({ keyword: "given", node: each, time, value: pick(["x", "x", "!x", "0", "1"]) })),
  );
  const candidates = expectationsOf([node], length, ["at", "throughout"]).filter(({ time }) => time === length - 1);
  const results = resultsOf(
    netlist,
    `timing ${timing}\nvar x\n${assertionsOf("t", candidates, claimsText(assumed))}`,
    {},
  );
  const shown = candidates.filter(isProved(results, "t"));
  return shown.length === 0 ? "" : `assert ${name} {\nassume x || !x\n${claimsText([...assumed, ...shown])}}\n`;
}

test.each([
  ["lemmas", plainCircuit],
  ["lemmas and a structural symmetry", ring],
  ["lemmas and a mixed symmetry", selfDual],
])("what follows from %s holds in every run", (_, make) => {
  let inferred = 0;
  check((pick) => {
    const { inputs, storage, declaration = "", netlist } = make(pick);
    const timing = pick(["phase", "phase", "step"]);
    let head = `timing ${timing}\nvar x\n${declaration}`;
    let uses = "";
    for (const node of storage) {
      const lemma = lemmaOf(pick, netlist, timing, `of_${node}`, node);
      if (!lemma) continue;
      head += lemma;
      const use = (by) => `for v in 0..1 { use of_${node} with x = v ${by} at 0..1 }\n`;
      uses += use("");
      if (!declaration) continue;
      try {
        const moved = use(`by turn ** ${pick(["1", "x", "x + 1"])}`);
        if (resultsOf(netlist, `${head}assert t {\n${moved}expect Vdd is 1\n}`, {}).t.verdict === "proved")
          uses += moved;
      } catch (error) {
        expect(error.message).toContain("lies beyond the nodes that it captures");
      }
    }
    if (!uses) return;
    const givens = randomGivens(pick, inputs, storage, 3);
    const holds = exhaustively(netlist, timing, givens, 3);
    const expectations = candidatesOf(pick, holds, storage, 3);
    const results = resultsOf(netlist, head + assertionsOf("t", expectations, claimsText(givens) + uses + uses), {});
    const claims = expectations.filter(isProved(results, "t"));
    const isGiven = ({ node, time }) => givens.some((given) => given.node === node && given.time === time);
    inferred += claims.filter((claim) => !isGiven(claim)).length;
    expect(claims.filter(holds)).toEqual(claims);
  });
  expect(inferred).toBeGreaterThan(5);
});
