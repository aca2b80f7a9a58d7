// The files behind CONVERT's commands, for `moskit convert -f` and `mosconvert`.
import { dirname, extname, isAbsolute, join } from "node:path";
import type { ConvertHost } from "../../formats/script/convert/session.ts";
import { withElectricalParameters } from "../../lib/extract/parameters.ts";
import type { Technology } from "../../lib/extract/technology.ts";
import { isFile } from "./files.ts";
import type { Io } from "./io.ts";
import { type InputFlags, loadNetlist, saveNetlist } from "./netlist-io.ts";

const NETLIST_EXTENSIONS = [".ntk"];
const LAYOUT_EXTENSIONS = [".cif", ".gds"];

/** Looks in the working folder and then beside the script, for the name with each default extension and as it is. */
function located(file: string, extensions: readonly string[], script?: string): string {
  const defaults = extensions.map((extension) => file + extension);
  const names = extname(file) === "" ? [...defaults, file] : [file, ...defaults];
  const besideScript = script === undefined || isAbsolute(file) ? [] : names.map((name) => join(dirname(script), name));
  return [...names, ...besideScript].find(isFile) ?? names[0];
}

export function convertFiles(flags: InputFlags, io: Io, script?: string): Omit<ConvertHost, "print" | "fallback"> {
  // --from describes the operand or stdin, not the files that commands name.
  const own = { ...flags, from: undefined };
  return {
    extract(file, parameters) {
      const adjusted = {
        ...own,
        adjustTechnology: (technology: Technology) => withElectricalParameters(technology, parameters),
      };
      return loadNetlist(located(file, LAYOUT_EXTENSIONS, script), adjusted, io);
    },
    read: (file) => loadNetlist(located(file, NETLIST_EXTENSIONS, script), own, io),
    write: (file, netlist) =>
      saveNetlist(netlist, { output: extname(file) === "" && file !== "-" ? file + NETLIST_EXTENSIONS[0] : file }, io),
    report: (finding) => io.report(finding),
  };
}
