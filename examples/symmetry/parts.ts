// Ratioed nMOS parts. Their pull-downs are in parallel, so the order of a gate's inputs is no part of its structure.
import { dtrans, Gnd, net, nmos, type Node, ntrans, small, STRONG, Vdd, WEAK } from "moskit";

export const not = net("not", (a: Node) => {
  const y = small("y");
  nmos.inv(a, y);
  return y;
});

/** `out` is 0 if both nodes of any pair are 1. */
export const andNor = net("andNor", (pairs: Node[][], out: Node) => {
  dtrans(WEAK, out, out, Vdd);
  pairs.forEach(([first, second], at) => {
    const middle = small(`middle[${at}]`);
    ntrans(STRONG, first, out, middle);
    ntrans(STRONG, second, middle, Gnd);
  });
});

export const xor = net("xor", (a: Node, b: Node, out: Node) => {
  const inverses = [not.as("a")(a), not.as("b")(b)];
  andNor([[a, b], inverses], out);
});
