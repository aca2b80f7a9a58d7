// A simulation's state apart from the simulation: what `dump` saves and `load` restores (manual, 5.6.2).
import { createHash } from "node:crypto";
import { memoized } from "../collections/memo.ts";
import { INPUT, type Netlist } from "../netlist/netlist.ts";
import { FREE } from "./network.ts";
import type { ClockWave, Simulation } from "./simulation.ts";
import { X } from "./values.ts";

export interface BlockSnapshot {
  readonly name: string;
  readonly outputs: readonly number[];
  readonly state?: string;
}

export interface Snapshot {
  readonly cycle: number;
  readonly phase: number;
  readonly clock: readonly ClockWave[];
  readonly static: boolean;
  readonly restored: boolean;
  readonly chargehold: number;
  /** By node: its value or the cause of its X, and what holds it. */
  readonly states: Uint8Array;
  readonly holds: Uint8Array;
  /** In the order of the network's blocks. */
  readonly blocks: readonly BlockSnapshot[];
}

/**
 * Identifies what a state means: the nodes in their order, and the transistors. Dumps store it, so it must never
 * change.
 */
export const fingerprintOf = memoized(({ nodes, transistors, names }: Netlist): string => {
  const hash = createHash("sha256");
  const { type, strength, gate, source, drain } = transistors;
  for (let node = 0; node < nodes.count; node++) {
    hash.update(`${nodes.flags[node] & INPUT ? "i" : nodes.size[node]} ${names.of(node)}\n`);
  }
  for (let at = 0; at < transistors.count; at++) {
    hash.update(`${type[at]} ${strength[at]} ${gate[at]} ${source[at]} ${drain[at]}\n`);
  }
  return hash.digest("hex");
});

export function takeSnapshot({ network, cycle, phase, clock, settings }: Simulation): Snapshot {
  return {
    cycle,
    phase,
    clock,
    static: settings.switches.static,
    restored: settings.switches.restored,
    chargehold: settings.limits.chargehold,
    states: network.holds.map((_, node) => network.state(node)),
    holds: network.holds.slice(),
    blocks: network.blocks.map(({ declaration, outputs, behaviour }) => ({
      name: declaration.name,
      outputs: [...outputs],
      state: behaviour.dumpState?.(),
    })),
  };
}

/** If a block rejects its state, every block gets its old one back. */
function restoreBlockStates({ network: { blocks } }: Simulation, snapshots: readonly BlockSnapshot[]): void {
  const load = (states: readonly (string | undefined)[]): void =>
    states.forEach((state, index) => state !== undefined && blocks[index].behaviour.loadState?.(state));
  const before = blocks.map(({ behaviour }) => behaviour.dumpState?.());
  try {
    load(snapshots.map(({ state }) => state));
  } catch (error) {
    load(before);
    throw error;
  }
}

/** The snapshot must be of this netlist and these blocks. */
export function restoreSnapshot(simulation: Simulation, snapshot: Snapshot): void {
  const { network, settings } = simulation;
  restoreBlockStates(simulation, snapshot.blocks);
  settings.switches.static = snapshot.static;
  settings.switches.restored = snapshot.restored;
  settings.limits.chargehold = snapshot.chargehold;
  simulation.reset();
  [simulation.cycle, simulation.phase, simulation.clock] = [snapshot.cycle, snapshot.phase, snapshot.clock];
  snapshot.states.forEach((state, node) => {
    const [value, hold] = [Math.min(state, X), snapshot.holds[node]];
    if (hold !== FREE || value !== network.value(node)) network.impose(node, value, hold);
    network.detailed?.explain(node, state);
  });
  network.blocks.forEach((block, index) => block.resume(network, snapshot.blocks[index].outputs));
}
