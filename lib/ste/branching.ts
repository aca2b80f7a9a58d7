// An assertion that stands for many runs, and the kind that `repeat` makes.
import { judge, type Judgement, type Verdict } from "./judge.ts";
import type { Task } from "./obligation.ts";
import type { ProofResult } from "./result.ts";
import { type Setting, trajectoryIn } from "./setting.ts";
import { mapStretches, type Stages, unrolled } from "./specification.ts";

/** One of the runs, and the fields that tell a user which. */
export interface Course {
  readonly tasks: readonly Task[];
  readonly label: Pick<ProofResult, "repetitions" | "path">;
}

/** Gives a task with variables added to its inputs. */
export type Strengthening = (task: Task) => Task;

export interface Branching {
  /** The tasks that no run takes twice. */
  readonly once: ReadonlySet<Task>;
  /** Covers every run, but merges some: so its X may hide a failure, or be in no run at all. */
  judged(strengthened: Strengthening, chosen: readonly number[]): Judgement;
  /** Short runs, among which to look for one that shows a fault. */
  suspects(strengthened: Strengthening): Iterable<Course>;
  /** A few runs that together take every task, and how to call them. */
  samples(): { readonly courses: Iterable<Course>; readonly text: string };
  /** Why a verdict stands although no suspect shows it. */
  readonly unshown: Record<Exclude<Verdict, "proved">, string>;
}

/** How often the loops are taken in the search for a run that shows a verdict, and the longest such run. */
export const REPETITIONS = [0, 1, 2, 3, 4, 8, 16];
export const LONGEST_UNROLLING = 4096;

export function lengthOf(stages: Stages<Task>, repetitions = 1): number {
  const each = stages.map((stage) =>
    stage.kind === "repeat" ? repetitions * lengthOf(stage.stages, repetitions) : stage.length,
  );
  return each.reduce((sum, length) => sum + length, 0);
}

export function iterationsOf(setting: Setting): Branching {
  const { stages, assumption } = setting.obligation;
  const course = (repetitions: number): Course => ({ tasks: unrolled(stages, repetitions), label: { repetitions } });
  return {
    once: new Set(unrolled(stages, 0)),
    judged(strengthened, chosen) {
      const trajectory = trajectoryIn(setting, lengthOf(stages)).run(mapStretches(stages, strengthened));
      return judge(setting.bdd, trajectory, assumption, chosen);
    },
    suspects: () => REPETITIONS.filter((count) => lengthOf(stages, count) <= LONGEST_UNROLLING).map(course),
    samples: () => ({ courses: [course(0), course(1)], text: "with each repeat taken once, and not at all" }),
    unshown: {
      failed: "a node is wrong, though in no short run that takes every iteration equally often",
      vacuous: "the givens of an iteration contradict those before it or the circuit",
      unknown: "the states of an iteration merge to X, though no short run shows a fault",
    },
  };
}
