// The STATUS command (manual, 7.1.9).
import type { NetlistEditor } from "../../../lib/netlist/editor.ts";
import { INPUT, TYPE_LETTERS } from "../../../lib/netlist/netlist.ts";
import { decimal } from "../../numbers.ts";
import type { Word } from "../lines.ts";
import { isTransistorName, nodeAt, transistorAt, transistorName } from "./arguments.ts";

/** " key:value" for each measurement that is known. */
function measures(values: Record<string, number>): string {
  return Object.entries(values)
    .map(([key, value]) => (Number.isNaN(value) ? "" : ` ${key}:${decimal(value)}`))
    .join("");
}

function transistorLine({ parts }: NetlistEditor, t: number): string {
  const { type, strength, gate, source, drain, resistance, width, length, x, y } = parts.transistors;
  const [g, s, d] = [gate, source, drain].map((nodes) => parts.primaryNames[nodes[t]]);
  const known = measures({ resistance: resistance[t], width: width[t], length: length[t], x: x[t], y: y[t] });
  return `${transistorName(t)} ${TYPE_LETTERS[type[t]]}-type strength:${strength[t]} gate:${g} source:${s} drain:${d}${known}`;
}

function nodeLines(editor: NetlistEditor, node: number): string[] {
  const { flags, size, capacitance, x, y } = editor.parts.nodes;
  const kind = flags[node] & INPUT ? "input" : `storage size:${size[node]}`;
  const set = (title: string, transistors: readonly number[]): string[] => [
    `  ${title}:${transistors.length === 0 ? " none" : ""}`,
    ...transistors.map((transistor) => `    ${transistorLine(editor, transistor)}`),
  ];
  return [
    `${editor.namesOf(node).join(" = ")} ${kind}${measures({ capacitance: capacitance[node], x: x[node], y: y[node] })}`,
    ...set("fanout", editor.transistorsOn(node, ["gate"])),
    ...set("connectivity", editor.transistorsOn(node, ["source", "drain"])),
  ];
}

export function statusLines(editor: NetlistEditor, words: readonly Word[]): string[] {
  return words.flatMap((word) =>
    isTransistorName(word.text)
      ? [transistorLine(editor, transistorAt(editor, word))]
      : nodeLines(editor, nodeAt(editor, word)),
  );
}
