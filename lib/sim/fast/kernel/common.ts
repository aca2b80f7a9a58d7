import { CHANGE_BYTES, KEY_CHANGES } from "../layout";

export const LOW = 0;
export const HIGH = 1;
export const X = 2;
export const WORD = 4;

/** The address in a word of the directory. */
export function region(at: i32): i32 {
  return load<i32>(at);
}

export function transitionOf(old: i32, value: i32): i32 {
  return 3 * old + value;
}

/** What a transition adds to a key, given `weight << TRANSITION_BITS | transition`. */
export function keyChange(code: i32): i32 {
  return load<i32>(code * WORD, KEY_CHANGES);
}

/** Gives the list's new end. It writes in any case, since a branch here could not be predicted. */
export function appendIf(wanted: bool, end: i32, item: i32): i32 {
  store<i32>(end, item);
  return end + i32(wanted) * WORD;
}

/** Likewise, for a change with any transitions. */
export function appendChange(end: i32, place: i32, transitions: i32): i32 {
  store<i32>(end, place);
  store<i32>(end, transitions, WORD);
  return end + i32(transitions !== 0) * CHANGE_BYTES;
}
