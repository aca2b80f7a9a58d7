// The oracle of fault simulation: each faulty circuit is an edited netlist of its own, run on a scalar engine.
import { NetlistBuilder } from "../../lib/netlist/builder.ts";
import { D_TYPE, INPUT } from "../../lib/netlist/netlist.ts";
import { partitionOf } from "../../lib/netlist/partition.ts";
import { PlainEngine } from "../../lib/sim/plain-engine.ts";

const X = 2;
const STEP_LIMIT = 400;
const ENDS = ["gate", "source", "drain"];

/**
 * The netlist with these defects; the values of its stuck nodes; and for each new node, the one that it was cut from.
 */
export function edited(netlist, defects) {
  const { nodes, transistors, vdd, gnd } = netlist;
  const { subnetworkOf } = partitionOf(netlist);
  const builder = new NetlistBuilder();
  const addNode = (flags, size) => {
    const node = builder.addNode(`n${builder.nodeCount}`, flags);
    builder.nodes.size[node] = size;
    return node;
  };
  nodes.flags.forEach((flags, node) => addNode(flags, nodes.size[node]));
  const devices = Array.from(transistors.type, (_, t) => ({
    ...Object.fromEntries(["type", "strength", ...ENDS].map((key) => [key, transistors[key][t]])),
    subnetwork: Math.max(subnetworkOf[transistors.source[t]], subnetworkOf[transistors.drain[t]]),
  }));
  const hard = Math.max(0, ...transistors.strength) + 1;
  const wire = (source, drain, strength = hard) => devices.push({ type: D_TYPE, strength, gate: gnd, source, drain });
  const move = (device, from, to) => ENDS.forEach((end) => device[end] === from && (device[end] = to));
  const [stuck, origins] = [new Map(), new Map()];
  for (const { kind, node, value, into, other, strength, transistor, transistors: cut } of defects) {
    if (kind === "stuck") {
      builder.nodes.flags[node] |= INPUT;
      stuck.set(node, value);
    } else if (kind === "stuck-input") {
      for (const device of devices) if (device.subnetwork === subnetworkOf[into]) move(device, node, value ? vdd : gnd);
    } else if (kind === "stuck-open") devices[transistor].removed = true;
    else if (kind === "stuck-closed") devices[transistor].type = D_TYPE;
    else if (kind === "short") wire(node, other, strength);
    else {
      const piece = addNode(0, nodes.size[node]);
      origins.set(piece, node);
      for (const t of cut) move(devices[t], node, piece);
      if (strength) wire(node, piece, strength);
    }
  }
  for (const { type, strength, gate, source, drain } of devices.filter(({ removed }) => !removed)) {
    const t = builder.addTransistor(type, gate, source, drain);
    builder.transistors.strength[t] = strength;
  }
  return { netlist: { ...builder.build({ assigned: true }), vdd, gnd }, stuck, origins };
}

function settle(engine) {
  if (engine.settle(STEP_LIMIT)) return;
  for (let unknown = new Set(), before = -1; unknown.size > before;) {
    before = unknown.size;
    for (const node of engine.changed()) unknown.add(node);
    for (const node of unknown) engine.set(node, X);
    engine.step();
    for (const node of engine.changed()) unknown.add(node);
    for (const node of unknown) engine.set(node, X);
  }
  engine.settle(Infinity);
}

/** Yields [pattern, node, value] for each observation of one circuit. `start` gives some nodes a first value. */
export function* responses(stimulus, { defects = [], during } = {}, { start = [], Engine = PlainEngine } = {}) {
  const original = stimulus.netlist;
  const driven = new Map();
  const isInput = (node) => original.nodes.flags[node] & INPUT;
  let [engine, circuit, wasPresent] = [];
  const impose = (node, value, forced) => {
    if (forced || isInput(node)) driven.set(node, value);
    else driven.delete(node);
    if (circuit.stuck.has(node)) engine.set(node, circuit.stuck.get(node));
    else engine[forced ? "force" : "set"](node, value);
  };
  const allNodes = () =>
    [...circuit.netlist.nodes.flags.keys()].filter((node) => node !== original.vdd && node !== original.gnd);
  for (let pattern = 0; pattern < stimulus.patternCount; pattern++) {
    const isPresent = during?.some(([first, last]) => first <= pattern && pattern <= last) ?? true;
    if (isPresent !== wasPresent) {
      const old = engine;
      circuit = edited(original, isPresent ? defects : []);
      engine = new Engine(circuit.netlist);
      for (const node of allNodes()) {
        const charge = old && !isInput(node) ? old.value(circuit.origins.get(node) ?? node) : X;
        impose(node, driven.get(node) ?? charge, driven.has(node));
      }
      if (!old) for (const [node, value] of start) impose(node, value, false);
      wasPresent = isPresent;
    }
    const seen = [];
    stimulus.apply(pattern, {
      set: (node, value) => impose(node, value, false),
      force: (node, value) => impose(node, value, true),
      release: (node) => impose(node, isInput(node) ? (driven.get(node) ?? X) : engine.value(node), false),
      reset: () => allNodes().forEach((node) => impose(node, X, false)),
      settle: () => settle(engine),
      observe: (node) => seen.push([pattern, node, engine.value(node)]),
    });
    yield* seen;
  }
}

function outcomeOf(good, faulty, softLimit) {
  let status = "undetected";
  const taken = new Map();
  let at = 0;
  for (const [pattern, node, value] of faulty) {
    const wanted = good[at++][2];
    if (wanted === X) continue;
    if (value === 1 - wanted) return { status: "detected", pattern };
    const run = value === X ? (taken.get(node) ?? []) : [];
    if (value === X && run.at(-1) !== wanted) run.push(wanted);
    taken.set(node, run);
    if (run.length >= 2 * softLimit) status = "soft";
    else if (value === X && status === "undetected") status = "potential";
  }
  return { status, pattern: undefined };
}

/** What `Grader.grade` should give. A faulty circuit runs only until it is detected. */
export function serialOutcomes(stimulus, faults, { softLimit = 1, initialised = [], Engine } = {}) {
  const good = [...responses(stimulus, {}, { Engine })];
  const starts = Array.from({ length: initialised.length && 2 ** initialised.length }, (_, bits) =>
    initialised.map((node, index) => [node, (bits >> index) & 1]),
  );
  return faults.map((fault) => {
    const from = (start) => outcomeOf(good, responses(stimulus, fault, { start, Engine }), softLimit);
    const plain = from([]);
    if (plain.status === "detected" || starts.length === 0) return plain;
    const patterns = starts.map((start) => from(start).pattern);
    return patterns.includes(undefined) ? plain : { status: "detected", pattern: Math.max(...patterns) };
  });
}
