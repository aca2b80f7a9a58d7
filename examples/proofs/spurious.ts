// The circuit of Tzoref and Grumberg, "Automatic Refinement and Vacuity Detection for Symbolic Trajectory Evaluation",
// figure 2, built here from its description. With "broken", In2 is not inverted, and the counterexample is real.
import { cmos, input, net, output, small } from "moskit";
import { latch, nand, not } from "./parts.ts";

export default net("spurious", (fault?: string) => {
  const [clock, in1, in2, in3] = ["Clock", "In1", "In2", "In3"].map(input);
  const [n3, n4, n5] = ["N3", "N4", "N5"].map((name) => small(name));
  const notIn2 = not.as(2)(in2);
  const n1 = nand.as(1)(not.as(1)(in1), notIn2);
  const n2 = nand.as(2)(fault ? notIn2 : in2, not.as(3)(in3));
  cmos.inv.as(3)(nand.as(3)(n1, n2), n3);
  latch.as(4)(clock, n3, small("store4"), n4);
  latch.as(5)(clock, in3, small("store5"), n5);
  cmos.inv.as(6)(nand.as(6)(n4, n5), output("N6"));
});
