// Random circuits and givens, and every run that they allow: the oracle of proofs by symmetry and from lemmas.
import fc from "fast-check";
import { readSpecification } from "../../formats/ste/read.ts";
import { isInput } from "../../lib/netlist/netlist.ts";
import { inputNodes } from "../../lib/netlist/ports.ts";
import { PlainEngine } from "../../lib/sim/plain-engine.ts";
import { Prover } from "../../lib/ste/inference/prover.ts";
import { circuit, sourceOf } from "./netlists.ts";

export const X = 2;

/** The results of a specification on a netlist or on NTK statements, by name. Garbage is collected at every chance. */
export function resultsOf(design, specification, options = { collectionInterval: 0 }) {
  const prover = new Prover(typeof design === "string" ? circuit(design) : design, options);
  return Object.fromEntries(readSpecification(sourceOf(specification)).map((each) => [each.name, prover.result(each)]));
}

/** A function that picks one of some items. */
export const picker = fc.noShrink(fc.infiniteStream(fc.noBias(fc.nat(719_999)))).map((numbers) => (items) => {
  return items[numbers.next().value % items.length];
});

export const upTo = (count) => Array.from({ length: count }, (_, at) => at);

/** Transistors, as [type, strength, gate, source, drain], that drive `out` as a gate or a switch would, or anyhow. */
export function driverOf(pick, out, gates, channels) {
  const [a, b, from] = [pick(gates), pick(gates), pick(channels)];
  const pullDown = (gate) => ["n", 2, gate, out, "Gnd"];
  const inverter = [["p", 2, a, "Vdd", out], pullDown(a)];
  const stray = [pick(["n", "p", "d"]), pick([1, 2, 3]), b, out, pick([from, "Vdd", "Gnd"])];
  const nor = [["d", 1, out, out, "Vdd"], pullDown(a), pullDown(b)];
  return pick([inverter, inverter, nor, nor, [["n", 2, a, from, out]], [...inverter, stray], [stray]]);
}

export const ntkOf = (inputs, storage, transistors, sizeOf = () => 1) =>
  [...inputs.map((name) => ["i", name]), ...storage.map((name) => ["s", sizeOf(name), name]), ...transistors]
    .map((fields) => `${fields.join(" ")} ;`)
    .join(" ");

/** Values as they are written, of the variable x. */
export const VALUES = ["0", "1", "x", "!x"];
export const valueOf = (text, x) => ({ 0: 0, 1: 1, x, "!x": 1 - x })[text];

/** Most inputs and a few storage nodes get a value at each time. `extra` are the keywords for the storage nodes. */
export function randomGivens(pick, inputs, storage, length, extra = ["given"]) {
  return upTo(length).flatMap((time) => [
    ...inputs.filter(() => pick([1, 1, 1, 0])).map((node) => ({ keyword: "given", node, time, value: pick(VALUES) })),
    ...(pick([1, 0, 0]) ? [{ keyword: pick(extra), node: pick(storage), time, value: pick(VALUES) }] : []),
  ]);
}

export const claimsText = (claims) =>
  claims
    .map(({ keyword, node, value, time, extent = "at" }) => `${keyword} ${node} is ${value} ${extent} ${time}\n`)
    .join("");

/** Every expectation of one node at one time. */
export const expectationsOf = (nodes, length, extents = ["at"]) =>
  nodes.flatMap((node) =>
    upTo(length).flatMap((time) =>
      extents.flatMap((extent) => VALUES.map((value) => ({ keyword: "expect", node, time, value, extent }))),
    ),
  );

/** Every way to fill in some nodes. */
export const completions = (state, nodes, values = [0, 1]) =>
  nodes.reduce((states, node) => states.flatMap((each) => values.map((value) => each.with(node, value))), [state]);

/** One unit step from a state, in which the `driven` nodes are inputs. */
export function stepper(netlist) {
  const engine = new PlainEngine(netlist);
  const known = new Map();
  return (state, driven = []) => {
    const key = `${state.join("")} ${driven}`;
    if (!known.has(key)) {
      // Forcing a node and releasing it makes the engine look at it again.
      for (let node = 2; node < state.length; node++) engine.force(node, state[node]);
      for (let node = 2; node < state.length; node++) if (!driven.includes(node)) engine.release(node);
      engine.step();
      known.set(
        key,
        state.map((_, node) => engine.value(node)),
      );
    }
    return known.get(key);
  };
}

/** The states of a phase, and those of them that recur for ever. */
export function phaseOf(step, start, driven) {
  const states = new Map();
  let state = start;
  for (; !states.has(state.join("")); state = step(state, driven)) states.set(state.join(""), state);
  const all = [...states.values()];
  return { throughout: all, at: all.slice([...states.keys()].indexOf(state.join(""))) };
}

/** A test of whether an expectation holds in every run from a state of 0 and 1 in which the givens do. */
export function exhaustively(netlist, timing, givens, length) {
  const step = stepper(netlist);
  const find = (name) => netlist.names.find(name);
  const nodes = upTo(netlist.nodes.count);
  const storage = nodes.filter((node) => !isInput(netlist, node));
  const seen = new Set();
  for (const x of [0, 1]) {
    let states = completions([1, 0, ...nodes.slice(2).fill(0)], storage);
    for (const time of upTo(length)) {
      const now = givens.filter((given) => given.time === time);
      const driven = now.filter(({ keyword }) => keyword === "drive").map(({ node }) => find(node));
      const allows = (state) => now.every(({ node, value }) => state[find(node)] === valueOf(value, x));
      const next = new Map();
      for (const start of states
        .flatMap((state) => completions(state, [...inputNodes(netlist), ...driven]))
        .filter(allows)) {
        const phase = timing === "step" ? { throughout: [start], at: [start] } : phaseOf(step, start, driven);
        if (!phase.throughout.every(allows)) continue;
        for (const [extent, shown] of Object.entries(phase))
          for (const state of shown) for (const node of storage) seen.add([x, time, extent, node, state[node]].join());
        for (const state of timing === "step" ? [step(start, driven)] : phase.at)
          next.set(storage.map((node) => state[node]).join(""), state);
      }
      states = [...next.values()];
    }
  }
  return ({ node, time, value, extent }) =>
    [0, 1].every((x) =>
      [X, 1 - valueOf(value, x)].every((wrong) => !seen.has([x, time, extent, find(node), wrong].join())),
    );
}
