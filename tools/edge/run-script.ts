// Runs simulator scripts, in MOSSIM's language or IRSIM's.
import { MossimInterpreter } from "../../formats/script/mossim/interpreter.ts";
import { type Session, Stop } from "../../formats/script/mossim/session.ts";
import { type Source, textOf } from "../../formats/source.ts";
import type { IrsimInterpreter } from "../../formats/irsim/interpreter.ts";

const IRSIM_FILE = /\.(cmd|irsim)(\.gz)?$/i;

/** A file, or one command of the command line. */
export type Script = Source | string;

/** Runs scripts one after the other. False if one of them ended the session. */
export async function runScripts(session: Session, scripts: readonly Script[]): Promise<boolean> {
  const mossim = new MossimInterpreter(session);
  let irsim: IrsimInterpreter | undefined;
  let commandCount = 0;
  try {
    for (const script of scripts) {
      if (typeof script === "string") await mossim.runText(script, `<command ${++commandCount}>`, false);
      else if (!IRSIM_FILE.test(script.name)) await mossim.runText(textOf(script), script.name, true);
      else {
        const design = await session.requireDesign({ text: "an IRSIM file", position: { file: script.name } });
        if (irsim?.design !== design)
          irsim = new (await import("../../formats/irsim/interpreter.ts")).IrsimInterpreter(session, design);
        await irsim.runText(textOf(script), script.name);
      }
    }
    return true;
  } catch (error) {
    if (!(error instanceof Stop)) throw error;
    return false;
  }
}
