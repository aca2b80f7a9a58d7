import type { Netlist } from "../netlist/netlist.ts";
import type { Engine } from "./engine.ts";
import { PlainEngine } from "./plain-engine.ts";

/** The engine that simulations use by default. */
export function createEngine(netlist: Netlist): Engine {
  return new PlainEngine(netlist);
}
