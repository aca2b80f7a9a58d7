// Expressions over nets. Selections and concatenations are wiring; bitwise operators become gates.
import { NONE } from "../../lib/netlist/netlist.ts";
import { atNumber, type Constants, MAX_WIDTH, readConstant, readNumberBits } from "./constants.ts";
import type { Nets } from "./nets.ts";
import type { Primitives } from "./primitives.ts";
import { BIT_COST, type Tokens } from "./tokens.ts";

/** Bits, most significant first. A bit is a node, ZERO, ONE, or NONE for z. */
export type Signal = readonly number[];
const ZERO = -2;
const ONE = -3;
const CONSTANT_BITS: Record<string, number> = { 0: ZERO, 1: ONE, z: NONE };

/** An expression's own width, and its bits at a width of at least that: Verilog widens operands before it operates. */
export interface Expression {
  readonly width: number;
  /** Whether every operand is signed. Only then, as `at` is told, does widening repeat the first bit. */
  readonly signed: boolean;
  at(width: number, signed: boolean): Signal;
}

/** From the loosest to the tightest; the first two take each operand as one truth value. */
const LEVELS: Record<string, string>[] = [
  { "||": "or" },
  { "&&": "and" },
  { "|": "or" },
  { "^": "xor", "~^": "xnor", "^~": "xnor" },
  { "&": "and" },
];
const LOGICAL_LEVELS = 2;
const CLOSERS = new Set([",", ")", ";", "}", "=", ":"]);

const REDUCTIONS = [...LEVELS.slice(LOGICAL_LEVELS), { "~&": "nand", "~|": "nor" }];
const constantBits = (digits: string): Signal => Array.from(digits, (digit) => CONSTANT_BITS[digit]);

function wiring(bits: Signal, signed = false): Expression {
  return {
    width: bits.length,
    signed,
    at: (width, repeats) =>
      width === bits.length ? bits : new Array<number>(width - bits.length).fill(repeats ? bits[0] : ZERO).concat(bits),
  };
}

/** Exactly `width` bits, as an assignment takes them. */
export function fitted(expression: Expression, width: number): Signal {
  const bits = expression.at(Math.max(width, expression.width), expression.signed);
  return bits.slice(bits.length - width);
}

export function ownBits(expression: Expression): Signal {
  return expression.at(expression.width, expression.signed);
}

export class SignalReader {
  constructor(
    private readonly tokens: Tokens,
    private readonly nets: Nets,
    private readonly primitives: Primitives,
    private readonly constants: Constants,
  ) {}

  /** The node for a bit: a supply for a constant, and a new, undriven one for z. */
  nodeOf(bit: number): number {
    return bit >= 0 ? bit : bit === NONE ? this.nets.fresh() : this.nets.rail(bit === ONE ? "vdd" : "gnd");
  }

  read(): Expression {
    const { tokens } = this;
    const first = this.operand();
    if (CLOSERS.has(tokens.token)) return first;
    const condition = this.binary(0, first);
    if (/^(?:[-+*/%<>]|<<|>>|\*\*|[=!]==?)$/.test(tokens.token)) {
      throw tokens.refusal(`the operator ${tokens.token} is not structural; synthesise the design first`);
    }
    return tokens.take("?") ? tokens.nested(() => this.choice(this.truth(condition))) : condition;
  }

  private choice(select: number): Expression {
    const chosen = this.read();
    this.tokens.expect(":");
    const otherwise = this.read();
    const bitFor = (one: number, zero: number): number => {
      if (zero === NONE) return one === NONE ? NONE : this.gate("bufif1", one, select);
      if (one === NONE) return this.gate("bufif0", zero, select);
      return this.gate("nand", this.gate("nand", one, select), this.gate("nand", zero, this.gate("not", select)));
    };
    return this.bitwise([chosen, otherwise], ([one, zero]) => bitFor(one, zero));
  }

  private binary(level: number, first?: Expression): Expression {
    if (level === LEVELS.length) return first ?? this.operand();
    const operands = [this.binary(level + 1, first)];
    const kinds: string[] = [];
    while (Object.hasOwn(LEVELS[level], this.tokens.token)) {
      kinds.push(LEVELS[level][this.tokens.next()]);
      operands.push(this.binary(level + 1));
    }
    if (kinds.length === 0) return operands[0];
    const combine = (bits: Signal): number =>
      bits.reduce((left, right, index) => this.gate(kinds[index - 1], left, right));
    if (level < LOGICAL_LEVELS) return wiring([combine(operands.map((operand) => this.truth(operand)))]);
    return this.bitwise(operands, combine);
  }

