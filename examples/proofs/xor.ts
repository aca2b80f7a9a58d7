// An exclusive-or of four NANDs. With "broken", it is the pseudo-XOR of Seger and Bryant's figure 6: its inputs are
// shorted together and its output is always 0. A checker that took contradictory givens for a proof would pass it.
import { cmos, dtrans, Gnd, input, net, output, small, STRONG } from "moskit";

export default net("xor", (fault?: string) => {
  const out = output("Out");
  if (fault) {
    const [a, b] = [input("A"), small("B")];
    dtrans(STRONG, a, a, b);
    dtrans(STRONG, out, out, Gnd);
    return;
  }
  const [a, b] = ["A", "B"].map(input);
  const [both, left, right] = ["both", "left", "right"].map(small);
  cmos.nand.as(1)([a, b], both);
  cmos.nand.as(2)([a, both], left);
  cmos.nand.as(3)([b, both], right);
  cmos.nand.as(4)([left, right], out);
});
