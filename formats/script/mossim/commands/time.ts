// Run control (manual, 5.6).
import { listed } from "../../../../lib/diagnostics/wording.ts";
import { refuseWord } from "../../lines.ts";
import { fileArgument, refuseExtra, wholeNumber, withExtension } from "../arguments.ts";
import { BlockLoader } from "../block-loader.ts";
import { type CommandTable, type Context, onDesign, refuseIfSymbolic, type ScriptCommand } from "../command.ts";
import type { Design } from "../design.ts";
import { type Run, run } from "../running.ts";

// Only dump and load need hashes and schemas.
const dumpFormat = (): Promise<typeof import("../../../dump/dump.ts")> => import("../../../dump/dump.ts");

function rearmBreakpoints(design: Design): void {
  for (const breakpoint of design.breakpoints) breakpoint.matched = design.hasValues(breakpoint);
}

function initialize(design: Design, { session, words }: Context): void {
  refuseExtra(words, 0);
  design.simulation.reset();
  for (const block of design.network.blocks) block.initialize();
  session.cycleSteps = 0;
  rearmBreakpoints(design);
}

async function dump(design: Design, context: Context): Promise<void> {
  const { simulation, network, netlist } = design;
  const { command, session } = context;
  const path = withExtension(fileArgument(context).text, "dmp");
  refuseIfSymbolic(design, command);
  const unstable = network.unstableNodes().map((node) => netlist.names.of(node));
  if (simulation.inPhase || unstable.length > 0) {
    const cause = simulation.inPhase ? "a phase is under way" : `${listed(unstable)} would still change`;
    throw refuseWord(command, `only a stable network can be dumped, and ${cause}; run a phase first`);
  }
  const text = (await dumpFormat()).dumpText(simulation);
  const file = session.host.create(path);
  try {
    file.write(text);
    file.commit();
  } finally {
    file.discard();
  }
}

async function load(design: Design, context: Context): Promise<void> {
  const source = context.session.findFile(fileArgument(context), "dmp");
  refuseIfSymbolic(design, context.command);
  (await dumpFormat()).loadDump(source, design.simulation);
  rearmBreakpoints(design);
}

async function update(design: Design, { session, command, words }: Context): Promise<void> {
  if (words.length === 0) throw refuseWord(command, "update needs the name of a block's module, or *");
  const loader = new BlockLoader(session.host);
  for (const word of words) {
    const blocks = design.network.blocks.filter(
      ({ declaration }) => word.text === "*" || declaration.module.toLowerCase() === word.text.toLowerCase(),
    );
    if (blocks.length === 0 && word.text !== "*") throw refuseWord(word, `no block is a ${word.text}`);
    for (const block of blocks) {
      block.replace(await loader.behaviourOf(block.declaration, { file: design.blockFiles.get(block) as string }));
    }
  }
}

/** A command that simulates a count of `unit`, or one of the other units that `marks` stand for. */
function runner(unit: Run["unit"], marks: Record<string, Run["unit"]>, summary: string): ScriptCommand {
  const others = new Map(Object.entries(marks));
  return onDesign(`[${["COUNT", ...others.keys()].join(" | ")}]`, summary, (design, { session, command, words }) => {
    refuseExtra(words, 1);
    const marked = others.get(words[0]?.text);
    const count = marked || words.length === 0 ? 1 : wholeNumber(words[0], "a count");
    return run(session, design, command, { count, unit: marked ?? unit, watchSteps: unit === "step" });
  });
}

export const TIME_COMMANDS: CommandTable = {
  initialize: onDesign("", "Returns every node to X, and the time to 0.", initialize),
  dump: onDesign("FILE", "Saves the state of a stable network.", dump),
  load: onDesign("FILE", "Restores a dump of this network.", load),
  update: onDesign("{MODULE | *}", "Loads blocks' code anew, and keeps their state.", update),
  cycle: runner("cycle", {}, "Simulates clock cycles."),
  phase: runner("phase", { "*": "cycle", ".5": "transition" }, "Simulates phases, a cycle, or half a ternary phase."),
  step: runner(
    "step",
    { "*": "phase", "*.5": "transition" },
    "Simulates unit steps, a phase or half of one, and watches each step.",
  ),
};
