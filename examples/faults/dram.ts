// A 64-bit nMOS memory of three-transistor dynamic cells, in 8 rows of 8.
// A cycle raises each clock in turn, then none: precharge, read a row, modify one bit, and write the row back.
import { Gnd, input, inputVec, large, net, nmos, type Node, ntrans, output, small, STRONG, Vdd } from "moskit";

const SIDE = 8;

function nor(name: string, inputs: Node[], out = small(name)): Node {
  nmos.nor.as(name)(inputs, out);
  return out;
}

/** For each value of an address, the lines that are all 0 when it has that value. */
function selectors(name: string, address: Node[]): Node[][] {
  const inverse = address.map((bit, at) => nor(`${name}Bar${at}`, [bit]));
  return Array.from({ length: SIDE }, (_, value) => address.map((bit, at) => ((value >> at) & 1 ? inverse[at] : bit)));
}

const cell = net("cell", (bus: Node, read: Node, write: Node) => {
  const [m, c] = [small("m"), small("c")];
  ntrans(STRONG, write, bus, m);
  ntrans(STRONG, m, c, Gnd);
  ntrans(STRONG, read, bus, c);
});

export default net("dram", () => {
  const [precharge, read, modify, write, data] = ["precharge", "read", "modify", "write", "data"].map((name) =>
    input(name),
  );
  const address = inputVec("address", 6);
  const [notRead, notModify, notWrite] = [read, modify, write].map((clock, at) => nor(`clockBar${at}`, [clock]));
  const notData = nor("dataBar", [data]);
  const rows = selectors("row", address.slice(3));
  const reads = rows.map((lines, row) => nor(`read${row}`, [...lines, notRead]));
  const writes = rows.map((lines, row) => nor(`write${row}`, [...lines, notWrite]));
  const chosen = small("chosen");
  selectors("column", address.slice(0, 3)).forEach((lines, column) => {
    const [bus, latch] = [large(`bus${column}`), small(`latch${column}`)];
    ntrans(STRONG, precharge, Vdd, bus);
    rows.forEach((_, row) => cell.as(`${row}.${column}`)(bus, reads[row], writes[row]));
    ntrans(STRONG, read, bus, latch);
    ntrans(STRONG, nor(`modify${column}`, [...lines, notModify]), notData, latch);
    const restored = nor(`restored${column}`, [latch]);
    ntrans(STRONG, write, restored, bus);
    ntrans(STRONG, nor(`select${column}`, lines), restored, chosen);
  });
  nor("out", [nor("outBar", [chosen])], output("out"));
});
