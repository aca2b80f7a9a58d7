import { type Netlist, NONE } from "../../lib/netlist/netlist.ts";
import type { VectorPorts } from "../../lib/sim/vectors.ts";
import { escapeName } from "../escape.ts";
import { viewOf, writeLetters } from "./digits.ts";
import { NEWLINE } from "./lines.ts";

const FORBIDDEN = /[%\s\p{Cc}]/gu;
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
  const [inputView, outputView, textView] = [inputs, outputs, text].map(viewOf);
  for (let row = 0, at = 0; row < count; row++) {
    writeLetters(inputView, row * inputWidth, textView, at, inputWidth);
    at += inputWidth;
    text[at++] = SPACE;
    writeLetters(outputView, row * outputWidth, textView, at, outputWidth);
    at += outputWidth;
    text[at++] = NEWLINE;
  }
  return text;
}

/** Rows' inputs and outputs, as they are computed. */
export type RowBlocks = Iterable<readonly [inputs: Uint8Array, outputs: Uint8Array]>;

export function* writeVectors(netlist: Netlist, ports: VectorPorts, blocks: RowBlocks): Generator<string | Uint8Array> {
  yield vectorHeaderText(netlist, ports);
  for (const [inputs, outputs] of blocks) yield vectorRowBytes(ports, inputs, outputs);
}

export function* writeVectorsAsJson({ names }: Netlist, ports: VectorPorts, blocks: RowBlocks): Generator<string> {
  const named = (nodes: readonly number[]): string => JSON.stringify(nodes.map((node) => names.of(node)));
  const clock = JSON.stringify(ports.clock === NONE ? null : names.of(ports.clock));
  yield `{"inputs": ${named(ports.inputs)}, "outputs": ${named(ports.outputs)}, "clock": ${clock}, "rows": [`;
  let separator = "";
  for (const [inputs, outputs] of blocks) {
    const lines = new TextDecoder().decode(vectorRowBytes(ports, inputs, outputs));
    yield separator + lines.replace(/(\w*) (\w+)\n/g, '\n["$1", "$2"],').slice(0, -1);
    separator = ",";
  }
  yield "\n]}\n";
}
