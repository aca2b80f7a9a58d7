import type { Finding } from "../../../lib/diagnostics/finding.ts";
import type { Netlist } from "../../../lib/netlist/netlist.ts";
import type { BlockModule, Driver } from "../../../lib/sim/extensions.ts";
import type { RunObserver } from "../../../lib/sim/observer.ts";
import type { Source } from "../../source.ts";

/** Values that a script asked to see. */
export interface Sample {
  readonly cycle: number;
  readonly phase: number;
  readonly step: number;
  readonly values: readonly (readonly [name: string, value: string])[];
}

export interface TextFile {
  write(text: string): void;
  commit(): void;
  discard(): void;
}

/** Users' code, and how to place an error that it throws. */
export interface Extension<Code> {
  readonly code: Code;
  blame(error: unknown): Error;
}

/** How a simulator's session reaches the world. `near` is the file that names what is sought. */
export interface SimulatorHost {
  readonly observers: readonly RunObserver[];
  print(line: string): void;
  /** If the host has it, values come here and not to `print`, and commands are not echoed. */
  record?(sample: Sample): void;
  report(finding: Finding): void;
  /** A file in the working folder, or else beside `near`. */
  find(path: string, near: string): Source | undefined;
  create(path: string): TextFile;
  /** The network of a session that needs one before any `read`, and its file's name. */
  defaultNetwork(): Promise<{ netlist: Netlist; file: string } | undefined>;
  readNetwork(source: Source): Promise<Netlist>;
  writeNetwork(netlist: Netlist, path: string): Promise<void>;
  loadBlock(module: string): Promise<Extension<BlockModule> | undefined>;
  loadDriver(module: string, near: string): Promise<Extension<Driver> | undefined>;
  cpuMilliseconds(): number;
}
