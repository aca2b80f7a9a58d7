import type { Netlist } from "../netlist/netlist.ts";
import type { Engine } from "./engine.ts";
import { FastEngine } from "./fast/fast-engine.ts";
import { PlainEngine } from "./plain-engine.ts";

/** The engine that simulations use by default. */
export function createEngine(netlist: Netlist): Engine {
  if (typeof WebAssembly === "undefined") return new PlainEngine(netlist);
  try {
    return new FastEngine(netlist);
  } catch (error) {
    // WebAssembly reserves gigabytes of address space, which `ulimit -v` may deny, and the kernel needs SIMD.
    if (error instanceof RangeError || error instanceof WebAssembly.CompileError) return new PlainEngine(netlist);
    throw error;
  }
}
