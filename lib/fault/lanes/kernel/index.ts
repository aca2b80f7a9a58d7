// Unit steps of 128 circuits at once, in AssemblyScript. Its plain twin is ../../plain-machine.ts.
//
// Invariant: between calls, every unit that is not at its steady state in some lane is in the queue, once.
import * as L from "../layout";

const WORD = 4;
const SIGNAL_BYTES = 2 * L.REGISTER_BYTES;

/** Register 0. The values of operations lie below it. */
let registers = 0;
/** By signal, the address of its list of readers, which ends where the next begins. */
let readers = 0;
let queue = 0;
let queueEnd = 0;
let changes = 0;

export function start(registersAt: i32, readersAt: i32, queueAt: i32, changesAt: i32): void {
  registers = registersAt;
  readers = readersAt;
  queue = queueEnd = queueAt;
  changes = changesAt;
}

/** It writes in any case, since a branch here could not be predicted. */
export function enqueue(unit: i32): void {
  store<i32>(queueEnd, unit);
  queueEnd += (1 - load<i32>(unit, L.UNIT_QUEUED * WORD)) * WORD;
  store<i32>(unit, 1, L.UNIT_QUEUED * WORD);
}

export function enqueueReaders(signal: i32): void {
  const end = load<i32>(readers + signal * WORD, WORD);
  for (let at = load<i32>(readers + signal * WORD); at < end; at += WORD) inline.always(enqueue(load<i32>(at)));
}

/** Lists the changes that the queued units ask for. Gives the list's end. */
function evaluate(widening: bool): i32 {
  const base = registers;
  const kept = i32x4.splat(-i32(widening));
  const last = queueEnd;
  let change = changes;
  for (let next = queue; next < last; next += WORD) {
    const unit = load<i32>(next);
    store<i32>(unit, 0, L.UNIT_QUEUED * WORD);
    let at = unit + L.UNIT_HEADER * WORD;
    let end = at + load<i32>(unit, L.UNIT_OPERATIONS * WORD) * L.OPERATION_WORDS * WORD;
    for (let target = base - L.REGISTER_BYTES; at < end; at += L.OPERATION_WORDS * WORD) {
      const second = load<i32>(at, WORD);
      const a = v128.load(base + load<i32>(at) * L.REGISTER_BYTES);
      const b = v128.load(base + (second >> 1) * L.REGISTER_BYTES);
      v128.store(target, v128.or(v128.and(a, b), v128.and(v128.or(a, b), i32x4.splat(-(second & 1)))));
      target -= L.REGISTER_BYTES;
    }
    end += load<i32>(unit, L.UNIT_RESULTS * WORD) * L.RESULT_WORDS * WORD;
    for (; at < end; at += L.RESULT_WORDS * WORD) {
      const node = load<i32>(at);
      const oldHigh = v128.load(base + node * SIGNAL_BYTES);
      const oldLow = v128.load(base + node * SIGNAL_BYTES, L.REGISTER_BYTES);
      const high = v128.or(v128.load(base + load<i32>(at, WORD) * L.REGISTER_BYTES), v128.and(oldHigh, kept));
      const low = v128.or(v128.load(base + load<i32>(at, 2 * WORD) * L.REGISTER_BYTES), v128.and(oldLow, kept));
      v128.store(change, high);
      v128.store(change, low, L.REGISTER_BYTES);
      store<i32>(change, node, SIGNAL_BYTES);
      change += i32(v128.any_true(v128.or(v128.xor(high, oldHigh), v128.xor(low, oldLow)))) * L.CHANGE_BYTES;
    }
  }
  queueEnd = queue;
  return change;
}

/** Takes at most `limit` steps, and gives the number that changed a node. */
export function run(limit: i32, widening: bool): i32 {
  for (let steps = 0; steps < limit; steps++) {
    const end = evaluate(widening);
    if (end === changes) return steps;
    for (let change = changes; change < end; change += L.CHANGE_BYTES) {
      const node = load<i32>(change, SIGNAL_BYTES);
      v128.store(registers + node * SIGNAL_BYTES, v128.load(change));
      v128.store(registers + node * SIGNAL_BYTES, v128.load(change, L.REGISTER_BYTES), L.REGISTER_BYTES);
      inline.always(enqueueReaders(node));
    }
  }
  return limit;
}
