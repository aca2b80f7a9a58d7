import type { Netlist } from "../netlist/netlist.ts";
import { createEngine } from "./create-engine.ts";
import type { Engine } from "./engine.ts";

const STEP_LIMIT = 100;

/** A clock node, with its value in each phase of a cycle. */
export interface ClockWave {
  readonly node: number;
  readonly values: readonly number[];
}

/** Time as MOSSIM counts it (manual, section 3): cycles of phases, both from 1, with a clock applied in each. */
export class Simulation {
  readonly engine: Engine;
  /** The last phase simulated; 0.0 before the first. */
  cycle = 0;
  phase = 0;
  private clock: readonly ClockWave[] = [];
  private deferred: { phase: number; when: "before" | "after"; action: () => void }[] = [];

  constructor(readonly netlist: Netlist) {
    this.engine = createEngine(netlist);
  }

  get phasesPerCycle(): number {
    return this.clock[0]?.values.length ?? 1;
  }

  get nextPhase(): number {
    return this.phase >= this.phasesPerCycle ? 1 : this.phase + 1;
  }

  /** The next phase begins a cycle of the new clock. */
  setClock(clock: readonly ClockWave[]): void {
    this.clock = clock;
    if (this.phase > 0) this.phase = this.phasesPerCycle;
  }

  /** Runs `action` once, just before or after the next phase with this number. */
  defer(phase: number, when: "before" | "after", action: () => void): void {
    this.deferred.push({ phase, when, action });
  }

  /** Simulates the next phase. False if the network did not settle. */
  runPhase(): boolean {
    this.phase = this.nextPhase;
    if (this.phase === 1) this.cycle++;
    for (const { node, values } of this.clock) this.engine.force(node, values[this.phase - 1]);
    this.runDeferred("before");
    const stable = this.engine.settle(STEP_LIMIT);
    this.runDeferred("after");
    return stable;
  }

  private runDeferred(when: "before" | "after"): void {
    const due = new Set(this.deferred.filter((entry) => entry.phase === this.phase && entry.when === when));
    this.deferred = this.deferred.filter((entry) => !due.has(entry));
    for (const { action } of due) action();
  }
}
