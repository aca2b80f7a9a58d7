// Integer expressions, as in ranges, indices and parameters.
import type { Tokens } from "./tokens.ts";

/** A parameter. One that is no whole number, such as a string or a delay, has the value NaN and cannot be used. */
export interface Constant {
  readonly value: number;
  readonly width: number;
}
export type Constants = ReadonlyMap<string, Constant>;

/** From the loosest to the tightest. */
const LEVELS: ReadonlyMap<string, (a: number, b: number) => number>[] = [
  new Map([
    ["<<", (a, b) => a * 2 ** b],
    [">>", (a, b) => Math.floor(a / 2 ** b)],
  ]),
  new Map([
    ["+", (a, b) => a + b],
    ["-", (a, b) => a - b],
  ]),
  new Map([
    ["*", (a, b) => a * b],
    ["/", (a, b) => Math.trunc(a / b)],
    ["%", (a, b) => a % b],
  ]),
  new Map([["**", Math.pow]]),
];
const BITS_PER_DIGIT: Record<string, number> = { b: 1, o: 3, h: 4 };
export const UNSIZED_WIDTH = 32;
/** Spelling out a bit costs this much of making a node. */
const DIGIT_COST = 1 / 4;
export const MAX_WIDTH = 1 << 20;

export function atNumber({ token }: Tokens): boolean {
  return /^(?:\d|'.)/.test(token);
}

/** A number's bits, most significant first, each "0", "1" or "z"; an x drives nothing either. */
export function readNumberBits(tokens: Tokens): string {
  const parts = /^(?:(\d*)'s?([bodh]))?([\da-fxz?]+)$/.exec(tokens.token.toLowerCase().replace(/[\s_]/g, ""));
  const [, size, base = "d", digits] = parts ?? [];
  const width = size ? Number(size) : UNSIZED_WIDTH;
  const each = BITS_PER_DIGIT[base];
  const legal = { b: /^[01xz?]+$/, o: /^[0-7xz?]+$/, d: /^(?:\d{1,1000}|[xz?])$/, h: /./ }[base];
  if (!parts || !legal?.test(digits) || width < 1 || width > MAX_WIDTH) throw tokens.unexpected("a whole number");
  tokens.spend(width * DIGIT_COST);
  tokens.next();
  const expand = (digit: string): string =>
    /[xz?]/.test(digit) ? "z".repeat(each ?? 1) : parseInt(digit, 16).toString(2).padStart(each, "0");
  const bits = base === "d" && /\d/.test(digits) ? BigInt(digits).toString(2) : digits.replace(/./g, expand);
  return bits.padStart(width, bits[0] === "z" ? "z" : "0").slice(-width);
}

function readOperand(tokens: Tokens, constants: Constants): number {
  if (/^\d+$/.test(tokens.token)) return Number(tokens.next());
  if (atNumber(tokens)) {
    const signed = /'s/i.test(tokens.token);
    const bits = readNumberBits(tokens);
    return Number(`0b${bits}`) - (signed && bits[0] === "1" ? 2 ** bits.length : 0);
  }
  if (tokens.take("-")) return -tokens.nested(() => readOperand(tokens, constants));
  if (tokens.take("(")) {
    const value = tokens.nested(() => readConstant(tokens, constants));
    tokens.expect(")");
    return value;
  }
  if (tokens.take("$clog2")) return Math.ceil(Math.log2(tokens.nested(() => readOperand(tokens, constants)) || 1));
  const value = constants.get(tokens.meant(tokens.token))?.value ?? NaN;
  if (Number.isNaN(value)) throw tokens.unexpected("a whole number");
  tokens.next();
  return value;
}

export function readConstant(tokens: Tokens, constants: Constants, level = 0): number {
  if (level === LEVELS.length) return readOperand(tokens, constants);
  const { start } = tokens;
  let value = readConstant(tokens, constants, level + 1);
  for (let apply; (apply = LEVELS[level].get(tokens.token));) {
    tokens.next();
    value = apply(value, readConstant(tokens, constants, level + 1));
  }
  if (!Number.isSafeInteger(value)) throw tokens.refusal("this is no whole number below 2^53", start);
  return value;
}

/** A token of a value that is a whole number, given that each name in it is. */
const INTEGER_TOKEN = /^(?:[\d_]+|[\d_\s]*'\w\w?\s*[\da-f_]+|[-+*/%()]|\*\*|<<|>>|\$clog2)$/i;
/** A wider number may not be exact in a double. */
const WIDEST_EXACT = 53;

/** The value of a parameter or an override. */
export function readParameterValue(tokens: Tokens, constants: Constants): Constant {
  const { start } = tokens;
  const words = tokens.valueWords();
  const sizeOf = (word: string): number =>
    constants.get(tokens.meant(word))?.width ?? Number(/^(\d+)\s*'/.exec(word)?.[1] ?? UNSIZED_WIDTH);
  const isInteger = (word: string): boolean =>
    (INTEGER_TOKEN.test(word) && sizeOf(word) <= WIDEST_EXACT) ||
    !Number.isNaN(constants.get(tokens.meant(word))?.value ?? NaN);
  if (words.length > 0 && !words.every(isInteger)) return { value: NaN, width: UNSIZED_WIDTH };
  tokens.rewind(start);
  const operands = words.filter((word) => /^[\w'\\]/.test(word));
  return {
    value: readConstant(tokens, constants),
    width: operands.reduce((widest, word) => Math.max(widest, sizeOf(word)), 1),
  };
}
