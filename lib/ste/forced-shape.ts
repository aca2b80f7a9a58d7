import { memoized } from "../collections/memo.ts";
import { FIRST_OWN_SLOT, type Shape } from "../netlist/shapes.ts";

export interface ForcedShape {
  readonly shape: Shape;
  /** By slot of the new shape, the slot of the old. */
  readonly origins: readonly number[];
}

const variantsOf = memoized<Shape, Map<string, ForcedShape>>(() => new Map());

function derive(shape: Shape, forced: readonly number[]): ForcedShape {
  const isForced = new Set(forced);
  const slots = Array.from({ length: shape.slotCount }, (_, slot) => slot);
  const origins = [...slots.filter((slot) => !isForced.has(slot)), ...forced];
  origins.forEach((origin, slot) => (slots[origin] = slot));
  const sizes = shape.sizes.filter((_, own) => !isForced.has(FIRST_OWN_SLOT + own));
  const isOwn = (old: number): boolean => old >= FIRST_OWN_SLOT && slots[old] < FIRST_OWN_SLOT + sizes.length;
  const kept = [...shape.type.keys()].filter((t) => isOwn(shape.source[t]) || isOwn(shape.drain[t]));
  return {
    origins,
    shape: {
      ...shape,
      sizes,
      type: Uint8Array.from(kept, (t) => shape.type[t]),
      strength: Uint8Array.from(kept, (t) => shape.strength[t]),
      gate: Int32Array.from(kept, (t) => slots[shape.gate[t]]),
      source: Int32Array.from(kept, (t) => Math.min(slots[shape.source[t]], slots[shape.drain[t]])),
      drain: Int32Array.from(kept, (t) => Math.max(slots[shape.source[t]], slots[shape.drain[t]])),
    },
  };
}

/** The shape in which some own slots, in rising order, have become inputs. */
export function forcedShape(shape: Shape, forced: readonly number[]): ForcedShape {
  const variants = variantsOf(shape);
  const key = forced.join();
  if (!variants.has(key)) variants.set(key, derive(shape, forced));
  return variants.get(key) as ForcedShape;
}
