// A NOR. With "broken", it is the faulty one of Bryant, "A Methodology for Hardware Verification Based on Logic
// Simulation", section 2.1: at A = 1, B = 0 its output floats, so a lucky order of tests passes it.
import { Gnd, input, net, ntrans, output, ptrans, small, STRONG, Vdd } from "moskit";

export default net("nor", (fault?: string) => {
  const [a, b] = ["A", "B"].map(input);
  const [out, middle] = [output("Out"), small("middle")];
  ptrans(STRONG, a, Vdd, middle);
  ptrans(STRONG, b, middle, out);
  if (!fault) ntrans(STRONG, a, out, Gnd);
  ntrans(STRONG, b, out, Gnd);
});
