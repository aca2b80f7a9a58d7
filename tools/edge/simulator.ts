// The wiring that `moskit sim` and `mossim` share: their flags, their outputs and the prompt.
import { textOfWords } from "../../formats/script/lines.ts";
import { MossimInterpreter } from "../../formats/script/mossim/interpreter.ts";
import { JsonTranscript } from "../../formats/script/mossim/json.ts";
import { Session, Stop } from "../../formats/script/mossim/session.ts";
import { VcdRecorder } from "../../formats/vcd/recorder.ts";
import { findingText } from "../../formats/findings/text.ts";
import { type Finding, Refusal } from "../../lib/diagnostics/finding.ts";
import type { FlagValues } from "./command.ts";
import type { Output } from "./output-file.ts";
import type { Io } from "./io.ts";
import { INPUT_FLAGS } from "./netlist-io.ts";
import type { Script } from "./run-script.ts";
import { type HostOptions, simulatorHost } from "./simulator-host.ts";

export const SIMULATOR_FLAGS = {
  file: {
    alias: "f",
    type: "string",
    array: true,
    describe: "A script of simulator commands; a .cmd file is IRSIM's",
  },
  execute: { alias: "e", type: "string", array: true, describe: "A simulator command; -f and -e run in their order" },
  vcd: { type: "string", describe: "Write waveforms to this file" },
  blocks: { type: "string", array: true, describe: "A folder from which functional blocks may be loaded" },
  ...INPUT_FLAGS,
} as const;

export type SimulatorFlags = Partial<FlagValues<typeof SIMULATOR_FLAGS>> & {
  output?: string;
  json?: boolean;
  /** The output is left to something else. */
  printsOnStderr?: boolean;
};

/** The parser gives the files and the commands apart, so their order comes from the command line itself. */
export function scriptsOf({ file = [], execute = [] }: SimulatorFlags, io: Io): Script[] {
  const [files, commands]: Script[][] = [file.map((path) => io.read(path)), [...execute]];
  const ordered = process.argv.flatMap((word) =>
    /^(-f|--file)(=|$)/.test(word)
      ? files.splice(0, 1)
      : /^(-e|--execute)(=|$)/.test(word)
        ? commands.splice(0, 1)
        : [],
  );
  return [...ordered, ...files, ...commands];
}

function transcriptOptions(output: Output, json: JsonTranscript | undefined, flush: () => void, io: Io): HostOptions {
  return {
    print: (line) => (json ? json.print(line) : output.write(`${line}\n`)),
    record: json && ((sample) => json.record(sample)),
    report(finding: Finding) {
      json?.report(finding);
      // A message follows the lines that led to it.
      if (!json) flush();
      io.report(finding);
    },
  };
}

/** Lets `work` use a session whose text and waveforms go where the flags say. `flush` writes out the text so far. */
export async function withSession(
  flags: SimulatorFlags,
  defaultNetwork: HostOptions["defaultNetwork"],
  io: Io,
  work: (session: Session, flush: () => void) => Promise<void>,
): Promise<void> {
  const run = async (output: Output, waveforms?: Output): Promise<void> => {
    const flush = (): void => void ((flags.output ?? "-") === "-" && output.commit());
    const json = flags.json ? new JsonTranscript((text) => output.write(text)) : undefined;
    const recorder =
      waveforms &&
      new VcdRecorder(
        (text) => waveforms.write(text),
        (finding) => session.report(finding),
      );
    const options = { flags, blocks: flags.blocks, defaultNetwork, observers: recorder ? [recorder] : [] };
    const session: Session = new Session(
      simulatorHost(io, { ...options, ...transcriptOptions(output, json, flush, io) }),
    );
    try {
      await work(session, flush);
      recorder?.finish();
    } catch (error) {
      if (error instanceof Refusal) json?.report(error.finding);
      throw error;
    } finally {
      session.close();
      json?.finish();
    }
  };
  const runWith = (output: Output): Promise<void> =>
    flags.vcd === undefined ? run(output) : io.writing(flags.vcd, (waveforms) => run(output, waveforms));
  if (!flags.printsOnStderr) return io.writing(flags.output, runWith);
  await runWith({ write: (text) => io.message(String(text)), commit() {}, discard() {} });
}

/** Takes commands from the terminal or a pipe. */
export async function interact(session: Session, flush: () => void, io: Io): Promise<void> {
  const { converse } = await import("./prompt.ts");
  const interpreter = new MossimInterpreter(session);
  await converse(
    {
      prompt: ">",
      candidates: (words) => interpreter.candidates(words),
      async execute(line, interrupt) {
        session.interrupt = interrupt;
        session.transcript.copyOnly(`>${textOfWords([line.command, ...line.words])}`);
        try {
          await interpreter.execute(line, false);
          return true;
        } catch (error) {
          if (error instanceof Refusal) session.transcript.copyOnly(findingText(error.finding).trimEnd());
          if (!(error instanceof Stop)) throw error;
          if (error.reason === "interrupt")
            session.transcript.print(`interrupted at ${session.design?.simulation.time() ?? "0.0"}`);
          // At a terminal, the error limit ends only the run.
          return error.reason === "interrupt" || (error.reason === "error-limit" && process.stdin.isTTY === true);
        } finally {
          flush();
        }
      },
    },
    io,
  );
}
