import { findingText, printable } from "../../formats/findings/text.ts";
import { formatOfPath } from "../../formats/registry.ts";
import type { Source } from "../../formats/source.ts";
import type { Both } from "../../lib/compare/columns.ts";
import { compareNetlists, type Comparison } from "../../lib/compare/compare.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import { counted } from "../../lib/diagnostics/wording.ts";
import { type Netlist, NONE } from "../../lib/netlist/netlist.ts";
import { withSupplies } from "../../lib/netlist/supplies.ts";
import { defineCommand, JSON_FLAG, OUTPUT_FLAG } from "../edge/command.ts";
import { DESIGN_AT_FAULT, type Io } from "../edge/io.ts";
import { INPUT_FLAGS, type InputFlags, readNetlist } from "../edge/netlist-io.ts";

/** Past these, the text only counts differences. */
const MOST_SHOWN = 20;

/** A file of several cells that is given no top yields the one named `likelyTop`, if it has it. */
async function readSide(source: Source, flags: InputFlags, likelyTop: string, io: Io): Promise<Netlist> {
  const own = { ...flags, from: formatOfPath(source.name) ? undefined : flags.from, vdd: [], gnd: [] };
  try {
    return await readNetlist(source, own, io);
  } catch (error) {
    if (!(error instanceof Refusal) || own.top !== undefined || likelyTop === "") throw error;
    return readNetlist(source, { ...own, top: likelyTop }, io).catch(() => Promise.reject(error));
  }
}

/** A supply's name need only be in one of the netlists. */
function withNamedSupplies(netlists: Both<Netlist>, { vdd = [], gnd = [] }: InputFlags): readonly Netlist[] {
  if (vdd.length + gnd.length === 0) return netlists;
  const has = (netlist: Netlist, name: string): boolean => netlist.names.find(name) !== NONE;
  return netlists.map((netlist, side) => {
    const applies = (name: string): boolean => has(netlist, name) || !has(netlists[1 - side], name);
    return withSupplies(netlist, { vdd: vdd.filter(applies), gnd: gnd.filter(applies) });
  });
}

function* reportText({ same, findings, counts }: Comparison, titles: Both<string>): Generator<string> {
  const errors = findings.filter(({ severity }) => severity === "error");
  yield* errors.slice(0, MOST_SHOWN).map(findingText);
  if (errors.length > MOST_SHOWN) yield `and ${errors.length - MOST_SHOWN} more, which --json lists\n`;
  yield* findings.filter(({ severity }) => severity !== "error").map(findingText);
  if (!same && errors.every(({ rule }) => rule === "port-name"))
    yield "The wiring agrees; --ignore-names compares nothing else\n";
  const [a, b] = titles.map(printable);
  const sizes = counts.map(({ nets, devices }) => `${counted(nets, "net")} and ${counted(devices, "device")}`);
  yield same
    ? `${a} and ${b} are the same circuit: ${sizes[0]}\n`
    : `${counted(errors.length, "difference")} between ${a} (${sizes[0]}) and ${b} (${sizes[1]})\n`;
}

function reportJson({ same, findings, counts, partners }: Comparison, a: Netlist, b: Netlist): unknown {
  const mapping = Array.from(partners).flatMap((partner, node) =>
    partner === NONE ? [] : [[a.names.of(node), b.names.of(partner)]],
  );
  return { same, a: counts[0], b: counts[1], findings, mapping };
}

export default defineCommand({
  summary: "Tell whether two netlists, or a layout and a netlist, are the same circuit",
  operands: ["<a>", "<b>"],
  flags: {
    tolerance: { type: "number", describe: "Also compare W and L, which may differ by this percentage" },
    exact: { type: "boolean", describe: "Merge nothing, and also compare strengths, sizes and inputs" },
    "ignore-names": { type: "boolean", describe: "Match ports by their wiring alone" },
    "ignore-capacitors": { type: "boolean", describe: "Leave out transistors whose source and drain are one net" },
    ...INPUT_FLAGS,
    "top-b": { type: "string", describe: "The cell to take from the second file, if it is not --top" },
    ...JSON_FLAG,
    ...OUTPUT_FLAG,
  },
  examples: [
    ["moskit compare chip.gds chip.spice", "Layout versus schematic"],
    ["moskit compare block.gds block.v --lib cells.spice --tolerance 1", "Against gates, with W and L within 1 %"],
  ],
  async run(paths, flags, io) {
    const { tolerance: percent, exact } = flags;
    if (percent !== undefined && !(percent >= 0 && percent < 100))
      throw new Refusal("usage", "--tolerance takes a percentage, at least 0 and below 100");
    if (paths.every((path) => path === "-")) throw new Refusal("usage", "only one of the two can come from stdin");

    const sources = paths.map((path) => io.read(path));
    const first = await readSide(sources[0], flags, "", io);
    const second = await readSide(sources[1], { ...flags, top: flags["top-b"] ?? flags.top }, first.name, io);
    const [a, b] = withNamedSupplies([first, second], flags);
    for (const finding of [...a.findings, ...b.findings]) if (finding.severity === "error") io.report(finding);

    const titles = [sources[0].name, sources[1].name] as const;
    const tolerance = percent === undefined ? undefined : percent / 100;
    const comparison = compareNetlists(a, b, {
      titles,
      tolerance,
      exact,
      ignoreNames: flags["ignore-names"],
      ignoreCapacitors: flags["ignore-capacitors"],
    });
    if (!comparison.same) io.fail(DESIGN_AT_FAULT);
    if (flags.json) await io.writeJson(flags.output, reportJson(comparison, a, b));
    else await io.write(flags.output, reportText(comparison, titles));
  },
});
