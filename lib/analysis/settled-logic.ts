// What a network settles to, as a function of its inputs alone.
//
// The step is monotonic in X. So whatever the network held before, it settles within the bound that it reaches from
// all X. Where that bound is 0 or 1, it is the value. Where it equals what the inputs drive without any stored charge,
// it is the value too, even if X.
import { memoized } from "../collections/memo.ts";
import { strongComponents } from "../collections/strong-components.ts";
import { D_TYPE, type Netlist, NONE } from "../netlist/netlist.ts";
import type { Shape } from "../netlist/shapes.ts";
import { NetworkAnalysis } from "./network.ts";
import { NodeFormulas } from "./node-formulas.ts";
import { HIGH_RAIL, railOf, RAILS } from "./program.ts";
import { isOwnSlot } from "./steady-state.ts";
import { binarySamples, TermSamples, ternarySamples } from "./term-samples.ts";
import { WindowProver } from "./window-prover.ts";

/** A loop is unrolled once for each of its nodes, up to this many times. */
const MOST_ROUNDS = 8;
/** Enough to see a gate's own inverters. Failure is common, and costs only speed. */
const TERNARY_LAYERS = 2;

const gatesItself = memoized((shape: Shape): boolean =>
  shape.gate.some((slot, transistor) => shape.type[transistor] !== D_TYPE && isOwnSlot(shape, slot)),
);

export class SettledLogic {
  readonly analysis: NetworkAnalysis;
  readonly formulas: NodeFormulas;
  /** By node: 1 if its formulas give its value, 0 or 1, whenever no input is X. */
  readonly definite: Uint8Array;
  /** By node: 1 if its formulas give its value for any inputs. */
  readonly exact: Uint8Array;
  /** By subnetwork: 1 if it lies on a loop of gates. */
  readonly looped: Uint8Array;
  private readonly binary: WindowProver;
  private readonly ternary: WindowProver;
  private readonly withoutX: TermSamples;
  private readonly withX: TermSamples;

  /** `inputs` must be inputs of the netlist. Any others that it has are X. Only the outputs' cone is analysed. */
  constructor(
    netlist: Netlist,
    readonly inputs: readonly number[],
    readonly outputs: readonly number[],
    /** For inputs that are never X: no storage node is `exact`, and the formulas are smaller. */
    private readonly binaryOnly = false,
  ) {
    const analysis = (this.analysis = new NetworkAnalysis(netlist, outputs));
    const { graph } = (this.formulas = new NodeFormulas(analysis, inputs));
    this.binary = new WindowProver(graph, false, Infinity);
    this.ternary = new WindowProver(graph, true, TERNARY_LAYERS);
    this.withoutX = new TermSamples(graph, binarySamples);
    this.withX = new TermSamples(graph, ternarySamples);
    this.definite = new Uint8Array(netlist.nodes.count);
    this.exact = Uint8Array.from(analysis.subnetworkOf, (subnetwork) => Number(subnetwork === NONE));
    this.looped = new Uint8Array(analysis.subnetworkCount);
    for (const node of [netlist.vdd, netlist.gnd, ...inputs]) {
      if (node === NONE) continue;
      this.markDefinite(node);
      this.ternary.addNode(this.formulas.of(node));
    }

    const feeders = (subnetwork: number): number[] => analysis.subnetworksOf(analysis.nodesRead(subnetwork));
    for (const component of strongComponents(analysis.subnetworkCount, analysis.subnetworksOf(outputs), feeders)) {
      if (component.length === 1 && !gatesItself(analysis.useOf(component[0]).shape)) this.addStage(component[0]);
      else this.addLoop(component);
    }
  }

