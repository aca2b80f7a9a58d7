// Verilog's switches as transistors, and its gates as static CMOS.
import { D_TYPE, N_TYPE, P_TYPE } from "../../lib/netlist/netlist.ts";
import type { Rail } from "../../lib/netlist/supplies.ts";
import type { Nets } from "./nets.ts";

/** Verilog's drive strengths as transistor strengths; highz is no transistor at all. */
export const STRENGTHS: Record<string, number> = { highz: 0, weak: 1, pull: 2, strong: 3, supply: 4 };
/** How strongly a gate drives 0 and 1. */
export type Drive = Readonly<Record<Rail, number>>;
export const STRONG: Drive = { gnd: STRENGTHS.strong, vdd: STRENGTHS.strong };
export const PULL: Drive = { gnd: STRENGTHS.pull, vdd: STRENGTHS.pull };

/** The least and the most terminals of each primitive. */
export const TERMINALS = new Map<string, readonly [number, number]>(
  (
    [
      ["pullup pulldown", 1, 1],
      ["tran rtran", 2, 2],
      ["nmos pmos rnmos rpmos tranif0 tranif1 rtranif0 rtranif1 bufif0 bufif1 notif0 notif1", 3, 3],
      ["cmos rcmos", 4, 4],
      ["and or nand nor xor xnor buf not", 2, Infinity],
    ] as const
  ).flatMap(([names, least, most]) => names.split(" ").map((name) => [name, [least, most]] as const)),
);

export class Primitives {
  constructor(private readonly nets: Nets) {}

  add(kind: string, terminals: readonly number[], drive: Drive): void {
    const [out, data, control, complement] = terminals;
    const inputs = terminals.slice(1);
    const strength = kind[0] === "r" ? STRENGTHS.pull : STRENGTHS.strong;
    switch (kind.replace(/^r/, "")) {
      case "nmos":
      case "tranif1":
        return this.transistor(N_TYPE, control, data, out, strength);
      case "pmos":
      case "tranif0":
        return this.transistor(P_TYPE, control, data, out, strength);
      case "cmos":
        this.transistor(N_TYPE, control, data, out, strength);
        return this.transistor(P_TYPE, complement, data, out, strength);
      case "tran":
        return kind === "tran"
          ? void this.nets.cell.shorts.push([out, data])
          : this.transistor(D_TYPE, out, data, out, strength);
      case "pullup":
        return this.transistor(D_TYPE, out, this.nets.rail("vdd"), out, drive.vdd);
      case "pulldown":
        return this.transistor(D_TYPE, out, this.nets.rail("gnd"), out, drive.gnd);
      case "not":
      case "buf": {
        const input = terminals[terminals.length - 1];
        const driver = kind === "not" ? input : this.inverse(input);
        return terminals.slice(0, -1).forEach((output) => this.stage(output, [[driver]], undefined, drive));
      }
      case "nand":
        return this.stage(out, [inputs], undefined, drive);
      case "nor":
        return this.stage(
          out,
          inputs.map((input) => [input]),
          [inputs],
          drive,
        );
      case "and":
      case "or":
        return this.stage(out, [[this.output(`n${kind}`, inputs)]], undefined, drive);
      case "xor":
      case "xnor":
        return this.parity(kind === "xor", out, inputs, drive);
      default: {
        const input = kind.startsWith("not") ? data : this.inverse(data);
        const [on, off] = kind.endsWith("1") ? [control, this.inverse(control)] : [this.inverse(control), control];
        return this.stage(out, [[input, on]], [[input, off]], drive);
      }
    }
  }

  /** A new node that a gate drives. */
  output(kind: string, inputs: readonly number[]): number {
    const out = this.nets.fresh();
    this.add(kind, [out, ...inputs], STRONG);
    return out;
  }

  private inverse(input: number): number {
    return this.output("not", [input]);
  }

  private parity(odd: boolean, out: number, [last, ...others]: readonly number[], drive: Drive): void {
    if (others.length === 0) return this.add(odd ? "buf" : "not", [out, last], drive);
    const first = others.reduce((sum, input) => this.output("xor", [sum, input]));
    const [a, notA] = odd ? [first, this.inverse(first)] : [this.inverse(first), first];
    const notLast = this.inverse(last);
    this.stage(out, [[a, last], [notA, notLast]], [[a, notLast], [notA, last]], drive); // prettier-ignore
  }

  /**
   * Parallel chains of transistors, by their gates, to each supply. By default `up` is the dual of one chain `down`.
   */
  private stage(out: number, down: (readonly number[])[], up: (readonly number[])[] | undefined, drive: Drive): void {
    for (const gates of down) this.chain(N_TYPE, out, gates, "gnd", drive.gnd);
    for (const gates of up ?? down[0].map((gate) => [gate])) this.chain(P_TYPE, out, gates, "vdd", drive.vdd);
  }

  private chain(type: number, out: number, gates: readonly number[], rail: Rail, strength: number): void {
    if (strength === STRENGTHS.highz) return;
    gates.reduce((drain, gate, index) => {
      const source = index === gates.length - 1 ? this.nets.rail(rail) : this.nets.fresh();
      this.transistor(type, gate, source, drain, strength);
      return source;
    }, out);
  }

  private transistor(type: number, gate: number, source: number, drain: number, strength: number): void {
    const { cell, tokens } = this.nets;
    tokens.spend(1);
    const transistor = cell.addTransistor(type, gate, source, drain);
    cell.transistors.strength[transistor] = Math.max(strength, STRENGTHS.weak);
  }
}
