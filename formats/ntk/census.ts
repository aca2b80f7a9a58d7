import type { Finding } from "../../lib/diagnostics/finding.ts";
import { unescapeName } from "../escape.ts";
import { FINDING_WORD } from "./header.ts";

const HEADER_BYTES = 40;

export interface Census {
  readonly nodes: number;
  readonly transistors: number;
  /** How many different ones there are. */
  readonly sizes: number;
  readonly strengths: number;
  readonly findings: readonly Finding[];
}

/** What a file from `writeNtk` holds, without the cost of reading it: there, each statement has its own line. */
export function censusOf(text: string): Census {
  const [sizes, strengths] = [new Set<string>(), new Set<string>()];
  let [nodes, transistors] = [0, 0];
  for (const [, key, rank] of text.matchAll(/^([isnpd]) (\d*)/gm)) {
    if (key === "i" || key === "s") nodes++;
    else transistors++;
    if (key !== "i") (key === "s" ? sizes : strengths).add(rank);
  }
  const comments = text.matchAll(new RegExp(`^\\| ${FINDING_WORD} ([^\\n]*) ;$`, "gm"));
  const findings = Array.from(comments, ([, json]) => JSON.parse(unescapeName(json)) as Finding);
  return { nodes, transistors, sizes: sizes.size, strengths: strengths.size, findings };
}

/** Whether a file from `writeNtk` has real strengths and sizes. */
export function saysAssigned(bytes: Uint8Array): boolean {
  const [, , , state] = Buffer.from(bytes.subarray(0, HEADER_BYTES)).toString().split(" ");
  return state !== "unassigned";
}
