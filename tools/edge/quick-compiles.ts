// Extraction runs many functions for a moment each, so V8's optimiser finishes most of them too late to help.
// With less inlining it finishes sooner, which saves an eighth of the time. Simulation and proof want the default.

/** A smaller layout is done before the optimiser matters. */
const LEAST_BYTES = 200_000;
/** Bytes of bytecode that one function may inline. */
const [SMALL_BUDGET, DEFAULT_BUDGET] = [120, 920];

function setInliningBudget(bytes: number): void {
  process.getBuiltinModule("node:v8").setFlagsFromString(`--max-inlined-bytecode-size-cumulative=${bytes}`);
}

export async function withQuickCompiles<Result>(inputBytes: number, work: () => Promise<Result>): Promise<Result> {
  if (inputBytes < LEAST_BYTES) return work();
  setInliningBudget(SMALL_BUDGET);
  try {
    return await work();
  } finally {
    setInliningBudget(DEFAULT_BUDGET);
  }
}
