// Runs a user's TypeScript or JavaScript: NDL programs, functional blocks and drivers.
import { SourceMap } from "node:module";
import { dirname, relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { BuildFailure, BuildResult, Loader, Plugin } from "esbuild";
import { textOf } from "../../formats/source.ts";
import { type FilePosition, Refusal } from "../../lib/diagnostics/finding.ts";
import * as library from "../library.ts";
import { importModule } from "./import-module.ts";
import type { Io } from "./io.ts";
import { ClosedPipe } from "./streams.ts";

export interface UserModule {
  readonly exports: Readonly<Record<string, unknown>>;
  /** Whatever a call into the module threw, as an error to throw on: a Refusal, placed in the user's file. */
  blame(error: unknown): Error;
}

const RULE = "user-module";
const LIBRARY_KEY = "moskit.library";
/** Deep enough to get from our own frames to the user's. */
const STACK_FRAMES = 30;

/** Node keeps a module for ever, so each load gets a name of its own. */
let loads = 0;

/** Relative within the working folder, and absolute outside it. */
function shortPath(path: string): string {
  const within = relative(".", path);
  return within.startsWith("..") ? resolve(path) : within;
}

/** "moskit" is this very process's library, wherever the file lies: an NDL primitive must see the open network. */
const libraryPlugin: Plugin = {
  name: "moskit",
  setup(build) {
    Object.assign(globalThis, { [Symbol.for(LIBRARY_KEY)]: library });
    build.onResolve({ filter: /^moskit$/ }, () => ({ path: "library", namespace: "moskit" }));
    build.onLoad({ filter: /^/, namespace: "moskit" }, () => ({
      contents: `export const { ${Object.keys(library).join(", ")} } = globalThis[Symbol.for("${LIBRARY_KEY}")];`,
    }));
  },
};

/** Reads through `io`, which records each file, and decodes as every text reader does. */
function filePlugin(io: Io): Plugin {
  return {
    name: "files",
    setup(build) {
      build.onLoad({ filter: /\.([cm]?[jt]s|json)$/i, namespace: "file" }, ({ path }) => ({
        contents: textOf(io.read(shortPath(path))),
        loader: (/json$/i.test(path) ? "json" : /ts$/i.test(path) ? "ts" : "js") satisfies Loader,
      }));
    },
  };
}

function buildRefusal(error: unknown, path: string): unknown {
  const [first] = (error as Partial<BuildFailure>).errors ?? [];
  if (!first) return error;
  if (first.detail instanceof Refusal) return first.detail;
  const { location } = first;
  const position = location
    ? { file: shortPath(location.file), line: location.line, column: location.column + 1 }
    : { file: path };
  return new Refusal(RULE, first.text.replace("moskit:library", "moskit"), position);
}

async function bundle(path: string, io: Io): Promise<{ code: string; map: string }> {
  const { build } = await import("esbuild");
  const absolute = resolve(path);
  const url = JSON.stringify(pathToFileURL(absolute).href);
  const [filename, folder] = [absolute, dirname(absolute)].map((each) => JSON.stringify(each));
  const { outputFiles }: BuildResult<{ write: false }> = await build({
    entryPoints: [absolute],
    absWorkingDir: process.cwd(),
    // Never written; the source map's paths are relative to it.
    outfile: "module.js",
    write: false,
    bundle: true,
    format: "esm",
    platform: "node",
    target: "node20",
    sourcemap: "external",
    sourcesContent: false,
    logLevel: "silent",
    banner: { js: `const require = process.getBuiltinModule("node:module").createRequire(${url});` },
    define: {
      "import.meta.url": url,
      "import.meta.filename": filename,
      "import.meta.dirname": folder,
      __filename: filename,
      __dirname: folder,
    },
    plugins: [libraryPlugin, filePlugin(io)],
  }).catch((error) => {
    throw buildRefusal(error, path);
  });
  const textEndingIn = (suffix: string): string => outputFiles.find((file) => file.path.endsWith(suffix))?.text ?? "";
  return { code: textEndingIn(".js"), map: textEndingIn(".map") };
}

/** The innermost frame of a stack that lies in the script. */
function positionIn(stack: string, script: string, map: string): FilePosition | undefined {
  const frame = new RegExp(`${script}:(\\d+):(\\d+)`).exec(stack);
  if (!frame) return undefined;
  const entry = new SourceMap(JSON.parse(map)).findEntry(Number(frame[1]) - 1, Number(frame[2]) - 1);
  if (!("originalSource" in entry)) return undefined;
  return {
    file: shortPath(decodeURI(entry.originalSource)),
    line: entry.originalLine + 1,
    column: entry.originalColumn + 1,
  };
}

/** Compiles and runs a module and what it imports, afresh at each call. Types are not checked. */
export async function loadUserModule(path: string, io: Io): Promise<UserModule> {
  // A missing file gets the same message as any other input.
  io.read(path === "-" ? "./-" : path);
  const { code, map } = await bundle(path, io);
  const script = `moskit-user-module-${++loads}`;
  Error.stackTraceLimit = Math.max(Error.stackTraceLimit, STACK_FRAMES);

  const blame = (error: unknown): Error => {
    if (error instanceof ClosedPipe || (error instanceof Refusal && error.finding.position)) return error;
    if (!(error instanceof Error)) return new Refusal(RULE, String(error), { file: path });
    const position = positionIn(error.stack ?? "", script, map) ?? { file: path };
    return new Refusal(error instanceof Refusal ? error.finding.rule : RULE, error.message, position);
  };
  try {
    const text = Buffer.from(`${code}\n//# sourceURL=${script}`).toString("base64");
    return { exports: await importModule(`data:text/javascript;base64,${text}`), blame };
  } catch (error) {
    throw blame(error);
  }
}
