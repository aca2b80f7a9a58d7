import { type Groups, members } from "../collections/groups.ts";
import { WorkList } from "../collections/work-list.ts";
import { channelsOf, fanoutOf } from "../netlist/adjacency.ts";
import { D_TYPE, INPUT, type Netlist, NONE, otherEnd } from "../netlist/netlist.ts";
import {
  CHARGE_SHARING,
  DYNAMIC_SHARING,
  LEAKED,
  NO_STORAGE,
  SHORT_CIRCUIT,
  TRANSITION,
  UNEXPLAINED,
  UNINITIALIZED,
} from "./causes.ts";
import type { Engine } from "./engine.ts";
import { ChargeSolver, ModeSolver } from "./mode-solver.ts";
import type { Settings } from "./settings.ts";
import { HIGH, LOW, X } from "./values.ts";

/** Stands for the time of isolation of a node that is not isolated. */
const REFRESHED = Infinity;

/**
 * The engine for the modes that need more than unit delay: static, restored, pseudo, explain, sharing and chargehold.
 * With all of them off it gives PlainEngine's values. A "state" is a value or, for X, its cause.
 */
export class DetailedEngine implements Engine {
  private readonly values: Uint8Array;
  private readonly states: Uint8Array;
  private readonly nextStates: Uint8Array;
  private readonly driven: Uint8Array;
  private readonly fanout: Groups;
  private readonly solver: ModeSolver;
  private readonly chargeSolver: ChargeSolver;
  /** Perturbed nodes, first in first out. An entry counts only while the node is marked in `perturbed`. */
  private queue: number[] = [];
  private queueLength = 0;
  /** It swaps with `queue` at each step, so that neither is allocated again. */
  private spareQueue: number[] = [];
  private readonly perturbed: Uint8Array;
  private readonly solved: WorkList;
  private readonly changes: WorkList;
  /** In phases. */
  private now = 0;
  private readonly isolatedAt: Float64Array;
  private inTransition = false;
  /** The nodes that became X in this transition, and those of them that charge sharing may disturb. */
  private readonly moving: WorkList;
  private readonly glitching: WorkList;

  constructor(
    private readonly netlist: Netlist,
    private readonly switches: Settings["switches"],
  ) {
    const { count, flags } = netlist.nodes;
    this.values = new Uint8Array(count).fill(X);
    this.states = new Uint8Array(count).fill(UNINITIALIZED);
    this.nextStates = new Uint8Array(count);
    this.driven = flags.map((flag) => flag & INPUT);
    this.perturbed = new Uint8Array(count);
    this.isolatedAt = new Float64Array(count).fill(REFRESHED);
    [this.solved, this.changes] = [new WorkList(count), new WorkList(count)];
    [this.moving, this.glitching] = [new WorkList(count), new WorkList(count)];
    this.fanout = fanoutOf(netlist);
    this.solver = new ModeSolver(netlist, this.values, this.driven, switches);
    this.chargeSolver = new ChargeSolver(netlist, this.values, this.driven);
    this.perturbAll();
    if (netlist.vdd !== NONE) this.set(netlist.vdd, HIGH);
    if (netlist.gnd !== NONE) this.set(netlist.gnd, LOW);
  }

  value(node: number): number {
    return this.values[node];
  }

  state(node: number): number {
    return this.states[node];
  }

  /** Names the cause of a node's X. */
  explain(node: number, cause: number): void {
    if (this.values[node] === X) this.states[node] = cause;
  }

  set(node: number, value: number): void {
    this.impose(node, value, this.netlist.nodes.flags[node] & INPUT);
  }

  force(node: number, value: number): void {
    this.impose(node, value, 1);
  }

  release(node: number): void {
    const state = this.states[node];
    this.set(node, this.values[node]);
    this.explain(node, state);
  }

  step(): boolean {
    const { queue, queueLength, solved, solver } = this;
    [this.queue, this.queueLength, this.spareQueue] = [this.spareQueue, 0, queue];
    this.changes.clear();
    for (let at = 0; at < queueLength; at++) {
      const origin = queue[at];
      if (this.perturbed[origin] === 0) continue;
      this.perturbed[origin] = 0;
      if (this.driven[origin] === 1) continue;
      this.solveVicinity(origin);
      for (let index = 0; index < solver.vicinity.size; index++) {
        this.perturbed[solver.vicinity.at(index)] = 0;
        solved.add(solver.vicinity.at(index));
      }
      // Under pseudo unit delay, transistors switch at once (thesis 7.5).
      if (this.switches.pseudo) this.commit();
    }
    this.commit();
    return this.changes.size > 0;
  }

  settle(limit: number): boolean {
    for (let steps = 0; steps <= limit; steps++) if (!this.step()) return true;
    return false;
  }

  changed(): number[] {
    return this.changes.toArray();
  }

  /** A change of switches can change any node. */
  perturbAll(): void {
    for (let node = 0; node < this.values.length; node++) this.perturb(node);
  }

