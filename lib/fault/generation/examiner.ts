import type { Progress } from "../../diagnostics/progress.ts";
import { X } from "../../sim/values.ts";
import type { VectorPorts, VectorRows } from "../../sim/vectors.ts";
import type { Fault } from "../fault.ts";
import { GoodRun } from "../good-run.ts";
import type { Grader } from "../grader.ts";
import { type Stimulus, tableStimulus } from "../stimulus.ts";
import type { Test } from "./template.ts";

/** For each row of the tests, the test that it belongs to. */
const ownersOfRows = (tests: readonly Test[]): number[] => tests.flatMap((test, index) => test.map(() => index));

/** Judges tests by fault simulation, applied one after another as a tester would. */
export class Examiner {
  constructor(
    private readonly grader: Grader,
    private readonly ports: VectorPorts,
    private readonly initialised: readonly number[],
    private readonly progress: Progress,
  ) {}

  /** For each fault that the tests detect, the first test that does. */
  detections(tests: readonly Test[], faults: readonly Fault[]): Map<Fault, number> {
    const { initialised, progress } = this;
    const { outcomes } = this.grader.grade(this.stimulusOf(tests), faults, { initialised, progress });
    const owners = ownersOfRows(tests);
    return new Map(
      outcomes.flatMap(({ pattern }, at) => (pattern === undefined ? [] : [[faults[at], owners[pattern]]])),
    );
  }

  /** Without the tests in which the good circuit oscillates. */
  settling(tests: readonly Test[]): readonly Test[] {
    for (;;) {
      const good = new GoodRun(this.stimulusOf(tests));
      good.advance(Infinity);
      if (good.oscillations.length === 0) return tests;
      const owners = ownersOfRows(tests);
      const restless = new Set(good.oscillations.map((row) => owners[row]));
      tests = tests.filter((_, index) => !restless.has(index));
    }
  }

  /** Fewer of the tests, if they still detect as many of the faults. */
  pruned(tests: readonly Test[], faults: readonly Fault[]): readonly Test[] {
    let best = tests;
    let found = this.detections(tests, faults);
    const detected = [...found.keys()];
    /** `lead` tests stay before each useful one, since they may prepare its state. */
    const tryKeeping = (order: readonly Test[], detections: Map<Fault, number>, lead: number): boolean => {
      const useful = [...new Set(detections.values())].sort((a, b) => a - b);
      let next = 0;
      const kept = order.filter((_, index) => {
        if (useful[next] < index) next++;
        return useful[next] - index <= lead;
      });
      if (kept.length === best.length) return true;
      const candidate = this.settling(kept);
      const after = this.detections(candidate, detected);
      if (after.size === detected.length) [best, found] = [candidate, after];
      return after.size === detected.length;
    };
    [0, 1, 4, 16, Infinity].some((lead) => tryKeeping(best, found, lead));
    // The later tests were made for the faults that were left, and may detect the others too.
    const reversed = best.toReversed();
    tryKeeping(reversed, this.detections(reversed, detected), 0);
    return best;
  }

  /** With the outputs of the good circuit. */
  rowsOf(tests: readonly Test[]): VectorRows {
    const { values } = new GoodRun(this.stimulusOf(tests)).advance(Infinity);
    return { ...this.inputsOf(tests), expected: Uint8Array.from(values) };
  }

  private inputsOf(tests: readonly Test[]): VectorRows {
    const rows = tests.flat();
    const expected = new Uint8Array(rows.length * this.ports.outputs.length).fill(X);
    return { count: rows.length, inputs: Uint8Array.from(rows.flat()), expected };
  }

  private stimulusOf(tests: readonly Test[]): Stimulus {
    return tableStimulus(this.grader.wirer.access, this.ports, this.inputsOf(tests));
  }
}
