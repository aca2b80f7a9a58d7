// Damaged copies of each reader's sample are read or refused: no crash and no hang. `make fuzz` tries many more.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { watchdog } from "../support/watchdog.ts";
import { readerOf, READERS } from "./readers.ts";

const RUNS = Number(process.env.RUNS ?? 60);
/** Enough repeats to overflow the stack of a reader that recurs without a limit. */
const STRETCHED_LENGTH = 50_000;
const MARKS = [
  ...";:,.=+-*/\\#$%&@|!?~^<>()[]{}'\"`\n\t \0\x7f\xff",
  "\xc3\xa9",
  "\xe2\x80\xa8",
  "/*",
  "//",
  "\\\n",
  "\n+",
];
const VALUES = ["0", "1", "-1", "0.5", "99", "x", "null", "[]", "{}", '""', "NaN", "__proto__", "constructor"];
const LARGE_VALUES = [
  "256",
  "65536",
  "2147483648",
  "1e9",
  "1e999",
  "1e-999",
  "9".repeat(30),
  "\x7f\xff\xff\xff",
  "\x80\0\0\0",
];

/** Edits are made to text with one character for each byte. Each gets a place and a length, and a choice to make. */
function editsFor({ bytes, runs }) {
  const sample = bytes.toString("latin1");
  const pick = (list, choice) => list[choice % list.length];
  const around = (pattern, change) => (text, at, _, choice) => {
    const { 0: found, index } = pick([...text.matchAll(pattern)], at) ?? { 0: "", index: 0 };
    return text.slice(0, index) + change(found, choice) + text.slice(index + found.length);
  };
  const spliced = (change) => (text, at, length, choice) => {
    const from = at % (text.length + 1);
    return text.slice(0, from) + change(text.slice(from, from + length), choice) + text.slice(from + length);
  };
  const [WORD, LINE] = [/[\w.]+/g, /.*\n/g];
  const stretched = (part) => part.repeat(STRETCHED_LENGTH / (part.length || 1));
  return {
    delete: spliced(() => ""),
    mark: spliced((part, choice) => pick(MARKS, choice) + part),
    flip: spliced(
      (part, choice) => part && String.fromCharCode(part.charCodeAt(0) ^ (1 << (choice % 8))) + part.slice(1),
    ),
    word: around(WORD, (_, choice) => pick(sample.match(WORD), choice)),
    value: around(/[\w.]+|"[^"]*"/g, (_, choice) => pick(runs ? VALUES : [...VALUES, ...LARGE_VALUES], choice)),
    dropWord: around(/\S+/g, () => ""),
    dropLine: around(LINE, () => ""),
    addLine: around(LINE, (line, choice) => line + pick(sample.match(LINE) ?? [sample], choice)),
    stretch: spliced((part, choice) => (choice % 2 ? stretched(part) : stretched(pick(MARKS, choice >> 1)) + part)),
  };
}

describe.each(READERS)("$name", (row) => {
  const sample = row.bytes.toString("latin1");

  test("a damaged file is read or refused", { timeout: 0 }, async () => {
    const [read, edits, begin] = [await readerOf(row), editsFor(row), watchdog()];
    const number = fc.noBias(fc.nat(2 ** 20));
    const edit = fc.tuple(fc.constantFrom(...Object.keys(edits)), number, fc.integer({ min: 1, max: 12 }), number);
    const isAnswered = async (chosen) => {
      const text = chosen.reduce((text, [kind, ...choices]) => edits[kind](text, ...choices), sample);
      fc.pre(!row.runs || text.match(/\d{3}/g)?.join() === sample.match(/\d{3}/g)?.join());
      begin(`${row.name}, ${JSON.stringify(chosen)}`);
      const { status, stdout, stderr } = await read(Buffer.from(text, "latin1")).catch((cause) => {
        throw new Error(`${cause.message}, reading\n${text.replace(/([^]{1,12}?)\1{50,}/g, "$1$1$1 and so on")}`, {
          cause,
        });
      });
      if (status === 2) expect(stdout + stderr).toContain("error");
      // A slip of ours shows in a message, even where something catches it.
      expect(stderr).not.toMatch(
        /\[internal\]|Cannot read propert|is not a function|is not iterable|call stack|\bundefined\b/,
      );
    };
    await fc.assert(fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), isAnswered), { numRuns: RUNS });
  });

  if (row.closer === undefined) return;

  test("a cut file is refused", async () => {
    const read = await readerOf(row);
    const whole = sample.lastIndexOf(row.closer) + row.closer.length;
    const lineEnds = Array.from(sample.matchAll(/\n/g), ({ index }) => index + 1);
    const step = Math.ceil(whole / RUNS);
    const spread = Array.from({ length: whole / step }, (_, count) => whole - 1 - count * step);
    for (const length of new Set([...lineEnds, ...spread].filter((length) => length > 0 && length < whole))) {
      const { status, stderr } = await read(row.bytes.subarray(0, length));
      expect([status, stderr], sample.slice(0, length)).toEqual([2, expect.stringContaining("FILE")]);
    }
  });
});
