// The addressable accumulator of Bryant, Beatty and Seger, section 6.1, built here from its description. Each cycle
// adds In to the register at Addr, or to 0 if Clear is 1. The pipelined one keeps the sum in Hold and writes it back
// a cycle later, so it needs a bypass. "broken" drops a carry of the plain one, or a bit of the bypass's comparison.
import { cmos, Gnd, input, inputVec, net, type Node, outputVec, small, smallVec } from "moskit";
import { and, column, decoder, halfAdder, latch, latched, nand, not } from "./parts.ts";

const adder = net("adder", (a: Node[], b: Node[], dropped: number) => {
  let carry = Gnd;
  return a.map((_, bit) => {
    const [differ, notBoth] = halfAdder.as(`${bit}a`)(a[bit], b[bit]);
    const [sum, notThrough] = halfAdder.as(`${bit}b`)(differ, carry);
    carry = nand.as(bit)(notBoth, bit === dropped ? notBoth : notThrough);
    return sum;
  });
});

const choice = net("choice", (select: Node, then: Node, otherwise: Node) =>
  nand(nand.as(1)(select, then), nand.as(0)(not(select), otherwise)),
);

const same = net("same", (a: Node[], b: Node[]) => {
  const y = small("y");
  const differences = a.map((_, bit) => halfAdder.as(bit)(a[bit], b[bit])[0]);
  cmos.nor(differences, y);
  return y;
});

/** Takes `data` in phase 2, and stores it in the nodes name[0] and so on. */
function register(name: string, phi2: Node, data: Node[]): Node[] {
  return smallVec(name, data.length).map((store, bit) => {
    const out = small(`${name}Out[${bit}]`);
    latch.as(`${name}${bit}`)(phi2, data[bit], store, out);
    return out;
  });
}

export default net("accumulator", (kind = "plain", fault = "", registers = "32", bits = "32") => {
  const [width, broken, pipelined] = [Number(bits), fault === "broken", kind === "pipelined"];
  const [phi1, phi2, clear] = ["Phi1", "Phi2", "Clear"].map(input);
  const [data, out] = [inputVec("In", width), outputVec("Out", width)];
  const address = inputVec("Addr", Math.log2(Number(registers)));
  const held = (name: string, word: Node[]): Node[] => word.map((bit, at) => latched.as(name + at)(phi1, bit));

  let target = { address: held("address", address), data: out };
  let bypass = (stored: Node[]): Node[] => stored;
  if (pipelined) {
    const [oldAddress, hold] = [register("OldAddr", phi2, target.address), register("Hold", phi2, out)];
    const hit = same(address.slice(Number(broken)), oldAddress.slice(Number(broken)));
    bypass = (stored) => stored.map((bit, at) => choice.as(at)(hit, hold[at], bit));
    target = { address: held("oldAddress", oldAddress), data: held("hold", hold) };
  }

  const read = decoder.as("read")(address);
  const write = decoder
    .as("write")(target.address)
    .map((row, at) => and.as(`write${at}`)(phi2, row));
  const memory = read.map((_, row) => smallVec(`RMem[${row}]`, width));
  const cellsOf = (bit: number): Node[] => memory.map((word) => word[bit]);
  const stored = target.data.map((value, bit) => column.as(bit)(cellsOf(bit), read, write, value));
  const keep = not(clear);
  const operand = bypass(stored).map((bit, at) => and.as(at)(bit, keep));
  const sum = adder(data, operand, broken && !pipelined ? width - 2 : -1);
  sum.forEach((bit, at) => latch.as(at)(phi1, bit, small(`result[${at}]`), out[at]));
});
