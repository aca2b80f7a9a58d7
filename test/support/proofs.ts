import { readSpecification } from "../../formats/ste/read.ts";
import { resultText } from "../../formats/ste/report.ts";
import { prove } from "../../lib/ste/prove.ts";
import { circuit, sourceOf } from "./netlists.ts";

/** The result of the first assertion on a circuit of NTK statements. Garbage is collected at every chance. */
export const proofOf = (statements, specification, options = { collectionInterval: 0 }) =>
  prove(circuit(statements), readSpecification(sourceOf(specification))[0], options);

export const proofText = (statements, specification) => resultText(proofOf(statements, specification)).trimEnd();

export const inverter = (from, to) => `p 2 ${from} Vdd ${to} ; n 2 ${from} ${to} Gnd ;`;
export const NAND = "i a ; i b ; s 1 y ; s 1 m ; p 1 a Vdd y ; p 1 b Vdd y ; n 1 a y m ; n 1 b m Gnd ;";
/** It stores d in s while clk is 1, and q is the inverse. */
export const LATCH = `i d ; i clk ; s 1 s ; s 1 q ; n 2 clk d s ; ${inverter("s", "q")}`;
