// Nets that are one by their names and not by their wiring: the supplies, and those that the user joins.
import { UnionFind } from "../collections/union-find.ts";
import { type Place, Refusal } from "../diagnostics/finding.ts";
import { didYouMean } from "../diagnostics/wording.ts";
import { NONE } from "../netlist/netlist.ts";
import { type Rail, type SupplyNames, usualRail } from "../netlist/supplies.ts";
import type { PlacedLabel } from "./content.ts";
import type { Expansion, Occurrence } from "./expansion.ts";

export const RAILS: readonly Rail[] = ["vdd", "gnd"];

export interface TieOptions extends SupplyNames {
  /** Labels whose nets are to be one, though no wire joins them. */
  readonly join?: readonly string[];
}

/** One occurrence of a label. */
export interface Sighting {
  readonly label: PlacedLabel;
  readonly occurrence: Occurrence;
  readonly net: number;
  readonly depth: number;
}

export const nameOf = ({ occurrence, label }: Sighting): string => occurrence.prefix + label.name;

export class Ties {
  /** Over the top cell's nets. */
  readonly joined: UnionFind;
  /** By rail, the first label on each net that makes it that supply: the shallowest labels, and the global ones. */
  readonly supplies = { vdd: new Map<number, Sighting>(), gnd: new Map<number, Sighting>() };
  /** By rail, the first deeper label with a supply's name on each net. It need not be that supply. */
  readonly claims = { vdd: new Map<number, Sighting>(), gnd: new Map<number, Sighting>() };
  private readonly rails = new Map<string, Rail | undefined>();

  constructor(
    private readonly expansion: Expansion,
    technologySupplies: SupplyNames = {},
    { join = [], ...userSupplies }: TieOptions,
  ) {
    this.joined = new UnionFind(expansion.netCount);
    for (const names of [technologySupplies, userSupplies])
      for (const rail of RAILS) for (const name of names[rail] ?? []) this.rails.set(name, rail);
    this.findSupplies();
    for (const name of join) this.joinNamed(name);
  }

  railOf(text: string): Rail | undefined {
    const rail = this.rails.get(text);
    if (rail || this.rails.has(text)) return rail;
    this.rails.set(text, usualRail(text));
    return this.rails.get(text);
  }

  /** One of a supply's nets, or NONE. */
  netOf(rail: Rail): number {
    const [net = NONE] = this.supplies[rail].keys();
    return net;
  }

  /** Where the labels of a supply lie on a net, at every depth. */
  labelsOn(net: number, rail: Rail): (Place & { label: PlacedLabel })[] {
    const places: (Place & { label: PlacedLabel })[] = [];
    const { expansion } = this;
    for (const occurrence of expansion.occurrences)
      for (const { placed: label, net: ownNet } of occurrence.circuit.labels)
        if (expansion.net(occurrence, ownNet) === net && this.railOf(label.label.text) === rail)
          places.push({ ...expansion.place(occurrence, label), label });
    return places;
  }

  private findSupplies(): void {
    const shallowest = { vdd: Infinity, gnd: Infinity };
    this.expansion.forEachLabel((label, net, occurrence, depth) => {
      const { text } = label.label;
      const rail = this.railOf(text);
      if (!rail) return;
      shallowest[rail] = Math.min(shallowest[rail], depth);
      const sightings = (depth === shallowest[rail] || text.endsWith("!") ? this.supplies : this.claims)[rail];
      if (!sightings.has(net)) sightings.set(net, { label, occurrence, net, depth });
    });
    for (const rail of RAILS) for (const net of this.supplies[rail].keys()) this.joined.join(this.netOf(rail), net);
  }

  /** Only the shallowest labels with that text count: a cell below may use it for something else. */
  private joinNamed(name: string): void {
    let first: { net: number; depth: number } | undefined;
    const texts = new Set<string>();
    const isPath = name.includes("/");
    this.expansion.forEachLabel((label, net, occurrence, depth) => {
      texts.add(label.label.text);
      if (label.label.text !== name && !(isPath && occurrence.prefix + label.name === name)) return;
      first ??= { net, depth };
      if (depth === first.depth) this.joined.join(first.net, net);
    });
    if (!first) throw new Refusal("unknown-node", `--join ${name}: there is no such label${didYouMean(name, texts)}`);
  }
}
