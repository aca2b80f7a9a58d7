// Drives a netlist by the names of its nodes.
import { ensureAssigned } from "../../../lib/assign/automatic.ts";
import { createEngine } from "../../../lib/sim/create-engine.ts";
import { stepLimitOf } from "../../../lib/sim/vectors.ts";
import { Io } from "../../../tools/edge/io.ts";
import { readNetlist } from "../../../tools/edge/netlist-io.ts";
import { corpus } from "../../support/outside.ts";

class QuietIo extends Io {
  message() {}
}

/** A design of the corpus, as any command would read it; if `bare`, without geometry and capacitances. */
export async function design(path, { bare = false, ...flags } = {}) {
  const io = new QuietIo();
  const netlist = await readNetlist(io.read(corpus(path)), flags, io);
  const { width, resistance } = netlist.transistors;
  for (const column of bare ? [width, resistance, netlist.nodes.capacitance] : []) column.fill(NaN);
  return ensureAssigned(netlist);
}

export const closeFights = (netlist) => netlist.findings.filter(({ rule }) => rule === "close-fight");

/** The names of a bus, most significant first; "%" stands for the index. */
export const bus = (form, width) => Array.from({ length: width }, (_, at) => form.replace("%", width - 1 - at));
export const binary = (value, width) => value.toString(2).padStart(width, "0");
export const spread = (names, value) =>
  Object.fromEntries(names.map((name, at) => [name, (value >> (names.length - 1 - at)) & 1]));

/** Whole numbers below a bound, the same on every run. */
export function dice(seed) {
  return (bound) => Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * bound);
}

export function benchTop(netlist) {
  const engine = createEngine(netlist);
  const node = (name) => {
    if (netlist.names.find(name) < 0) throw new Error(`${netlist.name} has no node ${name}`);
    return netlist.names.find(name);
  };
  const settling = (action) => (values) => {
    for (const [name, value] of Object.entries(values)) engine[action](node(name), value);
    if (!engine.settle(stepLimitOf(netlist))) throw new Error(`${netlist.name} oscillates`);
  };
  return {
    set: settling("set"),
    force: settling("force"),
    release: (names) => names.forEach((name) => engine.release(node(name))),
    read: (...names) => names.map((name) => "01X"[engine.value(node(name))]).join(""),
  };
}
