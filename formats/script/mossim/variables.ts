// Boolean variables in scripts (Bryant, Symbolic Verification of MOS Circuits): their expressions and formulas.
import { Bdd, FALSE, not, TRUE } from "../../../lib/bdd/bdd.ts";
import { coverOf, supportOf } from "../../../lib/bdd/queries.ts";
import { Refusal } from "../../../lib/diagnostics/finding.ts";
import type { Netlist } from "../../../lib/netlist/netlist.ts";
import { SymbolicEngine } from "../../../lib/sim/symbolic-engine.ts";
import { HIGH, LOW, VALUE_LETTERS, X } from "../../../lib/sim/values.ts";
import { ExpressionEvaluator } from "../../../lib/ste/expression.ts";
import { definite } from "../../../lib/ste/rails.ts";
import type { Variable } from "../../../lib/ste/specification.ts";
import { ExpressionParser } from "../../ste/expressions.ts";
import { TokenStream } from "../../ste/tokens.ts";
import { refuseWord, type Word } from "../lines.ts";

const DECLARATION = /^([\p{L}_][\p{L}\d_$]*)(?:\[([1-9]\d*)\])?$/u;
const IDENTIFIER = /(?<![\p{L}\d_$'])[\p{L}_][\p{L}\d_$]*/gu;
const MOST_BITS = 2048;
/** A larger function is shown by the variables on which it depends. */
const MOST_LITERALS = 24;
const MOST_ARGUMENTS = 8;

export interface Counterexample {
  readonly assignment: string;
  readonly actual: number[];
  readonly expected: number[];
}

export class Variables {
  readonly engine: SymbolicEngine;
  private readonly bdd = new Bdd();
  private readonly byName = new Map<string, Variable>();
  /** By BDD variable. */
  private readonly bitNames: string[] = [];

  constructor(netlist: Netlist) {
    this.engine = new SymbolicEngine(netlist, this.bdd);
  }

  /** The bits of variables that are declared together are interleaved in the BDD order. */
  declare(words: readonly Word[]): void {
    const added = new Map<string, { name: string; bits: number[] }>();
    let total = this.bitNames.length;
    for (const word of words) {
      for (const text of word.text.split(",").filter((part) => part !== "")) {
        const [, name, width = "1"] = DECLARATION.exec(text) ?? [];
        if (!name || /^x+$/i.test(name)) throw refuseWord(word, `"${text}" cannot name a variable`);
        if (this.byName.has(name) || added.has(name)) throw refuseWord(word, `variable ${name} is already declared`);
        if ((total += Number(width)) > MOST_BITS)
          throw refuseWord(word, `variables can have at most ${MOST_BITS} bits in all`);
        added.set(name, { name, bits: Array<number>(Number(width)) });
      }
    }
    for (let bit = Math.max(...[...added.values()].map(({ bits }) => bits.length)) - 1; bit >= 0; bit--) {
      for (const { name, bits } of added.values()) {
        if (bit < bits.length) bits[bit] = this.bitNames.push(bits.length > 1 ? `${name}[${bit}]` : name) - 1;
      }
    }
    for (const [name, variable] of added) this.byName.set(name, variable);
  }

  /** The codes of an expression's bits, most significant first; undefined if the word mentions no variable. */
  evaluate(word: Word, width: number): number[] | undefined {
    if (!word.text.match(IDENTIFIER)?.some((name) => this.byName.has(name))) return undefined;
    try {
      const tokens = new TokenStream({ name: word.position.file, bytes: Buffer.from(word.text) });
      const expression = new ExpressionParser(tokens, this.byName).expression();
      if (tokens.peek().kind !== "end") throw tokens.unexpected("an operator");
      const bits = new ExpressionEvaluator(this.bdd).assigned(expression, width);
      return bits.map((bit) => this.engine.codeOf(definite(bit))).reverse();
    } catch (error) {
      throw error instanceof Refusal ? refuseWord(word, `in ${word.text}: ${error.message}`) : error;
    }
  }

  formulaText(codes: readonly number[]): string {
    const texts = codes.map((code) => {
      if (code <= X) return VALUE_LETTERS[code];
      const { high, low } = this.engine.railsOf(code);
      const unknown = this.bdd.and(high, low);
      if (unknown === FALSE) return this.functionText(high, TRUE);
      return `${this.functionText(unknown, TRUE)}?X:${this.functionText(high, not(unknown))}`;
    });
    return texts.length === 1 ? texts[0] : `{${texts.join(",")}}`;
  }

  /** An assignment under which two values differ, and both under it; undefined if neither depends on a variable. */
  counterexample(actual: readonly number[], expected: readonly number[]): Counterexample | undefined {
    const { bdd, engine } = this;
    if ([...actual, ...expected].every((code) => code <= X)) return undefined;
    const bit = actual.findLastIndex((code, index) => code !== expected[index]);
    const [a, b] = [engine.railsOf(actual[bit]), engine.railsOf(expected[bit])];
    const ones = bdd.witness(bdd.or(bdd.xor(a.high, b.high), bdd.xor(a.low, b.low)));
    const scalar = (code: number): number => {
      const { high, low } = engine.railsOf(code);
      return !bdd.evaluate(high, ones) ? LOW : bdd.evaluate(low, ones) ? X : HIGH;
    };
    const settings = [...this.byName.values()].map(
      ({ name, bits }) =>
        `${name}=${bits
          .map((each) => Number(ones.has(each)))
          .reverse()
          .join("")}`,
    );
    return { assignment: settings.join(" "), actual: actual.map(scalar), expected: expected.map(scalar) };
  }

  /** Parity has no small sum of products, so the variables that only invert the function are taken out first. */
  private functionText(f: number, care: number): string {
    const { bdd, bitNames } = this;
    const terms: string[] = [];
    let rest = f;
    for (const variable of care === TRUE ? supportOf(bdd, f) : []) {
      const [low, high] = [FALSE, TRUE].map((value) => bdd.compose(rest, new Map([[variable, value]])));
      if (low !== not(high)) continue;
      terms.push(bitNames[variable]);
      rest = low;
    }
    if (terms.length === 0) return this.sumText(rest, care);
    if (rest === FALSE || rest === TRUE) return (rest === TRUE ? "~" : "") + terms.join("^");
    const sum = this.sumText(rest, care);
    return [...terms, sum.includes("|") ? `(${sum})` : sum].join("^");
  }

  private sumText(f: number, care: number): string {
    const { bdd, bitNames } = this;
    const cubes = coverOf(bdd, f, MOST_LITERALS, care);
    if (cubes) {
      const product = (cube: ReadonlyMap<number, boolean>): string =>
        [...cube]
          .sort(([a], [b]) => a - b)
          .map(([variable, value]) => (value ? "" : "~") + bitNames[variable])
          .join("&") || "1";
      return cubes.map(product).sort().join("|") || "0";
    }
    const names = [...new Set(supportOf(bdd, f).map((variable) => bitNames[variable].replace(/\[\d+\]$/, "")))];
    return `f(${names.length > MOST_ARGUMENTS ? [...names.slice(0, MOST_ARGUMENTS), "..."] : names})`;
  }
}
