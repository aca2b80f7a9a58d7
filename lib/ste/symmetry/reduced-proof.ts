// One run on a reduced model proves an assertion of the design (Pandey and Bryant, theorems 2 to 4).
//
// The assertion is moved back by its symmetries, so that whatever cell its variables select lands on the one that
// the model keeps. What drives a captured node need not be symmetric: it is simulated as it is, and at every step its
// waveforms are moved in the same way and played to the gates beyond. So no glitch is lost at the boundary.
import { FALSE, not } from "../../bdd/bdd.ts";
import type { Progress } from "../../diagnostics/progress.ts";
import { counted, listed } from "../../diagnostics/wording.ts";
import { ExpressionEvaluator } from "../expression.ts";
import type { Goal } from "../inference/goal.ts";
import type { Reduction } from "../inference/plan.ts";
import type { Judgement } from "../judge.ts";
import type { Sequence, Task } from "../obligation.ts";
import { UNKNOWN } from "../rails.ts";
import type { BasisStep, ProofResult } from "../result.ts";
import { mapStretches, unrolled } from "../specification.ts";
import type { SymbolicNetwork } from "../symbolic-network.ts";
import { Trajectory } from "../trajectory.ts";
import { fixedNodes } from "./moves.ts";
import { type ReducedModel, reducedModel } from "./reduced-model.ts";
import { type SymmetryOf, Transfer } from "./transfer.ts";

/** The nodes of which something is expected under an assignment that counts. */
function expectedNodes({ bdd, obligation }: Goal, tasks: readonly Task[]): Set<number> {
  const nodes = new Set<number>();
  for (const { settled, throughout } of tasks.flatMap(({ consequents }) => consequents)) {
    for (const state of [...settled, ...throughout])
      state?.forEach(
        ({ high, low }, node) => bdd.implies(obligation.assumption, bdd.and(high, low)) || nodes.add(node),
      );
  }
  return nodes;
}

/** The task in the model's nodes, without those that the model lacks. */
function restricted(task: Task, { kept }: ReducedModel): Task {
  const within = (sequence: Sequence): Sequence =>
    sequence.map(
      (state) =>
        new Map([...state].flatMap(([node, value]) => (kept.has(node) ? [[kept.get(node) as number, value]] : []))),
    );
  return {
    ...task,
    antecedent: within(task.antecedent),
    driven: task.driven.map((nodes) => nodes && new Set([...nodes].flatMap((node) => kept.get(node) ?? []))),
    consequents: task.consequents.map((each) => ({
      ...each,
      settled: within(each.settled),
      throughout: within(each.throughout),
    })),
  };
}

/** The assignments under which the givens of a node contradict each other, whether or not the model has that node. */
function selfContradiction({ bdd }: Goal, tasks: readonly Task[]): number {
  let any = FALSE;
  for (const state of tasks.flatMap(({ antecedent }) => antecedent))
    for (const { high, low } of state.values()) any = bdd.or(any, not(bdd.or(high, low)));
  return any;
}

function playback(
  network: SymbolicNetwork,
  model: ReducedModel,
  boundary: Iterable<number>,
  transfer: Transfer,
): () => void {
  const back = transfer.inverse();
  return (): void => {
    const captured = new Map([...boundary].map((node) => [node, network.railsOf(model.kept.get(node) as number)]));
    const seenByGates = back.state(transfer.state(captured), "gates");
    model.played.forEach((input, node) => network.set(input, seenByGates.get(node) ?? UNKNOWN));
  };
}

/** The judgement with its miss moved from the model to the node of the design that it stands for. */
function inDesign(judgement: Judgement, model: ReducedModel, transfer: Transfer): Judgement {
  const { miss, ones } = judgement;
  if (!miss) return judgement;
  const [[node, claimed]] = transfer.under(ones).state(new Map([[model.origins[miss.node], miss.claimed]]));
  return { ...judgement, miss: { ...miss, node, claimed } };
}

function basisOf(goal: Goal, { powers }: Reduction, { netlist, played }: ReducedModel): BasisStep[] {
  const bits = goal.assertion.variables.flatMap((variable) => variable.bits).length;
  const size = `${netlist.transistors.count} of ${counted(goal.design.transistors.count, "transistor")}`;
  const waveforms = played.size > 0 ? ` and ${counted(played.size, "captured waveform")}` : "";
  const names = [...new Set(powers.map(({ symmetry }) => symmetry.name))];
  return [
    { kind: "run", text: `a model of ${size}, with ${counted(bits, "variable")}${waveforms}` },
    { kind: "inferred", text: `the whole circuit from that model${names.length > 0 ? `, by ${listed(names)}` : ""}` },
  ];
}

export function proveReduced(goal: Goal, plan: Reduction, symmetryOf: SymmetryOf, progress: Progress): ProofResult {
  const { design, bdd, obligation, assertion } = goal;
  const transfer = Transfer.of(design, bdd, new ExpressionEvaluator(bdd), plan.powers, symmetryOf);
  const boundary = transfer.boundary();
  const alone = obligation.stages.length === 1 && obligation.stages[0].kind === "stretch";
  const setting = { timing: obligation.timing, alone, playedBack: true };
  const stages = mapStretches(obligation.stages, (task) => transfer.inverse().task(task, setting));
  const tasks = unrolled(stages);
  const model = reducedModel(design, expectedNodes(goal, tasks), new Set(fixedNodes(design, plan.cuts)), boundary);

  const total = tasks.reduce((sum, { length }) => sum + length, 0);
  const trajectory = new Trajectory(model.netlist, bdd, obligation, ({ time }) =>
    progress(`proving ${assertion.name}`, Math.min(time + 1, total), total),
  );
  const { network } = trajectory;
  if (model.played.size > 0) network.afterChange = playback(network, model, boundary, transfer);
  trajectory.run(mapStretches(stages, (task) => restricted(task, model)));
  const conflict = bdd.or(network.conflict, selfContradiction(goal, tasks));
  const { groups, repeatedConflict } = trajectory;
  const judgement = inDesign(goal.judged({ groups, network: { conflict }, repeatedConflict }), model, transfer);
  return goal.result(
    judgement,
    basisOf(goal, plan, model),
    ({ node, time }) => `at time ${time}, ${design.names.of(node)} is X in the reduced model`,
  );
}
