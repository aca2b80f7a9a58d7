import { StringTable } from "../../lib/collections/string-table.ts";
import { NetlistBuilder } from "../../lib/netlist/builder.ts";
import { withNodePairsJoined } from "../../lib/netlist/edit.ts";
import { type Netlist, NONE } from "../../lib/netlist/netlist.ts";
import type { Rail } from "../../lib/netlist/supplies.ts";
import type { Includes } from "../includes.ts";
import type { Scope } from "./scope.ts";

/** The flat netlist that the bodies of an NTK file add to, with the bookkeeping that keeps its names unique. */
export class Assembly {
  readonly builder = new NetlistBuilder();
  name = "";
  assigned = true;
  /** Statements run so far, the characters of the names made, and how deep in instances and includes. */
  statements = 0;
  nameText = 0;
  depth = 0;
  readonly unknownAttributes = new Set<string>();
  /** The nodes that a statement declares to be supplies. */
  readonly supplies: Record<Rail, number[]> = { vdd: [], gnd: [] };
  /** Full names declared below the main body; the main scope holds the rest. */
  private innerNames?: StringTable;
  private sharesBlank = false;

  constructor(
    readonly main: Scope,
    readonly includes: Includes,
  ) {}

  /** Many files have no places, resistances or capacitances. Until one comes, those columns are one array of NaN. */
  reserve(records: number): void {
    const { builder } = this;
    builder.reserve(records, records);
    const blank = builder.transistors.x;
    Object.assign(builder.transistors, { y: blank, resistance: blank });
    Object.assign(builder.nodes, { x: blank, y: blank, capacitance: blank });
    this.sharesBlank = true;
  }

  /** Call it before writing to one of those columns. */
  separateColumns(): void {
    if (!this.sharesBlank) return;
    this.sharesBlank = false;
    const { nodes, transistors, nodeCount, transistorCount } = this.builder;
    const blank = (room: number, used: number): Float64Array => new Float64Array(room).fill(NaN, 0, used);
    for (const key of ["x", "y", "capacitance"]) Object.assign(nodes, { [key]: blank(nodes.count, nodeCount) });
    for (const key of ["x", "y", "resistance"])
      Object.assign(transistors, { [key]: blank(transistors.count, transistorCount) });
  }

  /** Gives a node a name, as spelled in the file and as meant. False if another node has it. */
  addName(scope: Scope, node: number, spelled: string, meant: string): boolean {
    const { main, builder } = this;
    let owner = scope.byName.set(spelled, node);
    if (scope !== main) {
      this.innerNames ??= new StringTable(main);
      const full = scope.prefix + spelled;
      owner = Math.max(owner, this.innerNames.set(full, node), main.byName.get(full));
    } else if (this.innerNames) owner = Math.max(owner, this.innerNames.get(spelled));
    if (owner !== NONE && owner !== node) return false;

    const name = scope.prefix + meant;
    this.nameText += name.length;
    if (builder.primaryNames[node] === "") builder.primaryNames[node] = name;
    else if (owner === NONE || !this.namesOf(node).includes(name)) builder.addAlias(node, name);
    return true;
  }

  forgetName(scope: Scope, node: number, spelled: string, meant: string): void {
    scope.byName.set(spelled, NONE);
    this.innerNames?.set(scope.prefix + spelled, NONE);
    const forgotten = (scope.prefix + meant).toLowerCase();
    const [primary = "", ...aliases] = this.namesOf(node).filter((name) => name.toLowerCase() !== forgotten);
    this.builder.primaryNames[node] = primary;
    this.builder.aliases.set(node, aliases);
  }

  /** The netlist; a node without a name is given one after its number. */
  finish(): Netlist {
    const names = this.builder.primaryNames;
    for (let node = 0; node < names.length; node++) {
      if (names[node] !== "") continue;
      let name = `${node + 1}#`;
      while (this.main.byName.get(name) !== NONE || (this.innerNames?.get(name) ?? NONE) !== NONE) name += "#";
      names[node] = name;
    }
    const { vdd, gnd } = this.supplies;
    const netlist = this.builder.build({ name: this.name, assigned: this.assigned });
    const pairs = [vdd, gnd].flatMap((nodes) => nodes.slice(1).map((node) => [nodes[0], node] as const));
    return withNodePairsJoined({ ...netlist, vdd: vdd[0] ?? NONE, gnd: gnd[0] ?? NONE }, pairs);
  }

  /** Each counts as a statement, or a node with very many names would take quadratic time. */
  private namesOf(node: number): string[] {
    const aliases = this.builder.aliases.get(node) ?? [];
    this.statements += aliases.length;
    return [this.builder.primaryNames[node], ...aliases];
  }
}
