import { WorkList } from "../collections/work-list.ts";
import type { Netlist } from "../netlist/netlist.ts";
import { CLOCKED, FORCED, FREE, Network } from "./network.ts";
import type { RunObserver } from "./observer.ts";
import { initialSettings, type Settings } from "./settings.ts";
import { X } from "./values.ts";

/** A clock node, with its value in each phase of a cycle. */
export interface ClockWave {
  readonly node: number;
  readonly values: readonly number[];
}

/** The longest stretch of time that a step brought to its end. */
export type Milestone = "step" | "transition" | "phase" | "cycle";

interface Deferred {
  readonly phase: number;
  readonly action: () => void;
}

/** Time as MOSSIM counts it (manual, section 3): cycles of phases of unit steps, with a clock applied in each phase. */
export class Simulation {
  readonly network: Network;
  /** The phase under way or last finished, both from 1; 0.0 before the first. */
  cycle = 0;
  phase = 0;
  /** The steps of that phase that changed a node. */
  step = 0;
  clock: readonly ClockWave[] = [];
  /** For waveforms: the length of the next phase, in nanoseconds. Nothing else depends on it. */
  phaseLength = 1;
  /** The nodes that would not hold still, if the last `advance` gave up at the step limit. */
  oscillating?: number[];
  private stage: "between" | "transition" | "settling" = "between";
  private stageSteps = 0;
  private readonly restless = new Set<number>();
  /** The driven nodes that were given a value since the last phase, and what they held then. */
  private readonly touched: WorkList;
  private readonly valuesBefore: Int32Array;
  /** The values that inputs take after the transition. */
  private readonly arriving = new Map<number, number>();
  private futureSets: Deferred[] = [];

  constructor(
    readonly netlist: Netlist,
    readonly settings: Settings = initialSettings(),
    readonly observers: readonly RunObserver[] = [],
  ) {
    this.network = new Network(netlist, settings, observers);
    this.touched = new WorkList(netlist.nodes.count);
    this.valuesBefore = new Int32Array(netlist.nodes.count);
    for (const observer of observers) observer.started?.(this);
  }

  get phasesPerCycle(): number {
    return this.clock[0]?.values.length ?? 1;
  }

  get inPhase(): boolean {
    return this.stage !== "between";
  }

  /** "cycle.phase", and ".step" if that is asked for or the phase is under way. */
  time(withStep = this.inPhase): string {
    return withStep ? `${this.cycle}.${this.phase}.${this.step}` : `${this.cycle}.${this.phase}`;
  }

  /** The next phase begins a cycle of the new clock, which takes its nodes over from any `force`. */
  setClock(clock: readonly ClockWave[]): void {
    for (const { node } of this.clock) if (this.network.holds[node] === CLOCKED) this.release(node);
    for (const { node } of clock) this.release(node);
    this.clock = clock;
    if (this.phase > 0) this.phase = this.phasesPerCycle;
  }

  set(node: number, value: number): void {
    this.drive(node, value, FREE);
  }

  force(node: number, value: number): void {
    this.drive(node, value, FORCED);
  }

  release(node: number): void {
    this.network.release(node);
  }

  /** Runs `action` once, just before the next phase with this number. */
  beforePhase(phase: number, action: () => void): void {
    this.futureSets.push({ phase, action });
  }

  /**
   * Returns the nodes and the time to power-up, and forgets future sets. The clock's definition and the blocks stay.
   */
  reset(): void {
    this.network.reset();
    [this.cycle, this.phase, this.step, this.stage] = [0, 0, 0, "between"];
    this.touched.clear();
    this.arriving.clear();
    this.futureSets = [];
    for (const observer of this.observers) observer.started?.(this);
  }

  /**
   * Takes one step, beginning a phase if none is under way. A step that changes nothing ends its phase or transition.
   */
  advance(): Milestone {
    this.oscillating = undefined;
    if (this.stage === "between") this.beginPhase();
    if (this.network.step()) {
      this.step++;
      if (this.withinStepLimit()) return "step";
      this.oscillating = [...this.restless].sort((a, b) => a - b);
    }
    this.stageSteps = 0;
    if (this.restless.size > 0) this.restless.clear();
    return this.stage === "transition" ? this.endTransition() : this.endPhase();
  }

  /** Simulates to the end of a phase. False if the network did not settle. */
  runPhase(): boolean {
    let oscillating: number[] | undefined;
    do {
      this.advance();
      oscillating ??= this.oscillating;
    } while (this.inPhase);
    this.oscillating = oscillating;
    return oscillating === undefined;
  }

  private drive(node: number, value: number, hold: number): void {
    if (this.stage !== "between") this.arriving.delete(node);
    else if (!this.touched.has(node)) {
      this.touched.add(node);
      this.valuesBefore[node] = this.network.exactValue(node);
    }
    this.network.impose(node, value, hold);
  }

  /** What still changes in the second half of the allowance is taken to oscillate. */
  private withinStepLimit(): boolean {
    const limit = this.settings.limits.step;
    if (2 * ++this.stageSteps > limit) for (const node of this.network.changed()) this.restless.add(node);
    return this.stageSteps <= limit;
  }

  private beginPhase(): void {
    const { network, settings } = this;
    this.phase = this.phase >= this.phasesPerCycle ? 1 : this.phase + 1;
    if (this.phase === 1) this.cycle++;
    this.step = this.stageSteps = 0;
    network.detailed?.age(settings.limits.chargehold * this.phasesPerCycle);
    for (const { node, values } of this.clock) {
      if (network.holds[node] !== FORCED) this.drive(node, values[this.phase - 1], CLOCKED);
    }
    if (this.futureSets.length > 0) {
      const due = this.futureSets.filter(({ phase }) => phase === this.phase);
      this.futureSets = this.futureSets.filter(({ phase }) => phase !== this.phase);
      for (const { action } of due) action();
    }
    if (settings.switches.ternary) this.beginTransition();
    else this.stage = "settling";
    this.touched.clear();
  }

  /** Ternary simulation: the inputs that change pass through X (thesis 8.3.1). */
  private beginTransition(): void {
    const { network } = this;
    this.stage = "transition";
    network.detailed?.setInTransition(true);
    for (const node of this.touched.toArray()) {
      const [before, after] = [this.valuesBefore[node], network.exactValue(node)];
      if (!network.isDriven(node) || before === after) continue;
      this.arriving.set(node, after);
      network.impose(node, network.symbolic?.either(before, after) ?? X, network.holds[node]);
    }
  }

  private endTransition(): Milestone {
    const { network } = this;
    for (const observer of this.observers) observer.transitionEnded?.(this);
    network.detailed?.setInTransition(false);
    for (const [node, value] of this.arriving) network.impose(node, value, network.holds[node]);
    this.arriving.clear();
    this.stage = "settling";
    return "transition";
  }

  private endPhase(): Milestone {
    this.stage = "between";
    for (const observer of this.observers) observer.phaseEnded?.(this);
    return this.phase >= this.phasesPerCycle ? "cycle" : "phase";
  }
}
