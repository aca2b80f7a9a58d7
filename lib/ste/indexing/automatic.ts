// Automatic abstraction (Adams et al.). The index first picks one requirement, such as "hit is 0", and then a minimal
// way in which the targets can call for it. Only that requirement is checked, with all other targets X.
import { FALSE, not, TRUE } from "../../bdd/bdd.ts";
import { Refusal } from "../../diagnostics/finding.ts";
import { counted } from "../../diagnostics/wording.ts";
import { mapTask, mapTasks, obligationOf, type Sequence } from "../obligation.ts";
import { mapRails, type Rails } from "../rails.ts";
import type { Setting } from "../setting.ts";
import { type Assertion, type Indexing, leavesOf } from "../specification.ts";
import { BackPropagation } from "./back-propagation.ts";
import type { Indexed } from "./indexed.ts";
import { isTerm, Terms } from "./terms.ts";

const valuesIn = (sequence: Sequence): Rails[] => sequence.flatMap((state) => [...state.values()]);

export function automaticallyIndexed(
  { netlist, bdd, fresh }: Omit<Setting, "obligation">,
  assertion: Assertion,
  { targets, position }: Indexing,
): Indexed {
  const targetBits = targets.flatMap(({ bits }) => bits);
  const terms = new Terms(bdd, new Set(targetBits));
  const direct = obligationOf(netlist, terms, assertion);
  const tasks = leavesOf(direct);

  // A rail that is false forbids a value, which is a requirement. Those without targets are checked in every case.
  const requirement = (rail: number): number => terms.and(direct.assumption, not(rail));
  const roots = new Set<number>();
  for (const { settled, throughout, witnesses } of tasks.flatMap(({ consequents }) => consequents)) {
    const rails = [settled, throughout].flatMap(valuesIn).flatMap(({ high, low }) => [high, low]);
    if (witnesses.length > 0 && rails.some(isTerm))
      throw new Refusal(
        "ste-index",
        'an expected "exists" cannot mention a variable that is indexed automatically',
        position,
      );
    for (const rail of rails) roots.add(isTerm(rail) ? requirement(rail) : rail === TRUE ? FALSE : direct.assumption);
  }
  roots.delete(FALSE);
  // X would hide givens that contradict each other, so those get a case of their own.
  const exact = terms.converter();
  for (const { high, low } of tasks.flatMap(({ antecedent }) => valuesIn(antecedent))) {
    const clash = terms.and(not(high), not(low));
    if (exact(clash) !== FALSE) roots.add(terms.and(direct.assumption, clash));
  }

  const relation = new BackPropagation(bdd, terms, fresh, [...roots]);
  const preimages = relation.preimages();
  const weakened = (value: Rails): Rails => mapRails(value, (rail) => preimages(rail).high);
  const strengthened = (value: Rails): Rails =>
    mapRails(value, (rail) => (isTerm(rail) ? not(relation.cases.get(requirement(rail)) ?? FALSE) : rail));
  const domain = relation.domain();
  const obligation = {
    ...mapTasks(direct, (task) => mapTask(task, weakened, strengthened)),
    assumption: direct.assumption === FALSE ? FALSE : domain === FALSE ? TRUE : domain,
    expectsSomething: direct.expectsSomething && domain !== FALSE,
  };

  const indices = counted(relation.variables.length, "index bit");
  return {
    obligation,
    basis: [
      { kind: "run", text: `with ${indices}, derived from the expectations, for ${counted(targetBits.length, "bit")}` },
      { kind: "inferred", text: "the assertion as written, since a derived relation covers every case" },
    ],
    instances(ones) {
      const targetsWhere = (test: (value: Rails) => boolean): number[] =>
        targetBits.filter((bit) => test(preimages(terms.variable(bit))));
      const fewest = targetsWhere(({ low }) => !bdd.evaluate(low, ones));
      const most = targetsWhere(({ high }) => bdd.evaluate(high, ones));
      return [fewest, most].map((chosen) => new Set([...ones, ...chosen]));
    },
    original(constants) {
      const convert = terms.converter((bit) => constants.get(bit) as number, bdd.composer(constants));
      const converted = mapTasks(direct, (task) => mapTask(task, (value) => mapRails(value, convert)));
      return { ...converted, assumption: convert(direct.assumption) };
    },
  };
}
