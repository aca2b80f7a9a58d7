// Proofs, for `ste` and for whatever else runs them. Nothing here prints a result or sets the exit status.
import picomatch from "picomatch";
import { readSpecification } from "../../formats/ste/read.ts";
import type { ProofReport, SkippedCell } from "../../formats/ste/report.ts";
import { statementText } from "../../formats/ste/statement.ts";
import { ensureAssigned } from "../../lib/assign/automatic.ts";
import { LARGEST_NODE_LIMIT } from "../../lib/bdd/bdd.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import { didYouMean, listed } from "../../lib/diagnostics/wording.ts";
import type { Netlist } from "../../lib/netlist/netlist.ts";
import { Prover } from "../../lib/ste/inference/prover.ts";
import type { ProofOptions } from "../../lib/ste/prove.ts";
import type { FlagValues } from "./command.ts";
import { CANNOT_RUN, type Io } from "./io.ts";
import type { InputFlags } from "./netlist-io.ts";
import { withProgress } from "./progress.ts";
import type { JobPart } from "./sharding.ts";

export const PROOF_FLAGS = {
  only: { type: "string", array: true, describe: "Prove only the assertions or cells that match this name or glob" },
  param: { type: "string", array: true, describe: "NAME=NUMBER overrides a param of the specification" },
  statement: { type: "boolean", describe: "Give the two-valued statement that each proof implies" },
  refine: { type: "boolean", describe: "Pursue an unknown verdict by giving variables to inputs and stored values" },
  vacuity: { type: "boolean", describe: "Check that real runs meet the givens, and have each counterexample" },
  reorder: { type: "boolean", describe: "Reorder the variables whenever the BDDs grow large" },
  "node-limit": { type: "number", describe: "The most BDD nodes that a proof may use" },
} as const;

export type ProofFlags = Partial<FlagValues<typeof PROOF_FLAGS>> & { readonly part?: JobPart };
type Result = ProofReport["assertions"][number];

function parametersOf({ param = [] }: ProofFlags): Map<string, bigint> {
  const pairs = param.map((setting) => {
    const [, name, digits] = /^([^=]+)=(-?\d+)$/.exec(setting) ?? [];
    if (!name) throw new Refusal("usage", `--param needs NAME=NUMBER, not ${setting}`);
    return [name, BigInt(digits)] as const;
  });
  return new Map(pairs);
}

function optionsOf({ refine, vacuity, reorder, "node-limit": nodeLimit }: ProofFlags): ProofOptions {
  if (nodeLimit !== undefined && !(Number.isInteger(nodeLimit) && nodeLimit > 0 && nodeLimit <= LARGEST_NODE_LIMIT))
    throw new Refusal("usage", `--node-limit must be a whole number from 1 to ${LARGEST_NODE_LIMIT}`);
  return { refine, vacuity, reorder, nodeLimit };
}

/** Those that --only and --shard pick. A family's name, such as "write" for "write[3]", picks all of it. */
function chosen<Item extends { name: string }>(
  items: readonly Item[],
  { only = [], part }: ProofFlags,
): readonly Item[] {
  const names = items.map(({ name }) => name);
  const picked = only.flatMap((pattern) => {
    const matches = pattern === "" ? () => false : picomatch(pattern, { nobracket: true });
    const found = names.filter((name) => name === pattern || name.startsWith(`${pattern}[`) || matches(name));
    if (found.length === 0)
      throw new Refusal("usage", `--only ${pattern} matches nothing${didYouMean(pattern, names)}`);
    return found;
  });
  const wanted = new Set(picked);
  const all = only.length === 0 ? items : items.filter(({ name }) => wanted.has(name));
  return part?.namedShareOf(all) ?? all;
}

/**
 * Proves the assertions of a file. `design` may be a function, which is called once the file has been read without
 * error. `onResult` hears of each result as soon as there is one.
 */
export async function proveSpecification(
  design: Netlist | (() => Promise<Netlist>),
  path: string,
  flags: ProofFlags,
  io: Io,
  onResult?: (result: Result) => void | Promise<void>,
): Promise<ProofReport> {
  const options = optionsOf(flags);
  const specification = chosen(readSpecification(io.read(path), io, parametersOf(flags)), flags);
  const netlist = ensureAssigned(typeof design === "function" ? await design() : design, io);
  if (netlist.blocks.length > 0) {
    const message = `functional blocks are not run, so their outputs are X unless given: ${listed(netlist.blocks.map(({ name }) => name))}`;
    io.report({ rule: "ste-blocks", severity: "note", message, nodes: [] });
  }
  const assertions: Result[] = [];
  await withProgress(async (progress) => {
    const prover = new Prover(netlist, { ...options, progress });
    for (const assertion of specification) {
      const result = prover.result(assertion);
      const stated =
        flags.statement && result.verdict === "proved" && assertion.plan?.kind !== "symmetry"
          ? { ...result, statement: statementText(assertion) }
          : result;
      assertions.push(stated);
      io.onlooker?.proved?.(stated);
      await onResult?.(stated);
    }
  });
  return { assertions };
}

/** Proves each cell of a Liberty file against its circuit, which is in one of `paths`. */
export async function proveLibrary(
  paths: readonly string[],
  liberty: string,
  flags: ProofFlags & InputFlags,
  io: Io,
  onResult?: (result: Result) => void | Promise<void>,
): Promise<ProofReport> {
  const [{ readLiberty }, { proveCell, reasonToSkip }, { openCellLibrary }] = await Promise.all([
    import("../../formats/liberty/read.ts"),
    import("../../lib/ste/cells/prove-cell.ts"),
    import("./cell-library.ts"),
  ]);
  const options = optionsOf(flags);
  const cells = chosen(readLiberty(io.read(liberty)), flags);
  const circuitOf = await openCellLibrary(paths, flags, io);
  const assertions: Result[] = [];
  const skipped: SkippedCell[] = [];
  await withProgress(async (progress) => {
    for (const [done, cell] of cells.entries()) {
      progress("proving cells", done, cells.length);
      const circuit = circuitOf(cell.name);
      const reason = circuit ? reasonToSkip(cell) : "it is missing from the circuits";
      if (!circuit || reason) {
        skipped.push({ cell: cell.name, reason: reason as string });
        continue;
      }
      let netlist: Netlist;
      try {
        netlist = await circuit.netlist();
      } catch (error) {
        // The other cells still get their verdicts.
        if (!(error instanceof Refusal)) throw error;
        io.report(error.finding);
        io.fail(CANNOT_RUN);
        skipped.push({ cell: cell.name, reason: "its circuit cannot be read" });
        continue;
      }
      const fault = netlist.findings.find(({ severity }) => severity === "error");
      const result: Result = fault
        ? { name: cell.name, cell: cell.name, verdict: "failed", reason: `its layout has an error: ${fault.message}` }
        : proveCell(netlist, cell, options);
      assertions.push(result);
      await onResult?.(result);
    }
  });
  if (assertions.length === 0 && !flags.part?.shard) {
    const reasons = listed(
      skipped.map(({ cell, reason }) => `${cell} (${reason})`),
      3,
    );
    throw new Refusal("liberty-nothing", `no cell can be checked: ${reasons}`, { file: liberty });
  }
  return { assertions, skipped };
}
