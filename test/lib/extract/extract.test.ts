import { describe, expect, test } from "vitest";
import { extractGeometry } from "../../../lib/extract/extract.ts";
import { isPort, NONE } from "../../../lib/netlist/netlist.ts";
import { withSupplies } from "../../../lib/netlist/supplies.ts";
import { cif, drawn, extracted, findingLines, flatLayout, technology } from "../../support/layouts.ts";
import { memoryCif } from "../../support/memory-layout.ts";
import { refusalText, transistorLines } from "../../support/netlists.ts";

/** Boxes by their corners, which must sum to even numbers. */
const on = (layer, ...boxes) =>
  `L ${layer}; ${boxes.map(([l, b, r, t]) => `B ${r - l} ${t - b} ${(l + r) / 2} ${(b + t) / 2};`).join(" ")}`;
const labels = (layer, places) =>
  Object.entries(places)
    .map(([name, at]) => `94 ${name} ${at} ${layer};`)
    .join(" ");
const symbol = (number, name, commands) => `DS ${number} 100 1; 9 ${name}; ${commands} DF;`;
const design = (...symbols) => extracted(cif(`${symbols.join(" ")} E`));

/** An nMOS transistor, 4 wide and 2 long. */
const FET = `${on("ND", [0, 0, 10, 4])} ${on("NP", [4, -2, 6, 6])}`;
const POWERED = `${FET} ${labels("ND", { vdd: "1 1", gnd: "9 1" })}`;

const sizes = ({ transistors: { width, length } }) => Array.from(width, (one, t) => [one, length[t]]);
const namesOf = ({ names }, name) => names.allOf(names.find(name));
const rules = ({ findings }) => findings.map(({ rule }) => rule);
const areJoined = (commands) => namesOf(drawn(commands), "a").includes("b");

describe("transistors", () => {
  test("have a size, a place, a resistance and a cell, and their nodes a capacitance and a place", () => {
    const netlist = drawn(`${POWERED} 94 g 5 5 NP;`);
    const { x, y, resistance, cell, bulk } = netlist.transistors;
    expect([transistorLines(netlist), sizes(netlist), findingLines(netlist)]).toEqual([["n g vdd gnd"], [[4, 2]], []]);
    expect([x[0], y[0], resistance[0], netlist.cellNames[cell[0]], bulk[0]]).toEqual([5, 2, 5, "top", NONE]);
    const gate = netlist.names.find("g");
    expect(netlist.nodes.capacitance[gate]).toBeCloseTo(8 * 0.0004 + 8 * 0.00004, 9);
    expect([netlist.nodes.x[gate], netlist.nodes.y[gate]]).toEqual([5, 5]);
  });

  test.each([
    ["a bent gate", `${on("ND", [0, 0, 10, 10])} ${on("NP", [4, -2, 6, 6], [-2, 4, 6, 6])}`, [10, 2]],
    [
      "a ring gate",
      `${on("ND", [0, 0, 12, 12])} ${on("NP", [2, 2, 10, 4], [2, 8, 10, 10], [2, 2, 4, 10], [8, 2, 10, 10])}`,
      [24, 2],
    ],
    ["a gate at 45 degrees", `${on("ND", [0, 0, 20, 4])} L NP; P 4 -2 6 -2 14 6 12 6;`, [5.656854, 1.414214]],
    [
      "a capacitor, its source and drain strapped",
      `${FET} ${on("NM", [0, 0, 10, 4])} ${on("NC", [0, 0, 2, 2], [8, 0, 10, 2])}`,
      [4, 2],
    ],
    [
      "a capacitor whose diffusion runs round it",
      `${FET} ${on("ND", [0, 0, 2, 10], [8, 0, 10, 10], [0, 8, 10, 10])}`,
      [4, 2],
    ],
  ])("%s", (_, commands, size) => {
    expect(sizes(drawn(commands))).toEqual([size]);
    expect(rules(drawn(commands))).toEqual(["no-supply"]);
  });

  test("an implant makes a depletion transistor, and a buried contact makes none", () => {
    expect(transistorLines(drawn(`${FET} ${on("NI", [4, 0, 6, 2])}`))[0]).toMatch(/^d /);
    expect(areJoined(`${FET} ${on("NB", [2, -2, 8, 6])} 94 a 1 1 ND; 94 b 5 5 NP;`)).toBe(true);
  });

  test("a channel with one terminal is reported and left out", () => {
    const netlist = drawn(`${POWERED} ${on("ND", [20, 0, 26, 4])} ${on("NP", [24, -2, 28, 6])}`);
    expect(netlist.transistors.count).toBe(1);
    expect(findingLines(netlist)).toEqual([
      "warning: a channel has only one terminal, and is left out at (25, 2) [channel-terminals]",
    ]);
  });

  test("a channel with three terminals is reported, and still joins them all", () => {
    const tee = `${on("ND", [0, 0, 4, 4], [4, 0, 14, 2], [6, 0, 8, 10])} ${on("NP", [4, -2, 10, 6])}`;
    const netlist = drawn(`${tee} 94 g 5 5 NP; ${labels("ND", { vdd: "1 1", gnd: "13 1", c: "7 9" })}`);
    expect(new Set(transistorLines(netlist).join(" ").split(" "))).toEqual(new Set(["n", "g", "vdd", "gnd", "c"]));
    expect(findingLines(netlist)).toEqual([
      "warning: a channel has 3 terminals, and becomes 2 transistors at (7, 3) [channel-terminals]",
    ]);
  });
});

