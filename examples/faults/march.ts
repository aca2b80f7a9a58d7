// A driver for dram.ts: a marching test. It writes zeros, turns them to ones going up, and back to zeros going down.
import type { Driver } from "moskit";

const UP = Array.from({ length: 64 }, (_, address) => address);

const march: Driver = async (simulator) => {
  const cycle = async (address: number, expected: string, written: string): Promise<void> => {
    await simulator.command(`set address:${address.toString(2).padStart(6, "0")} data:${written || "0"}`);
    if (expected) await simulator.command(`verify /2 out:${expected}`);
    await simulator.command(written ? "unforce modify" : "force modify:0");
    await simulator.command("cycle");
  };
  for (const address of UP) await cycle(address, "", "0");
  for (const [order, old, fresh] of [
    [UP, "0", "1"],
    [UP.toReversed(), "1", "0"],
  ] as const) {
    for (const address of order) {
      await cycle(address, old, "");
      await cycle(address, old, fresh);
    }
  }
  for (const address of UP) await cycle(address, "0", "");
};

export default march;
