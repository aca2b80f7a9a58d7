import { expect, test } from "vitest";
import { readSim } from "../../../formats/sim/read.ts";
import { writeSim } from "../../../formats/sim/write.ts";
import { hostWith, refusalText, sourceOf, transistorLines } from "../../support/netlists.ts";

const TEXT = "| units: 50 tech: nmos\ne a b c 4 8 2 6 g=S_Gnd\nd b b top\nC b c 20\nR b 5\n= b other\n";

test("records, units and aliases are read, and written back", () => {
  const first = readSim(sourceOf(TEXT));
  for (const netlist of [first, readSim(sourceOf([...writeSim(first, hostWith())].join("")))]) {
    expect(transistorLines(netlist)).toEqual(["n a b c", "d b b top"]);
    expect([netlist.transistors.length[0], netlist.transistors.width[0]]).toEqual([2, 4]);
    expect(netlist.names.allOf(netlist.names.find("other"))).toEqual(["b", "other"]);
  }
  expect(first.nodes.capacitance[1]).toBe(0.02);
});

test("a short line is refused at its end", () => {
  expect(refusalText(() => readSim(sourceOf("n a b c\nn a b\n")))).toContain("test:2:6: error: the line ends");
});