describe("connections", () => {
  const OCTAGON = "L NM; P 3 0 7 0 10 3 10 7 7 10 3 10 0 7 0 3; 94 a 5 5 NM;";
  const VIA = `${on("NM", [0, 0, 8, 4])} ${on("NC", [2, 0, 4, 2])} 94 a 1 1 NM; 94 b 7 1 NP;`;
  test.each([
    [
      "boxes that share an edge",
      `${on("NM", [0, 0, 2, 2], [2, 0, 4, 2])} ${labels("NM", { a: "1 1", b: "3 1" })}`,
      true,
    ],
    [
      "boxes that share a corner",
      `${on("NM", [0, 0, 2, 2], [2, 2, 4, 4])} ${labels("NM", { a: "1 1", b: "3 3" })}`,
      false,
    ],
    ["odd boxes that meet on a half unit", `L NM; B 3 2 0 0; B 3 2 3 0; ${labels("NM", { a: "0 0", b: "3 0" })}`, true],
    [
      "an odd box half a unit from an even one",
      `L NM; B 3 2 0 0; B 2 2 3 0; ${labels("NM", { a: "0 0", b: "3 0" })}`,
      false,
    ],
    ["a cut that overlaps", `${VIA} ${on("NP", [2, 0, 8, 2])}`, true],
    ["a cut that only touches", `${VIA} ${on("NP", [4, 0, 8, 2])}`, false],
    ["a box within an octagon's bounds", `${OCTAGON} B 2 2 10 10; 94 b 10 10 NM;`, false],
    ["a box over an octagon's slant", `${OCTAGON} B 4 4 10 10; 94 b 11 11 NM;`, true],
    ["a triangle along an octagon's slant", `${OCTAGON} P 9 8 8 9 14 14; 94 b 10 10 NM;`, true],
    [
      "wires side by side at 45 degrees",
      `L NM; W 2 0 0 20 20; W 2 3 0 23 20; ${labels("NM", { a: "0 0", b: "3 0" })}`,
      false,
    ],
    [
      "wires that cross at 45 degrees",
      `L NM; W 2 0 0 20 20; W 2 20 0 0 20; ${labels("NM", { a: "0 0", b: "20 0" })}`,
      true,
    ],
    [
      "a capacitor's plates in sky130",
      `${["L70D20", "L89D44", "L70D44", "L71D20"].map((layer) => on(layer, [0, 0, 2, 2])).join("")} 94 a 1 1 L70D5; 94 b 1 1 L71D5;`,
      false,
    ],
  ])("%s", (_, commands, joined) => expect(areJoined(commands)).toBe(joined));

  const PMOS = `${on("CWN", [-4, -4, 16, 8])} ${on("CAA", [0, 0, 10, 4])} ${on("CSP", [0, 0, 10, 4])} ${on("CPG", [4, -2, 6, 6])}`;
  test("a tap that abuts a source ties the well to it", () => {
    const netlist = drawn(`${PMOS} ${on("CAA", [10, 0, 14, 4])} ${on("CSN", [10, 0, 14, 4])} 94 vdd 9 1 CAA;`);
    expect(netlist.names.of(netlist.transistors.bulk[0])).toBe("vdd");
  });

  test("a well that is tied to nothing leaves the bulk unknown, unless it has a label", () => {
    expect([drawn(PMOS).transistors.bulk[0], rules(drawn(PMOS))]).toEqual([NONE, ["floating-well", "no-supply"]]);
    const labelled = drawn(`${PMOS} 94 body 0 0 CWN;`);
    expect(labelled.names.of(labelled.transistors.bulk[0])).toBe("body");
  });

  test("a p-well inside a deep n-well is not the substrate", () => {
    const fet = (x) => `${on("L65D20", [x, 0, x + 10, 4])} ${on("L66D20", [x + 4, -2, x + 6, 6])}`;
    const netlist = drawn(
      `${fet(0)} ${fet(20)} ${on("L64D18", [18, -4, 32, 8])} ${labels("L64D59", { outer: "0 0", inner: "20 0" })}`,
    );
    expect(Array.from(netlist.transistors.bulk, (node) => netlist.names.of(node))).toEqual(["outer", "inner"]);
  });
});

