import type { FilePosition } from "../../diagnostics/finding.ts";
import type { Expression, NodeName } from "../specification.ts";

/** Lists of nodes, as they are written: a name may stand for a vector. */
export type Move =
  | { readonly kind: "swap"; readonly nodes: readonly NodeName[]; readonly others: readonly NodeName[] }
  | { readonly kind: "rotate" | "invert"; readonly nodes: readonly NodeName[] };

/** The claim that the circuit treats a state and its image alike (Pandey and Bryant, section IV). */
export interface SymmetryDeclaration {
  readonly name: string;
  readonly position: FilePosition;
  readonly moves: readonly Move[];
  /** Where the circuit is partitioned: the gates on these nodes move apart from what drives them. */
  readonly captured: readonly NodeName[];
  /** The claim is only about the values on which a phase settles. */
  readonly settled: boolean;
}

/** A symmetry applied some number of times, which may depend on variables. */
export interface Power {
  readonly symmetry: SymmetryDeclaration;
  readonly exponent: Expression;
  readonly position: FilePosition;
}
