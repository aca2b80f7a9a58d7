import { findingText } from "../../formats/findings/text.ts";
import { readNtk } from "../../formats/ntk/read.ts";
import { TYPE_LETTERS } from "../../lib/netlist/netlist.ts";
import { withSupplies } from "../../lib/netlist/supplies.ts";

export const sourceOf = (text, name = "test") => ({ name, bytes: Buffer.from(text) });

/** A host with these files, which keeps what is reported to it. */
export function hostWith(files = {}) {
  const findings = [];
  return {
    findings,
    open: (path) => (path in files ? sourceOf(files[path], path) : undefined),
    report: (finding) => findings.push(finding),
  };
}

/** A circuit from NTK statements, with Vdd and Gnd already declared. */
export const circuit = (statements) => withSupplies(readNtk(sourceOf(`i Vdd ; i Gnd ; ${statements} .`), hostWith()));

/** Each transistor as "type gate source drain". */
export function transistorLines({ transistors: { type, gate, source, drain }, names }) {
  return Array.from(type, (kind, t) =>
    [TYPE_LETTERS[kind], ...[gate, source, drain].map((end) => names.of(end[t]))].join(" "),
  );
}

/** The message that the user sees when `action` is refused. */
export function refusalText(action) {
  try {
    action();
  } catch (error) {
    if (error.finding) return findingText(error.finding).trimEnd();
    throw error;
  }
  throw new Error("nothing was refused");
}
