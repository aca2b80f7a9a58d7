import fc from "fast-check";

// `SEED=7 RUNS=10000 npm test` explores further.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1983), numRuns: Number(process.env.RUNS ?? 200) });
