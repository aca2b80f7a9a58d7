import type { Driver } from "./extensions.ts";

const MOST_BITS = 24;

/**
 * `enum INPUTS [OUTPUT...]` simulates a cycle for each value of a vector (manual, figure III-1).
 * Watches print the table; so does naming the outputs.
 */
export const enumerate: Driver = async (simulator, argument) => {
  const [name = "", ...outputs] = argument.split(/\s+/);
  const width = simulator.get(name).length;
  if (width === 0) throw new Error(`enum needs the node or vector to count through, and "${name}" is neither`);
  if (width > MOST_BITS) throw new Error(`enum counts through at most ${MOST_BITS} bits, and ${name} has ${width}`);
  for (let value = 0; value < 2 ** width; value++) {
    await simulator.command(`set /b ${name}:${value.toString(2).padStart(width, "0")}`);
    const { broken } = await simulator.command("cycle");
    if (outputs.length > 0) await simulator.command(`get ${name} ${outputs.join(" ")}`);
    if (broken) return;
  }
};
