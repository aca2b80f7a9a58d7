import type { DrawnLayer } from "../model.ts";

/** As 0xRRGGBB. styles/base.css repeats the background and the values' colours. */
export const BACKGROUND = 0x0d1117;
/** By value. They differ in brightness too, for eyes that do not tell hues apart. */
export const VALUE_COLOURS = [0x3f7fe8, 0xffc247, 0xf0509b];
export const SEVERITY_COLOURS = { error: 0xff6b6b, warning: 0xffc247, note: 0x8fb4e8 };

const WELL = 0x8c96a8;
const CUT = 0xdfe6f0;
const CHANNEL = 0xffe14d;
/** Mead and Conway's red and green, and the brown that CMOS added. */
const CUSTOMARY: readonly (readonly [RegExp, number])[] = [
  [/poly/i, 0xf0524d],
  [/^p.?(diff|active)/i, 0xd9974a],
  [/diff|active/i, 0x3fbf6b],
  [/tap/i, 0x8fae6a],
];
/** From the lowest up. */
const METALS = [0x4f8cff, 0xb57bff, 0x2fd0d8, 0xff8ac9, 0xc3d94e, 0xffa45c, 0x9aa8ff];

export function layerColours(layers: readonly DrawnLayer[]): number[] {
  let metalCount = 0;
  return layers.map(({ name, kind }) => {
    if (kind !== "conductor") return { well: WELL, cut: CUT, channel: CHANNEL }[kind];
    return CUSTOMARY.find(([pattern]) => pattern.test(name))?.[1] ?? METALS[metalCount++ % METALS.length];
  });
}

export const OPAQUE = 256;

/** `weight` of OPAQUE parts `over`, and the rest `under`. Red and blue are mixed in one multiplication. */
export function mix(under: number, over: number, weight: number): number {
  const rest = OPAQUE - weight;
  const redAndBlue = (Math.imul(under & 0xff00ff, rest) + Math.imul(over & 0xff00ff, weight)) >>> 8;
  const green = (Math.imul(under & 0xff00, rest) + Math.imul(over & 0xff00, weight)) >>> 8;
  return (redAndBlue & 0xff00ff) | (green & 0xff00);
}

export const css = (colour: number): string => `#${colour.toString(16).padStart(6, "0")}`;