  /** The inputs that are 1 in some assignment under which the node's bound is X, if one can be found. */
  counterexample(node: number): Set<number> | undefined {
    const [high, low] = this.formulas.of(node);
    const lanes = this.withoutX.agreement(high, low);
    const inputsWhere = (isOne: (term: number) => boolean): Set<number> =>
      new Set(this.inputs.filter((input) => isOne(this.formulas.of(input)[HIGH_RAIL])));
    if (lanes !== 0) return inputsWhere((term) => (this.withoutX.of(term) & lanes & -lanes) !== 0);
    const ones = this.binary.whenEqual([high, low]);
    return ones && inputsWhere((term) => ones.has(term));
  }

  private addStage(subnetwork: number): void {
    const { analysis, formulas } = this;
    const { shape, slotsRead } = analysis.useOf(subnetwork);
    const nodes = analysis.nodesOf(subnetwork);
    const firstNew = formulas.graph.size;
    const bound = formulas.step(subnetwork);
    const exactGates =
      !this.binaryOnly && slotsRead.every((slot) => isOwnSlot(shape, slot) || this.exact[nodes[slot]] === 1);
    const readsCharge = slotsRead.some((slot) => isOwnSlot(shape, slot));
    const driven = exactGates && readsCharge ? formulas.step(subnetwork, false) : bound;
    const same = exactGates ? this.provedEqual(driven, bound) : [];

    const kept = analysis.nodesKept(subnetwork);
    kept.forEach((node, index) => {
      const exact = RAILS.every((rail) => same[railOf(index, rail)]);
      formulas.set(node, (exact ? driven : bound).subarray(railOf(index, 0)));
      if (exact) this.exact[node] = 1;
    });
    const [exact, inexact] = [1, 0].map((is) => kept.filter((node) => this.exact[node] === is));
    for (const node of exact) this.ternary.addNode(formulas.of(node));
    // An exact node's formulas must stay true of X, so they cannot be simplified by a proof about 0 and 1.
    this.markThoseDefinite(exact, Infinity);
    this.markThoseDefinite(inexact, firstNew);
  }

  private addLoop(component: readonly number[]): void {
    const { analysis, formulas } = this;
    for (const subnetwork of component) this.looped[subnetwork] = 1;
    const isOpen = (node: number): boolean => this.definite[node] === 0;
    const nodes = component.flatMap((subnetwork) => analysis.nodesKept(subnetwork));
    for (let rounds = Math.min(nodes.length + 1, MOST_ROUNDS); rounds > 0 && nodes.some(isOpen); rounds--) {
      for (const subnetwork of component.toReversed()) {
        const firstNew = formulas.graph.size;
        const [kept, rails] = [analysis.nodesKept(subnetwork), formulas.step(subnetwork)];
        kept.forEach((node, index) => isOpen(node) && formulas.set(node, rails.subarray(railOf(index, 0))));
        this.markThoseDefinite(kept.filter(isOpen), firstNew);
      }
    }
  }

  /** By index: whether the two terms are equal for all inputs, X included. */
  private provedEqual(some: Int32Array, others: Int32Array): boolean[] {
    const same = Array.from(some, (term, at) => term === others[at] || this.withX.agreement(term, others[at]) === -1);
    const likely = [...same.keys()].filter((at) => same[at]);
    this.ternary.equal(likely.map((at) => [some[at], others[at]])).forEach((is, k) => (same[likely[k]] = is));
    return same;
  }

  /** Simplifies the terms from `firstNew` on, in the nodes that it proves definite. */
  private markThoseDefinite(nodes: readonly number[], firstNew: number): void {
    const { formulas } = this;
    const likely = nodes.filter((node) => this.withoutX.agreement(...formulas.of(node)) === 0);
    const claims = likely.map((node) => formulas.of(node));
    this.binary.complementary(claims, firstNew).forEach((rails, index) => {
      if (!rails) return;
      formulas.set(likely[index], rails);
      this.markDefinite(likely[index]);
    });
  }

  private markDefinite(node: number): void {
    this.definite[node] = 1;
    this.binary.addNode(this.formulas.of(node));
  }
}
