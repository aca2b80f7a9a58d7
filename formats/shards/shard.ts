// One of several parts of a job, which separate machines can do without talking to one another.
import { Refusal } from "../../lib/diagnostics/finding.ts";

export const SHARD_VERSION = 1;
export const MOST_SHARDS = 1_000_000;

export interface Shard {
  /** From 1. */
  readonly index: number;
  readonly count: number;
}

/** What a shard's JSON says of it, under "shard". */
export interface ShardLabel extends Shard {
  readonly command: "fault" | "ste";
  /** A digest of all that decides the results. It is the same for every shard of a job. */
  readonly job: string;
  /** Its exit status, which may come from errors that are not among the results. */
  readonly status: number;
  /** From `ste`: the names of its assertions or cells, in order. */
  readonly items?: readonly string[];
}

export function parseShard(text: string | undefined): Shard | undefined {
  if (text === undefined) return undefined;
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
  if (!(index >= 1 && index <= count && count <= MOST_SHARDS))
    throw new Refusal("usage", `--shard needs I/N with 1 <= I <= N <= ${MOST_SHARDS}, such as 2/8, not ${text}`);
  return { index, count };
}

/** Items are dealt out in turn, since neighbours tend to cost alike. */
export function shareOf<Item>(items: readonly Item[], shard: Shard | undefined): readonly Item[] {
  return shard ? items.filter((_, at) => at % shard.count === shard.index - 1) : items;
}

export function labelled(report: object, shard: ShardLabel): object {
  return { version: SHARD_VERSION, shard, ...report };
}