describe("names", () => {
  test.each(["94 g 5 5 NP;", "L NP; 94 g 5 5 0.17;", "L NM; 94 g 5 5;", "94 g 5 5 NI;"])(
    "%s lands on the gate",
    (label) => {
      expect(transistorLines(drawn(`${POWERED} ${label}`))).toEqual(["n g vdd gnd"]);
    },
  );

  test("a port names its net, and deeper labels are its aliases, the shallowest first", () => {
    const netlist = design(
      symbol(1, "fet", `${FET} 94 g 5 5 NP;`),
      symbol(2, "gate", "91 m; C 1; 94 a 5 5 NP;"),
      symbol(3, "top", "C 2; 94 in 5 5 NP;"),
    );
    expect(namesOf(netlist, "in")).toEqual(["in", "gate_0/a", "gate_0/m/g"]);
    expect(isPort(netlist, netlist.names.find("in"))).toBe(true);
  });

  test("a pin on an upper metal comes before a plain label", () => {
    expect(namesOf(drawn(`${on("L72D20", [0, 0, 4, 4])} 94 net7 1 1 L72D5; 94 out 1 1 L72D16;`), "out")).toEqual([
      "out",
      "net7",
    ]);
  });

  test("an unlabelled net keeps its name when its instance moves and other things are drawn", () => {
    const lines = (top) =>
      transistorLines(design(symbol(1, "fet", FET), symbol(2, "other", FET), symbol(3, "top", top)));
    const line = "n fet_0/poly_4000_n2000# fet_0/diffusion_0_0# fet_0/diffusion_6000_0#";
    expect(lines("C 1; C 2 T 90 0;")).toContain(line);
    expect(lines(`C 2; C 1 MX T 50 50; ${on("NM", [-20, -20, 0, 0])}`)).toContain(line);
  });

  test("a label on nothing in its cell names what the parent draws there, and is reported where it draws nothing", () => {
    const netlist = design(
      symbol(1, "fet", `${POWERED} 94 x 5 9 NP;`),
      symbol(2, "top", `C 1; C 1 T 20 0; ${on("NP", [4, 6, 6, 10])}`),
    );
    expect(transistorLines(netlist)[0]).toMatch(/^n fet_0\/x /);
    expect(findingLines(netlist)).toContain(
      "warning: label fet_1/x lies on no conductor of layer NP at (25, 9) [label-on-nothing]",
    );
  });

  const TWICE = `${POWERED} ${on("NM", [20, 0, 22, 2])} 94 a 21 1 NM; 94 a 5 5 NP;`;
  test("one name on two wires is two nets and an open, and names the one with a transistor", () => {
    const netlist = drawn(TWICE);
    expect([transistorLines(netlist), namesOf(netlist, "a#2#")]).toEqual([["n a vdd gnd"], ["a#2#"]]);
    expect(findingLines(netlist)).toEqual([
      "warning: the name a is on nets that are not connected at (21, 1) [open-net]",
    ]);
  });

  test("--join makes them one, and the open is still reported", () => {
    const netlist = drawn(TWICE, { join: ["a"] });
    expect([netlist.nodes.count, rules(netlist)]).toEqual([3, ["open-net"]]);
    expect(refusalText(() => drawn(TWICE, { join: ["vd"] }))).toContain("there is no such label; did you mean vdd?");
  });
});

