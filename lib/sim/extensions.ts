// What users write to extend the simulator: functional blocks and drivers (manual, appendices II and III).

/** A block's output that drives nothing, beside the values 0, 1 and 2 (X). */
export const FLOATING = 3;

/** One instance of a block, as the network or a script declares it. */
export interface BlockSetup {
  readonly name: string;
  /** The text in double quotes. */
  readonly argument: string;
  readonly inputCount: number;
  readonly outputCount: number;
  /** The text of a file, found in the working folder or beside the file that declares the block. */
  readFile(path: string): string;
}

export interface FunctionalBlock {
  /** Returns to the state of power-up. It is also called once at the start. */
  initialize?(): void;
  /**
   * Called at the start, and then whenever an input has changed. Values are 0, 1 and 2 (X); an output may also be
   * 3, which leaves its node to the circuit. `outputs` holds what the last call left in it.
   */
  evaluate(inputs: Uint8Array, outputs: Uint8Array): void;
  dumpState?(): string;
  loadState?(state: string): void;
  /** What `status`, `get` and `watch` print. It must change nothing. */
  status?(argument: string): string;
}

/** The default export of a block's module. */
export type BlockModule = (setup: BlockSetup) => FunctionalBlock;

export interface CommandOutcome {
  /** A verify failed, or the network did not settle. */
  readonly failed: boolean;
  /** A breakpoint stopped the run. */
  readonly broken: boolean;
}

/** What a driver may do. */
export interface Simulator {
  /** Runs a command as if it had been typed. Await each; one that is refused throws. */
  command(line: string, options?: { readonly echo?: boolean }): Promise<CommandOutcome>;
  /** The bits of a node, vector or constant as 0, 1 and X; "" if there is none of that name. */
  get(name: string): string;
  print(line: string): void;
}

/** The default export of a driver's module. `argument` is the rest of the `execute` command. */
export type Driver = (simulator: Simulator, argument: string) => void | Promise<void>;
