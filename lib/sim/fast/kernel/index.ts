// The inner loop of the fast engine, in AssemblyScript. Its plain twin is ../../plain-engine.ts.
//
// Invariant: between calls every unit's key agrees with the nodes, and each small subnetwork that is not at its steady
// state is in the queue. A step is a few flat passes over lists, because a mispredicted branch costs more than a
// lookup.
import * as L from "../layout";
import { appendChange, appendIf, keyChange, region, WORD } from "./common";
import { FILLED, missingEntry, ownValue, setForced, setOwnValue, setSupplyState } from "./tables";
import { imposeOnRecord, isAnyPerturbed, perturbAll, solvePerturbed, switchEdges } from "./vicinity";

const VECTOR_BYTES = 16;
const OWN_MASK = (1 << L.HOME_UNIT_SHIFT) - 1;

let queueEnd = 0;
let changesEnd = 0;

function queueAll(): void {
  queueEnd = region(L.AT_QUEUE);
  for (let unit = L.UNITS; unit < region(L.AT_EDGES); unit += L.UNIT_BYTES) queueEnd = appendIf(true, queueEnd, unit);
}

/** Lists an update for each reader of each node in the given changes. Gives the list's end. */
function listUpdates(first: i32, last: i32): i32 {
  let end = region(L.AT_UPDATES);
  for (let change = first; change < last; change += L.CHANGE_BYTES) {
    let transitions = load<i32>(change, WORD);
    do {
      const own = u32(ctz(transitions)) / L.TRANSITION_BITS;
      const shift = own * L.TRANSITION_BITS;
      const transition = i32x4.splat((transitions >>> shift) & L.TRANSITION_MASK);
      transitions &= ~(L.TRANSITION_MASK << shift);
      const place = load<i32>(change) + own * WORD;
      const readers = load<i32>(place);
      const bytes = load<i32>(place, WORD) - readers;
      let done = 0;
      do {
        v128.store(end + done, v128.or(v128.load(readers + done), transition));
        v128.store(end + done, v128.or(v128.load(readers + done, VECTOR_BYTES), transition), VECTOR_BYTES);
        done += L.COPY_BYTES;
      } while (done < bytes);
      end += bytes;
    } while (transitions !== 0);
  }
  return end;
}

/** Tells the readers of changed nodes: small subnetworks join the queue, and edges switch. */
function announce(first: i32, last: i32): void {
  const updatesEnd = listUpdates(first, last);
  const firstEdge = region(L.AT_EDGES);
  const edges = region(L.AT_EDGE_QUEUE);
  let edgesEnd = edges;
  let end = queueEnd;
  for (let at = region(L.AT_UPDATES); at < updatesEnd; at += WORD) {
    const update = load<i32>(at);
    const unit = L.UNITS + ((update >>> L.READER_UNIT_SHIFT) << L.UNIT_SHIFT);
    store<i32>(unit, load<i32>(unit, L.UNIT_KEY) + keyChange(update & L.READER_CHANGE_MASK), L.UNIT_KEY);
    end = appendIf(unit < firstEdge, end, unit);
    edgesEnd = appendIf(unit >= firstEdge, edgesEnd, unit);
  }
  queueEnd = end;
  switchEdges(edges, edgesEnd);
}

/** A unit may be queued twice. The second lookup finds it at its steady state, as its gates have not moved yet. */
export function step(): bool {
  const firstChange = region(L.AT_CHANGES);
  const firstRead = region(L.AT_READ_CHANGES);
  let changes = firstChange;
  let read = firstRead;
  if (isAnyPerturbed()) {
    read = solvePerturbed(firstRead);
    for (let at = firstRead; at < read; at += L.CHANGE_BYTES, changes += L.CHANGE_BYTES)
      store<i64>(changes, load<i64>(at));
  }
  const last = queueEnd;
  queueEnd = region(L.AT_QUEUE);
  for (let at = queueEnd; at < last; at += WORD) {
    const unit = load<i32>(at);
    const key = load<i32>(unit, L.UNIT_KEY);
    let entry = key;
    if (load<i32>(entry, L.ENTRY_TRANSITIONS) === 0) entry = missingEntry(unit);
    const transitions = load<i32>(entry, L.ENTRY_TRANSITIONS) ^ FILLED;
    const place = load<i32>(unit, L.SMALL_PLACE);
    store<i32>(unit, key + load<i32>(entry, L.ENTRY_KEY_CHANGE), L.UNIT_KEY);
    changes = appendChange(changes, place, transitions);
    read = appendChange(read, place, transitions & load<i32>(unit, L.SMALL_READ_NODES));
  }
  changesEnd = changes;
  announce(firstRead, read);
  return changes !== firstChange;
}

export function settle(limit: f64): bool {
  for (let steps: f64 = 0; steps <= limit; steps++) if (!step()) return true;
  return false;
}

/** The last step's changes run from AT_CHANGES to here. */
export function endOfChanges(): i32 {
  return changesEnd;
}

function homeOf(node: i32): i32 {
  return load<i32>(region(L.AT_HOMES) + node * WORD);
}

function unitAt(home: i32): i32 {
  return L.UNITS + ((~home >>> L.HOME_UNIT_SHIFT) << L.UNIT_SHIFT);
}

export function value(node: i32): i32 {
  const home = homeOf(node);
  return home < 0 ? ownValue(unitAt(home), ~home & OWN_MASK) : load<u8>(home, L.NODE_VALUE);
}

/** Gives a node a value, as an input if `driven` is 1. */
export function impose(node: i32, value: i32, driven: i32): void {
  const home = homeOf(node);
  let place: i32;
  let transition: i32;
  if (home < 0) {
    const unit = unitAt(home);
    const own = ~home & OWN_MASK;
    place = load<i32>(unit, L.SMALL_PLACE) + own * WORD;
    transition = setOwnValue(unit, own, value);
    queueEnd = appendIf(setForced(unit, own, driven) || transition !== 0, queueEnd, unit);
  } else {
    place = load<i32>(home, L.NODE_PLACE);
    transition = imposeOnRecord(home, value, driven);
  }
  const change = region(L.AT_READ_CHANGES);
  if (transition !== 0) announce(change, appendChange(change, place, transition));
  if (queueEnd > region(L.AT_QUEUE_LIMIT)) queueAll();
}

/** The tables hold for normal supplies, state 0, alone. */
export function setSupplies(state: i32): void {
  for (let unit = L.UNITS; unit < region(L.AT_EDGES); unit += L.UNIT_BYTES) setSupplyState(unit, state);
  queueAll();
}

/** Call once, when memory has been laid out. */
export function start(): void {
  changesEnd = region(L.AT_CHANGES);
  queueAll();
  perturbAll();
  const edges = region(L.AT_EDGE_QUEUE);
  let end = edges;
  for (let edge = region(L.AT_EDGES); edge < region(L.AT_EDGES_END); edge += L.UNIT_BYTES)
    end = appendIf(true, end, edge);
  switchEdges(edges, end);
}
