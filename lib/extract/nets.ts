import { UnionFind } from "../collections/union-find.ts";
import type { FlatLayout } from "../layout/flatten.ts";
import type { Boxes } from "../layout/layout.ts";
import { Region } from "./region.ts";
import { combine } from "./scanline.ts";
import type { LayerRule, Technology } from "./technology.ts";

/** The conductors of a flat layout, with their pieces joined into nets. A net is known by its first piece. */
export class Nets {
  readonly conductors = new Map<string, Region>();
  readonly pieces: UnionFind;
  private readonly layers = new Map<string, Boxes>();

  constructor(flat: FlatLayout, technology: Technology) {
    for (const [name, aliases] of Object.entries(technology.layers)) {
      this.layers.set(
        name,
        aliases.flatMap((alias) => flat.layers.get(alias) ?? []),
      );
    }
    for (const [name, rule] of Object.entries(technology.derived ?? {})) this.layers.set(name, this.area(rule));

    let pieceCount = 0;
    const numbered = (rule: LayerRule): Region => {
      const region = new Region(this.area(rule), pieceCount);
      pieceCount += region.count;
      return region;
    };
    for (const [name, rule] of Object.entries(technology.conductors)) this.conductors.set(name, numbered(rule));
    const cuts = technology.cuts.map((rule) => ({ region: numbered(rule), joins: rule.joins }));

    const pieces = (this.pieces = new UnionFind(pieceCount));
    for (const region of [...this.conductors.values(), ...cuts.map((cut) => cut.region)]) joinAbutting(region, pieces);
    for (const { region, joins } of cuts) {
      region.forEach((box, cut) => {
        for (const name of joins)
          for (const { piece } of this.conductor(name).overlapping(box)) pieces.join(cut, piece);
      });
    }
  }

  conductor(name: string): Region {
    return this.conductors.get(name) as Region;
  }

  area({ on, without = [] }: LayerRule): Boxes {
    const boxesOf = (name: string): Boxes => this.layers.get(name) ?? [];
    return combine(on.map(boxesOf), without.map(boxesOf));
  }
}

export function joinAbutting(region: Region, pieces: UnionFind): void {
  region.forEach((box, one) => {
    for (const { piece } of region.abutting(box)) pieces.join(one, piece);
  });
}
