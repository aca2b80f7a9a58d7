import { Refusal } from "../../../lib/diagnostics/finding.ts";
import type { Assertion } from "../../../lib/ste/specification.ts";

/** Refuses a plan that does not fit the rest of its assertion. */
export function withPlanChecked(assertion: Assertion): Assertion {
  const { name, position, plan, graph, indexing, variables } = assertion;
  if (!plan) return assertion;
  if (graph || indexing) {
    const message = `${name} has ${graph ? "a graph" : 'an "index"'}, so it cannot have "use", "cut" or "by"`;
    throw new Refusal("ste-syntax", message, position);
  }
  const own = new Set(variables.map(({ bits }) => bits[0]));
  for (const { lemma, bindings, position } of plan.kind === "inference" ? plan.uses : []) {
    const free = lemma.variables.find((each) => !each.existsIn && !bindings.has(each) && !own.has(each.bits[0]));
    if (!free) continue;
    const message = `${name} does not mention ${lemma.name}'s variable ${free.name}; add "with ${free.name} = VALUE"`;
    throw new Refusal("ste-syntax", message, position);
  }
  return assertion;
}
