import type { Bdd } from "../bdd/bdd.ts";
import type { Netlist } from "../netlist/netlist.ts";
import { either, type Rails, scalarRails } from "../ste/rails.ts";
import { SymbolicNetwork } from "../ste/symbolic-network.ts";
import type { Engine } from "./engine.ts";
import { HIGH, LOW, X } from "./values.ts";

const SCALARS = [LOW, HIGH, X].map(scalarRails);

/**
 * MOSSYM (Bryant, Symbolic Verification of MOS Circuits) as an Engine. It is set with codes: 0, 1 and 2 are the usual
 * values, and each larger one stands for a function of the variables. Equal functions have equal codes.
 */
export class SymbolicEngine implements Engine {
  private network: SymbolicNetwork;
  private readonly functions: Rails[] = [];
  private readonly codes = new Map<string, number>();

  constructor(
    netlist: Netlist,
    readonly bdd: Bdd,
  ) {
    this.network = new SymbolicNetwork(netlist, bdd);
    for (const rails of SCALARS) this.codeOf(rails);
  }

  /** Returns to power-up. Codes keep their meanings. */
  reset(): this {
    this.network = new SymbolicNetwork(this.network.netlist, this.bdd);
    return this;
  }

  codeOf(rails: Rails): number {
    const key = `${rails.high} ${rails.low}`;
    if (!this.codes.has(key)) this.codes.set(key, this.functions.push(rails) - 1);
    return this.codes.get(key) as number;
  }

  railsOf(code: number): Rails {
    return this.functions[code];
  }

  code(node: number): number {
    return this.codeOf(this.network.railsOf(node));
  }

  /** The code of the value that is X wherever these two differ. */
  either(a: number, b: number): number {
    return this.codeOf(either(this.bdd, this.functions[a], this.functions[b]));
  }

  /** X unless the node has one value under every assignment. */
  value(node: number): number {
    const rails = this.network.railsOf(node);
    const scalar = SCALARS.findIndex(({ high, low }) => high === rails.high && low === rails.low);
    return scalar < 0 ? X : scalar;
  }

  set(node: number, code: number): void {
    this.network.set(node, this.functions[code]);
  }

  force(node: number, code: number): void {
    this.network.force(node, this.functions[code]);
  }

  release(node: number): void {
    this.network.release(node);
  }

  step(): boolean {
    return this.network.step();
  }

  settle(limit: number): boolean {
    for (let steps = 0; steps <= limit; steps++) if (!this.step()) return true;
    return false;
  }

  changed(): number[] {
    return this.network.changed();
  }
}
