import { NO_PROGRESS, type Progress } from "../../diagnostics/progress.ts";
import { counted } from "../../diagnostics/wording.ts";
import type { VectorPorts, VectorRows } from "../../sim/vectors.ts";
import type { Fault } from "../fault.ts";
import { Grader } from "../grader.ts";
import type { TestAccess } from "../stimulus.ts";
import { Examiner } from "./examiner.ts";
import { Search } from "./search.ts";
import { Dice, freeTemplate, type Template, type Test, testFrom } from "./template.ts";
import type { Experiment } from "./test-functions.ts";

/**
 * `undetectable`: it is proved that no sequence of rows, from any state, detects it. `no-test`: it is proved that no
 * test that fits a template does, from an unknown state. `aborted`: neither a test nor a proof was found in the limits.
 */
export const VERDICTS = ["detected", "undetectable", "no-test", "aborted"] as const;
export type Verdict = (typeof VERDICTS)[number];

export interface GenerationOptions {
  /** Tried in order, each on the faults that are left. By default, free rows: one, then two, up to `mostRows`. */
  readonly templates?: readonly Template[];
  readonly mostRows?: number;
  /** Storage nodes that start at 0 or 1, not X, in a faulty circuit. */
  readonly initialised?: readonly number[];
  readonly nodeLimit?: number;
  /** Random rows rank the faults, and detect some of those that the search cannot settle. */
  readonly randomRows?: number;
  readonly progress?: Progress;
}

export interface Generated {
  /** With the good circuit's outputs. */
  readonly rows: VectorRows;
  /** By fault. Every detection has been confirmed by fault simulation of `rows`. */
  readonly verdicts: readonly Verdict[];
}

export const DEFAULT_NODE_LIMIT = 2 ** 22;
export const DEFAULT_RANDOM_ROWS = 1024;
export const DEFAULT_MOST_ROWS = 6;

function without(faults: readonly Fault[], ...lists: Iterable<Fault>[]): Fault[] {
  const excluded = new Set(lists.flatMap((list) => [...list]));
  return faults.filter((fault) => !excluded.has(fault));
}

class TestGenerator {
  private readonly grader: Grader;
  private readonly examiner: Examiner;
  private readonly dice = new Dice();
  private readonly progress: Progress;
  private tests: readonly Test[] = [];
  /** For each fault, the number of templates that are proved to hold no test for it. */
  private readonly refusals = new Map<Fault, number>();
  private readonly abandoned = new Set<Fault>();

  constructor(
    access: TestAccess,
    private readonly ports: VectorPorts,
    private readonly options: GenerationOptions,
  ) {
    this.progress = options.progress ?? NO_PROGRESS;
    this.grader = new Grader(access);
    this.examiner = new Examiner(this.grader, ports, options.initialised ?? [], this.progress);
  }

  run(faults: readonly Fault[]): Generated {
    const { examiner, options } = this;
    const { mostRows = DEFAULT_MOST_ROWS } = options;
    const templates = options.templates ?? Array.from({ length: mostRows }, (_, row) => this.free(row + 1));
    const randomTests = this.randomTests(options.templates?.at(-1) ?? this.free(1));
    const luck = examiner.detections(randomTests, faults);
    const undetectable = new Set(this.provedUndetectable(without(faults, luck.keys())));
    const targets = without(faults, undetectable);

    // Tests for the hard faults tend to detect the easy ones, which then need no search.
    const hardness = (fault: Fault): number => luck.get(fault) ?? randomTests.length;
    let left = targets.toSorted((a, b) => hardness(b) - hardness(a));
    for (const template of templates) left = this.cover(left, template);
    const tests = examiner.pruned(examiner.settling([...this.tests, ...(left.length > 0 ? randomTests : [])]), targets);

    const detected = examiner.detections(tests, targets);
    const verdicts = faults.map((fault): Verdict => {
      if (detected.has(fault)) return "detected";
      if (undetectable.has(fault)) return "undetectable";
      return this.refusals.get(fault) === templates.length ? "no-test" : "aborted";
    });
    return { rows: examiner.rowsOf(tests), verdicts };
  }

  private provedUndetectable(suspects: readonly Fault[]): Fault[] {
    if (suspects.length === 0) return [];
    const search = this.search({ template: this.free(1), initialised: [], fromNothing: true });
    const proved: Fault[] = [];
    for (let due = suspects; due.length > 0;) {
      this.progress("looking for undetectable faults", suspects.length - due.length, suspects.length);
      const { testable, untestable, abandoned } = search.attempt(due);
      proved.push(...untestable);
      due = without(due, testable, untestable, abandoned);
    }
    return proved;
  }

  /** Adds tests of one form, and gives the faults that are still undetected. */
  private cover(faults: Fault[], template: Template): Fault[] {
    const { examiner, options, refusals } = this;
    // More free rows only make the BDDs larger.
    let due = options.templates ? faults : without(faults, this.abandoned);
    if (due.length === 0) return faults;
    const search = this.search({ template, initialised: options.initialised ?? [] });
    while (due.length > 0) {
      this.progress(`seeking tests of ${counted(template.rows.length, "row")}; faults left:`, due.length);
      const { tests, testable, untestable, abandoned } = search.attempt(due);
      for (const fault of abandoned) this.abandoned.add(fault);
      for (const fault of untestable) refusals.set(fault, (refusals.get(fault) ?? 0) + 1);
      due = without(due, testable, untestable, abandoned);
      if (tests.length === 0) continue;
      this.tests = examiner.settling([...this.tests, ...tests]);
      const detected = [...examiner.detections(this.tests, faults).keys()];
      [faults, due] = [without(faults, detected), without(due, detected)];
    }
    return faults;
  }

  private randomTests(form: Template): readonly Test[] {
    const length = Math.ceil((this.options.randomRows ?? DEFAULT_RANDOM_ROWS) / form.rows.length);
    return this.examiner.settling(Array.from({ length }, () => testFrom(form, this.dice.bits(form.variableCount))));
  }

  private search(experiment: Omit<Experiment, "ports">): Search {
    const { nodeLimit = DEFAULT_NODE_LIMIT } = this.options;
    return new Search(this.grader.wirer, { ...experiment, ports: this.ports }, nodeLimit, this.dice);
  }

  private free(rows: number): Template {
    return freeTemplate(this.ports.inputs.length, rows);
  }
}

/** Test generation by symbolic fault simulation (Cho and Bryant). No fault may be intermittent. */
export function generateTests(
  access: TestAccess,
  ports: VectorPorts,
  faults: readonly Fault[],
  options: GenerationOptions = {},
): Generated {
  return new TestGenerator(access, ports, options).run(faults);
}
