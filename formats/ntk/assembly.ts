import { NetlistBuilder } from "../../lib/netlist/builder.ts";
import type { Netlist } from "../../lib/netlist/netlist.ts";
import type { Scope } from "./scope.ts";

/** The flat netlist that the bodies of an NTK file add to, with the bookkeeping that keeps its names unique. */
export class Assembly {
  readonly builder = new NetlistBuilder();
  name = "";
  assigned = true;
  /** Files being read, outermost first. */
  readonly openFiles: string[] = [];
  /** Statements run so far, and how deep in instances and includes. */
  statements = 0;
  depth = 0;
  /** Full names declared below the main body, in lower case; the main scope holds the rest. */
  private readonly innerNames = new Map<string, number>();

  constructor(private readonly main: Scope) {}

  /** Gives a node a name, as spelled in the file and as meant. False if another node has it. */
  addName(scope: Scope, node: number, spelled: string, meant: string): boolean {
    const key = spelled.toLowerCase();
    const fullKey = scope === this.main ? key : scope.prefix.toLowerCase() + key;
    const owner = scope.byName.get(key) ?? this.innerNames.get(fullKey) ?? this.main.byName.get(fullKey);
    if (owner !== undefined && owner !== node) return false;
    scope.byName.set(key, node);
    if (scope !== this.main) this.innerNames.set(fullKey, node);

    const name = scope.prefix + meant;
    if (this.builder.primaryNames[node] === "") this.builder.primaryNames[node] = name;
    else if (owner === undefined || !this.namesOf(node).includes(name)) this.builder.addAlias(node, name);
    return true;
  }

  forgetName(scope: Scope, node: number, spelled: string, meant: string): void {
    scope.byName.delete(spelled.toLowerCase());
    this.innerNames.delete((scope.prefix + spelled).toLowerCase());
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
      while (this.main.byName.has(name) || this.innerNames.has(name)) name += "#";
      names[node] = name;
    }
    return this.builder.build({ name: this.name, assigned: this.assigned });
  }

  private namesOf(node: number): string[] {
    return [this.builder.primaryNames[node], ...(this.builder.aliases.get(node) ?? [])];
  }
}
