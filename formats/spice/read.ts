import type { Netlist } from "../../lib/netlist/netlist.ts";
import type { NetlistReadOptions } from "../format.ts";
import type { Host, Source } from "../source.ts";
import { SpiceLibrary } from "./library.ts";

export function readSpice(source: Source, host: Host, options: NetlistReadOptions = {}): Netlist {
  return new SpiceLibrary(source, host, options).flatten(options.top);
}
