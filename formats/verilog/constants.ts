// Integer expressions, as in ranges, indices and parameters.
import type { Tokens } from "./tokens.ts";

export type Constants = ReadonlyMap<string, number>;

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
];
const BITS_PER_DIGIT: Record<string, number> = { b: 1, o: 3, h: 4 };
const UNSIZED_WIDTH = 32;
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
  tokens.next();
  const expand = (digit: string): string =>
    /[xz?]/.test(digit) ? "z".repeat(each ?? 1) : parseInt(digit, 16).toString(2).padStart(each, "0");
  const bits = base === "d" && /\d/.test(digits) ? BigInt(digits).toString(2) : digits.replace(/./g, expand);
  return bits.padStart(width, bits[0] === "z" ? "z" : "0").slice(-width);
}

function readOperand(tokens: Tokens, constants: Constants): number {
  if (/^\d+$/.test(tokens.token)) return Number(tokens.next());
  if (atNumber(tokens)) return Number(`0b${readNumberBits(tokens)}`);
  if (tokens.take("-")) return -tokens.nested(() => readOperand(tokens, constants));
  if (tokens.take("(")) {
    const value = tokens.nested(() => readConstant(tokens, constants));
    tokens.expect(")");
    return value;
  }
  const value = constants.get(tokens.meant(tokens.token));
  if (value === undefined) throw tokens.unexpected("a constant");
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
