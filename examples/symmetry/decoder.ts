// A four-bit decoder into a bank of latches. With "broken", line 11 also rises for address 10.
import { cmos, input, inputVec, net, ntrans, outputVec, smallVec, STRONG } from "moskit";
import { nand, not } from "../proofs/parts.ts";

export default net("decoder", (fault?: string) => {
  const address = inputVec("a", 4);
  const inverse = address.map((bit, at) => not.as(at)(bit));
  const [din, clk] = [input("din"), input("clk")];
  const [store, outL, outH] = [smallVec("store", 16), outputVec("outL", 16), outputVec("outH", 16)];
  smallVec("line", 16).forEach((line, index) => {
    const literals = address.map((bit, at) => ((index >> at) & 1 ? bit : inverse[at]));
    cmos.inv(nand.as(index)(clk, ...literals.slice(fault && index === 11 ? 1 : 0)), line);
    ntrans(STRONG, line, din, store[index]);
    cmos.inv(store[index], outL[index]);
    cmos.inv(outL[index], outH[index]);
  });
});
