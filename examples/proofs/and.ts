// A seven-input AND. With "broken", it ignores in[4].
import { cmos, inputVec, net, output, small } from "moskit";

export default net("and", (fault?: string) => {
  const inputs = inputVec("in", 7);
  const inverse = small("inverse");
  cmos.nand(fault ? inputs.toSpliced(4, 1) : inputs, inverse);
  cmos.inv(inverse, output("out"));
});
