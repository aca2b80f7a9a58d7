// An assertion graph as the runs that it stands for.
import { type Branching, type Course, LONGEST_UNROLLING, REPETITIONS, type Strengthening } from "../branching.ts";
import type { Task } from "../obligation.ts";
import type { Setting } from "../setting.ts";
import { type Graph, mapGraph } from "../specification.ts";
import { GraphEvaluation } from "./evaluation.ts";
import { coveringPaths, statesOnCycles, unwound } from "./topology.ts";

export function pathsOf(setting: Setting, graph: Graph<Task>): Branching {
  const { states } = graph;
  const cyclic = statesOnCycles(graph);
  const course = (path: readonly number[]): Course => ({
    tasks: path.map((state) => states[state].leaf),
    label: { path: path.map((state) => states[state].name) },
  });

  /** Without cycles the evaluation is exact, and its path variables spell out the worst path. */
  function* suspects(strengthened: Strengthening): Generator<Course> {
    for (const turns of cyclic.size > 0 ? REPETITIONS : [0]) {
      const copies = unwound(graph, turns);
      if (turns > 0 && copies.states.length > LONGEST_UNROLLING) return;
      const tasks = mapGraph(copies, (state) => strengthened(states[state].leaf));
      const evaluation = new GraphEvaluation(setting, tasks);
      const judgement = evaluation.judgement();
      if (judgement.verdict !== "proved")
        yield course(evaluation.pathOf(judgement).map((copy) => copies.states[copy].leaf));
    }
  }

  return {
    once: new Set(states.filter((_, state) => !cyclic.has(state)).map(({ leaf }) => leaf)),
    judged: (strengthened) => new GraphEvaluation(setting, mapGraph(graph, strengthened)).judgement(),
    suspects,
    samples: () => ({ courses: coveringPaths(graph).map(course), text: "on a shortest path to each state" }),
    unshown: {
      failed: "a node is wrong, though on no short path",
      vacuous: "the givens of a state contradict those before it or the circuit",
      unknown: "the states of a cycle merge to X, though no short path shows a fault",
    },
  };
}
