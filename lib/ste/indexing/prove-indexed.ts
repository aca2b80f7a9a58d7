// A proof by indexing. Any other verdict is mapped back, and is reported as that of the assertion as written.
import { FALSE, TRUE } from "../../bdd/bdd.ts";
import { counterexampleOf } from "../explanation.ts";
import { conclude } from "../proof.ts";
import { REAL_RUNS } from "../refinement/basis.ts";
import type { BasisStep, ProofResult } from "../result.ts";
import type { Setting } from "../setting.ts";
import type { Assertion, Indexing } from "../specification.ts";
import { automaticallyIndexed } from "./automatic.ts";
import { indexedByRelation } from "./relation.ts";

const TOO_COARSE =
  "the indexing leaves too much X: the assertion holds for these values, but not for all that share their index";
const MAPPED_BACK: BasisStep = { kind: "run", text: "the assertion as written, for these values" };

/** A given that indexing has made X cannot be found impossible. */
function aboutIndexedGivens(step: BasisStep): BasisStep {
  return step.text.startsWith(REAL_RUNS.text) ? { ...step, text: `${step.text}, as far as the index sets them` } : step;
}

export function proveIndexed(
  context: Omit<Setting, "obligation">,
  assertion: Assertion,
  indexing: Indexing,
): ProofResult {
  const indexed = (indexing.relation.length > 0 ? indexedByRelation : automaticallyIndexed)(
    context,
    assertion,
    indexing,
  );
  const setting = { ...context, obligation: indexed.obligation };
  const conclusion = conclude(setting);
  const { result } = conclusion;
  if (result.verdict === "proved")
    return { ...result, basis: [...(result.basis ?? []).map(aboutIndexedGivens), ...indexed.basis] };
  if (!conclusion.ones) return result;

  const ones = (indexed.mappedBack && conclude({ ...setting, obligation: indexed.mappedBack }).ones) ?? conclusion.ones;
  const basis = [...indexed.basis.filter(({ kind }) => kind !== "inferred"), MAPPED_BACK];
  const free = assertion.variables.filter(({ existsIn }) => !existsIn);
  const results = indexed.instances(ones).map((instance): ProofResult => {
    const constants = new Map(free.flatMap(({ bits }) => bits.map((bit) => [bit, instance.has(bit) ? TRUE : FALSE])));
    const shown = conclude({ ...setting, obligation: indexed.original(constants) });
    const all = new Set([...[...instance].filter((bit) => constants.has(bit)), ...(shown.ones ?? [])]);
    const counterexample = { ...shown.result.counterexample, ...counterexampleOf(setting, all) };
    if (shown.ones)
      return {
        ...shown.result,
        counterexample,
        condition: undefined,
        basis: [...basis, ...(shown.result.basis ?? [])],
      };
    const { name, sources, warnings } = result;
    return { name, verdict: "unknown", reason: TOO_COARSE, counterexample, sources, warnings, basis };
  });
  return results.find(({ verdict }) => verdict === "failed") ?? results.find(({ run }) => run) ?? results[0];
}
