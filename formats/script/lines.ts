// The line syntax that MOSSIM, CONVERT and MOSCHK share: words between blanks, "-" to continue, unique abbreviations.
import { type FilePosition, Refusal } from "../../lib/diagnostics/finding.ts";
import { didYouMean } from "../../lib/diagnostics/wording.ts";
import { MAX_WORDS } from "../limits.ts";

const CONTINUATION = /-\s*$/;

export interface Word {
  readonly text: string;
  readonly position: FilePosition;
}

export interface CommandLine {
  readonly command: Word;
  readonly words: readonly Word[];
}

export function refuseWord(word: Word, message: string): Refusal {
  return new Refusal("script", message, word.position);
}

/** True if a command goes on in the next line. */
export function isContinued(line: string): boolean {
  return CONTINUATION.test(line);
}

/** One at a time, since a list of them all may not fit in memory. */
export function* linesOf(text: string): Generator<string> {
  for (let start = 0, end; start <= text.length; start = end + 1) {
    end = text.indexOf("\n", start);
    if (end < 0) end = text.length;
    yield text.slice(start, end);
  }
}

/** The commands of a script. Blank lines, and lines whose first word starts with "#" or "|", are skipped. */
export function* commandLines(
  text: string,
  file: string,
  firstLine = 1,
  continuation = CONTINUATION,
): Generator<CommandLine> {
  let words: Word[] = [];
  let line = firstLine - 1;
  for (const content of linesOf(text)) {
    line++;
    if (words.length === 0 && /^\s*[#|]/.test(content)) continue;
    const body = content.replace(continuation, "");
    for (const match of body.matchAll(/\S+/g)) {
      words.push({ text: match[0], position: { file, line, column: match.index + 1 } });
      if (words.length > MAX_WORDS)
        throw new Refusal("too-large", `a command has more than ${MAX_WORDS} words`, words[0].position);
    }
    if (body !== content || words.length === 0) continue;
    yield { command: words[0], words: words.slice(1) };
    words = [];
  }
  if (words.length > 0) yield { command: words[0], words: words.slice(1) };
}

/** Words as they were typed, with the blanks between them. */
export function textOfWords(words: readonly Word[]): string {
  return words
    .map(({ text, position }, index) => {
      const before = words[index - 1];
      if (!before) return text;
      const gap = (position.column ?? 0) - (before.position.column ?? 0) - before.text.length;
      return " ".repeat(before.position.line === position.line ? Math.max(1, gap) : 1) + text;
    })
    .join("");
}

/** The one choice that `word` spells or begins, in any case. `kind` names the choices in an error. */
export function expandAbbreviation<Choice extends string>(
  word: Word,
  choices: readonly Choice[],
  kind: string,
): Choice {
  const typed = word.text.toLowerCase();
  const matches = choices.includes(typed as Choice)
    ? [typed as Choice]
    : choices.filter((choice) => choice.startsWith(typed));
  if (matches.length === 1) return matches[0];
  if (matches.length > 1) throw refuseWord(word, `"${word.text}" could be ${matches.join(" or ")}`);
  throw refuseWord(word, `there is no ${kind} "${word.text}"${didYouMean(typed, choices)}`);
}
