import { programOf } from "../analysis/analyze-shape.ts";
import { HIGH_RAIL, LOW_RAIL, railOf, runProgram } from "../analysis/program.ts";
import { type Bdd, FALSE, not, TRUE } from "../bdd/bdd.ts";
import { members } from "../collections/groups.ts";
import { WorkList } from "../collections/work-list.ts";
import { isInput, type Netlist, NONE } from "../netlist/netlist.ts";
import { inputNodes } from "../netlist/ports.ts";
import { FIRST_OWN_SLOT, readersOf, type Shapes, shapesOf } from "../netlist/shapes.ts";

/** The assignments under which a node may be 1, and may be 0. */
export interface Rails {
  readonly high: number;
  readonly low: number;
}

export const UNKNOWN: Rails = { high: TRUE, low: TRUE };

const GND_AND_VDD_RAILS = [FALSE, TRUE, TRUE, FALSE];
const BASE_STEP_LIMIT = 100;

/** The unit-delay network over BDDs: a ternary simulation for every assignment at once. */
export class SymbolicNetwork {
  /** The assignments under which the constraints have contradicted each other or the circuit. */
  conflict = FALSE;
  private readonly high: Int32Array;
  private readonly low: Int32Array;
  private readonly shapes: Shapes;
  private readonly inputs: readonly number[];
  private readonly stale: WorkList;
  private constraints: ReadonlyMap<number, Rails> = new Map();
  private registers = new Int32Array(0);

  constructor(
    private readonly netlist: Netlist,
    private readonly bdd: Bdd,
  ) {
    this.high = new Int32Array(netlist.nodes.count).fill(TRUE);
    this.low = new Int32Array(netlist.nodes.count).fill(TRUE);
    if (netlist.vdd !== NONE) this.low[netlist.vdd] = FALSE;
    if (netlist.gnd !== NONE) this.high[netlist.gnd] = FALSE;
    this.shapes = shapesOf(netlist);
    this.inputs = inputNodes(netlist);
    this.stale = new WorkList(this.shapes.shapeOf.length);
    this.shapes.shapeOf.forEach((_, subnetwork) => this.stale.add(subnetwork));
  }

  railsOf(node: number): Rails {
    return { high: this.high[node], low: this.low[node] };
  }

  /** Replaces what is assumed. An input takes its constraint or X; any other node must also agree with the circuit. */
  constrain(constraints: ReadonlyMap<number, Rails>): void {
    this.release();
    this.constraints = constraints;
    for (const node of this.inputs) this.update(node, UNKNOWN);
    for (const node of constraints.keys()) this.update(node, this.railsOf(node));
  }

  /** One unit step into a time of which nothing is assumed yet. */
  advance(): void {
    this.release();
    this.step();
  }

  /** Steps until nothing changes. What still changes when a signal could have crossed every subnetwork goes to X. */
  settle(): void {
    const limit = BASE_STEP_LIMIT + this.shapes.shapeOf.length;
    for (let steps = 0; this.stale.size > 0; steps++) this.step(steps >= limit);
  }

  /** One unit step. With `widen`, a node that would change becomes X instead. */
  private step(widen = false): void {
    const { bdd } = this;
    const updates: [number, Rails][] = [];
    while (this.stale.size > 0) this.evaluate(this.stale.pop(), updates);
    for (const [node, { high, low }] of updates) {
      this.update(
        node,
        widen ? { high: bdd.or(high, this.high[node]), low: bdd.or(low, this.low[node]) } : { high, low },
      );
    }
  }

  private evaluate(subnetwork: number, updates: [number, Rails][]): void {
    const shape = this.shapes.shapes[this.shapes.shapeOf[subnetwork]];
    const program = programOf(shape);
    const slots = members(this.shapes.slots, subnetwork);
    const registerCount = program.inputCount + program.isAnd.length;
    if (registerCount > this.registers.length) this.registers = new Int32Array(registerCount);
    const { registers } = this;
    registers.set(GND_AND_VDD_RAILS);
    for (let slot = FIRST_OWN_SLOT; slot < slots.length; slot++) {
      registers[railOf(slot, HIGH_RAIL)] = this.high[slots[slot]];
      registers[railOf(slot, LOW_RAIL)] = this.low[slots[slot]];
    }
    runProgram(program, this.bdd, registers);
    for (let own = 0; own < shape.sizes.length; own++) {
      const [high, low] = [HIGH_RAIL, LOW_RAIL].map((rail) => registers[program.results[railOf(own, rail)]]);
      updates.push([slots[FIRST_OWN_SLOT + own], { high, low }]);
    }
  }

  private update(node: number, { high, low }: Rails): void {
    const { bdd } = this;
    const constraint = this.constraints.get(node);
    if (constraint) {
      const narrowed = { high: bdd.and(high, constraint.high), low: bdd.and(low, constraint.low) };
      const clash = not(bdd.or(narrowed.high, narrowed.low));
      this.conflict = bdd.or(this.conflict, clash);
      // The formulas assume that a rail is always true, so where there is a clash the circuit keeps its value.
      [high, low] = [bdd.ite(clash, high, narrowed.high), bdd.ite(clash, low, narrowed.low)];
    }
    if (high === this.high[node] && low === this.low[node]) return;
    this.high[node] = high;
    this.low[node] = low;
    this.invalidateReaders(node);
  }

  private release(): void {
    for (const node of this.constraints.keys()) if (!isInput(this.netlist, node)) this.invalidateReaders(node);
    this.constraints = new Map();
  }

  private invalidateReaders(node: number): void {
    for (const subnetwork of members(readersOf(this.netlist), node)) this.stale.add(subnetwork);
  }
}
