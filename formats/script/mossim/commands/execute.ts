// Runs a driver (manual, 5.9.2 and appendix III).
import { Refusal } from "../../../../lib/diagnostics/finding.ts";
import type { Simulator } from "../../../../lib/sim/extensions.ts";
import { enumerate } from "../../../../lib/sim/truth-table.ts";
import { X } from "../../../../lib/sim/values.ts";
import { commandLines, refuseWord, textOfWords, type Word } from "../../lines.ts";
import { shipped } from "../block-loader.ts";
import type { Context } from "../command.ts";
import { BINARY, digitsText } from "../radix.ts";
import { Stop } from "../session.ts";

/** What a driver sees, and a way to wait for the last command that it gave. */
function simulatorFor({ session, executor, command }: Context): { simulator: Simulator; idle(): Promise<unknown> } {
  let pending: Promise<unknown> | undefined;
  // A driver's commands have no place of their own.
  const placed = ({ text }: Word): Word => ({ text, position: command.position });
  const refuseIfBusy = (): void => {
    if (pending) throw new Error("the last command has not finished: write await before simulator.command");
  };
  const runCommands = async (text: string, echo: boolean): ReturnType<Simulator["command"]> => {
    const { errorCount, breakCount } = session;
    for (const line of commandLines(text, "")) {
      await executor.execute({ command: placed(line.command), words: line.words.map(placed) }, echo);
    }
    return { failed: session.errorCount > errorCount, broken: session.breakCount > breakCount };
  };
  const simulator: Simulator = {
    command(text, { echo = false } = {}) {
      refuseIfBusy();
      const outcome = runCommands(String(text), echo).finally(() => (pending = undefined));
      // If the driver does not wait for it, `idle` does.
      outcome.catch(() => {});
      return (pending = outcome);
    },
    get(name) {
      refuseIfBusy();
      const { design } = session;
      const signal = design?.symbols.findSignal(name);
      const values = design && signal ? design.valuesOf(signal) : design?.symbols.findConstant(name)?.values;
      return digitsText(values?.map((value) => Math.min(value, X)) ?? [], BINARY);
    },
    print: (line) => session.transcript.printLines(String(line)),
  };
  return { simulator, idle: () => pending ?? Promise.resolve() };
}

export async function execute(context: Context): Promise<void> {
  const { session, command, words } = context;
  const [name, ...rest] = words;
  if (!name) throw refuseWord(command, "execute needs the name of a driver");
  const driver =
    (await session.host.loadDriver(name.text, name.position.file)) ??
    (name.text.toLowerCase() === "enum" ? shipped(enumerate, "driver", name.position) : undefined);
  if (!driver) throw refuseWord(name, `there is no driver ${name.text}, as a .ts, .js or .mjs file`);
  await session.requireDesign(command);
  const { simulator, idle } = simulatorFor(context);
  await session.nested(name, async () => {
    try {
      await driver.code(simulator, textOfWords(rest));
      await idle();
    } catch (error) {
      await idle().catch(() => {});
      throw error instanceof Stop || error instanceof Refusal ? error : driver.blame(error);
    }
  });
}
