import type { Finding } from "../diagnostics/finding.ts";
import type { Verdict } from "./judge.ts";
import type { Run } from "./replay.ts";
import type { UnknownSource } from "./unknown-sources.ts";

/** A bit of a variable, as "a[3]" or "d", and its value. */
export type Literal = readonly [string, boolean];

/** A step on which a verdict rests: a simulation, a side condition, or a conclusion drawn from those. */
export interface BasisStep {
  readonly kind: "run" | "checked" | "inferred";
  readonly text: string;
}

/** Nodes to which refinement gave variables: inputs, or stored values at time 0. */
export interface AddedVariable {
  readonly nodes: string;
  readonly time: number;
  readonly kind: "input" | "state";
}

export interface ProofResult {
  readonly name: string;
  /** The library cell that it is about. */
  readonly cell?: string;
  readonly verdict: Verdict;
  /** Why, when no node shows it. */
  readonly reason?: string;
  /** What was added to the circuit for the proof. */
  readonly setting?: string;
  /** Unless proved: values of the variables that show the verdict, most significant bit first. */
  readonly counterexample?: Record<string, string>;
  /** The first expectation that those values break, or if vacuous, the first given that cannot hold. */
  readonly node?: string;
  readonly time?: number;
  readonly expected?: "0" | "1";
  /** The node is wrong at some step of the phase, though perhaps not at its end. */
  readonly throughout?: boolean;
  /** How often each iteration is taken in the counterexample. */
  readonly repetitions?: number;
  /** In an assertion graph, the states that the counterexample passes. */
  readonly path?: readonly string[];
  /** All the assignments with this verdict, as a sum of products, if that is short. */
  readonly condition?: readonly (readonly Literal[])[];
  /** If unknown: where the X comes from. */
  readonly sources?: readonly UnknownSource[];
  readonly added?: readonly AddedVariable[];
  /** Absent if the verdict is that of one plain run. */
  readonly basis?: readonly BasisStep[];
  readonly warnings?: readonly Finding[];
  /** The counterexample's waveforms. */
  readonly run?: Run;
}