  /** Begins a phase. Charge that has been isolated for `holdTime` phases is lost; 0 means never. */
  age(holdTime: number): void {
    this.now++;
    if (holdTime === 0) return;
    for (let node = 0; node < this.values.length; node++) {
      if (this.now - this.isolatedAt[node] < holdTime || this.values[node] === X) continue;
      this.change(node, LEAKED);
      this.perturb(node);
    }
  }

  /** Brackets the first subphase of a ternary phase. */
  setInTransition(inTransition: boolean): void {
    this.inTransition = inTransition;
    this.moving.clear();
    while (this.glitching.size > 0) this.perturb(this.glitching.pop());
  }

  private solveVicinity(origin: number): void {
    const { solver, nextStates } = this;
    const { vicinity } = solver;
    solver.decide(origin);
    if (this.inTransition && this.switches.sharing) this.findGlitches(origin);
    let contestsKnown = false;
    for (let index = 0; index < vicinity.size; index++) {
      const node = vicinity.at(index);
      nextStates[node] = this.glitching.has(node) ? DYNAMIC_SHARING : solver.target(node);
      if (nextStates[node] !== X) continue;
      if (!contestsKnown) solver.findContests();
      contestsKnown = true;
      nextStates[node] = this.causeOf(node);
    }
    this.trackIsolation();
  }

  private causeOf(node: number): number {
    const refreshed = this.solver.isRefreshed(node);
    if (this.solver.isContested(node)) return refreshed ? SHORT_CIRCUIT : CHARGE_SHARING;
    if (this.values[node] !== X && this.inTransition) return TRANSITION;
    if (this.switches.static && !refreshed) return NO_STORAGE;
    if (this.values[node] !== X) return UNEXPLAINED;
    const old = this.states[node];
    const outlastsDriving = old === UNINITIALIZED || old === TRANSITION || old === DYNAMIC_SHARING;
    return outlastsDriving || !refreshed ? old : UNEXPLAINED;
  }

  /**
   * A node that should hold still glitches if a switching transistor can bring it as large a charge of another value.
   */
  private findGlitches(origin: number): void {
    const { solver, chargeSolver, values } = this;
    const nodes = solver.vicinity.toArray();
    if (!nodes.some((node) => this.joinsInTransition(node))) return;
    chargeSolver.solve(origin);
    for (const node of nodes) {
      const holdsStill = values[node] !== X && solver.target(node) === values[node];
      if (holdsStill && chargeSolver.target(node) !== values[node]) this.glitching.add(node);
    }
  }

  private joinsInTransition(node: number): boolean {
    const { transistors } = this.netlist;
    return members(channelsOf(this.netlist), node).some(
      (transistor) =>
        this.moving.has(transistors.gate[transistor]) &&
        this.solver.stateOf(transistor) === X &&
        this.driven[otherEnd(transistors, transistor, node)] === 0,
    );
  }

  /** Charge that a node takes from its neighbours is as old as the oldest of theirs. */
  private trackIsolation(): void {
    const { solver, isolatedAt, values } = this;
    const { vicinity } = solver;
    let oldest = this.now;
    for (let index = 0; index < vicinity.size; index++) {
      const node = vicinity.at(index);
      isolatedAt[node] = solver.isRefreshed(node) ? REFRESHED : Math.min(isolatedAt[node], this.now);
      if (values[node] !== X && values[node] === this.nextStates[node]) oldest = Math.min(oldest, isolatedAt[node]);
    }
    for (let index = 0; index < vicinity.size; index++) {
      const node = vicinity.at(index);
      if (!solver.isRefreshed(node) && values[node] !== Math.min(this.nextStates[node], X)) isolatedAt[node] = oldest;
    }
  }

  private commit(): void {
    for (let index = 0; index < this.solved.size; index++) {
      const node = this.solved.at(index);
      if (this.change(node, this.nextStates[node])) this.changes.add(node);
    }
    this.solved.clear();
  }

  /** True if the node's value changed. */
  private change(node: number, state: number): boolean {
    const value = Math.min(state, X);
    this.states[node] = state;
    if (this.values[node] === value) return false;
    this.values[node] = value;
    if (this.inTransition) this.moving.add(node);
    const { type, source, drain } = this.netlist.transistors;
    const { start, items } = this.fanout;
    for (let at = start[node]; at < start[node + 1]; at++) {
      if (this.switches.redundant && type[items[at]] === D_TYPE) continue;
      this.perturb(source[items[at]]);
      this.perturb(drain[items[at]]);
    }
    return true;
  }

  private impose(node: number, value: number, driven: number): void {
    const changed = this.change(node, value === X && this.inTransition ? TRANSITION : value);
    this.isolatedAt[node] = REFRESHED;
    this.perturb(node);
    if (!changed && this.driven[node] === driven) return;
    this.driven[node] = driven;
    for (const transistor of members(channelsOf(this.netlist), node)) {
      this.perturb(otherEnd(this.netlist.transistors, transistor, node));
    }
  }

  private perturb(node: number): void {
    if (this.perturbed[node] === 1) return;
    this.perturbed[node] = 1;
    this.queue[this.queueLength++] = node;
  }
}
