import type { Netlist } from "../../lib/netlist/netlist.ts";
import type { Pin } from "../verilog/ports.ts";

/** The outside of an exported module. Its pins are in the order of the logic's inputs and outputs. */
export interface ModuleInterface {
  readonly netlist: Netlist;
  readonly name: string;
  readonly inputs: readonly Pin[];
  readonly outputs: readonly Pin[];
}

/** `stem`, lengthened until no pin's name begins with it. */
export function freshName({ inputs, outputs }: ModuleInterface, stem: string): string {
  const pins = [...inputs, ...outputs];
  while (pins.some(({ name }) => name.startsWith(stem))) stem += "_";
  return stem;
}

/** The name of each signal of plain logic, given those of the two constants and the inputs. */
export function signalNamer(module: ModuleInterface, known: readonly string[]): (signal: number) => string {
  const prefix = freshName(module, "n");
  return (signal) => known[signal] ?? `${prefix}${signal}`;
}
