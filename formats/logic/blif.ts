import type { PlainLogic } from "../../lib/analysis/plain-logic.ts";
import { escapeName } from "../escape.ts";
import type { Pin } from "../verilog/ports.ts";
import { freshName, type ModuleInterface, signalNamer } from "./interface.ts";

/** "#" starts a comment, and a backslash continues a line. */
const FORBIDDEN = /[%#\\]|[^!-~]/gu;
const COVERS = { and: "11 1\n", or: "1- 1\n-1 1\n", not: "0 1\n" };

const nameOf = ({ name }: Pick<Pin, "name">): string => escapeName(name, FORBIDDEN);

export function* writeBlif(module: ModuleInterface, logic: PlainLogic): Generator<string> {
  const [inputs, outputs] = [module.inputs.map(nameOf), module.outputs.map(nameOf)];
  const [zero, one] = [freshName(module, "zero"), freshName(module, "one")];
  const known = [zero, one, ...inputs];
  const signal = signalNamer(module, known);
  yield `.model ${nameOf(module)}\n.inputs ${inputs.join(" ")}\n.outputs ${outputs.join(" ")}\n`;
  yield `.names ${zero}\n.names ${one}\n1\n`;
  for (const [index, { kind, operands }] of logic.gates.entries())
    yield `.names ${[...operands, known.length + index].map(signal).join(" ")}\n${COVERS[kind]}`;
  for (const [index, output] of outputs.entries()) yield `.names ${signal(logic.outputs[index])} ${output}\n1 1\n`;
  yield ".end\n";
}
