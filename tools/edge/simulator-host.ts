// What a simulator's session may do to the world: files, users' modules and output.
import { dirname, isAbsolute, join } from "node:path";
import type { Extension, SimulatorHost } from "../../formats/script/mossim/host.ts";
import type { Source } from "../../formats/source.ts";
import { ensureAssigned } from "../../lib/assign/automatic.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import type { Netlist } from "../../lib/netlist/netlist.ts";
import { isFile } from "./files.ts";
import type { Io } from "./io.ts";
import { type InputFlags, readNetlist, saveNetlist } from "./netlist-io.ts";

const MODULE_EXTENSIONS = [".ts", ".js", ".mjs"];
/** A netlist names a block's module, and must not reach outside the folders that the user allowed. */
const PLAIN_NAME = /^[\p{L}\d_][\p{L}\d_.-]*$/u;

export interface HostOptions extends Partial<
  Pick<SimulatorHost, "print" | "record" | "report" | "observers" | "defaultNetwork">
> {
  /** How `read` takes its files. */
  readonly flags?: InputFlags;
  /** The folders from which blocks' modules may be loaded. */
  readonly blocks?: readonly string[];
}

/** In the working folder, and then beside the file that names it. */
function placesOf(path: string, near: string): string[] {
  return isAbsolute(path) ? [path] : [path === "-" ? "./-" : path, join(dirname(near), path)];
}

async function loadFirst<Code>(paths: readonly string[], io: Io): Promise<Extension<Code> | undefined> {
  const path = paths.find(isFile);
  if (path === undefined) return undefined;
  const { exports, blame } = await (await import("./user-module.ts")).loadUserModule(path, io);
  if (typeof exports.default !== "function")
    throw new Refusal("user-module", "its default export must be a function", { file: path });
  return { code: exports.default as Code, blame };
}

/** A netlist or a layout, ready to simulate. Errors that extraction found are reported. */
export async function readAssigned(source: Source, flags: InputFlags, io: Io): Promise<Netlist> {
  const netlist = await readNetlist(source, flags, io);
  for (const finding of netlist.findings) if (finding.severity === "error") io.report(finding);
  return ensureAssigned(netlist, io);
}

export function simulatorHost(io: Io, { flags = {}, blocks = [], ...own }: HostOptions): SimulatorHost {
  const inBlockFolders = (name: string): string[] =>
    PLAIN_NAME.test(name)
      ? blocks.flatMap((folder) =>
          [name, name.toLowerCase()].flatMap((stem) =>
            MODULE_EXTENSIONS.map((extension) => join(folder, stem + extension)),
          ),
        )
      : [];
  return {
    observers: (own.observers ?? []).concat(io.onlooker?.runs ?? []),
    print: own.print ?? (() => {}),
    record: own.record,
    report: own.report ?? ((finding) => io.report(finding)),
    defaultNetwork: own.defaultNetwork ?? (async () => undefined),
    find(path, near) {
      const found = placesOf(path, near).find(isFile);
      return found === undefined ? undefined : io.read(found);
    },
    create: (path) => io.create(path),
    readNetwork: (source) => readAssigned(source, flags, io),
    writeNetwork: (netlist, output) => saveNetlist(netlist, { output }, io),
    loadBlock: (name) => loadFirst(inBlockFolders(name), io),
    loadDriver(name, near) {
      const files = /\.[cm]?[jt]s$/i.test(name) ? [name] : MODULE_EXTENSIONS.map((extension) => name + extension);
      return loadFirst([...files.flatMap((file) => placesOf(file, near)), ...inBlockFolders(name)], io);
    },
    cpuMilliseconds() {
      const { user, system } = process.cpuUsage();
      return (user + system) / 1000;
    },
  };
}
