// Compiles a program to WebAssembly SIMD, in which every register holds one bit for each of 128 independent lanes.
import { HIGH_RAIL, LOW_RAIL, type Program, railOf } from "../../analysis/program.ts";
import { GND_SLOT, VDD_SLOT } from "../../netlist/shapes.ts";
import { FunctionWriter, moduleCalling, VECTOR_BYTES } from "./wasm-writer.ts";

export const LANES = 128;
export const LANE_BYTES = VECTOR_BYTES;
/** Register allocation does badly in longer functions. */
const OPERATIONS_PER_FUNCTION = 400;
const NOWHERE = -1;

/** Register r is the LANE_BYTES bytes from r * LANE_BYTES, and lane k is bit k % 8 of its byte k >> 3. */
export interface LaneMachine {
  /** The program's input registers. The supplies are filled in, and `run` changes none. */
  readonly inputs: Uint8Array;
  /** A register for each of the program's results. */
  readonly results: Uint8Array;
  run(): void;
}

/** Memory holds the inputs, the results, and then the values that one function hands to another. */
function generate({ inputCount, isAnd, left, right, results }: Program): Uint8Array<ArrayBuffer> {
  const functionOf = (register: number): number => Math.floor((register - inputCount) / OPERATIONS_PER_FUNCTION);
  const cellOf = new Int32Array(inputCount + isAnd.length).fill(NOWHERE);
  for (let register = 0; register < inputCount; register++) cellOf[register] = register;
  results.forEach((register, result) => cellOf[register] === NOWHERE && (cellOf[register] = inputCount + result));
  let cells = inputCount + results.length;
  for (const operands of [left, right]) {
    operands.forEach((register, operation) => {
      if (cellOf[register] === NOWHERE && functionOf(register) !== functionOf(inputCount + operation))
        cellOf[register] = cells++;
    });
  }

  const functions: Uint8Array[] = [];
  for (let first = 0; first < isAnd.length; first += OPERATIONS_PER_FUNCTION) {
    const code = new FunctionWriter(OPERATIONS_PER_FUNCTION);
    const base = inputCount + first;
    const push = (register: number): void =>
      register >= base ? code.get(register - base) : code.load(cellOf[register] * LANE_BYTES);
    for (let local = 0; local < OPERATIONS_PER_FUNCTION && first + local < isAnd.length; local++) {
      push(left[first + local]);
      push(right[first + local]);
      code.apply(isAnd[first + local] === 1 ? "and" : "or");
      code.set(local);
      if (cellOf[base + local] !== NOWHERE) code.store(cellOf[base + local] * LANE_BYTES, () => code.get(local));
    }
    functions.push(code.finish());
  }
  const copies = [...results.keys()].filter((result) => cellOf[results[result]] !== inputCount + result);
  for (let first = 0; first < copies.length; first += OPERATIONS_PER_FUNCTION) {
    const code = new FunctionWriter(0);
    for (const result of copies.slice(first, first + OPERATIONS_PER_FUNCTION))
      code.store((inputCount + result) * LANE_BYTES, () => code.load(cellOf[results[result]] * LANE_BYTES));
    functions.push(code.finish());
  }
  return moduleCalling(functions, cells * LANE_BYTES);
}

/** The twin of `runProgram`. Call it through `ifWebAssemblyWorks`. */
export function compileLanes(program: Program): LaneMachine {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(generate(program)));
  const { buffer } = exports.memory as WebAssembly.Memory;
  const inputs = new Uint8Array(buffer, 0, program.inputCount * LANE_BYTES);
  for (const register of [railOf(GND_SLOT, LOW_RAIL), railOf(VDD_SLOT, HIGH_RAIL)])
    inputs.fill(0xff, register * LANE_BYTES, (register + 1) * LANE_BYTES);
  const results = new Uint8Array(buffer, inputs.length, program.results.length * LANE_BYTES);
  return { inputs, results, run: exports.run as () => void };
}
