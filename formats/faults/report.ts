// The results of `fault` and `atpg`: as JSON, which the text and the markers are made from.
import type { Finding, Place } from "../../lib/diagnostics/finding.ts";
import { counted } from "../../lib/diagnostics/wording.ts";
import { type Fault, nodesOfDefect, placeOfFault } from "../../lib/fault/fault.ts";
import type { Verdict } from "../../lib/fault/generation/generate.ts";
import type { FaultStatus, Outcome } from "../../lib/fault/trial.ts";
import type { Netlist } from "../../lib/netlist/netlist.ts";
import { printable } from "../findings/text.ts";
import { decimal, rounded } from "../numbers.ts";
import { faultText } from "./write.ts";

export const REPORT_VERSION = 1;
const MOST_SHOWN = 20;

type Miss = Exclude<FaultStatus | Verdict, "detected">;

export const MISS_MEANINGS: Record<Miss, string> = {
  soft: "an output stays X while the good one toggles",
  potential: "an output is X where the good one is not",
  undetected: "no output differs",
  undetectable: "proved to have no test",
  "no-test": "proved to have no test of the forms tried",
  aborted: "given up at a limit",
};

export interface MissedFault {
  /** Its place in the whole list of faults, from 0. */
  readonly index: number;
  /** Its line in a fault list. */
  readonly fault: string;
  readonly status: Miss;
  readonly nodes: readonly string[];
  readonly place?: Place;
}

export interface Coverage {
  readonly version: number;
  readonly design: string;
  readonly patterns: number;
  readonly faults: number;
  readonly detected: number;
  /** Per cent. */
  readonly coverage: number;
  /** Every fault that is not detected. */
  readonly undetected: readonly MissedFault[];
}

export interface Gain {
  /** From 1. */
  readonly pattern: number;
  readonly detected: number;
}

export interface FaultReport extends Coverage {
  readonly soft: number;
  readonly potential: number;
  /** For each pattern that detects a new fault: the number detected up to then. */
  readonly curve: readonly Gain[];
}

export interface IndexedFault {
  readonly index: number;
  readonly fault: Fault;
}

export function missedFaults(
  netlist: Netlist,
  faults: readonly IndexedFault[],
  statuses: readonly (FaultStatus | Verdict)[],
): MissedFault[] {
  return faults.flatMap(({ index, fault }, at) => {
    const status = statuses[at];
    if (status === "detected") return [];
    const nodes = new Set(fault.defects.flatMap((defect) => nodesOfDefect(netlist, defect)));
    const place = placeOfFault(netlist, fault);
    return {
      index,
      fault: faultText(netlist, fault),
      status,
      nodes: [...nodes].map((node) => netlist.names.of(node)),
      place: place && { x: rounded(place.x), y: rounded(place.y) },
    };
  });
}

const countOf = (missed: readonly MissedFault[], wanted: Miss): number =>
  missed.filter(({ status }) => status === wanted).length;

/** Rounded down, so that only full coverage reads as 100. */
const percentOf = (part: number, whole: number): number => (whole === 0 ? 100 : Math.floor((1e4 * part) / whole) / 100);

export function coverageOf(design: string, patterns: number, faults: number, missed: readonly MissedFault[]): Coverage {
  const detected = faults - missed.length;
  const coverage = percentOf(detected, faults);
  return { version: REPORT_VERSION, design, patterns, faults, detected, coverage, undetected: missed };
}

/** Each of the `gains` counts faults that its pattern is the first to detect. */
export function faultReportOf({ undetected, ...totals }: Coverage, gains: readonly Gain[]): FaultReport {
  const curve = new Map<number, Gain>();
  let sum = 0;
  for (const { pattern, detected } of gains.toSorted((a, b) => a.pattern - b.pattern))
    curve.set(pattern, { pattern, detected: (sum += detected) });
  const [soft, potential] = [countOf(undetected, "soft"), countOf(undetected, "potential")];
  return { ...totals, soft, potential, curve: [...curve.values()], undetected };
}

export function gainsOf(outcomes: readonly Outcome[]): Gain[] {
  return outcomes.flatMap(({ pattern }) => (pattern === undefined ? [] : { pattern: pattern + 1, detected: 1 }));
}

export function summaryText({ faults, detected, coverage, patterns, undetected }: Coverage): string {
  const lines = [
    `${detected} of ${counted(faults, "fault")} detected (${coverage}%) by ${counted(patterns, "pattern")}`,
  ];
  for (const [status, meaning] of Object.entries(MISS_MEANINGS)) {
    const count = countOf(undetected, status as Miss);
    if (count > 0) lines.push(`${count} ${status}: ${meaning}`);
  }
  return lines.map((line) => `${line}\n`).join("");
}

/** The first few of each status, unless `all` are wanted. */
export function* missedText({ undetected }: Coverage, all = false): Generator<string> {
  for (const wanted of Object.keys(MISS_MEANINGS)) {
    const missed = undetected.filter(({ status }) => status === wanted);
    for (const { fault, place } of all ? missed : missed.slice(0, MOST_SHOWN))
      yield `${wanted}: ${printable(fault)}${place ? ` at (${decimal(place.x)}, ${decimal(place.y)})` : ""}\n`;
    if (!all && missed.length > MOST_SHOWN) yield `${wanted}: ${missed.length - MOST_SHOWN} more; --all lists them\n`;
  }
}

/** The coverage after 1, 2, 4, ... patterns, up to the last that detects a fault. */
export function curveText({ curve, faults }: FaultReport): string {
  const last = curve.at(-1)?.pattern;
  if (last === undefined) return "";
  const marks: number[] = [];
  for (let pattern = 1; pattern < last; pattern *= 2) marks.push(pattern);
  const rows = [...marks, last].map((mark) => {
    const detected = curve.findLast(({ pattern }) => pattern <= mark)?.detected ?? 0;
    return [mark, detected, `${percentOf(detected, faults).toFixed(2)}%`];
  });
  const heads = ["patterns", "detected", "coverage"];
  const line = (cells: unknown[]): string => cells.map((cell, at) => `${cell}`.padStart(heads[at].length)).join("  ");
  return [heads, ...rows].map((cells) => `${line(cells)}\n`).join("");
}

export function missedFindings({ undetected }: Coverage): Finding[] {
  return undetected.map(({ fault, status, nodes, place }) => ({
    rule: status,
    severity: "warning",
    message: fault,
    nodes,
    place,
  }));
}
