// The symbol table (manual, 5.5).
import { refuseWord, type Word } from "../../lines.ts";
import { parseValue, withRadix } from "../arguments.ts";
import { type CommandTable, type Context, onDesign } from "../command.ts";
import type { Design } from "../design.ts";
import { BINARY, type Radix, radixOption } from "../radix.ts";

/** A vector or constant may be built from itself, doubling at each line. */
const MOST_BITS = 1 << 20;

/** "[/format] name parts". */
function definition({ command, words }: Context, parts: string): { name: Word; radix: Radix; rest: Word[] } {
  const radix = radixOption(words[0]?.text);
  const [name, ...rest] = radix ? words.slice(1) : words;
  if (rest.length === 0) throw refuseWord(command, `${command.text} needs a name and its ${parts}`);
  return { name, radix: radix ?? BINARY, rest };
}

export function joined(name: Word, parts: readonly (readonly number[])[]): number[] {
  if (parts.reduce((bits, part) => bits + part.length, 0) > MOST_BITS) {
    throw refuseWord(name, `${name.text} would have more than ${MOST_BITS} bits`);
  }
  return parts.flat();
}

function vector({ symbols }: Design, context: Context): void {
  const { name, radix, rest } = definition(context, "nodes");
  const nodes = joined(
    name,
    rest.map((word) => symbols.signal(word).nodes),
  );
  const defined = symbols.defineVector(name, nodes, radix);
  for (const observer of context.session.host.observers) observer.vectorDefined?.(defined);
}

function constant(design: Design, context: Context): void {
  const { name, radix, rest } = definition(context, "values");
  const parts = [...withRadix(rest)].map(([word, chosen]) => parseValue(design, word, chosen ?? radix));
  if (parts.length === 0) throw refuseWord(name, `${name.text} needs a value`);
  design.symbols.defineConstant(name, joined(name, parts), radix);
}

function prefix({ symbols: { prefixes } }: Design, { session, words }: Context): void {
  if (words.length === 0) prefixes.working = prefixes.working.replace(/\/?[^/]*$/, "");
  for (const { text } of words) {
    const colon = text.indexOf(":");
    if (text === "?") {
      session.transcript.print(`prefix: ${prefixes.working || "none"}`);
      session.transcript.list(
        "macros:",
        [...prefixes.macros].map(([name, macro]) => `${name}:${macro}`),
      );
    } else if (colon > 0) prefixes.macros.set(text.slice(0, colon).toLowerCase(), text.slice(colon + 1));
    else prefixes.working = text.replace(/^\/|\/$/g, "");
  }
}

function unprefix({ symbols: { prefixes } }: Design, { words }: Context): void {
  if (words.length === 0) prefixes.working = "";
  for (const word of words) {
    if (word.text === "*") {
      prefixes.working = "";
      prefixes.macros.clear();
    } else if (!prefixes.macros.delete(word.text.toLowerCase()))
      throw refuseWord(word, `there is no prefix macro ${word.text}`);
  }
}

export const NAMING_COMMANDS: CommandTable = {
  vector: onDesign("[/FORMAT] NAME {NODE | VECTOR}", "Names a list of nodes, most significant first.", vector),
  constant: onDesign("[/FORMAT] NAME {VALUE | /FORMAT}", "Names a value.", constant),
  prefix: onDesign("{NAME | NAME:MACRO | ?}", "Sets what is put before names; alone, drops its last part.", prefix),
  unprefix: onDesign("{NAME | *}", "Removes prefix macros; alone, the working prefix.", unprefix),
};
