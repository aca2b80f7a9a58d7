// The network that an NDL program is building. As in the manual, it is implicit: every primitive adds to the open one.
import { Refusal } from "../diagnostics/finding.ts";
import { NetlistBuilder } from "../netlist/builder.ts";
import { INPUT, MAX_RANK, type Netlist, NONE } from "../netlist/netlist.ts";
import { withSupplies } from "../netlist/supplies.ts";
import { Gnd, Node, Vdd } from "./node.ts";

/** Of nodes, and of transistors. It ends a runaway loop before memory does. */
const MAX_ELEMENTS = 16_000_000;

export interface NetworkOptions {
  readonly name?: string;
  /** False leaves strengths and sizes to the automatic assignment, which goes by widths and lengths. */
  readonly assigned?: boolean;
  /** Serves `include`. */
  readonly readNetwork?: (file: string) => Netlist;
  /** Serves `comment`. */
  readonly onComment?: (text: string) => void;
}

export function misuse(message: string): Refusal {
  return new Refusal("ndl", message);
}

/** A value as an error shows it. Programs run without a type check, so any value may turn up anywhere. */
export function shown(value: unknown): string {
  if (value instanceof Node) return `the node ${value.name}`;
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return "a function";
  return Array.isArray(value) ? "an array" : typeof value === "object" && value ? "an object" : String(value);
}

export function checkedName(name: string, what: string): string {
  if (typeof name === "string" && /^\S+$/.test(name)) return name;
  throw misuse(`${what} must be a word without blanks, not ${shown(name)}`);
}

export function checkedRank(rank: number, what: string): number {
  if (Number.isInteger(rank) && rank >= 1 && rank <= MAX_RANK) return rank;
  throw misuse(`${what} must be a whole number from 1 to ${MAX_RANK}, not ${shown(rank)}`);
}

export class Design {
  readonly builder = new NetlistBuilder();
  /** "" at the top, else it ends in "/". */
  prefix = "";
  /** The net being called, as a value of the `cell` column. */
  cell = NONE;
  private readonly taken = { node: new Set<string>(), vector: new Set<string>(), block: new Set<string>() };

  constructor(readonly options: NetworkOptions) {
    for (const supply of [Vdd, Gnd]) this.addNode(supply.name, INPUT, 1);
  }

  /** The name under the current prefix, which nothing else of its kind may have. */
  claim(kind: "node" | "vector" | "block", localName: string): string {
    const name = this.prefix + localName;
    const taken = this.taken[kind];
    if (taken.size < taken.add(name).size) return name;
    const advice = this.prefix === "" ? "" : '; tell the calls of a net apart with .as("instance")';
    throw misuse(`there is already a ${kind} named ${name}${advice}`);
  }

  addNode(localName: string, flags: number, size: number): Node {
    if (this.builder.nodeCount === MAX_ELEMENTS) throw misuse(`the network has more than ${MAX_ELEMENTS} nodes`);
    const name = this.claim("node", localName);
    const index = this.builder.addNode(name, flags);
    this.builder.nodes.size[index] = size;
    return new Node(name, index);
  }

  addTransistor(type: number, strength: number, gate: number, source: number, drain: number): number {
    const { builder } = this;
    if (builder.transistorCount === MAX_ELEMENTS) throw misuse(`the network has more than ${MAX_ELEMENTS} transistors`);
    const transistor = builder.addTransistor(type, gate, source, drain);
    builder.transistors.strength[transistor] = strength;
    builder.transistors.cell[transistor] = this.cell;
    return transistor;
  }

  indexOf(node: Node, what: string): number {
    if (!(node instanceof Node)) throw misuse(`${what} must be a node, not ${shown(node)}`);
    if (this.builder.primaryNames[node.index] !== node.name) throw misuse(`${node.name} belongs to another network`);
    return node.index;
  }

  indicesOf(nodes: readonly Node[], what: string): number[] {
    if (!Array.isArray(nodes)) throw misuse(`${what} must be an array of nodes, not ${shown(nodes)}`);
    return Array.from(nodes, (node) => this.indexOf(node, `each of ${what}`));
  }
}

let open: Design | undefined;

export function currentDesign(): Design {
  if (open) return open;
  throw misuse("no network is being built: describe it inside the function that the program exports as its default");
}

/** Runs a description, and returns the netlist that it made. */
export function network(describe: () => unknown, options: NetworkOptions = {}): Netlist {
  const outer = open;
  const design = (open = new Design(options));
  try {
    const result = describe();
    if (result instanceof Promise) {
      result.catch(() => undefined);
      throw misuse("a description cannot be async: await what it needs at the top of the file");
    }
  } finally {
    open = outer;
  }
  return withSupplies(design.builder.build({ name: options.name, assigned: options.assigned ?? true }));
}
