// The files that one input includes: where they are sought, and the limits on them.
import { MAX_NESTING } from "../lib/netlist/hierarchy.ts";
import { MAX_INCLUDES, MAX_REPEATED_BYTES, mebibytes } from "./limits.ts";
import type { Host, Source } from "./source.ts";

/** Paths are relative to the folder of a source, and this one's is the working folder. */
const HERE: Source = { name: ".", bytes: new Uint8Array(0) };

type Refuse = (message: string, rule: string) => Error;

export class Includes {
  /** What is being read, outermost first. */
  private readonly open: { source: Source; part?: string }[] = [];
  /** By name. A file that comes again is decoded, and warned of, only once. */
  private readonly known = new Map<string, Source>();
  private count = 0;
  private repeatedBytes = 0;

  constructor(private readonly host: Host) {}

  /** How many files are being read. */
  get depth(): number {
    return this.open.length;
  }

  /** Runs `read` with `source`, or a named part of it, as the file being read. */
  within<Result>(source: Source, read: () => Result, part?: string): Result {
    this.open.push({ source, part });
    const result = read();
    this.open.pop();
    return result;
  }

  /** Tools differ, so a file is sought beside the one being read, beside the outermost, and in the working folder. */
  find(paths: readonly string[], refuse: Refuse, part?: string): Source | undefined {
    const spellings = new Set(paths.flatMap((path) => [path, path.replaceAll("\\", "/")]));
    for (const { source } of [...this.open.slice(-1), ...this.open.slice(0, 1), { source: HERE }]) {
      for (const path of spellings) {
        const file = this.host.open(path, source);
        if (file) return this.admitted(file, path, refuse, part);
      }
    }
    return undefined;
  }

  /** As `find`, but the file must be there. The last of `paths` is the one that was written. */
  require(paths: readonly string[], refuse: Refuse, part?: string): Source {
    const file = this.find(paths, refuse, part);
    if (!file) throw refuse(`cannot find the included file ${paths.at(-1)}`, "file");
    return file;
  }

  private admitted(file: Source, path: string, refuse: Refuse, part?: string): Source {
    if (this.open.some((open) => open.source.name === file.name && open.part === part))
      throw refuse(`${path} includes itself`, "recursive-include");
    if (this.depth > MAX_NESTING) throw refuse(`includes nest more than ${MAX_NESTING} deep`, "too-large");
    if (++this.count > MAX_INCLUDES) throw refuse(`there are more than ${MAX_INCLUDES} includes`, "too-large");
    const earlier = this.known.get(file.name);
    if (earlier && (this.repeatedBytes += file.bytes.length) > MAX_REPEATED_BYTES)
      throw refuse(`the includes repeat more than ${mebibytes(MAX_REPEATED_BYTES)} of text`, "too-large");
    if (!earlier) this.known.set(file.name, file);
    return earlier ?? file;
  }
}
