// The limits that several readers share; docs/limits.md states them. Those of a hierarchy are in lib/netlist.

/** Just under the longest string that V8 can hold. */
export const MAX_TEXT_BYTES = 500 * 2 ** 20;
/** The most files that one input may include, counting repeats, and the most of their text that may be repeated. */
export const MAX_INCLUDES = 10_000;
export const MAX_REPEATED_BYTES = 128 * 2 ** 20;
/** The most words in one statement, such as a SPICE card or a command. */
export const MAX_WORDS = 2_000_000;
/** What multipliers, buses, arrays and parameters may make before flattening, beyond one item for each character. */
export const MAX_GENERATED = 3_000_000;
/** Reading so much text again costs about as much as making one node. */
const CHARACTERS_PER_ITEM = 16;

export const mebibytes = (bytes: number): string => `${bytes / 2 ** 20} MiB`;

/** Keeps the work of elaborating a file in proportion to its text. Spend before the work, so that refusal is quick. */
export class Allowance {
  private left = MAX_GENERATED;

  /** For text that is read for the first time. */
  grant(characters: number): void {
    this.left += characters;
  }

  /** The cause for a refusal, if the allowance is used up. */
  spend(items: number, characters = 0): string | undefined {
    if ((this.left -= items + characters / CHARACTERS_PER_ITEM) >= 0) return undefined;
    return `multipliers, buses and parameters make more than ${MAX_GENERATED} nodes, devices and steps of evaluation`;
  }
}
