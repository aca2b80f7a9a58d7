// A content-addressable memory with dynamic cells. `write[i]` stores `key` and `in` in line i; `hit` is 1 if a tag is
// `key`, and `out` is then that line's data. With "broken", no line compares the top bit of its tag.
import { inputVec, net, nmos, type Node, ntrans, output, outputVec, small, smallVec, STRONG } from "moskit";
import { andNor, xor } from "./parts.ts";

function cells(name: string, write: Node, sources: Node[]): Node[] {
  const stored = smallVec(name, sources.length);
  stored.forEach((cell, at) => ntrans(STRONG, write, sources[at], cell));
  return stored;
}

export default net("cam", (lines: string = "4", width: string = "8", fault?: string) => {
  const [key, din] = ["key", "in"].map((name) => inputVec(name, Number(width)));
  const match = smallVec("match", Number(lines));
  const data = inputVec("write", Number(lines)).map((write, line) => {
    const differ = smallVec(`differ[${line}]`, key.length);
    cells(`tag[${line}]`, write, key).forEach((cell, at) => xor.as(`${line}.${at}`)(cell, key[at], differ[at]));
    nmos.nor(fault ? differ.slice(0, -1) : differ, match[line]);
    return cells(`data[${line}]`, write, din);
  });
  const miss = small("miss");
  nmos.nor(match, miss);
  nmos.inv(miss, output("hit"));
  outputVec("out", din.length).forEach((out, at) => {
    const inverse = small(`inverse[${at}]`);
    const selected = match.map((matches, line) => [matches, data[line][at]]);
    andNor.as(at)(selected, inverse);
    nmos.inv(inverse, out);
  });
});
