// Indexing by the user's relation (Melham and Jones, sections 4 and 5.3).
import { FALSE, not, TRUE } from "../../bdd/bdd.ts";
import { Refusal } from "../../diagnostics/finding.ts";
import { counted } from "../../diagnostics/wording.ts";
import { ExpressionEvaluator } from "../expression.ts";
import { mapTask, mapTasks, obligationOf } from "../obligation.ts";
import { mapRails, type Rails } from "../rails.ts";
import type { Setting } from "../setting.ts";
import type { Assertion, Indexing, Variable } from "../specification.ts";
import { valuesOf } from "../variables.ts";
import type { Indexed } from "./indexed.ts";

const bitsOf = (variables: readonly Variable[]): number[] => variables.flatMap(({ bits }) => bits);

export function indexedByRelation(
  { netlist, bdd }: Omit<Setting, "obligation">,
  assertion: Assertion,
  { targets, indices, relation: parts, position }: Indexing,
): Indexed {
  const direct = obligationOf(netlist, bdd, assertion);
  const evaluator = new ExpressionEvaluator(bdd);
  // With the assumptions in it the relation indexes nothing outside them, which is the paper's condition (6).
  // Values for which it divides by zero are not related.
  const relation = parts.reduce((all, part) => {
    const holds = evaluator.truth(part);
    return bdd.and(all, bdd.and(holds, not(evaluator.undefinedWhen(part))));
  }, direct.assumption);
  const uncovered = bdd.solution(bdd.and(direct.assumption, not(bdd.exists(relation, bitsOf(indices)))));
  if (uncovered) {
    const free = assertion.variables.filter(({ existsIn }) => !existsIn);
    const values = Object.entries(valuesOf(free, uncovered)).map((pair) => pair.join(" = "));
    throw new Refusal(
      "ste-coverage",
      `no index stands for ${values.join(", ")}; relate one to it, or "assume" it away`,
      position,
    );
  }

  const forSomeTargets = bdd.quantifier(bitsOf(targets));
  const weakPreimage = (f: number): number => (f === FALSE ? FALSE : forSomeTargets(bdd.and(relation, f)));
  const domain = weakPreimage(TRUE);
  // A given forbids a value where the index forces it to: the strong preimage. An expectation, where the index allows.
  const weakened = (value: Rails): Rails => mapRails(value, (rail) => bdd.or(not(domain), weakPreimage(rail)));
  const strengthened = (value: Rails): Rails => mapRails(value, (rail) => not(weakPreimage(not(rail))));
  const withWeakGivens = mapTasks(direct, (task) => mapTask(task, weakened, (value) => value));
  const obligation = mapTasks(withWeakGivens, (task) => mapTask(task, (value) => value, strengthened));

  const [indexBits, targetBits] = [indices, targets].map((variables) => bitsOf(variables).length);
  return {
    obligation: { ...obligation, assumption: domain },
    mappedBack: { ...withWeakGivens, assumption: relation },
    basis: [
      { kind: "checked", text: "the relation covers all values that the assumptions allow" },
      { kind: "run", text: `with ${counted(indexBits, "index bit")} for ${counted(targetBits, "bit")}` },
      { kind: "inferred", text: "the assertion as written" },
    ],
    instances: (ones) => [ones],
    original(constants) {
      const convert = bdd.composer(constants);
      const converted = mapTasks(direct, (task) => mapTask(task, (value) => mapRails(value, convert)));
      return { ...converted, assumption: convert(direct.assumption) };
    },
  };
}
