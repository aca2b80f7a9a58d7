import { variableSlot } from "../../lib/analysis/node-formulas.ts";
import type { PlainLogic } from "../../lib/analysis/plain-logic.ts";
import { FALSE_REGISTER, HIGH_RAIL, LOW_RAIL, railOf, slotOf } from "../../lib/analysis/program.ts";
import type { StepModel } from "../../lib/analysis/step-model.ts";
import { identifier, type Pin, portsOf } from "../verilog/ports.ts";
import { freshName, type ModuleInterface, signalNamer } from "./interface.ts";

function heading(name: string, declarations: Iterable<string>): string {
  return `module ${identifier(name)} (\n  ${[...declarations].join(",\n  ")}\n);\n`;
}

export function* writePlainVerilog(module: ModuleInterface, logic: PlainLogic): Generator<string> {
  const pins = [...module.inputs, ...module.outputs].sort((a, b) => a.node - b.node);
  const { declarations, bits } = portsOf(module.netlist, pins);
  const pinText = ({ name }: Pin): string => bits.get(name) ?? identifier(name);
  const known = ["1'b0", "1'b1", ...module.inputs.map(pinText)];
  const signal = signalNamer(module, known);
  yield heading(module.name, declarations.values());
  for (const [index, { kind, operands }] of logic.gates.entries()) {
    const value =
      kind === "not" ? `~${signal(operands[0])}` : operands.map(signal).join(kind === "and" ? " & " : " | ");
    yield `  wire ${signal(known.length + index)} = ${value};\n`;
  }
  for (const [index, pin] of module.outputs.entries())
    yield `  assign ${pinText(pin)} = ${signal(logic.outputs[index])};\n`;
  yield "endmodule\n";
}

/** Every pin and every register is {may be 1, may be 0}. */
export function* writeDualRailVerilog(module: ModuleInterface, { state, program }: StepModel): Generator<string> {
  const { netlist, inputs, outputs } = module;
  const [step, stable, register, wire, next, moves] = ["step", "stable", "r", "n", "d", "moves"].map((stem) =>
    freshName(module, stem),
  );
  const holders = [...inputs.map(({ name }) => identifier(name)), ...state.map((_, index) => register + index)];
  const holderOf = new Map([...inputs.map(({ node }) => node), ...state].map((node, index) => [node, holders[index]]));
  holderOf.set(netlist.vdd, "2'b10").set(netlist.gnd, "2'b01");
  const signal = (number: number): string => {
    if (number >= program.inputCount) return wire + (number - program.inputCount);
    const slot = slotOf(number);
    if (slot < variableSlot(0)) return number === FALSE_REGISTER ? "1'b0" : "1'b1";
    return `${holders[slot - variableSlot(0)]}[${Number(number === railOf(slot, HIGH_RAIL))}]`;
  };

  yield `// Values are 2'b01 for 0, 2'b10 for 1 and 2'b11 for X. Each rising edge of ${step} is one unit step.\n`;
  yield heading(module.name, [
    `input ${step}`,
    ...[...inputs, ...outputs].map(({ name, direction }) => `${direction} [1:0] ${identifier(name)}`),
    `output ${stable}`,
  ]);
  for (const [index, node] of state.entries())
    yield `  reg [1:0] ${register}${index} = 2'b11; // node ${identifier(netlist.names.of(node)).trimEnd()};\n`;
  for (const [operation, isAnd] of program.isAnd.entries()) {
    const operands = [program.left[operation], program.right[operation]].map(signal);
    yield `  wire ${wire}${operation} = ${operands.join(isAnd === 1 ? " & " : " | ")};\n`;
  }
  yield `  wire [${Math.max(1, state.length) - 1}:0] ${moves}${state.length === 0 ? " = 1'b0" : ""};\n`;
  for (const index of state.keys()) {
    const rails = [HIGH_RAIL, LOW_RAIL].map((rail) => signal(program.results[railOf(index, rail)]));
    yield `  wire [1:0] ${next}${index} = {${rails.join(", ")}};\n`;
    yield `  assign ${moves}[${index}] = ${next}${index} != ${register}${index};\n`;
    yield `  always @(posedge ${step}) ${register}${index} <= ${next}${index};\n`;
  }
  for (const { name, node } of outputs) yield `  assign ${identifier(name)} = ${holderOf.get(node) ?? "2'b11"};\n`;
  yield `  assign ${stable} = ~|${moves};\nendmodule\n`;
}
