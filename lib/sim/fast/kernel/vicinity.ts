// Large subnetworks, which are solved a vicinity at a time.
//
// Invariant: a storage node is perturbed, or in the vicinity of one that is, or else at its steady state, with a
// standing that is true of its vicinity. The standing tells which transistors can switch without any effect.
import * as L from "../layout";
import { appendChange, appendIf, HIGH, LOW, region, transitionOf, WORD, X } from "./common";
import { solveEquations, targetOf } from "./equations";

// Standings. Shift one left by the value, 0 or 1, that all of the vicinity has.
const UNCERTAIN = 0;
/** Nothing drives the opposite value, so no transistor that opens can change it. */
const UNOPPOSED = 1;
/** It overrides a weaker driver. */
const OPPOSED = 4;
const ANY_UNOPPOSED = (UNOPPOSED << LOW) | (UNOPPOSED << HIGH);

/** Levels up to this are stored charge. */
const MAX_SIZE = 100;
const ALL = 0xff;

let perturbedEnd = 0;

function perturbIf(wanted: bool, end: i32, node: i32): i32 {
  const already = i32(load<u8>(node, L.NODE_PERTURBED));
  store<u8>(node, already | i32(wanted), L.NODE_PERTURBED);
  return appendIf(i32(wanted) > already, end, node);
}

export function perturbAll(): void {
  perturbedEnd = region(L.AT_PERTURBED);
  for (let node = region(L.AT_NODES); node < region(L.AT_NODES_END); node += L.NODE_BYTES)
    perturbedEnd = perturbIf(true, perturbedEnd, node);
}

export function isAnyPerturbed(): bool {
  return perturbedEnd !== region(L.AT_PERTURBED);
}

function setArc(arc: i32, flip: i32, unknown: bool): void {
  const word = load<i32>(arc, L.ARC_WORD);
  store<i32>(word, load<i32>(word) ^ (load<i32>(arc, L.ARC_BIT) & flip));
  store<u8>(arc, unknown, L.ARC_UNKNOWN);
}

/** Brings the arcs of the listed edges up to date with their keys, and perturbs the ends that may change. */
export function switchEdges(first: i32, last: i32): void {
  let end = perturbedEnd;
  for (let at = first; at < last; at += WORD) {
    const edge = load<i32>(at);
    const key = load<i32>(edge, L.UNIT_KEY);
    const on = (key & (L.ONE_UNKNOWN - 1)) !== 0;
    const unknown = i32(key !== 0) > i32(on);
    const state = i32(on) * HIGH + i32(unknown) * X;
    const old = load<i32>(edge, L.EDGE_STATE);
    store<i32>(edge, state, L.EDGE_STATE);

    const arc = load<i32>(edge, L.EDGE_ARC);
    const otherArc = load<i32>(edge, L.EDGE_OTHER_ARC);
    const flip = -i32((old === LOW) !== (state === LOW));
    setArc(arc, flip, unknown);
    setArc(otherArc, flip, unknown);

    // Joining like vicinities changes nothing, nor does cutting one that is unopposed.
    const one = load<i32>(arc, L.ARC_TARGET);
    const other = load<i32>(otherArc, L.ARC_TARGET);
    const oneStanding = i32(load<u8>(one, L.NODE_STANDING));
    const otherStanding = i32(load<u8>(other, L.NODE_STANDING));
    const harmless = i32(state === old) | (oneStanding & otherStanding & -i32(on));
    const cut = ANY_UNOPPOSED & -i32(key === 0);
    end = perturbIf((harmless | (oneStanding & cut) | i32(load<u8>(one, L.NODE_DRIVEN))) === 0, end, one);
    end = perturbIf((harmless | (otherStanding & cut) | i32(load<u8>(other, L.NODE_DRIVEN))) === 0, end, other);
  }
  perturbedEnd = end;
}

/** Gives the transition, or 0. */
function assign(node: i32, value: i32, standing: i32): i32 {
  const old = i32(load<u8>(node, L.NODE_VALUE));
  store<u8>(node, value, L.NODE_VALUE);
  store<u8>(node, standing, L.NODE_STANDING);
  return transitionOf(old, value) & -i32(old !== value);
}

