// A static RAM of six-transistor cells, one bit wide, with 2 ** bits rows and as many columns.
// With "broken", one cell is on the wrong word line. With "aliased", the last row answers to the address before it too.
import { cmos, Gnd, input, inputVec, large, largeVec, net, type Node, ntrans, output, ptrans } from "moskit";
import { small, smallVec, Vdd } from "moskit";
import { and, nand, not } from "../proofs/parts.ts";

const [PULL_UP, ACCESS, PULL_DOWN] = [1, 2, 3];

/** Raises the one of `lines` that `address` selects, while all of `enables` are 1. */
const decoder = net("decoder", (address: Node[], enables: Node[], lines: Node[], aliased: boolean) => {
  const inverse = address.map((bit, at) => not.as(at)(bit));
  lines.forEach((line, index) => {
    const literals = address.map((bit, at) => ((index >> at) & 1 ? bit : inverse[at]));
    const ignored = aliased && index === lines.length - 1 ? 1 : 0;
    cmos.inv(nand.as(index)(...literals.slice(ignored), ...enables), line);
  });
});

function halfCell(own: Node, other: Node, word: Node, bitLine: Node): void {
  ptrans(PULL_UP, other, Vdd, own);
  ntrans(PULL_DOWN, other, own, Gnd);
  ntrans(ACCESS, word, own, bitLine);
}

/** Bit lines, precharged while `clk` is 0, and the line that the selected one joins. `pull` discharges that. */
function side(name: string, clk: Node, select: Node[], pull: Node): [Node[], Node] {
  const [bitLines, common] = [largeVec(name, select.length), large(`${name}_common`)];
  for (const line of [...bitLines, common]) ptrans(ACCESS, clk, Vdd, line);
  bitLines.forEach((line, column) => ntrans(PULL_DOWN, select[column], line, common));
  ntrans(PULL_DOWN, pull, common, Gnd);
  return [bitLines, common];
}

export default net("sram", (bits: string = "3", fault?: string) => {
  const size = 2 ** Number(bits);
  const [clk, write, din] = ["clk", "write", "din"].map((name) => input(name));
  const [word, select] = [smallVec("word", size), smallVec("select", size)];
  decoder.as("row")(inputVec("row", Number(bits)), [clk], word, fault === "aliased");
  decoder.as("column")(inputVec("column", Number(bits)), [], select, false);
  const [bit] = side("bit", clk, select, and.as(0)(clk, write, not(din)));
  const [bitb, inverse] = side("bitb", clk, select, and.as(1)(clk, write, din));
  cmos.inv(inverse, output("dout"));
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      const [mem, memb] = ["mem", "memb"].map((name) => small(`${name}[${row}][${column}]`));
      const astray = fault === "broken" && row === size - 1 && column === size - 2;
      halfCell(mem, memb, word[astray ? row - 1 : row], bit[column]);
      halfCell(memb, mem, word[row], bitb[column]);
    }
  }
});
