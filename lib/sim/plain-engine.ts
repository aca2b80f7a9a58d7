import { members } from "../collections/groups.ts";
import { WorkList } from "../collections/work-list.ts";
import { channelsOf, fanoutOf } from "../netlist/adjacency.ts";
import { INPUT, type Netlist, NONE, otherEnd } from "../netlist/netlist.ts";
import type { Engine } from "./engine.ts";
import { SteadyStateSolver } from "./solver.ts";
import { HIGH, LOW, X } from "./values.ts";

/** The reference engine: the solver, run on the vicinities of perturbed nodes (thesis 7.4). */
export class PlainEngine implements Engine {
  private readonly values: Uint8Array;
  private readonly driven: Uint8Array;
  private readonly solver: SteadyStateSolver;
  private readonly perturbed: WorkList;
  private readonly solved: WorkList;
  private readonly changes: WorkList;

  constructor(private readonly netlist: Netlist) {
    const { count, flags } = netlist.nodes;
    this.values = new Uint8Array(count).fill(X);
    if (netlist.vdd !== NONE) this.values[netlist.vdd] = HIGH;
    if (netlist.gnd !== NONE) this.values[netlist.gnd] = LOW;
    this.driven = flags.map((flag) => flag & INPUT);
    this.solver = new SteadyStateSolver(netlist, this.values, this.driven);
    [this.perturbed, this.solved, this.changes] = [new WorkList(count), new WorkList(count), new WorkList(count)];
    for (let node = 0; node < count; node++) this.perturbed.add(node);
  }

  value(node: number): number {
    return this.values[node];
  }

  set(node: number, value: number): void {
    this.impose(node, value, this.netlist.nodes.flags[node] & INPUT);
  }

  force(node: number, value: number): void {
    this.impose(node, value, 1);
  }

  release(node: number): void {
    this.set(node, this.values[node]);
  }

  step(): boolean {
    const { perturbed, solved, changes, solver, values } = this;
    changes.clear();
    while (perturbed.size > 0) {
      const origin = perturbed.pop();
      if (this.driven[origin] === 1 || solved.has(origin)) continue;
      solver.solve(origin);
      for (let index = 0; index < solver.vicinity.size; index++) solved.add(solver.vicinity.at(index));
    }
    // Values change only now, so that every vicinity saw the transistors of before the step.
    while (solved.size > 0) {
      const node = solved.pop();
      if (solver.target(node) === values[node]) continue;
      values[node] = solver.target(node);
      changes.add(node);
      this.perturbFanout(node);
    }
    return changes.size > 0;
  }

  settle(limit: number): boolean {
    for (let steps = 0; steps <= limit; steps++) if (!this.step()) return true;
    return false;
  }

  changed(): number[] {
    return this.changes.toArray();
  }

  private impose(node: number, value: number, driven: number): void {
    if (this.values[node] === value && this.driven[node] === driven) return;
    this.values[node] = value;
    this.driven[node] = driven;
    this.perturbed.add(node);
    this.perturbFanout(node);
    for (const transistor of members(channelsOf(this.netlist), node)) {
      this.perturbed.add(otherEnd(this.netlist.transistors, transistor, node));
    }
  }

  private perturbFanout(node: number): void {
    const { source, drain } = this.netlist.transistors;
    for (const transistor of members(fanoutOf(this.netlist), node)) {
      this.perturbed.add(source[transistor]);
      this.perturbed.add(drain[transistor]);
    }
  }
}
