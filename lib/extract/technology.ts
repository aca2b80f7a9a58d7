// How masks make a circuit in one process. docs/technologies.md describes each field for those who write one.

/** The name by which taps, devices and labels refer to the wafer, which is one net. */
export const SUBSTRATE = "substrate";

/** The area that is on every layer of `on` and on none of `without`. */
export interface LayerRule {
  readonly on: readonly string[];
  readonly without?: readonly string[];
}

export interface Labelled {
  /** Layers of the file whose text names it, besides the mask that it is made from. */
  readonly labels?: readonly string[];
  /** Likewise, but their text comes first among a net's names. */
  readonly pins?: readonly string[];
}

export interface ConductorRule extends LayerRule, Labelled {
  /** Picofarads per square micrometre. */
  readonly capacitance?: number;
}

/** A cut joins the conductors that it overlaps. */
export interface CutRule extends LayerRule {
  readonly joins: readonly string[];
}

/** A tap joins its well, and the conductors with which it shares an edge. */
export interface TapRule {
  readonly tap: string;
  readonly well: string;
  readonly abuts?: readonly string[];
}

export interface DeviceRule extends LayerRule {
  readonly type: "n" | "p";
  /** The conductors of its gate, of its source and drain, and of its bulk. */
  readonly gate: string;
  readonly diffusion: string;
  readonly bulk?: string;
  /** A channel that overlaps this mask is a depletion transistor. */
  readonly depletion?: string;
  /** Of the gate, in picofarads per square micrometre. */
  readonly capacitance?: number;
  /** Of a conducting channel, in kilohms per square. */
  readonly resistance?: number;
  /** Those of a depletion transistor, where they differ. */
  readonly depletionCapacitance?: number;
  readonly depletionResistance?: number;
}

export interface Technology {
  readonly name: string;
  /** Each mask, with the names that files give it. */
  readonly layers: Readonly<Record<string, readonly string[]>>;
  /** Layers of the file that have no bearing on the circuit. */
  readonly ignore?: readonly string[];
  /** Layers that rules may use beside the masks. Each uses only masks and those before it. */
  readonly derived?: Readonly<Record<string, LayerRule>>;
  /** The uppermost first. */
  readonly conductors: Readonly<Record<string, ConductorRule>>;
  readonly substrate?: Labelled;
  readonly cuts: readonly CutRule[];
  readonly taps?: readonly TapRule[];
  readonly devices: readonly DeviceRule[];
  /** Labels that are supplies, besides the usual ones. */
  readonly supplies?: { readonly vdd?: readonly string[]; readonly gnd?: readonly string[] };
}

/** The masks that a layer depends on. The first holds all of it. */
export function masksOf(technology: Technology, { on, without = [] }: LayerRule): string[] {
  const derived = technology.derived ?? {};
  const masks = new Set<string>();
  const names = new Set<string>();
  const add = (name: string): void => {
    if (names.has(name)) return;
    names.add(name);
    if (Object.hasOwn(derived, name)) [...derived[name].on, ...(derived[name].without ?? [])].forEach(add);
    else masks.add(name);
  };
  [...on, ...without].forEach(add);
  return [...masks];
}

/** Tells which rules hold at a point that is on just these masks. */
export function rulesAt(technology: Technology, masks: readonly string[]): (rule: LayerRule) => boolean {
  const present = new Set(masks);
  const holds = ({ on, without = [] }: LayerRule): boolean =>
    on.every((name) => present.has(name)) && !without.some((name) => present.has(name));
  for (const [name, rule] of Object.entries(technology.derived ?? {})) if (holds(rule)) present.add(name);
  return holds;
}

/** One spelling for a file's layer: CIF's "L65D20" is GDSII's "65/20", and case does not matter. */
export function plainLayerName(name: string): string {
  return name.toUpperCase().replace(/^L(\d+)(?:D(\d+))?$/, (_, layer, datatype = "0") => `${layer}/${datatype}`);
}

/** Whether a technology's list has a file's layer. "49/*" stands for every datatype. */
export function listsLayer(list: readonly string[] | undefined, layer: string): boolean {
  const name = plainLayerName(layer);
  const anyDatatype = name.replace(/\/\d+$/, "/*");
  return list?.some((entry) => entry === anyDatatype || plainLayerName(entry) === name) ?? false;
}

/** The masks that a file's layer draws. */
export function masksDrawnBy(technology: Technology, layer: string): string[] {
  return Object.keys(technology.layers).filter((mask) => listsLayer(technology.layers[mask], layer));
}

export function knowsLayer(technology: Technology, layer: string): boolean {
  const labelled = [technology.substrate ?? {}, ...Object.values(technology.conductors)];
  return (
    masksDrawnBy(technology, layer).length > 0 ||
    listsLayer(technology.ignore, layer) ||
    labelled.some(({ labels, pins }) => listsLayer(labels, layer) || listsLayer(pins, layer))
  );
}
