// The arguments that several commands share: /phase, /format, values and name:value.
import { counted, didYouMean } from "../../../lib/diagnostics/wording.ts";
import { type CommandLine, refuseWord, textOfWords, type Word } from "../lines.ts";
import type { Design, Setting } from "./design.ts";
import { BINARY, fitted, parseDigits, type Radix, RADIX_NAMES, radixOption } from "./radix.ts";
import type { Signal } from "./symbols.ts";

const PHASE_OPTION = /^\/\d+$/;
/** In a value. Each is tried as the end of the name. */
const MOST_COLONS = 200;

/** The phase that a word such as "/2" chooses. */
export function phaseOption({ simulation }: Design, word: Word): number | undefined {
  if (!PHASE_OPTION.test(word.text)) return undefined;
  const [phase, phases] = [Number(word.text.slice(1)), simulation.phasesPerCycle];
  if (phase < 1 || phase > phases) {
    throw refuseWord(
      word,
      simulation.clock.length > 0 ? `the clock has phases 1 to ${phases}` : "declare a clock first",
    );
  }
  return phase;
}

/** The words that are not a /format, each with the last one before it. */
export function* withRadix(words: readonly Word[], radix?: Radix): Generator<[Word, Radix | undefined]> {
  for (const word of words) {
    const chosen = radixOption(word.text);
    if (chosen) radix = chosen;
    else yield [word, radix];
  }
}

export function refuseExtra(words: readonly Word[], allowed: number): void {
  if (words.length > allowed) throw refuseWord(words[allowed], `unexpected "${words[allowed].text}"`);
}

export function wholeNumber(word: Word, what: string): number {
  if (!/^\d{1,15}$/.test(word.text)) throw refuseWord(word, `expected ${what}, not "${word.text}"`);
  return Number(word.text);
}

/** The rest of the line, which may hold blanks and stand in double quotes. */
export function fileArgument({ command, words }: CommandLine): Word {
  if (words.length === 0) throw refuseWord(command, `${command.text} needs the name of a file`);
  return { text: textOfWords(words).replace(/^"(.*)"$/, "$1"), position: words[0].position };
}

/** The path with a default extension, unless it has one. */
export function withExtension(path: string, extension: string): string {
  return /[^/]\.[^./]+$/.test(path) || path.startsWith("/dev/") ? path : `${path}.${extension}`;
}

/**
 * A constant, digits, or the present value of a signal, in that order. Octal and hexadecimal digits adapt to `width`.
 */
export function parseValue(design: Design, word: Word, radix: Radix, width?: number): readonly number[] {
  const { symbols } = design;
  const constant = symbols.findConstant(word.text);
  if (constant && (constant.radix === BINARY || width === undefined)) return constant.values;
  const digits = constant?.values ?? parseDigits(word.text, radix);
  if (digits) {
    if (width === undefined || (radix === BINARY && !constant)) return digits;
    const values = fitted(digits, width, constant?.radix ?? radix);
    if (!values) throw refuseWord(word, `${word.text} does not fit in ${counted(width, "bit")}`);
    return values;
  }
  const signal = symbols.findSignal(word.text);
  if (signal) return design.valuesOf(signal);
  const hint = /^[\da-fx]+$/i.test(word.text)
    ? "; put /o or /h before octal or hexadecimal"
    : didYouMean(word.text, symbols.names());
  throw refuseWord(word, `"${word.text}" is not a ${RADIX_NAMES[radix]} value, a constant or a node${hint}`);
}

/** Names and values may both hold colons, so the name is the longest that exists. */
export function splitSetting({ symbols }: Design, word: Word): { signal: Signal; value: Word } {
  const { text, position } = word;
  const last = text.lastIndexOf(":");
  if (last <= 0 || last === text.length - 1) throw refuseWord(word, `expected name:value, not "${text}"`);
  for (let colon = last, tries = 0; colon > 0 && tries++ < MOST_COLONS; colon = text.lastIndexOf(":", colon - 1)) {
    const signal = symbols.findSignal(text.slice(0, colon));
    if (signal) return { signal, value: { text: text.slice(colon + 1).replace(/,$/, ""), position } };
  }
  throw symbols.unknown({ text: text.slice(0, last), position });
}

export function parseSetting(design: Design, word: Word, radix: Radix | undefined): Setting {
  const { signal, value } = splitSetting(design, word);
  const width = signal.nodes.length;
  const values = design.variables?.evaluate(value, width) ?? parseValue(design, value, radix ?? signal.radix, width);
  if (values.length !== width)
    throw refuseWord(word, `${signal.name} has ${counted(width, "bit")}, not ${values.length}`);
  return { word, signal: radix ? { ...signal, radix } : signal, values };
}

/** Every `name:value`, with the /phase before it. All are read before any is used, so a mistake changes nothing. */
export function parseSettings(design: Design, words: readonly Word[]): { phase?: number; setting: Setting }[] {
  const settings: { phase?: number; setting: Setting }[] = [];
  let phase: number | undefined;
  for (const [word, radix] of withRadix(words)) {
    const chosen = phaseOption(design, word);
    if (chosen) phase = chosen;
    else settings.push({ phase, setting: parseSetting(design, word, radix) });
  }
  return settings;
}
