// Bryant's Boolean analysis (paper 004, equations 10 to 14): a subnetwork's steady state as dual-rail formulas.
import { memoized } from "../collections/memo.ts";
import { D_TYPE, MAX_RANK, N_TYPE } from "../netlist/netlist.ts";
import { FIRST_OWN_SLOT, GND_SLOT, type Shape, VDD_SLOT } from "../netlist/shapes.ts";
import { pivotOrder, type Semiring, solveSystem } from "./elimination.ts";
import { FALSE, FormulaGraph, TRUE } from "./formula-graph.ts";
import { compileProgram, HIGH_RAIL, LOW_RAIL, type Program, railOf } from "./program.ts";

const RAILS = [HIGH_RAIL, LOW_RAIL];

class ShapeAnalysis {
  readonly graph = new FormulaGraph();
  /** By rail and own node: an unblocked path from a source with that rail reaches the node. */
  readonly reached: number[][];
  /** By own node: no definite path of the levels done so far reaches it. */
  private clear: number[];
  /** Between own nodes, over the levels done so far: a transistor may conduct; none surely does. */
  private readonly conduct: Map<number, number>[];
  private readonly indefinite: Map<number, number>[];
  private readonly order: number[];
  private readonly paths: Semiring = {
    zero: FALSE,
    add: (a, b) => this.graph.or(a, b),
    multiply: (a, b) => this.graph.and(a, b),
  };
  private readonly noPaths: Semiring = { zero: TRUE, add: this.paths.multiply, multiply: this.paths.add };

  constructor(private readonly shape: Shape) {
    const perNode = <T>(make: () => T): T[] => Array.from(shape.sizes, make);
    this.reached = RAILS.map(() => perNode(() => FALSE));
    this.clear = perNode(() => TRUE);
    this.conduct = perNode(() => new Map());
    this.indefinite = perNode(() => new Map());
    for (let transistor = 0; transistor < shape.type.length; transistor++) {
      this.forEachDirection(transistor, (from, node) => {
        if (!this.isOwn(from)) return;
        this.conduct[node].set(from - FIRST_OWN_SLOT, FALSE);
        this.indefinite[node].set(from - FIRST_OWN_SLOT, TRUE);
      });
    }
    this.order = pivotOrder(this.conduct);
  }

  /** Adds the paths of one level of strength. Levels must come strongest first. */
  addLevel(level: number): void {
    const { graph, shape, clear, reached, conduct, indefinite } = this;
    const stillClear = [...clear];
    const addSource = (node: number, slot: number, condition: number): void => {
      for (const rail of RAILS) {
        reached[rail][node] = graph.or(
          reached[rail][node],
          graph.and(clear[node], graph.and(condition, this.rail(slot, rail))),
        );
      }
    };

    shape.sizes.forEach((size, node) => {
      if (size !== level) return;
      addSource(node, FIRST_OWN_SLOT + node, TRUE);
      stillClear[node] = FALSE;
    });
    shape.strength.forEach((strength, transistor) => {
      if (MAX_RANK + strength !== level) return;
      const [mayConduct, mayBeOpen] = this.switchTerms(transistor);
      this.forEachDirection(transistor, (from, node) => {
        const neighbour = from - FIRST_OWN_SLOT;
        if (this.isOwn(from)) {
          conduct[node].set(neighbour, graph.or(conduct[node].get(neighbour) as number, mayConduct));
          indefinite[node].set(neighbour, graph.and(indefinite[node].get(neighbour) as number, mayBeOpen));
        } else {
          addSource(node, from, mayConduct);
          stillClear[node] = graph.and(stillClear[node], mayBeOpen);
        }
      });
    });

    const unblocked = conduct.map(
      (row, node) => new Map([...row].map(([from, term]) => [from, graph.and(clear[node], term)])),
    );
    for (const rail of RAILS) reached[rail] = solveSystem(this.paths, unblocked, reached[rail], this.order);
    this.clear = solveSystem(this.noPaths, indefinite, stillClear, this.order);
  }

  /** The paper's potential(t) and indefinite(t). */
  private switchTerms(transistor: number): [number, number] {
    const { type, gate } = this.shape;
    if (type[transistor] === D_TYPE) return [TRUE, FALSE];
    const [high, low] = RAILS.map((rail) => this.rail(gate[transistor], rail));
    return type[transistor] === N_TYPE ? [high, low] : [low, high];
  }

  /** Visits each way in which the channel leads from a slot into an own node. */
  private forEachDirection(transistor: number, visit: (from: number, node: number) => void): void {
    const [source, drain] = [this.shape.source[transistor], this.shape.drain[transistor]];
    if (this.isOwn(drain)) visit(source, drain - FIRST_OWN_SLOT);
    if (this.isOwn(source)) visit(drain, source - FIRST_OWN_SLOT);
  }

  private isOwn(slot: number): boolean {
    return slot >= FIRST_OWN_SLOT && slot < FIRST_OWN_SLOT + this.shape.sizes.length;
  }

  private rail(slot: number, rail: number): number {
    if (slot === GND_SLOT) return rail === LOW_RAIL ? TRUE : FALSE;
    if (slot === VDD_SLOT) return rail === HIGH_RAIL ? TRUE : FALSE;
    return this.graph.variable(railOf(slot, rail));
  }
}

/** The program that takes a subnetwork of this shape through one unit step. */
export const programOf = memoized((shape: Shape): Program => {
  const analysis = new ShapeAnalysis(shape);
  const levels = new Set([...shape.sizes, ...shape.strength.map((strength) => MAX_RANK + strength)]);
  for (const level of [...levels].sort((a, b) => b - a)) analysis.addLevel(level);
  const roots = [...shape.sizes].flatMap((_, node) => RAILS.map((rail) => analysis.reached[rail][node]));
  return compileProgram(analysis.graph, railOf(shape.slotCount, 0), roots);
});
