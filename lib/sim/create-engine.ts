import type { Netlist } from "../netlist/netlist.ts";
import type { Engine } from "./engine.ts";
import { FastEngine } from "./fast/fast-engine.ts";
import { PlainEngine } from "./plain-engine.ts";
import { ifWebAssemblyWorks } from "./webassembly.ts";

/** The engine that simulations use by default. */
export function createEngine(netlist: Netlist): Engine {
  return ifWebAssemblyWorks(() => new FastEngine(netlist)) ?? new PlainEngine(netlist);
}
