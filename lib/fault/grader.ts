// Fault simulation in bit lanes. The test is taken a stretch at a time; after each, detected faults are dropped and
// the others are packed anew.
import { NO_PROGRESS, type Progress } from "../diagnostics/progress.ts";
import type { Fault } from "./fault.ts";
import { GoodRun, type Mismatch } from "./good-run.ts";
import { withInitialStates } from "./initial-states.ts";
import { LaneGroup } from "./lane-group.ts";
import { createLaneMachine } from "./lanes/lane-machine.ts";
import { type Machine, WORD_BITS } from "./machine.ts";
import { packFaults } from "./packing.ts";
import type { Stimulus, TestAccess } from "./stimulus.ts";
import { type Outcome, Trial } from "./trial.ts";
import { Wirer } from "./wiring.ts";

export interface GradeOptions {
  /** How often a good output must take each value, while the faulty one stays X, for a soft detection. */
  readonly softLimit?: number;
  /** Storage nodes that start at 0 or 1 in a faulty circuit. A fault is detected if it is for each such start. */
  readonly initialised?: readonly number[];
  readonly progress?: Progress;
}

export interface Grade {
  /** By fault. */
  readonly outcomes: readonly Outcome[];
  /** The first place where the good circuit does not give what the test expects. */
  readonly mismatch?: Mismatch;
  /** The patterns in which the good circuit does not settle. */
  readonly oscillations: readonly number[];
}

export const DEFAULT_SOFT_LIMIT = 1;

/** Most faults fall early, so stretches begin short, and each is half as long as all before it. */
const FIRST_STRETCH = 4;
const LONGEST_STRETCH = 1024;

/** Grades tests that have the same access to a netlist. */
export class Grader {
  readonly wirer: Wirer;

  constructor(
    access: TestAccess,
    private readonly machine: Machine = createLaneMachine(),
  ) {
    this.wirer = new Wirer(access);
  }

  grade(stimulus: Stimulus, faults: readonly Fault[], options: GradeOptions = {}): Grade {
    const { softLimit = DEFAULT_SOFT_LIMIT, initialised = [], progress = NO_PROGRESS } = options;
    const { machine, wirer } = this;
    const trials = faults.map((fault) => new Trial(fault));
    const good = new GoodRun(stimulus);
    for (let live = trials, done = 0; !good.isOver;) {
      const stretch = good.advance(Math.min(LONGEST_STRETCH, Math.max(FIRST_STRETCH, done >> 1)));
      for (const group of packFaults(stimulus.netlist, live, machine.words * WORD_BITS)) {
        progress(`${live.length} faults left, at pattern`, done, stimulus.patternCount);
        const wiring = wirer.wire(group.map(({ fault }) => fault));
        new LaneGroup(machine, wiring, group, stretch, softLimit).run(stimulus);
      }
      live = live.filter(({ status }) => status !== "detected");
      done = stretch.end;
    }
    if (initialised.length > 0) withInitialStates(wirer, stimulus, trials, initialised, progress);
    const outcomes = trials.map(({ status, pattern }) => ({ status, pattern }));
    return { outcomes, mismatch: good.mismatch, oscillations: good.oscillations };
  }
}
