// A technology, compiled to numbered layers and the relations between them.
import { memoized } from "../collections/memo.ts";
import { ABUTTING, OVERLAPPING } from "../layout/convex.ts";
import { NONE } from "../netlist/netlist.ts";
import {
  type DeviceRule,
  type LayerRule,
  masksDrawnBy,
  masksOf,
  rulesAt,
  SUBSTRATE,
  type Technology,
} from "./technology.ts";

/** Stands for the substrate where a layer's number is expected. */
export const SUBSTRATE_LAYER = -2;

export interface PlanLayer {
  readonly name: string;
  readonly rule: LayerRule;
  /** Picofarads per square micrometre. */
  readonly capacitance: number;
  /** The mask whose shapes it takes as they are, or NONE if a derivation makes it. */
  readonly mask: number;
}

/** Holds between a shape on `from` and one on `to` that meet at least as closely as `contact`. */
export interface Relation {
  readonly from: number;
  readonly to: number;
  readonly contact: number;
}

/** The layers that are parts of one mask, `base`. Bit `i` of a piece of it says that it is under `covers[i]`. */
export interface Derivation {
  readonly base: number;
  readonly covers: readonly number[];
  layersOf(bits: number): readonly number[];
}

export interface DevicePlan {
  readonly rule: DeviceRule;
  readonly channel: number;
  readonly gate: number;
  readonly diffusion: number;
  /** These two may be NONE. */
  readonly bulk: number;
  readonly implant: number;
}

export class Plan {
  readonly masks: readonly string[];
  /** Conductors, then cuts, then the layers that carry no net. */
  readonly layers: PlanLayer[] = [];
  readonly conductorCount: number;
  readonly netLayerCount: number;
  readonly derivations: Derivation[] = [];
  readonly devices: readonly DevicePlan[];
  readonly substrateTaps: number[] = [];
  /** What connects nets. This list and `conflicts` have each relation both ways round. */
  readonly joins: Relation[] = [];
  /** The same, by `from`. */
  readonly joinsFrom: readonly (readonly Relation[])[];
  /** What shows that two cells, laid together, are not the sum of what each is alone. */
  readonly conflicts: Relation[] = [];
  /** By base mask, the other masks that bear on its parts. */
  private readonly covers = new Map<string, Set<string>>();
  private readonly maskLayers = new Map<string, number>();
  private readonly drawnMasks = new Map<string, number[]>();

  constructor(readonly technology: Technology) {
    const { conductors, cuts, taps = [], devices } = technology;
    this.masks = Object.keys(technology.layers);
    for (const [name, rule] of Object.entries(conductors)) this.addLayer(name, rule, rule.capacitance);
    this.conductorCount = this.layers.length;
    const conducting = Object.values(conductors).map(({ on }) => on[0]);
    for (const cut of cuts) {
      const layer = this.addLayer(cut.on.find((name) => !conducting.includes(name)) ?? cut.on[0], cut);
      for (const name of cut.joins) relate(this.joins, layer, this.conductor(name), OVERLAPPING);
    }
    this.netLayerCount = this.layers.length;
    for (let layer = 0; layer < this.netLayerCount; layer++) relate(this.joins, layer, layer, ABUTTING);
    for (const { tap, well, abuts = [] } of taps) {
      if (well === SUBSTRATE) this.substrateTaps.push(this.conductor(tap));
      else relate(this.joins, this.conductor(tap), this.conductor(well), OVERLAPPING);
      for (const name of abuts) relate(this.joins, this.conductor(tap), this.conductor(name), ABUTTING);
    }
    this.joinsFrom = this.layers.map((_, layer) => this.joins.filter(({ from }) => from === layer));
    this.devices = devices.map((rule) => this.addDevice(rule));
    for (const { channel, diffusion } of this.devices) {
      relate(this.conflicts, channel, channel, ABUTTING);
      relate(this.conflicts, channel, diffusion, ABUTTING);
    }
    for (const [base, covers] of this.covers) this.addDerivation(base, [...covers]);
  }

  isWell(layer: number): boolean {
    return this.devices.some(({ bulk }) => bulk === layer);
  }

  /** The masks that a layer of the file draws. */
  masksDrawnBy(layer: string): readonly number[] {
    let masks = this.drawnMasks.get(layer);
    if (!masks) {
      masks = masksDrawnBy(this.technology, layer).map((mask) => this.masks.indexOf(mask));
      this.drawnMasks.set(layer, masks);
    }
    return masks;
  }

  private conductor(name: string | undefined): number {
    return name === SUBSTRATE ? SUBSTRATE_LAYER : Object.keys(this.technology.conductors).indexOf(name as string);
  }

  private addLayer(name: string, rule: LayerRule, capacitance = 0): number {
    const [base, ...others] = masksOf(this.technology, rule);
    const isMask = others.length === 0 && rulesAt(this.technology, [base])(rule);
    if (!isMask) this.addCovers(base, others);
    return this.layers.push({ name, rule, capacitance, mask: isMask ? this.masks.indexOf(base) : NONE }) - 1;
  }

  private addCovers(base: string, masks: readonly string[]): void {
    const covers = new Set([...(this.covers.get(base) ?? []), ...masks]);
    covers.delete(base);
    this.covers.set(base, covers);
  }

  private maskLayer(mask: string): number {
    if (!this.maskLayers.has(mask)) this.maskLayers.set(mask, this.addLayer(mask, { on: [mask] }));
    return this.maskLayers.get(mask) as number;
  }

  private addDevice(rule: DeviceRule): DevicePlan {
    const channel = this.addLayer("channel", rule);
    const [gate, diffusion, bulk] = [rule.gate, rule.diffusion, rule.bulk].map((name) => this.conductor(name));
    const implant = rule.depletion === undefined ? NONE : this.maskLayer(rule.depletion);
    // These are looked up in the channel's own cell, so no other cell may bring them.
    for (const layer of [gate, bulk, implant].filter((layer) => layer >= 0))
      this.addCovers(masksOf(this.technology, rule)[0], masksOf(this.technology, this.layers[layer].rule));
    return { rule, channel, gate, diffusion, bulk, implant };
  }

  /**
   * A part of `base` is the same in the whole layout as in its own cell unless another cell lays one of `covers` where
   * this cell does not. So each cover gets a layer of the base that is bare of it, and the two conflict.
   */
  private addDerivation(base: string, covers: readonly string[]): void {
    const { technology } = this;
    for (const cover of covers) {
      const bare = this.addLayer(`${base} without ${cover}`, { on: [base], without: [cover] });
      relate(this.conflicts, bare, this.maskLayer(cover), OVERLAPPING);
    }
    const parts = this.layers.flatMap(({ rule, mask }, layer) =>
      mask === NONE && masksOf(technology, rule)[0] === base ? layer : [],
    );
    const known = new Map<number, number[]>();
    const layersOf = (bits: number): number[] => {
      let layers = known.get(bits);
      if (!layers) {
        const holds = rulesAt(technology, [base, ...covers.filter((_, bit) => bits & (1 << bit))]);
        known.set(bits, (layers = parts.filter((layer) => holds(this.layers[layer].rule))));
      }
      return layers;
    };
    const indexOf = (mask: string): number => this.masks.indexOf(mask);
    this.derivations.push({ base: indexOf(base), covers: covers.map(indexOf), layersOf });
  }
}

function relate(relations: Relation[], from: number, to: number, contact: number): void {
  relations.push({ from, to, contact });
  if (from !== to) relations.push({ from: to, to: from, contact });
}

export const planOf = memoized((technology: Technology) => new Plan(technology));
