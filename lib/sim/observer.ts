import type { NodeVector } from "../netlist/netlist.ts";
import type { Simulation } from "./simulation.ts";

/**
 * Follows a run. Under unit delay, replaying each `applied` on an Engine and settling it at each `transitionEnded` and
 * `phaseEnded` repeats the run, unless blocks or the script change nodes in the middle of a phase.
 */
export interface RunObserver {
  /**
   * A network was read, initialized or loaded: every node but the supplies is X and free. A load's values are then
   * `applied`.
   */
  started?(simulation: Simulation): void;
  /** Whether by the script, the clock, a block or ternary simulation. A release gives the value that the node keeps. */
  applied?(action: "set" | "force" | "release", node: number, value: number): void;
  /** The first half of a ternary phase has ended. */
  transitionEnded?(simulation: Simulation): void;
  /** Read values with `simulation.network.value`; they are not copied. The phase's watches and verifies follow. */
  phaseEnded?(simulation: Simulation): void;
  /** The script looked at these nodes, in their present state. A verify gives the values that it expected. */
  inspected?(how: "watch" | "get" | "verify", signal: NodeVector, expected?: readonly number[]): void;
  /** The script named a vector. */
  vectorDefined?(vector: NodeVector): void;
}