describe("supplies", () => {
  const CELL = symbol(1, "fet", POWERED);

  test("labelled only in sub-cells, they are found there", () => {
    const netlist = withSupplies(design(CELL, symbol(2, "top", "C 1; C 1 T 0 4;")));
    expect([namesOf(netlist, "Vdd"), findingLines(netlist)]).toEqual([["Vdd", "fet_0/vdd", "fet_1/vdd"], []]);
  });

  test("a rail that is cut off from the top's supply stays apart, and is reported", () => {
    const netlist = withSupplies(
      design(CELL, symbol(2, "top", `C 1; C 1 MX T 20 0; ${labels("ND", { vdd: "1 1", gnd: "9 1" })}`)),
    );
    expect(namesOf(netlist, "fet_1/vdd")).toEqual(["fet_1/vdd"]);
    expect(findingLines(netlist)).toEqual(["warning: fet_1/vdd is not connected to vdd at (19, 1) [open-net]"]);
  });

  test("a short is an error that shows its path", () => {
    const netlist = drawn(`${POWERED} ${on("NM", [0, 0, 10, 2])} ${on("NC", [0, 0, 2, 2], [8, 0, 10, 2])}`);
    expect(findingLines(withSupplies(netlist))).toEqual([
      "error: the supplies vdd and gnd are shorted through diffusion (2, 2), contact (1, 1), metal (1, 1), contact (9, 1), diffusion (9, 1) at (1, 1) [supply-short]",
    ]);
  });

  test("a short through the substrate is traced", () => {
    const taps = ["CAA", "CSP"].map((layer) => on(layer, [0, 0, 2, 2], [10, 0, 12, 2])).join(" ");
    expect(findingLines(drawn(`${taps} ${labels("CAA", { vdd: "1 1", gnd: "11 1" })}`))[0]).toContain(
      "ptap (1, 1), substrate (1, 1), ptap (11, 1)",
    );
  });

  test("one that is missing is reported, until it is named", () => {
    const commands = `${FET} ${labels("ND", { top: "1 1", gnd: "9 1" })}`;
    expect(findingLines(drawn(commands))).toEqual([
      "warning: no positive supply was found; add a label, or name one with --vdd [no-supply]",
    ]);
    expect(findingLines(drawn(commands, { vdd: ["top"] }))).toEqual([]);
  });
});

describe("hierarchy", () => {
  test("a parent's poly makes a transistor in one instance and not in its twin", () => {
    const netlist = design(
      symbol(1, "strip", on("ND", [0, 0, 10, 4])),
      symbol(2, "top", `C 1; C 1 T 20 0; ${on("NP", [4, -2, 6, 6])}`),
    );
    expect([sizes(netlist), netlist.cellNames]).toEqual([[[4, 2]], ["strip"]]);
  });

  test("neighbours that abut along their gates are one transistor", () => {
    expect(sizes(design(symbol(1, "fet", FET), symbol(2, "top", "C 1; C 1 T 0 4; C 1 T 20 0;")))).toEqual([[8, 2], [4, 2]]); // prettier-ignore
  });

  test("every bit of a memory has the same transistors in the same order, and the capacitance of the flat layout", () => {
    const layout = cif(memoryCif(4, 3));
    const [netlist, flat] = [extracted(layout), extracted(flatLayout(layout))];
    const lines = transistorLines(netlist).map((line) => line.replace(/\d+/g, ""));
    expect([lines, findingLines(netlist)]).toEqual([new Array(12).fill(lines.slice(0, 6)).flat(), []]);
    for (const name of ["vdd", "gnd", "word1", "bit2", "bit_4/q"])
      expect(netlist.nodes.capacitance[netlist.names.find(name)]).toBeCloseTo(
        flat.nodes.capacitance[flat.names.find(name)],
        9,
      );
  });

  test("geometry gives each shape its node, in micrometres", () => {
    const layout = cif(`${symbol(1, "fet", POWERED)} ${symbol(2, "top", `C 1 T 10 0; L NM; P 0 0 2 0 0 2;`)} E`);
    const { netlist, layers } = extractGeometry(layout, technology("nmos"));
    const [metal, , diffusion] = layers;
    expect([[...metal.node], [...metal.outlines.values()]]).toEqual([[NONE], [[0, 0, 2, 0, 0, 2]]]);
    expect([...diffusion.bounds]).toEqual([10, 0, 14, 4, 16, 0, 20, 4]);
    expect(Array.from(diffusion.node, (node) => netlist.names.of(node))).toEqual(["fet_0/vdd", "fet_0/gnd"]);
    expect(layers.slice(3).map(({ kind, name, bounds }) => [kind, name, ...bounds])).toEqual([
      ["cut", "contact"],
      ["cut", "buried"],
      ["channel", "channel", 14, 0, 16, 4],
    ]);
  });
});

test("unknown layers, other top cells and the lack of transistors are reported", () => {
  expect(
    findingLines(
      design(symbol(1, "a", `${on("NM", [0, 0, 2, 2])} ${on("XY", [0, 0, 2, 2])}`), symbol(2, "b", "94 p 0 0;")),
    ),
  ).toEqual([
    "warning: the file has several top cells: a, the largest, is extracted, and not b; choose with --top [several-tops]",
    "warning: nmos has no layer XY, so its shapes are left out [unknown-layer]",
    "warning: no transistor was found with technology nmos; are --tech and --top right? [no-transistors]",
  ]);
});
