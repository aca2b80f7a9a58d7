// A transparent latch, with the inputs data and load.
import type { BlockModule } from "moskit";

const X = 2;

const latch: BlockModule = ({ name, inputCount, outputCount }) => {
  if (inputCount !== 2 || outputCount !== 1) throw new Error("a latch has two inputs and one output");
  let stored = X;
  return {
    initialize: () => void (stored = X),
    evaluate([data, load], outputs) {
      if (load === 1) stored = data;
      else if (load === X && stored !== data) stored = X;
      outputs[0] = stored;
    },
    dumpState: () => String(stored),
    loadState: (state) => void (stored = Number(state)),
    status: () => `${name} holds ${"01X"[stored]}`,
  };
};
export default latch;
