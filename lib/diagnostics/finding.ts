/** The gravest first. */
export const SEVERITIES = ["error", "warning", "note"] as const;
export type Severity = (typeof SEVERITIES)[number];

/** A position in an input file: line and column count from 1; binary files give a byte offset. */
export interface FilePosition {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  readonly offset?: number;
}

/** A point of the layout, in micrometres. */
export interface Place {
  readonly x: number;
  readonly y: number;
}

/** Anything that moskit has to say about an input or a design. */
export interface Finding {
  /** A stable kebab-case name. */
  readonly rule: string;
  readonly severity: Severity;
  readonly message: string;
  readonly nodes: readonly string[];
  readonly position?: FilePosition;
  readonly place?: Place;
  /** The layout cell or subcircuit in which it lies. */
  readonly cell?: string;
  /** Findings of one rule, cell and kind are reported as a group. By default, the message without names and numbers. */
  readonly kind?: string;
}

/** A refusal quotes what it found, and a damaged file may be one endless word. */
const OVERLONG_WORD = /(?<![^ ])([^ ]{500})[^ ]+/g;

/** The tool cannot do its job: bad usage, bad input or a limit. It ends a command with status 2. */
export class Refusal extends Error {
  readonly finding: Finding;

  constructor(rule: string, message: string, position?: FilePosition) {
    super(message.replace(OVERLONG_WORD, "$1..."));
    this.finding = { rule, severity: "error", message: this.message, nodes: [], position };
  }
}

export function hasError(findings: readonly Finding[]): boolean {
  return findings.some((finding) => finding.severity === "error");
}
