// Refinement for an assertion with loops. A variable has one value in all repetitions, while an input may change, so
// only a task that no run takes twice can be given one.
import type { Netlist } from "../../netlist/netlist.ts";
import type { Task } from "../obligation.ts";
import { UNKNOWN, unknownWhen } from "../rails.ts";
import type { AddedVariable } from "../result.ts";
import type { Setting } from "../setting.ts";
import { addedVariables, type Addition, type Source, timed, withAdditions } from "./additions.ts";

export class SharedAdditions {
  readonly variables: number[] = [];
  /** Their times count from the start of the task. */
  private readonly byTask = new Map<Task, Addition[]>();
  /** Their times are those of the run that called for them. */
  private readonly sources: Source[] = [];

  constructor(
    private readonly setting: Setting,
    private readonly once: ReadonlySet<Task>,
  ) {}

  readonly strengthened = (task: Task): Task => withAdditions(this.setting.bdd, task, 0, this.byTask.get(task) ?? []);

  /** Takes over the inputs that one run needed. */
  learn(tasks: readonly Task[], additions: readonly Addition[]): void {
    const { bdd, fresh } = this.setting;
    const known = this.variables.length;
    for (const [task, start] of timed(tasks).filter(([task]) => this.once.has(task))) {
      const own = this.byTask.get(task) ?? [];
      this.byTask.set(task, own);
      for (const source of additions) {
        const { node, kind } = source;
        const time = source.time - start;
        if (kind !== "input" || time < 0 || time >= task.length) continue;
        if (own.some((each) => each.node === node && each.time === time)) continue;
        const [variable] = fresh.take(1);
        own.push({ node, time, kind, variable, guard: unknownWhen(bdd, task.antecedent[time]?.get(node) ?? UNKNOWN) });
        this.variables.push(variable);
        this.sources.push(source);
      }
    }
    bdd.introduce(this.variables.slice(known), "root");
  }

  listed(netlist: Netlist): AddedVariable[] | undefined {
    return this.sources.length > 0 ? addedVariables(netlist, this.sources) : undefined;
  }
}
