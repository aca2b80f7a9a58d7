// A content-addressable memory with the ports of Tzoref and Grumberg's, figure 4: 16 entries, each an 8-bit tag and 64
// bits of data. It takes its inputs in phase 1 and writes in phase 2. With "broken", one bit of one tag is inverted.
import { cmos, input, inputVec, net, type Node, ntrans, output, outputVec, smallVec, STRONG } from "moskit";
import { and, decoder, halfAdder, latched, nand, not } from "./parts.ts";

type DataLines = (row: number, write: Node) => Node[];

/** Words name[0], name[1] and so on. `dataFor` gives the data lines of a word. */
function memory(name: string, enable: Node[], address: Node[], dataFor: DataLines): Node[][] {
  return decoder
    .as(name)(address)
    .map((selected, row) => {
      const write = and.as(`${name}${row}`)(...enable, selected);
      const data = dataFor(row, write);
      const cells = smallVec(`${name}[${row}]`, data.length);
      cells.forEach((cell, bit) => ntrans(STRONG, write, data[bit], cell));
      return cells;
    });
}

const matches = net("matches", (enable: Node, a: Node[], b: Node[]) =>
  and(enable, ...a.map((_, bit) => not.as(bit)(halfAdder.as(bit)(a[bit], b[bit])[0]))),
);

export default net("cam", (fault?: string) => {
  const [phi1, phi2] = ["Phi1", "Phi2"].map(input);
  const bit = (name: string): Node => latched.as(name)(phi1, input(name));
  const word = (name: string, width: number): Node[] =>
    inputVec(name, width).map((each, at) => latched.as(name + at)(phi1, each));

  const [tag, data] = [word("tagin", 8), word("din", 64)];
  // As in the paper, the lines into a tag are 0 unless it is being written.
  const tagFor: DataLines = (row, write) =>
    tag.map((line, at) => and.as(`line${row}_${at}`)(write, fault && row === 11 && at === 5 ? not(line) : line));
  const tags = memory("tagmem", [phi2, bit("twrite")], word("taddr", 4), tagFor);
  const words = memory("datamem", [phi2, bit("dwrite")], word("daddr", 4), () => data);

  const read = bit("aread");
  const found = tags.map((stored, row) => matches.as(row)(read, stored, tag));
  const missed = found.map((line, row) => not.as(`missed${row}`)(line));
  cmos.nand.as("hit")(missed, output("hit"));
  outputVec("dout", 64).forEach((out, at) => {
    const lines = found.map((line, row) => nand.as(`${row}_${at}`)(line, words[row][at]));
    cmos.nand.as(`dout${at}`)(lines, out);
  });
});
