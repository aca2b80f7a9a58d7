// The PARAMETER command (manual, 7.1.10).
import { ELECTRICAL_PARTS, type ElectricalParameters } from "../../../lib/extract/parameters.ts";
import { decimal } from "../../numbers.ts";
import { expandAbbreviation, refuseWord, type Word } from "../lines.ts";
import { halves, realAt } from "./arguments.ts";

const QUANTITY_SWITCHES = new Map([
  ["/r", "resistance"],
  ["/c", "capacitance"],
] as const);

function table({ resistance, capacitance }: ElectricalParameters): string[] {
  const cell = (value?: number): string => (value === undefined ? "default" : decimal(value));
  const rows = ELECTRICAL_PARTS.map((part) => [part, cell(resistance[part]), cell(capacitance[part])]);
  return [["", "kilohms/square", "pF/square micrometre"], ...rows].map((row) =>
    row
      .map((text) => text.padEnd(16))
      .join("")
      .trimEnd(),
  );
}

/** The parameters after a line, and what it lists. */
export function withParameters(
  old: ElectricalParameters,
  words: readonly Word[],
): { parameters: ElectricalParameters; lines: string[] } {
  let parameters = old;
  let quantity: keyof ElectricalParameters | undefined;
  const lines: string[] = [];
  for (const word of words) {
    const switched = QUANTITY_SWITCHES.get(word.text.toLowerCase() as "/r");
    if (switched) quantity = switched;
    else if (word.text === "?") lines.push(...table(parameters));
    else if (!quantity)
      throw refuseWord(word, "say first what the values are: /r for resistances or /c for capacitances");
    else {
      const [name, value] = halves(word, "PARAMETER:VALUE");
      const part = expandAbbreviation(name, ELECTRICAL_PARTS, "parameter");
      parameters = { ...parameters, [quantity]: { ...parameters[quantity], [part]: realAt(value) } };
    }
  }
  return { parameters, lines };
}
