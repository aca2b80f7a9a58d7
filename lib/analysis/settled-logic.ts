// What a network settles to, as a function of its inputs alone.
//
// The step is monotonic in X. So whatever the network held before, it settles within the bound that it reaches from
// all X. Where that bound is 0 or 1, it is the value. Where it equals what the inputs drive without any stored charge,
// it is the value too, even if X.
import { memoized } from "../collections/memo.ts";
import { strongComponents } from "../collections/strong-components.ts";
import { D_TYPE, type Netlist, NONE } from "../netlist/netlist.ts";
import { FIRST_OWN_SLOT, type Shape } from "../netlist/shapes.ts";
import { NetworkAnalysis } from "./network.ts";
import { NodeFormulas } from "./node-formulas.ts";
import { HIGH_RAIL, LOW_RAIL, railOf } from "./program.ts";
import { isOwnSlot } from "./steady-state.ts";
import { TermSamples } from "./term-samples.ts";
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
  private readonly samples: TermSamples;

  /** `inputs` must be inputs of the netlist. Any others that it has are X. Only the outputs' cone is analysed. */
  constructor(
    netlist: Netlist,
    readonly inputs: readonly number[],
    readonly outputs: readonly number[],
  ) {
    const analysis = (this.analysis = new NetworkAnalysis(netlist, outputs));
    const { graph } = (this.formulas = new NodeFormulas(analysis, inputs));
    this.binary = new WindowProver(graph, false, Infinity);
    this.ternary = new WindowProver(graph, true, TERNARY_LAYERS);
    this.samples = new TermSamples(graph);
    this.definite = new Uint8Array(netlist.nodes.count);
    this.exact = Uint8Array.from(analysis.subnetworkOf, (subnetwork) => Number(subnetwork === NONE));
    this.looped = new Uint8Array(analysis.subnetworkCount);
    for (const node of [netlist.vdd, netlist.gnd, ...inputs]) {
      if (node === NONE) continue;
      this.markDefinite(node);
      this.markExact(node);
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
    const lanes = this.samples.agreement(high, low);
    const inputsWhere = (isOne: (term: number) => boolean): Set<number> =>
      new Set(this.inputs.filter((input) => isOne(this.formulas.of(input)[HIGH_RAIL])));
    if (lanes !== 0) return inputsWhere((term) => (this.samples.of(term) & lanes & -lanes) !== 0);
    const ones = this.binary.complementary(high, low);
    return typeof ones === "object" ? inputsWhere((term) => ones.has(term)) : undefined;
  }

  private isDefinite(rails: ArrayLike<number>): boolean {
    const [high, low] = [rails[HIGH_RAIL], rails[LOW_RAIL]];
    return this.samples.agreement(high, low) === 0 && this.binary.complementary(high, low) === true;
  }

  private addStage(subnetwork: number): void {
    const { analysis, formulas } = this;
    const { shape, slotsRead } = analysis.useOf(subnetwork);
    const nodes = analysis.nodesOf(subnetwork);
    const readsCharge = slotsRead.some((slot) => isOwnSlot(shape, slot));
    const exactGates = slotsRead.every((slot) => isOwnSlot(shape, slot) || this.exact[nodes[slot]] === 1);
    const driven = formulas.step(subnetwork, false);
    const bound = readsCharge ? formulas.step(subnetwork) : driven;
    analysis.useOf(subnetwork).program.kept.forEach((own, index) => {
      const node = nodes[FIRST_OWN_SLOT + own];
      const [least, most] = [driven, bound].map((rails) => rails.subarray(railOf(index, 0), railOf(index + 1, 0)));
      const exact = exactGates && least.every((term, rail) => this.ternary.equal(term, most[rail]) === true);
      const definite = this.isDefinite(exact ? least : most);
      formulas.set(node, exact || definite ? least : most);
      if (exact) this.markExact(node);
      if (definite) this.markDefinite(node);
    });
  }

  private addLoop(component: readonly number[]): void {
    const { analysis, formulas } = this;
    for (const subnetwork of component) this.looped[subnetwork] = 1;
    let open = component.flatMap((subnetwork) => analysis.nodesKept(subnetwork));
    for (let rounds = Math.min(open.length + 1, MOST_ROUNDS); rounds > 0 && open.length > 0; rounds--) {
      for (const subnetwork of component.toReversed()) {
        const rails = formulas.step(subnetwork);
        analysis.nodesKept(subnetwork).forEach((node, index) => {
          if (this.definite[node] === 1) return;
          formulas.set(node, rails.subarray(railOf(index, 0)));
          if (this.isDefinite(formulas.of(node))) this.markDefinite(node);
        });
      }
      open = open.filter((node) => this.definite[node] === 0);
    }
  }

  private markDefinite(node: number): void {
    this.definite[node] = 1;
    this.binary.addNode(this.formulas.of(node));
  }

  private markExact(node: number): void {
    this.exact[node] = 1;
    this.ternary.addNode(this.formulas.of(node));
  }
}
