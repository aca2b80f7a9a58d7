// The steady-state equations of the thesis, section 6.9, for a vicinity of node records. The twin of ../../solver.ts.
import * as L from "../layout";
import { HIGH, LOW, region, WORD, X } from "./common";

const NO_VALUE = -1;

/** Raises one of a node's signals. Gives the new end of the pending stack. */
function offer(node: i32, signal: i32, level: i32, top: i32): i32 {
  if (level <= i32(load<u8>(node + signal)) || level < i32(load<u8>(node, L.NODE_R))) return top;
  store<u8>(node + signal, level);
  if (load<u8>(node, L.NODE_PENDING)) return top;
  store<u8>(node, 1, L.NODE_PENDING);
  store<i32>(top, node);
  return top + WORD;
}

/** Draws from the node's driven neighbours if `inward`, and else passes its signal on to the others. */
function visitArcs(node: i32, signal: i32, excluded: i32, inward: bool, top: i32): i32 {
  let arcs = load<i32>(node, L.NODE_ARCS);
  for (let word = load<i32>(node, L.NODE_WORDS); word < load<i32>(node, L.NODE_WORDS_END); word += WORD) {
    for (let bits = load<i32>(word); bits !== 0; bits &= bits - 1) {
      const arc = arcs + ctz(bits) * L.ARC_BYTES;
      if (signal === L.NODE_R && load<u8>(arc, L.ARC_UNKNOWN)) continue;
      const other = load<i32>(arc, L.ARC_TARGET);
      const level = i32(load<u8>(arc, L.ARC_LEVEL));
      if (!load<u8>(other, L.NODE_DRIVEN)) {
        if (!inward) top = offer(other, signal, min(level, i32(load<u8>(node + signal))), top);
      } else if (inward && i32(load<u8>(other, L.NODE_VALUE)) !== excluded) top = offer(node, signal, level, top);
    }
    arcs += L.ARCS_PER_WORD * L.ARC_BYTES;
  }
  return top;
}

/** The least solution of one equation. Sources with the `excluded` value do not count. */
function relax(first: i32, end: i32, signal: i32, excluded: i32): void {
  const bottom = region(L.AT_PENDING);
  let top = bottom;
  for (let at = first; at < end; at += WORD) {
    const node = load<i32>(at);
    store<u8>(node + signal, 0);
    if (i32(load<u8>(node, L.NODE_VALUE)) !== excluded) top = offer(node, signal, load<u8>(node, L.NODE_SIZE), top);
    top = visitArcs(node, signal, excluded, true, top);
  }
  while (top > bottom) {
    top -= WORD;
    const node = load<i32>(top);
    store<u8>(node, 0, L.NODE_PENDING);
    top = visitArcs(node, signal, excluded, false, top);
  }
}

/** Solves the nodes listed from `first` to `end`. Read the results with `targetOf`. */
export function solveEquations(first: i32, end: i32): void {
  relax(first, end, L.NODE_R, NO_VALUE); // 6.33
  relax(first, end, L.NODE_U, LOW); // 6.29
  relax(first, end, L.NODE_D, HIGH); // 6.30
}

/** Thesis 6.26. */
export function targetOf(node: i32): i32 {
  return !load<u8>(node, L.NODE_D) ? HIGH : !load<u8>(node, L.NODE_U) ? LOW : X;
}
