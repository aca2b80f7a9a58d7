// Small subnetworks, whose next state is looked up.
import * as L from "../layout";
import { keyChange, region, transitionOf, WORD } from "./common";

/** The host's solver: the transitions for one index of a table. */
declare function solveEntry(variant: i32, index: i32): i32;

export const FILLED = 1 << 30;
const ABNORMAL = (1 << L.VARIANT_TABLE_SHIFT) - 1;
const SUPPLY_BITS = ABNORMAL & -(1 << L.VARIANT_SUPPLY_SHIFT);
const GOLDEN_RATIO = 0x61c88647;

function tableOf(variant: i32): i32 {
  if (variant & ABNORMAL) return region(L.AT_EMPTY_TABLE);
  return load<i32>(region(L.AT_TABLES) + (variant >>> L.VARIANT_TABLE_SHIFT) * WORD);
}

function indexOf(unit: i32): u32 {
  return u32(load<i32>(unit, L.UNIT_KEY) - tableOf(load<i32>(unit, L.SMALL_VARIANT))) / L.ENTRY_BYTES;
}

function fill(entry: i32, variant: i32, index: i32): void {
  const transitions = solveEntry(variant, index);
  let change = 0;
  for (let own = 0; own < L.MAX_OWN_NODES; own++) {
    const transition = (transitions >>> (own * L.TRANSITION_BITS)) & L.TRANSITION_MASK;
    change += keyChange((own << L.TRANSITION_BITS) | transition);
  }
  store<i32>(entry, change, L.ENTRY_KEY_CHANGE);
  store<i32>(entry, transitions | FILLED, L.ENTRY_TRANSITIONS);
}

/** The filled entry for a unit whose key points at an empty one. */
export function missingEntry(unit: i32): i32 {
  const variant = load<i32>(unit, L.SMALL_VARIANT);
  const index = i32(indexOf(unit));
  if ((variant & ABNORMAL) === 0) {
    const entry = load<i32>(unit, L.UNIT_KEY);
    fill(entry, variant, index);
    return entry;
  }
  const hash = ((variant * GOLDEN_RATIO + index) * GOLDEN_RATIO) >>> (32 - L.MEMO_BITS);
  const entry = L.MEMO + hash * L.MEMO_ENTRY_BYTES;
  if (load<i32>(entry, L.MEMO_VARIANT) !== variant || load<i32>(entry, L.MEMO_INDEX) !== index) {
    store<i32>(entry, variant, L.MEMO_VARIANT);
    store<i32>(entry, index, L.MEMO_INDEX);
    fill(entry, variant, index);
  }
  return entry;
}

export function ownValue(unit: i32, own: i32): i32 {
  return (indexOf(unit) / load<u32>(own * WORD, L.DIGIT_WEIGHTS)) % 3;
}

function setVariant(unit: i32, variant: i32): void {
  store<i32>(unit, tableOf(variant) + indexOf(unit) * L.ENTRY_BYTES, L.UNIT_KEY);
  store<i32>(unit, variant, L.SMALL_VARIANT);
}

export function setSupplyState(unit: i32, state: i32): void {
  setVariant(unit, (load<i32>(unit, L.SMALL_VARIANT) & ~SUPPLY_BITS) | (state << L.VARIANT_SUPPLY_SHIFT));
}

/** False if it was so already. */
export function setForced(unit: i32, own: i32, forced: i32): bool {
  const variant = load<i32>(unit, L.SMALL_VARIANT);
  if (((variant >>> own) & 1) === forced) return false;
  setVariant(unit, variant ^ (1 << own));
  return true;
}

/** Gives the transition, or 0. */
export function setOwnValue(unit: i32, own: i32, value: i32): i32 {
  const old = ownValue(unit, own);
  if (old === value) return 0;
  const transition = transitionOf(old, value);
  store<i32>(unit, load<i32>(unit, L.UNIT_KEY) + keyChange((own << L.TRANSITION_BITS) | transition), L.UNIT_KEY);
  return transition;
}
