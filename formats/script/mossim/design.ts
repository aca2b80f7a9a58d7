import type { Netlist } from "../../../lib/netlist/netlist.ts";
import type { BlockInstance } from "../../../lib/sim/blocks.ts";
import type { Network } from "../../../lib/sim/network.ts";
import type { RunObserver } from "../../../lib/sim/observer.ts";
import type { Settings } from "../../../lib/sim/settings.ts";
import { Simulation } from "../../../lib/sim/simulation.ts";
import { X } from "../../../lib/sim/values.ts";
import type { Word } from "../lines.ts";
import { digitsText } from "./radix.ts";
import { type Signal, Symbols } from "./symbols.ts";
import type { Variables } from "./variables.ts";

export const EVERY_PHASE = 0;

export interface Watch {
  /** Or EVERY_PHASE. */
  readonly phase: number;
  readonly subject: Signal | BlockInstance;
}

/** A `name:value` argument. */
export interface Setting {
  readonly word: Word;
  readonly signal: Signal;
  readonly values: readonly number[];
}

export interface Breakpoint extends Setting {
  readonly at: "step" | "phase" | "cycle";
  /** Whether the signal had the value when it was last looked at. */
  matched: boolean;
}

/** All that a session knows about one network; `read` replaces it. */
export class Design {
  readonly simulation: Simulation;
  readonly network: Network;
  readonly symbols: Symbols;
  watches: Watch[] = [];
  breakpoints: Breakpoint[] = [];
  futureVerifies: { readonly phase: number; readonly setting: Setting }[] = [];
  /** For each block, the file that declares it. */
  readonly blockFiles = new Map<BlockInstance, string>();
  variables?: Variables;

  constructor(
    readonly netlist: Netlist,
    settings: Settings,
    observers: readonly RunObserver[],
  ) {
    this.simulation = new Simulation(netlist, settings, observers);
    this.network = this.simulation.network;
    this.symbols = new Symbols(netlist);
  }

  /** The phase under way or last simulated; before the first, the last of a cycle. */
  get currentPhase(): number {
    return this.simulation.phase || this.simulation.phasesPerCycle;
  }

  findBlock(name: string): BlockInstance | undefined {
    if (this.network.blocks.length === 0) return undefined;
    const wanted = this.symbols.prefixes.expand(name).toLowerCase();
    return this.network.blocks.find(({ declaration }) => declaration.name.toLowerCase() === wanted);
  }

  /** A block may share its name with a node, which then comes first. */
  subject(word: Word): Signal | BlockInstance {
    return this.symbols.findSignal(word.text) ?? this.findBlock(word.text) ?? this.symbols.signal(word);
  }

  valuesOf({ nodes }: Signal): number[] {
    return nodes.map((node) => this.network.exactValue(node));
  }

  hasValues({ signal: { nodes }, values }: Setting): boolean {
    return nodes.every((node, bit) => this.network.exactValue(node) === values[bit]);
  }

  /** What the signal has now, or else these values, in its radix. */
  valueText(signal: Signal, values?: readonly number[]): string {
    if (this.variables) {
      const codes = values ?? this.valuesOf(signal);
      if (codes.some((code) => code > X)) return this.variables.formulaText(codes);
    }
    return digitsText(values ?? signal.nodes.map((node) => this.network.state(node)), signal.radix);
  }
}
