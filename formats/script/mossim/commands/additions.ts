// The commands that MOSSIM II does not have.
import { detailedModes } from "../../../../lib/sim/settings.ts";
import { refuseWord, textOfWords, type Word } from "../../lines.ts";
import { BlockLoader } from "../block-loader.ts";
import { type CommandTable, type Context, onDesign } from "../command.ts";
import type { Design } from "../design.ts";
import { why } from "./why.ts";

const BLOCK_USAGE = 'MODULE "ARGUMENT" NAME {INPUT} ; {OUTPUT}';

/** The block statement of NTK, with vectors allowed for nodes. */
async function block(design: Design, { session, command, words }: Context): Promise<void> {
  const closing = words.findIndex(
    ({ text }, index) => index > 0 && text.endsWith('"') && (index > 1 || text.length > 1),
  );
  const [name, ...pins] = words.slice(closing + 1, words.at(-1)?.text === ";" ? -1 : undefined);
  const divider = pins.findIndex(({ text }) => text === ";");
  if (!words[1]?.text.startsWith('"') || closing < 0 || !name || (divider < 0 && words.at(-1)?.text !== ";")) {
    throw refuseWord(command, `expected block ${BLOCK_USAGE}`);
  }
  if (design.findBlock(name.text)) throw refuseWord(name, `there is already a block ${name.text}`);
  const nodesOf = (names: readonly Word[]): number[] => names.flatMap((word) => design.symbols.signal(word).nodes);
  const declaration = {
    name: design.symbols.prefixes.expand(name.text),
    module: words[0].text,
    argument: textOfWords(words.slice(1, closing + 1))
      .slice(1, -1)
      .trim(),
    inputs: nodesOf(divider < 0 ? pins : pins.slice(0, divider)),
    outputs: divider < 0 ? [] : nodesOf(pins.slice(divider + 1)),
  };
  const instance = await new BlockLoader(session.host).instantiate(declaration, command.position);
  design.network.addBlock(instance);
  design.blockFiles.set(instance, command.position.file);
}

async function boolean(design: Design, { session, command, words }: Context): Promise<void> {
  const [mode] = detailedModes(session.settings);
  if (mode) throw refuseWord(command, `${mode} cannot be used with boolean variables`);
  if (words.length === 0) throw refuseWord(command, "boolean needs the names of variables");
  if (design.variables) return design.variables.declare(words);
  const variables = new (await import("../variables.ts")).Variables(design.netlist);
  variables.declare(words);
  design.variables = variables;
  design.network.becomeSymbolic(variables.engine);
}

export const ADDED_COMMANDS: CommandTable = {
  why: onDesign("{NAME}", "Traces an X or a value back to its source.", why),
  block: onDesign(BLOCK_USAGE, "Wires a functional block to the network.", block),
  boolean: onDesign(
    "{NAME | NAME[WIDTH]}",
    "Declares variables, which set, force and verify may then use in values.",
    boolean,
  ),
};
