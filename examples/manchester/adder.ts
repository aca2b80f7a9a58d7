// An nMOS adder with a precharged Manchester carry chain, like the one that Bryant simulates in "Symbolic
// Verification of MOS Circuits". Phi = 0 precharges the chain, and Phi = 1 evaluates it.
// With "broken", the middle stage does not propagate a carry.
import { Gnd, input, inputVec, keepVecRev, large, net, nmos, type Node, ntrans, outputVec, small } from "moskit";
import { STRONG, Vdd } from "moskit";

const xor = net("xor", (a: Node, b: Node, out: Node) => {
  const [neither, middle] = ["neither", "middle"].map(small);
  nmos.nor.as(1)([a, b], neither);
  nmos.inv(neither, out);
  ntrans(STRONG, a, out, middle);
  ntrans(STRONG, b, middle, Gnd);
});

/** Pulls `node` down while all of `gates` are 1. */
const discharge = net("discharge", (node: Node, gates: Node[]) => {
  const chain = [node, ...gates.slice(1).map((_, at) => small(`middle${at}`)), Gnd];
  gates.forEach((gate, at) => ntrans(STRONG, gate, chain[at], chain[at + 1]));
});

export default net("manchester", (bits = "16", fault?: string) => {
  const width = Number(bits);
  const [phi, carryIn] = ["Phi", "Cin"].map(input);
  const [a, b, sum] = [inputVec("A", width), inputVec("B", width), outputVec("S", width + 1)];
  const precharge = small("precharge");
  nmos.inv(phi, precharge);

  const chain = sum.map((_, bit) => large(`carryBar[${bit}]`));
  for (const node of chain) ntrans(STRONG, precharge, Vdd, node);
  discharge(chain[0], [carryIn, phi]);
  for (let bit = 0; bit < width; bit++) {
    const [propagate, carry] = [small(`propagate[${bit}]`), small(`carry[${bit}]`)];
    xor.as(`p${bit}`)(a[bit], b[bit], propagate);
    discharge.as(bit)(chain[bit + 1], [a[bit], b[bit], phi]);
    if (!fault || bit !== width >> 1) ntrans(STRONG, propagate, chain[bit], chain[bit + 1]);
    nmos.inv.as(bit)(chain[bit], carry);
    xor.as(`s${bit}`)(propagate, carry, sum[bit]);
  }
  nmos.inv.as(width)(chain[width], sum[width]);
  keepVecRev("A", a);
  keepVecRev("B", b);
  keepVecRev("S", sum);
});
