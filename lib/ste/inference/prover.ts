// Decides the assertions of one design, each once, and before each whatever its plan rests on.
import { memoized } from "../../collections/memo.ts";
import type { Finding } from "../../diagnostics/finding.ts";
import { NO_PROGRESS } from "../../diagnostics/progress.ts";
import { counted } from "../../diagnostics/wording.ts";
import type { Netlist } from "../../netlist/netlist.ts";
import { type ProofOptions, prove, withBlocksCut, withVariables } from "../prove.ts";
import type { BasisStep, ProofResult } from "../result.ts";
import type { Assertion } from "../specification.ts";
import { checkSymmetry, type Symmetry } from "../symmetry/check.ts";
import type { SymmetryDeclaration } from "../symmetry/declaration.ts";
import { proveReduced } from "../symmetry/reduced-proof.ts";
import { Goal } from "./goal.ts";
import { infer } from "./infer.ts";
import { type Plan, powersIn } from "./plan.ts";

const METHODS: Record<Symmetry["keeps"], string> = {
  structure: "by isomorphism",
  steps: "by symbolic simulation of one step from every state",
  settled: "by symbolic simulation of one phase for all inputs",
};

function checkedStep({ name, keeps, captured }: Symmetry): BasisStep {
  const split = captured.size > 0 ? `, with the circuit split at ${counted(captured.size, "node")}` : "";
  return { kind: "checked", text: `symmetry ${name}, ${METHODS[keeps]}${split}` };
}

function lemmaStep({ name, plan, variables }: Assertion): BasisStep {
  if (plan?.kind === "inference") return { kind: "inferred", text: `lemma ${name}, from lemmas of its own` };
  const bits = counted(variables.flatMap((variable) => variable.bits).length, "variable");
  return { kind: "run", text: `lemma ${name}, with ${bits}${plan ? ", on a reduced model" : ""}` };
}

function vacuityWarning({ name, position }: Assertion): Finding {
  const message = `${name} is not run on the whole circuit, so it is not checked for vacuity`;
  return { rule: "ste-unchecked", severity: "warning", message, nodes: [], position };
}

export class Prover {
  private readonly design: Netlist;
  private readonly decided = memoized((assertion: Assertion) => this.decide(assertion));
  private readonly checked = memoized((declaration: SymmetryDeclaration) =>
    withVariables({ ...declaration, variables: [] }, this.options, (bdd) =>
      checkSymmetry(this.design, bdd, declaration),
    ),
  );

  constructor(
    design: Netlist,
    private readonly options: ProofOptions = {},
  ) {
    this.design = withBlocksCut(design);
  }

  result(assertion: Assertion): ProofResult {
    return this.decided(assertion);
  }

  private decide(assertion: Assertion): ProofResult {
    const { name, plan } = assertion;
    if (!plan) return prove(this.design, assertion, this.options);
    if (plan.kind !== "symmetry") return this.follow(assertion, plan);
    this.options.progress?.(`checking ${name}`, 0, 1);
    const found = this.checked(plan.declaration);
    if ("reason" in found) return { name, verdict: "failed", ...found };
    return { name, verdict: "proved", basis: [checkedStep(found)] };
  }

  private follow(assertion: Assertion, plan: Exclude<Plan, { kind: "symmetry" }>): ProofResult {
    const { design, options } = this;
    const unfounded = (reason: string): ProofResult => ({ name: assertion.name, verdict: "unknown", reason });
    const premises: BasisStep[] = [];
    const symmetries = new Map<SymmetryDeclaration, Symmetry>();
    for (const declaration of new Set(powersIn(plan).map(({ symmetry }) => symmetry))) {
      const found = this.checked(declaration);
      if ("reason" in found) return unfounded(`it rests on the symmetry ${declaration.name}, which is false`);
      symmetries.set(declaration, found);
      premises.push(checkedStep(found));
    }
    const lemmas = new Set(plan.kind === "inference" ? plan.uses.map((use) => use.lemma) : []);
    for (const lemma of lemmas) {
      const { verdict, added } = this.result(lemma);
      if (verdict !== "proved") return unfounded(`it rests on the lemma ${lemma.name}, whose verdict is ${verdict}`);
      // Refinement assumes a start from 0 and 1, which the middle of the goal's run need not be.
      if (added) return unfounded(`it rests on the lemma ${lemma.name}, which only refinement proves`);
      premises.push(lemmaStep(lemma));
    }

    const symmetryOf = (declaration: SymmetryDeclaration): Symmetry => symmetries.get(declaration) as Symmetry;
    // A lemma is evaluated before its variables get values, so they need their places in the order too.
    const variables = [assertion, ...lemmas].flatMap((each) => each.variables);
    const result = withVariables({ ...assertion, variables }, options, (bdd) => {
      const goal = new Goal(design, bdd, assertion);
      return (
        goal.emptyResult() ??
        (plan.kind === "inference"
          ? infer(goal, plan.uses, symmetryOf)
          : proveReduced(goal, plan, symmetryOf, options.progress ?? NO_PROGRESS))
      );
    });
    const based = result.basis ? { ...result, basis: [...premises, ...result.basis] } : result;
    return options.vacuity ? { ...based, warnings: [...(based.warnings ?? []), vacuityWarning(assertion)] } : based;
  }
}
