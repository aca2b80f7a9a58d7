import { createHash } from "node:crypto";
import { labelled, parseShard, type Shard, type ShardLabel, shareOf } from "../../formats/shards/shard.ts";
import type { Io } from "./io.ts";

// It comes from the build.
declare const VERSION: string;

export const SHARD_FLAG = {
  shard: { type: "string", describe: "I/N: do the Ith of N parts, from 1; moskit merge joins their JSON" },
} as const;

/** They do not decide the results, or only through the files that they name. */
const INCIDENTAL_FLAGS = new Set([
  "shard",
  "output",
  "deps",
  "json",
  "all",
  "markers",
  "junit",
  "counterexamples",
  "lib",
  "blocks",
  "$0",
]);

/** A command's part of a job, or all of it. Make it before anything is read. */
export class JobPart {
  readonly shard?: Shard;
  private names?: string[];
  private readonly contents = new Set<string>();

  constructor(
    private readonly command: ShardLabel["command"],
    private readonly flags: { readonly shard?: string },
    private readonly io: Io,
  ) {
    this.shard = parseShard(flags.shard);
    if (this.shard) io.onRead = ({ bytes }) => this.contents.add(createHash("sha256").update(bytes).digest("hex"));
  }

  shareOf<Item>(items: readonly Item[]): readonly Item[] {
    return shareOf(items, this.shard);
  }

  /** Likewise, and the label will name them. */
  namedShareOf<Item extends { name: string }>(items: readonly Item[]): readonly Item[] {
    const share = this.shareOf(items);
    this.names = share.map(({ name }) => name);
    return share;
  }

  /** A shard's report says which it is. Files count by their content, as machines may keep them in other places. */
  label(report: object): object {
    const { shard, command, flags, io } = this;
    if (!shard) return report;
    const settings = Object.entries(flags)
      .filter(([name]) => name.length > 1 && !INCIDENTAL_FLAGS.has(name))
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([name, value]) => [name, [value].flat().map((each) => (io.filesRead.has(each) ? "-" : each))]);
    const job = createHash("sha256")
      .update(JSON.stringify([VERSION, settings, [...this.contents]]))
      .digest("hex");
    return labelled(report, { command, ...shard, job, status: io.status, items: this.names });
  }
}
