// Runs a command in this process, for tests that run it thousands of times. It reads real files, and writes none.
import { findingText } from "../../formats/findings/text.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import { parseArguments } from "../../tools/edge/arguments.ts";
import { CANNOT_RUN, Io } from "../../tools/edge/io.ts";

// The build defines it.
globalThis.VERSION ??= "0";

class RecordingIo extends Io {
  stderr = "";
  /** By path; "-" is stdout. */
  written = {};

  read(path = "-") {
    if (path === "-") throw new Refusal("usage", "there is no stdin");
    return super.read(path);
  }

  message(text) {
    this.stderr += text;
  }

  create(path = "-") {
    this.written[path] ??= "";
    return { write: (data) => (this.written[path] += Buffer.from(data).toString()), commit() {}, discard() {} };
  }
}

/** A function that runs the command line again at each call. It throws whatever is not a refusal. */
export async function commandRunner([name, ...words]) {
  const command = (await import(`../../tools/commands/${name}.ts`)).default;
  const { operands, flags } = parseArguments(command, name, words);
  return async () => {
    const io = new RecordingIo();
    try {
      await command.run(operands, flags, io);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      io.message(findingText(error.finding));
      io.fail(CANNOT_RUN);
    }
    const { "-": stdout = "", ...files } = io.written;
    return { status: io.status, stdout, stderr: io.stderr, files };
  };
}
