import { type Netlist, NONE } from "../../lib/netlist/netlist.ts";
import { VALUE_LETTERS } from "../../lib/sim/values.ts";
import type { VectorPorts } from "../../lib/sim/vectors.ts";
import { escapeName } from "../escape.ts";
import { NEWLINE } from "./lines.ts";

const FORBIDDEN = /[%\s\p{Cc}]/gu;
const LETTERS = Uint8Array.from(VALUE_LETTERS, (letter) => letter.charCodeAt(0));
const SPACE = 32;

export function vectorHeaderText({ names }: Netlist, { inputs, outputs, clock }: VectorPorts): string {
  const line = (key: string, nodes: readonly number[]): string =>
    `# ${key}:${nodes.map((node) => ` ${escapeName(names.of(node), FORBIDDEN)}`).join("")}\n`;
  return line("inputs", inputs) + line("outputs", outputs) + (clock === NONE ? "" : line("clock", [clock]));
}

/** The lines of some rows, whose values lie row after row. */
export function vectorRowBytes(ports: VectorPorts, inputs: Uint8Array, outputs: Uint8Array): Uint8Array {
  const [inputWidth, outputWidth] = [ports.inputs.length, ports.outputs.length];
  const count = outputs.length / outputWidth;
  const text = new Uint8Array(count * (inputWidth + outputWidth + 2));
  for (let row = 0, input = 0, output = 0, at = 0; row < count; row++) {
    for (const end = input + inputWidth; input < end;) text[at++] = LETTERS[inputs[input++]];
    text[at++] = SPACE;
    for (const end = output + outputWidth; output < end;) text[at++] = LETTERS[outputs[output++]];
    text[at++] = NEWLINE;
  }
  return text;
}

/** One line of JSON for each row, with its values by name. */
export function vectorRowsJson(
  { names }: Netlist,
  ports: VectorPorts,
  inputs: Uint8Array,
  outputs: Uint8Array,
): string {
  const named = (nodes: readonly number[], values: Uint8Array, row: number): Record<string, string> =>
    Object.fromEntries(
      nodes.map((node, column) => [names.of(node), VALUE_LETTERS[values[row * nodes.length + column]]]),
    );
  const line = (_: unknown, row: number): string =>
    `${JSON.stringify({ inputs: named(ports.inputs, inputs, row), outputs: named(ports.outputs, outputs, row) })}\n`;
  return Array.from({ length: outputs.length / ports.outputs.length }, line).join("");
}
