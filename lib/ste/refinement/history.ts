// A run without loops, with the state of every time kept, and with what its givens took on trust.
import { FALSE, not, type Roots } from "../../bdd/bdd.ts";
import { HIGH_RAIL, LOW_RAIL, railOf } from "../../analysis/program.ts";
import { lengthOf } from "../branching.ts";
import type { Task } from "../obligation.ts";
import { type Rails, unknownWhen } from "../rails.ts";
import { type Setting, trajectoryIn } from "../setting.ts";
import type { Audit, NetworkState, SymbolicNetwork } from "../symbolic-network.ts";
import type { Trajectory } from "../trajectory.ts";

export interface Instant {
  readonly state: NetworkState;
  /** The storage nodes that are inputs at this time. */
  readonly driven?: ReadonlySet<number>;
  /** For each storage node that is given. Where nothing is `assumed`, the circuit would keep the value by itself. */
  readonly audits: ReadonlyMap<number, Audit>;
}

export interface History {
  readonly trajectory: Trajectory;
  readonly instants: readonly Instant[];
}

export function railsAt({ state }: Instant, node: number): Rails {
  return { high: state[railOf(node, HIGH_RAIL)], low: state[railOf(node, LOW_RAIL)] };
}

/** A run may start in any state. So the X of time 0 is no assumption, unless a phase ends with it still there. */
function firstAudits({ bdd, obligation }: Setting, network: SymbolicNetwork, task: Task): Map<number, Audit> {
  const audits = [...(network.audits ?? [])];
  const computed = network.computed(obligation.timing === "phase" ? audits.map(([node]) => node) : []);
  return new Map(
    audits.map(([node, { clash }]) => {
      const value = computed.get(node);
      const isGiven = not(unknownWhen(bdd, task.antecedent[0].get(node) as Rails));
      return [node, { clash, assumed: value ? bdd.and(isGiven, unknownWhen(bdd, value)) : FALSE }];
    }),
  );
}

export function historyOf(setting: Setting, tasks: readonly Task[]): History {
  const instants: Instant[] = [];
  const trajectory = trajectoryIn(setting, lengthOf(tasks), ({ network, time }, task, timeInTask) => {
    const audits = time === 0 ? firstAudits(setting, network, task) : (network.audits as Map<number, Audit>);
    instants.push({ state: network.snapshot(), driven: task.driven[timeInTask], audits });
    network.audits = new Map();
  });
  const roots: Roots = (keep) => {
    for (const { state, audits } of instants) {
      for (const f of state) keep(f);
      for (const audit of audits.values()) Object.values(audit).forEach((f) => keep(f));
    }
  };
  trajectory.observerRoots = roots;
  trajectory.network.audits = new Map();
  return { trajectory: trajectory.run(tasks), instants };
}
