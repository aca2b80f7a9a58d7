// The addressable parity generator of Bryant, Beatty and Seger, "Formal Hardware Verification by Symbolic Ternary
// Trajectory Evaluation", section 4.2, built here from its description. With "broken", both channels are written.
import { input, net, type Node, output, small, smallVec } from "moskit";
import { and, column, decoder, halfAdder, latch, latched, not } from "./parts.ts";

export default net("parity", (fault?: string) => {
  const [phi1, phi2, data, clear, address] = ["Phi1", "Phi2", "In", "Clear", "Addr"].map(input);
  const out = output("Out");
  const held = (name: string, node: Node): Node => latched.as(name)(phi1, node);
  const rows = decoder([address]);
  const write = rows.map((row, at) => and.as(`write${at}`)(phi2, fault ? phi2 : held(`row${at}`, row)));
  const old = column(smallVec("Odd", 2), rows, write, out);
  const [parity] = halfAdder(data, and(old, not(clear)));
  latch(phi1, parity, small("result"), out);
});
