// The tags of a content-addressable memory, in ten-transistor cells on ratioed match lines: 64 entries of 64 bits.
// With "broken", one cell of the last entry has no path that pulls its match line down for a stored 1.
import { cmos, Gnd, inputVec, large, net, type Node, ntrans, output, ptrans, small, smallVec } from "moskit";
import { STRONG, Vdd, WEAK } from "moskit";
import { not } from "./parts.ts";

/** A signal and its inverse. */
type Pair = readonly [Node, Node];

const cell = net("cell", (q: Node, write: Node, data: Pair, key: Pair, match: Node, broken: boolean) => {
  const qb = small("qb");
  [
    [q, qb],
    [qb, q],
  ].forEach(([side, other], at) => {
    cmos.inv.as(at)(other, side, { strength: WEAK });
    ntrans(STRONG, write, data[at], side);
    if (broken && side === q) return;
    const middle = small(`middle${at}`);
    ntrans(STRONG, side, match, middle);
    ntrans(STRONG, key[1 - at], middle, Gnd);
  });
});

export default net("match", (entries = "64", fault = "") => {
  const [data, dataBar] = [inputVec("data", 64), inputVec("dataBar", 64)];
  const keys = inputVec("key", 64).map((bit, at): Pair => [bit, not.as(at)(bit)]);
  const miss = large("miss");
  ptrans(WEAK, Gnd, Vdd, miss);
  inputVec("write", Number(entries)).forEach((write, row, all) => {
    const match = large(`match[${row}]`);
    ptrans(WEAK, Gnd, Vdd, match);
    ntrans(STRONG, match, miss, Gnd);
    smallVec(`tag[${row}]`, 64).forEach((q, bit) => {
      const broken = fault !== "" && row === all.length - 1 && bit === 37;
      cell.as(`${row}_${bit}`)(q, write, [data[bit], dataBar[bit]], keys[bit], match, broken);
    });
  });
  cmos.inv(miss, output("hit"));
});