  private bitwise(operands: readonly Expression[], combine: (bits: Signal) => number): Expression {
    return {
      width: operands.reduce((widest, operand) => Math.max(widest, operand.width), 0),
      signed: operands.every((operand) => operand.signed),
      at: (width, signed) => {
        this.tokens.spend(width * operands.length * BIT_COST);
        const signals = operands.map((operand) => operand.at(width, signed));
        return signals[0].map((_, bit) => combine(signals.map((signal) => signal[bit])));
      },
    };
  }

  private operand(): Expression {
    const { tokens } = this;
    if (tokens.atName()) return this.selection();
    if (atNumber(tokens)) {
      const signed = /^[\d_]+$|'s/i.test(tokens.token);
      return wiring(constantBits(readNumberBits(tokens)), signed);
    }
    return tokens.nested(() => {
      if (tokens.take("{")) return wiring(this.concatenation());
      if (tokens.take("~")) return this.bitwise([this.operand()], ([bit]) => this.gate("not", bit));
      if (tokens.take("!")) return wiring([this.gate("not", this.truth(this.operand()))]);
      const reduction = REDUCTIONS.find((level) => Object.hasOwn(level, tokens.token));
      if (reduction) return wiring([this.reduced(reduction[tokens.next()], ownBits(this.operand()))]);
      if (!tokens.take("(")) throw tokens.unexpected("a net");
      const inner = this.read();
      tokens.expect(")");
      return inner;
    });
  }

  private concatenation(): Signal {
    const { tokens } = this;
    const bits: number[] = [];
    const append = (signal: Signal): void => {
      if (bits.length + signal.length > MAX_WIDTH) throw tokens.refusal(`this is wider than ${MAX_WIDTH} bits`);
      tokens.spend(signal.length * BIT_COST);
      for (const bit of signal) bits.push(bit);
    };
    // A repeat count is told from a first member only by the "{" after it.
    if (/^[^,{}]*[^,{}~!&|^?:\s]\s*\{/.test(tokens.file.text.slice(tokens.start, tokens.start + 80))) {
      const times = readConstant(tokens, this.constants);
      const repeated = ownBits(this.operand());
      for (let time = 0; time < times && repeated.length > 0; time++) append(repeated);
    } else tokens.list(() => append(ownBits(this.read())));
    tokens.expect("}");
    return bits;
  }

  private selection(): Expression {
    const { tokens, nets } = this;
    const { start } = tokens;
    const name = tokens.name();
    const constant = this.constants.get(name);
    if (constant) {
      const { value, width } = constant;
      if (Number.isNaN(value)) throw tokens.refusal(`the parameter ${name} is no whole number below 2^53`, start);
      tokens.spend(width * BIT_COST);
      return wiring(constantBits(BigInt.asUintN(width, BigInt(value)).toString(2).padStart(width, "0")), value < 0);
    }
    if (!tokens.take("[")) return wiring(nets.whole(name), nets.signed.has(name));

    const range = nets.ranges.get(name);
    if (!range) throw tokens.refusal(`${name} is not declared as a bus`, start);
    let ends = new Array<number>(2).fill(readConstant(tokens, this.constants));
    if (tokens.take(":")) ends[1] = readConstant(tokens, this.constants);
    else if (tokens.token === "+:" || tokens.token === "-:") {
      ends[1] += (tokens.next() === "+:" ? 1 : -1) * (readConstant(tokens, this.constants) - 1);
      ends = ends.sort((a, b) => (range[0] < range[1] ? a - b : b - a));
    }
    tokens.expect("]");
    const outside = ends.find((index) => index < Math.min(...range) || index > Math.max(...range));
    if (outside !== undefined) throw tokens.refusal(`${name}[${range.join(":")}] has no bit ${outside}`, start);
    if ((ends[0] - ends[1]) * (range[0] - range[1]) < 0)
      throw tokens.refusal(`${name}[${ends.join(":")}] runs the other way from ${name}[${range.join(":")}]`, start);
    return wiring(nets.part(name, [ends[0], ends[1]]));
  }

  private truth(expression: Expression): number {
    return this.reduced("or", ownBits(expression));
  }

  private reduced(kind: string, bits: Signal): number {
    if (bits.length === 0) throw this.tokens.refusal("this operand has no bits");
    if (bits.length === 1 && ["and", "or", "xor"].includes(kind)) return bits[0];
    return this.primitives.output(
      kind,
      bits.map((bit) => this.nodeOf(bit)),
    );
  }

  private gate(kind: string, ...inputs: number[]): number {
    return this.primitives.output(
      kind,
      inputs.map((bit) => this.nodeOf(bit)),
    );
  }
}
