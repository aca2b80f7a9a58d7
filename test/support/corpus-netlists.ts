import { readFileSync } from "node:fs";
import { readSim } from "../../formats/sim/read.ts";
import { ensureAssigned } from "../../lib/assign/automatic.ts";
import { withSupplies } from "../../lib/netlist/supplies.ts";
import { hostWith } from "./netlists.ts";
import { corpus } from "./presence.ts";

export const corpusSource = (path) => ({ name: path, bytes: readFileSync(corpus(path)) });

/** A .sim file of the corpus, with the automatic assignment. */
export const corpusSim = (path) => ensureAssigned(withSupplies(readSim(corpusSource(path), hostWith())));