/** Sets a node from outside. Gives the transition, or 0. */
export function imposeOnRecord(node: i32, value: i32, driven: i32): i32 {
  const mask = driven * ALL;
  if (i32(load<u8>(node, L.NODE_VALUE)) === value && i32(load<u8>(node, L.NODE_DRIVEN)) === mask) return 0;
  store<u8>(node, driven, L.NODE_CLOSED);
  store<u8>(node, mask, L.NODE_DRIVEN);
  store<u8>(node, value === LOW ? 0 : mask, L.NODE_DRIVES_HIGH);
  store<u8>(node, value === HIGH ? 0 : mask, L.NODE_DRIVES_LOW);
  perturbedEnd = perturbIf(!driven, perturbedEnd, node);
  let arcs = load<i32>(node, L.NODE_ARCS);
  for (let word = load<i32>(node, L.NODE_WORDS); word < load<i32>(node, L.NODE_WORDS_END); word += WORD) {
    for (let bits = load<i32>(word); bits !== 0; bits &= bits - 1)
      perturbedEnd = perturbIf(true, perturbedEnd, load<i32>(arcs + ctz(bits) * L.ARC_BYTES, L.ARC_TARGET));
    arcs += L.ARCS_PER_WORD * L.ARC_BYTES;
  }
  // A driven node is like any vicinity that has its value.
  return assign(node, value, driven && value !== X ? (UNOPPOSED | OPPOSED) << value : UNCERTAIN);
}

/** Gives the vicinities of the perturbed nodes their steady states. Appends the changes, and gives their new end. */
export function solvePerturbed(changes: i32): i32 {
  const solved = region(L.AT_SOLVED);
  const last = perturbedEnd;
  let end = solved;
  perturbedEnd = region(L.AT_PERTURBED);
  for (let next = perturbedEnd; next < last; next += WORD) {
    const origin = load<i32>(next);
    store<u8>(origin, 0, L.NODE_PERTURBED);
    if (load<u8>(origin, L.NODE_CLOSED)) continue;
    store<u8>(origin, 1, L.NODE_CLOSED);
    const first = end;
    end = appendIf(true, end, origin);

    // The search finds the strongest sources that may be 1 and 0, and the weakest link between storage nodes.
    let high = 0;
    let low = 0;
    let weakest = ALL;
    let unknown = 0;
    let at = first;
    do {
      const node = load<i32>(at);
      const value = i32(load<u8>(node, L.NODE_VALUE));
      const size = i32(load<u8>(node, L.NODE_SIZE));
      high = max(high, size & -i32(value !== LOW));
      low = max(low, size & -i32(value !== HIGH));
      let arcs = load<i32>(node, L.NODE_ARCS);
      let word = load<i32>(node, L.NODE_WORDS);
      do {
        for (let bits = load<i32>(word); bits !== 0; bits &= bits - 1) {
          const arc = arcs + ctz(bits) * L.ARC_BYTES;
          const other = load<i32>(arc, L.ARC_TARGET);
          const level = i32(load<u8>(arc, L.ARC_LEVEL));
          unknown |= load<u8>(arc, L.ARC_UNKNOWN);
          high = max(high, level & load<u8>(other, L.NODE_DRIVES_HIGH));
          low = max(low, level & load<u8>(other, L.NODE_DRIVES_LOW));
          weakest = min(weakest, level | load<u8>(other, L.NODE_DRIVEN));
          end = appendIf(!load<u8>(other, L.NODE_CLOSED), end, other);
          store<u8>(other, 1, L.NODE_CLOSED);
        }
        arcs += L.ARCS_PER_WORD * L.ARC_BYTES;
        word += WORD;
      } while (word < load<i32>(node, L.NODE_WORDS_END));
      at += WORD;
    } while (at < end);

    // The stronger source takes all of the vicinity if every link is stronger than its rival.
    const rival = min(high, low);
    const decided = (unknown | i32(high === low) | i32(weakest <= rival)) === 0;
    const winner = i32(high > low);
    const standing = decided ? (UNOPPOSED + (OPPOSED - UNOPPOSED) * i32(rival > MAX_SIZE)) << winner : UNCERTAIN;
    if (!decided) solveEquations(first, end);
    for (at = first; at < end; at += WORD) {
      const node = load<i32>(at);
      const transition = assign(node, decided ? winner : targetOf(node), standing);
      changes = appendChange(changes, load<i32>(node, L.NODE_PLACE), transition);
    }
  }
  for (let at = solved; at < end; at += WORD) store<u8>(load<i32>(at), 0, L.NODE_CLOSED);
  return changes;
}
