import { commandOf } from "../../formats/script/convert/commands.ts";
import { ConvertSession, isEdit } from "../../formats/script/convert/session.ts";
import { commandLines } from "../../formats/script/lines.ts";
import { textOf } from "../../formats/source.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import type { Netlist } from "../../lib/netlist/netlist.ts";
import { convertFiles } from "./convert-host.ts";
import type { Io } from "./io.ts";
import { type InputFlags, loadNetlist, readNetlist } from "./netlist-io.ts";
import { isTerminal, STDIN, writeStdout } from "./streams.ts";

/** Runs `moskit convert -f`, and gives the netlist that is left for the command to write, if any. */
export async function runConvertScript(
  script: string,
  path: string | undefined,
  flags: InputFlags & { output?: string; to?: string },
  io: Io,
): Promise<Netlist | undefined> {
  if (script === "-" && path === "-")
    throw new Refusal("usage", "the script and the netlist cannot both come from stdin");
  const source = io.read(script);
  const all = [...commandLines(textOf(source), source.name)];
  const end = all.findIndex((line) => ["quit", "exit"].includes(commandOf(line)));
  const lines = end < 0 ? all : all.slice(0, end);

  const names = lines.map(commandOf);
  const onlyAsks =
    !names.some(isEdit) &&
    names.some((name) => ["status", "help", "parameter"].includes(name)) &&
    !names.includes("extract");
  const handsOver = flags.output !== undefined || flags.to !== undefined || !(names.includes("write") || onlyAsks);
  const stdoutIsTaken =
    (handsOver && (flags.output ?? "-") === "-") ||
    lines.some(({ words }, at) => names[at] === "write" && words[0].text === "-");

  async function piped(): Promise<Netlist | undefined> {
    if (script === "-" || isTerminal(STDIN)) return undefined;
    const input = io.read();
    if (input.bytes.length === 0) return undefined;
    const netlist = await readNetlist(input, flags, io);
    for (const finding of netlist.findings) if (finding.severity === "error") io.report(finding);
    return netlist;
  }
  const session = new ConvertSession({
    ...convertFiles(flags, io, script),
    fallback: piped,
    print: (text) => (stdoutIsTaken ? io.message(text) : writeStdout(text)),
  });
  if (path !== undefined) session.open(await loadNetlist(path, flags, io));
  for (const line of lines) await session.execute(line);
  if (!handsOver) return undefined;
  const netlist = await session.result();
  if (!netlist) throw new Refusal("usage", "there is no network: name a file, pipe one in, or read one in the script");
  return netlist;
}
