import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { pageOf, type StageOutcome } from "../../formats/page/assemble.ts";
import { pageHtml } from "../../formats/page/write.ts";
import type { Io } from "../edge/io.ts";
import { readNetlist } from "../edge/netlist-io.ts";
import { packageFile } from "../edge/package-files.ts";

export interface PageSettings {
  readonly design: string;
  readonly output?: string;
  /** The open page reloads itself when its file changes. */
  readonly live?: boolean;
}

/** `ntk` is what the assign stage wrote. */
export async function writePage(
  ntk: Uint8Array,
  outcomes: readonly StageOutcome[],
  { design, output, live }: PageSettings,
  io: Io,
): Promise<void> {
  const netlist = await readNetlist({ name: "<netlist>", bytes: ntk }, { from: "ntk" }, io);
  const title = design === "-" ? netlist.name || "stdin" : basename(design);
  const [script, style] = ["js", "css"].map((type) => readFileSync(packageFile(`dist/page/main.${type}`), "utf8"));
  await io.write(output, pageHtml(pageOf(title, netlist, outcomes), { script, style }, live));
}
