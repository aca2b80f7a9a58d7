import type { Fault } from "./fault.ts";

/**
 * `detected`: an output was 0 where the good circuit gave 1, or the reverse. `soft`: an output stayed X while the good
 * one toggled enough (Schuster and Bryant). `potential`: an output was X where the good one was not. Only the first is
 * coverage.
 */
export const FAULT_STATUSES = ["detected", "soft", "potential", "undetected"] as const;
export type FaultStatus = (typeof FAULT_STATUSES)[number];

export interface Outcome {
  readonly status: FaultStatus;
  /** The pattern that detected it, from 0. */
  readonly pattern?: number;
}

/** A faulty circuit between stretches, kept as its differences from the good one. */
export class Trial implements Outcome {
  status: FaultStatus = "undetected";
  pattern?: number;
  /** Pairs of a node and its value. The kth of the fault's own split nodes is `~k`. */
  differences: number[] = [];
  /** For each observed node that was X when last compared: the good node's toggles when that began. */
  unknownSince?: Map<number, number>;

  constructor(readonly fault: Fault) {}
}
