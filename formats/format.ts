import type { Progress } from "../lib/diagnostics/progress.ts";
import type { Layout } from "../lib/layout/layout.ts";
import type { Netlist } from "../lib/netlist/netlist.ts";
import type { Host, Source } from "./source.ts";

/** What the registry knows of a format without loading its code. */
export interface Format {
  readonly name: string;
  /** Lower case, without the dot. */
  readonly extensions: readonly string[];
  /** Whether a file that begins with `head` is in this format. Formats are asked in the registry's order. */
  recognises(head: string, bytes: Uint8Array): boolean;
}

export interface LayoutFormat extends Format {
  readonly holds: "layout";
  reader(): Promise<(source: Source, host: Host, progress?: Progress) => Layout>;
}

export interface NetlistReadOptions {
  /** The cell to take from a file that holds several. */
  readonly top?: string;
  /** Files that define the cells which the input uses, or the aliases of a .sim file. */
  readonly libraries?: readonly Source[];
  /** Entries of the SPICE model map, such as "my_nch_*=n". */
  readonly model?: readonly string[];
}

export interface NetlistWriteOptions {
  /** For a drawing: the nodes at its centre, and how many transistors away from them it reaches. */
  readonly around?: readonly string[];
  readonly depth?: number;
}

export interface OutputFormat extends Pick<Format, "name" | "extensions"> {
  /** A writer yields the file in pieces, and reports what the format cannot hold. */
  writer(): Promise<(netlist: Netlist, host: Host, options?: NetlistWriteOptions) => Iterable<string | Uint8Array>>;
}

export interface NetlistFormat extends Format, OutputFormat {
  readonly holds: "netlist";
  reader(): Promise<(source: Source, host: Host, options: NetlistReadOptions) => Netlist>;
}
