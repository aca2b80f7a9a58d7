// Two-phase CMOS parts. Most return their output.
import { cmos, large, net, type Node, ntrans, small, STRONG } from "moskit";

export const not = net("not", (a: Node) => {
  const y = small("y");
  cmos.inv(a, y);
  return y;
});

export const nand = net("nand", (...inputs: Node[]) => {
  const y = small("y");
  cmos.nand(inputs, y);
  return y;
});

export const and = net("and", (...inputs: Node[]) => not(nand(...inputs)));

/** The exclusive-or of its inputs, and their NAND. */
export const halfAdder = net("half", (a: Node, b: Node): [Node, Node] => {
  const notBoth = nand.as(1)(a, b);
  return [nand.as(4)(nand.as(2)(a, notBoth), nand.as(3)(b, notBoth)), notBoth];
});

/** Drives `out` with the value that `store` took from `data` while `clock` was 1. */
export const latch = net("latch", (clock: Node, data: Node, store: Node, out: Node) => {
  ntrans(STRONG, clock, data, store);
  cmos.inv(not(store), out);
});

export const latched = net("latched", (clock: Node, data: Node) => {
  const out = small("out");
  latch(clock, data, small("store"), out);
  return out;
});

/** One line for each value of `address`, whose least significant bit is first. */
export const decoder = net("decoder", (address: Node[]) => {
  const inverse = address.map((bit, at) => not.as(at)(bit));
  return Array.from({ length: 2 ** address.length }, (_, row) =>
    and.as(row)(...address.map((bit, at) => ((row >> at) & 1 ? bit : inverse[at]))),
  );
});

/** One bit of every word of a dynamic memory. It returns the selected cell, and writes `data` where `write` is 1. */
export const column = net("column", (cells: Node[], read: Node[], write: Node[], data: Node) => {
  const line = large("line");
  cells.forEach((cell, row) => {
    ntrans(STRONG, write[row], data, cell);
    ntrans(STRONG, read[row], not.as(row)(cell), line);
  });
  return not(line);
});
