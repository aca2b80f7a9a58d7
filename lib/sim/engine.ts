/**
 * A network in time, under unit delay. A step gives every storage node its steady state with the transistors held as
 * their gates were before the step (thesis 2.2). Engines differ in speed only: each gives the same values, step for
 * step. A new engine has the supplies at 1 and 0, every other node at X, and everything still to be evaluated.
 */
export interface Engine {
  value(node: number): number;
  /** Sets an input, or the charge of a storage node. It ends a `force`. */
  set(node: number, value: number): void;
  /** Makes a node an input with this value until it is released. */
  force(node: number, value: number): void;
  /** Ends a `force`; the node keeps its value as charge. */
  release(node: number): void;
  /** Takes one step. False if it changed no node: the network is stable. */
  step(): boolean;
  /** Steps until a step changes nothing. False if more than `limit` steps changed nodes; it stops after `limit + 1`. */
  settle(limit: number): boolean;
  /** The nodes that the last step changed. */
  changed(): number[];
}
