// The design and the faults of `fault` and `atpg`.
import { readFaultList } from "../../formats/faults/read.ts";
import { inputFormat } from "../../formats/registry.ts";
import type { Source } from "../../formats/source.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import { didYouMean } from "../../lib/diagnostics/wording.ts";
import type { Fault } from "../../lib/fault/fault.ts";
import { FAULT_MODELS } from "../../lib/fault/models.ts";
import type { TestAccess } from "../../lib/fault/stimulus.ts";
import { isInput, type Netlist } from "../../lib/netlist/netlist.ts";
import { nodesMatching } from "../../lib/netlist/patterns.ts";
import type { FlagValues } from "./command.ts";
import { isFile } from "./files.ts";
import type { Io } from "./io.ts";
import { readLayoutLibrary } from "./layout-input.ts";
import type { InputFlags } from "./netlist-io.ts";
import { readAssigned } from "./simulator-host.ts";

const BRIDGES = "bridge";
const MODEL_NAMES = [...FAULT_MODELS.keys(), BRIDGES];

export const FAULT_FLAGS = {
  faults: {
    type: "string",
    array: true,
    describe: `${MODEL_NAMES.join(", ")}, or a file that lists faults; by default, ${MODEL_NAMES[0]}`,
  },
  "bridge-distance": { type: "number", describe: "Wires this near, in micrometres, may be bridged" },
  init: { type: "string", array: true, describe: "Nodes that power up as 0 or 1 in a faulty circuit, not X" },
} as const;

export type FaultFlags = Partial<FlagValues<typeof FAULT_FLAGS>> & InputFlags;

export function requireWholeNumber(flag: string, value: number | undefined, least: number, most: number): void {
  if (value !== undefined && !(Number.isInteger(value) && value >= least && value <= most))
    throw new Refusal("usage", `--${flag} must be a whole number from ${least} to ${most}`);
}

/** The nodes that some names, vectors or globs stand for. */
export function nodesNamed(netlist: Netlist, flag: string, patterns: readonly string[]): number[] {
  const nodes = patterns.flatMap((pattern) => {
    const found = nodesMatching(netlist, pattern);
    if (found.length === 0)
      throw new Refusal("usage", `--${flag} ${pattern} matches no node${didYouMean(pattern, netlist.names)}`);
    return found;
  });
  return [...new Set(nodes)];
}

export class FaultInput {
  private source?: Source;

  constructor(
    private readonly path: string | undefined,
    private readonly flags: FaultFlags,
    private readonly io: Io,
  ) {
    const { faults = [], "bridge-distance": distance } = flags;
    for (const name of faults) {
      if (!MODEL_NAMES.includes(name) && !/[./]|^-$/.test(name) && !isFile(name))
        throw new Refusal("usage", `--faults takes ${MODEL_NAMES.join(", ")} or a file, not ${name}`);
    }
    if (distance !== undefined && !(faults.includes(BRIDGES) && distance > 0 && Number.isFinite(distance)))
      throw new Refusal("usage", `--bridge-distance must be positive, and goes with --faults ${BRIDGES}`);
  }

  netlist(): Promise<Netlist> {
    return readAssigned((this.source = this.io.read(this.path)), this.flags, this.io);
  }

  async faults({ netlist, observed }: TestAccess): Promise<Fault[]> {
    const lists: Fault[][] = [];
    for (const name of new Set(this.flags.faults ?? [MODEL_NAMES[0]])) {
      const model = FAULT_MODELS.get(name);
      if (name === BRIDGES) lists.push(await this.bridges(netlist));
      else lists.push(model ? model(netlist, observed) : readFaultList(this.io.read(name), netlist));
    }
    const faults = lists.flat();
    if (faults.length === 0) throw new Refusal("no-faults", "the list of faults is empty");
    return faults;
  }

  initialised({ netlist }: TestAccess): number[] {
    const { init = [] } = this.flags;
    const nodes = nodesNamed(netlist, "init", init).filter((node) => !isInput(netlist, node));
    if (init.length > 0 && nodes.length === 0) throw new Refusal("usage", "--init takes storage nodes, not inputs");
    return nodes;
  }

  private async bridges(netlist: Netlist): Promise<Fault[]> {
    const { source, flags, io } = this;
    const format = source && inputFormat(source, flags.from);
    if (!source || format?.holds !== "layout")
      throw new Refusal(
        "usage",
        `--faults ${BRIDGES} needs a layout; or list them from it with --list, and use that file`,
      );
    const { bridgeFaults } = await import("../../lib/fault/bridges.ts");
    const drawn = await (await readLayoutLibrary(source, format, flags, io)).extractGeometry();
    return bridgeFaults(netlist, drawn.netlist, drawn.layers, flags["bridge-distance"]);
  }
}
