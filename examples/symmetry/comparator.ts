// `equal` is 1 if two words are. With "broken", it ignores their top bits.
import { inputVec, net, nmos, output, smallVec } from "moskit";
import { xor } from "./parts.ts";

export default net("comparator", (width: string = "8", fault?: string) => {
  const [a, b] = ["a", "b"].map((name) => inputVec(name, Number(width)));
  const differ = smallVec("differ", Number(width));
  differ.forEach((out, at) => xor.as(at)(a[at], b[at], out));
  nmos.nor(fault ? differ.slice(0, -1) : differ, output("equal"));
});
