// A template of tests: a vector file's header, then rows of inputs in which some are left to the generator.
import { Refusal } from "../../lib/diagnostics/finding.ts";
import { counted } from "../../lib/diagnostics/wording.ts";
import { FIRST_VARIABLE, type Template } from "../../lib/fault/generation/template.ts";
import type { Netlist } from "../../lib/netlist/netlist.ts";
import { VALUE_LETTERS, X } from "../../lib/sim/values.ts";
import type { VectorPorts } from "../../lib/sim/vectors.ts";
import { type Source, wordTextOf } from "../source.ts";
import { isHeaderLine, VectorHeader } from "../vectors/header.ts";

const RULE = "template";
export const MOST_TEST_ROWS = 1000;

/** A template without rows only names the ports. */
export function readTemplate(source: Source, netlist: Netlist): { ports: VectorPorts; template: Template } {
  const header = new VectorHeader(netlist);
  const named = new Map<string, number>();
  const rows: number[][] = [];
  let variableCount = 0;
  let ports: VectorPorts | undefined;
  const cellOf = (letter: string): number | undefined => {
    if (letter === "?") return FIRST_VARIABLE + variableCount++;
    const value = letter === "-" ? X : VALUE_LETTERS.indexOf(letter.toUpperCase());
    if (value >= 0) return value;
    if (/[a-z]/i.test(letter) && !named.has(letter)) named.set(letter, FIRST_VARIABLE + variableCount++);
    return named.get(letter);
  };

  for (const [index, line] of wordTextOf(source).split("\n").entries()) {
    const position = { file: source.name, line: index + 1 };
    const letters = [...line.replace(/#.*/s, "").matchAll(/[^\s_]/gu)];
    if (letters.length === 0) {
      if (ports && isHeaderLine(line)) throw new Refusal(RULE, "header lines must precede the first row", position);
      header.add(line, position);
      continue;
    }
    ports ??= header.ports(position);
    if (rows.length === MOST_TEST_ROWS)
      throw new Refusal(RULE, `a template may have at most ${MOST_TEST_ROWS} rows`, position);
    const cells = letters.map(({ 0: letter, index: column }) => {
      const cell = cellOf(letter);
      if (cell !== undefined) return cell;
      const message = `${JSON.stringify(letter)} is not 0, 1, X, ? or a variable's letter`;
      throw new Refusal(RULE, message, { ...position, column: column + 1 });
    });
    if (cells.length !== ports.inputs.length) {
      const wanted = counted(ports.inputs.length, "input");
      throw new Refusal(
        RULE,
        `the header names ${wanted}, but the row gives ${cells.length}; leave outputs out`,
        position,
      );
    }
    rows.push(cells);
  }
  return { ports: ports ?? header.ports({ file: source.name }), template: { rows, variableCount } };
}
