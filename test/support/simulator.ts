// Runs simulator scripts in this process, with files in memory.
import { findingText } from "../../formats/findings/text.ts";
import { Session } from "../../formats/script/mossim/session.ts";
import { textOf } from "../../formats/source.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import { runScripts } from "../../tools/edge/run-script.ts";
import { circuit, sourceOf } from "./netlists.ts";

export const inverter = (input, output) => `p 1 ${input} Vdd ${output} ; n 1 ${input} ${output} Gnd ; `;
export const nor = (a, b, output) => `d 1 ${output} ${output} Vdd ; n 2 ${a} ${output} Gnd ; n 2 ${b} ${output} Gnd ; `;
export const inputs = (names) => names.replace(/\S+/g, "i $& ;") + " ";
export const storage = (names, size = 1) => names.replace(/\S+/g, `s ${size} $& ;`) + " ";

/**
 * A function that runs commands, separated by " ;; " or line ends, in one session on these NTK statements. It gives
 * what they print and report, line by line and trimmed.
 */
export function simulator(statements, { files = {}, modules = {}, observers = [], script = "t.src" } = {}) {
  const lines = [];
  const load = async (name) =>
    modules[name] && { code: modules[name], blame: (error) => new Refusal("module", error.message) };
  const session = new Session({
    observers,
    print: (line) => lines.push(line.trim()),
    report: (finding) => lines.push(findingText(finding).trim()),
    find: (path) => (path in files ? sourceOf(files[path], path) : undefined),
    create(path) {
      let text = "";
      return { write: (more) => (text += more), commit: () => (files[path] = text), discard() {} };
    },
    defaultNetwork: async () => ({ netlist: circuit(statements), file: "t.ntk" }),
    readNetwork: async (source) => circuit(textOf(source)),
    writeNetwork: async (netlist, path) => (files[path] = netlist),
    loadBlock: load,
    loadDriver: load,
    cpuMilliseconds: () => 0,
  });
  session.settings.switches.echo = false;
  const run = async (commands) => {
    try {
      await runScripts(session, [sourceOf(commands.replaceAll(" ;; ", "\n"), script)]);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      lines.push(findingText(error.finding).trim());
    }
    return lines.splice(0).join("\n");
  };
  /** Without the times. */
  const values = async (commands) => (await run(commands)).replace(/^[\d.]+\| /gm, "");
  return Object.assign(run, { values, session, files });
}
