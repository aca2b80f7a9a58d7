import type { InferredOptionTypes, Options } from "yargs";
import type { Io } from "./io.ts";

export type Flags = Record<string, Options>;
export type FlagValues<F extends Flags> = InferredOptionTypes<F>;

/** A file in tools/commands exports one of these as its default, and the file's name is the command's. */
export interface Command<F extends Flags = Flags> {
  readonly summary: string;
  /** As the usage line shows them: "<a>" is required, "[a]" optional, and "[a..]" repeats. */
  readonly operands: readonly string[];
  readonly flags: F;
  /** Pairs of a command line and what it does. */
  readonly examples: readonly (readonly [string, string])[];
  /** The exit status comes from `io`; a Refusal ends the command with status 2. */
  run(operands: readonly string[], flags: FlagValues<F>, io: Io): Promise<void>;
}

export function defineCommand<const F extends Flags>(command: Command<F>): Command<F> {
  return command;
}

export const OUTPUT_FLAG = {
  output: { alias: "o", type: "string", describe: "Write to this file, whole or not at all" },
} as const;

export const JSON_FLAG = { json: { type: "boolean", describe: "Report as JSON" } } as const;
