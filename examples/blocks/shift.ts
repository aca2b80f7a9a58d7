// `execute shift NODE BITS` sends the bits to a node, one a cycle.
import type { Driver } from "moskit";

const shift: Driver = async (simulator, argument) => {
  const [node, bits] = argument.split(/\s+/);
  for (const bit of bits) {
    await simulator.command(`set ${node}:${bit}`);
    await simulator.command("cycle");
    simulator.print(`sent ${bit}, and out is ${simulator.get("out")}`);
  }
};
export default shift;
