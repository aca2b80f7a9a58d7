// What the parts of one proof share.
import type { Bdd } from "../bdd/bdd.ts";
import type { Progress } from "../diagnostics/progress.ts";
import type { Netlist } from "../netlist/netlist.ts";
import type { Obligation } from "./obligation.ts";
import type { Assertion } from "./specification.ts";
import { type Observer, Trajectory } from "./trajectory.ts";
import type { FreshVariables } from "./variables.ts";

export interface Methods {
  /** Pursue an unknown verdict by adding variables. */
  readonly refine?: boolean;
  /** Accept a proof or a counterexample only if real runs have it. */
  readonly vacuity?: boolean;
}

export interface Setting extends Methods {
  readonly netlist: Netlist;
  readonly bdd: Bdd;
  /** It lends its name and variables. */
  readonly assertion: Pick<Assertion, "name" | "position" | "variables">;
  /** Its functions belong to `bdd`. */
  readonly obligation: Obligation;
  readonly fresh: FreshVariables;
  readonly progress: Progress;
}

/** A trajectory that reports its progress through about `total` times. */
export function trajectoryIn(setting: Setting, total: number, observer?: Observer): Trajectory {
  const { netlist, bdd, obligation, assertion, progress } = setting;
  return new Trajectory(netlist, bdd, obligation, (trajectory, task, timeInTask) => {
    progress(`proving ${assertion.name}`, Math.min(trajectory.time + 1, total), total);
    observer?.(trajectory, task, timeInTask);
  });
}
