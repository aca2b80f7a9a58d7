// Real layouts against the netlists that came with them.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { describe, expect } from "vitest";
import { readSim } from "../../../formats/sim/read.ts";
import { SpiceLibrary } from "../../../formats/spice/library.ts";
import { readVerilog } from "../../../formats/verilog/read.ts";
import { compareNetlists } from "../../../lib/compare/compare.ts";
import { plainLayerName } from "../../../lib/extract/technology.ts";
import { withTop } from "../../../lib/layout/hierarchy.ts";
import { NONE, N_TYPE } from "../../../lib/netlist/netlist.ts";
import { withSupplies } from "../../../lib/netlist/supplies.ts";
import { extracted, findingLines, measuredLayers, readLayout } from "../../support/layouts.ts";
import { hostWith } from "../../support/netlists.ts";
import { corpus, testWith } from "../../support/outside.ts";

const test = testWith("corpus");

function source(path) {
  const bytes = readFileSync(corpus(`layouts/${path}`));
  return { name: path, bytes: path.endsWith(".gz") ? gunzipSync(bytes) : bytes };
}

const edited = ({ name, bytes }, from, to) => ({ name, bytes: Buffer.from(bytes.toString().replaceAll(from, to)) });

/** The rows of a table, without its heading. */
const rowsOf = (path) =>
  source(path)
    .bytes.toString()
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split("\t"));

const host = { ...hostWith(), open: (path, from) => source(join(dirname(from.name), path)) };
const layoutOf = (path) => readLayout(source(path));
const netlistOf = (path) => withSupplies(extracted(layoutOf(path)));
const spice = (path, options = {}) => new SpiceLibrary(source(path), host, options);

/** The n, p and depletion transistors, and the nets that touch them. */
function counts({ transistors: { type, gate, source, drain } }) {
  const ofType = (wanted) => type.filter((one) => one === wanted).length;
  return [ofType(0), ofType(1), ofType(2), new Set([...gate, ...source, ...drain]).size];
}

/** Each transistor's type, width and length, sorted: equal lists agree finger for finger. */
const sizes = ({ transistors: { type, width, length } }) =>
  Array.from(type, (kind, t) => `${kind} ${width[t].toFixed(3)} ${length[t].toFixed(3)}`).sort();

function expectSame(ours, reference, options = { tolerance: 0.001 }) {
  const errors = compareNetlists(ours, withSupplies(reference), options).findings.filter(
    ({ severity }) => severity === "error",
  );
  expect(errors.map(({ message }) => message).slice(0, 3), ours.name).toEqual([]);
}

function expectExact(ours, reference) {
  expectSame(ours, reference);
  expect(sizes(ours), ours.name).toEqual(sizes(reference));
}

describe.each(["cif", "gds"])("from %s", (kind) => {
  const packed = kind === "gds" ? "gds.gz" : kind;

  test("the 437 sky130 cells", () => {
    const rows = rowsOf("sky130-hd/expected.tsv");
    expect(rows).toHaveLength(437);
    const complaints = [];
    for (const [cell, n, p, nets, , match] of rows) {
      const raw = extracted(layoutOf(`sky130-hd/${kind}/${cell}.${kind}`));
      const ours = withSupplies(raw);
      const reference = spice(`sky130-hd/spice/${cell}.spice`, {
        libraries: cell.includes("sparecell") ? sky130Cells() : [],
      }).flatten(cell);
      expect(sizes(ours), cell).toEqual(sizes(reference));
      expect(counts(ours).slice(0, 2), cell).toEqual([+n, +p]);
      // The two others have faults in their SPICE. Low-power cells have several supplies, which are one node here.
      if (match === "exact") expectSame(ours, reference);
      if (!cell.includes("lpflow")) expect(counts(ours)[3], cell).toBe(+nets);
      if (+n + +p > 0) complaints.push(...ours.findings.map(({ rule }) => `${cell}: ${rule}`));
    }
    expect(complaints).toEqual(["sky130_fd_sc_hd__lpflow_lsbuf_lh_isowell_4: open-net"]);
  });

  test("the OSU cells, from one library", () => {
    const library = layoutOf(`osu035/osu035_stdcells.${kind}`);
    const references = spice("osu035/osu035_stdcells.sp");
    for (const [cell, n, p, nets] of rowsOf("osu035/expected.tsv")) {
      const layouts = [withTop(library, cell), ...(kind === "cif" ? [layoutOf(`osu035/cif/${cell}.cif`)] : [])];
      for (const ours of layouts.map((layout) => withSupplies(extracted(layout)))) {
        expect(counts(ours), cell).toEqual([+n, +p, 0, +nets]);
        if (+n + +p === 0) continue;
        expectExact(ours, references.flatten(cell));
        expect(findingLines(ours), cell).toEqual([]);
      }
    }
  });

  test("OpenRAM's cells", () => {
    for (const [cell] of rowsOf("openram-scn4m/cells/expected.tsv"))
      expectExact(
        netlistOf(`openram-scn4m/cells/${cell}.${kind}`),
        spice(`openram-scn4m/cells/${cell}.sp`).flatten(cell),
      );
  });

  for (const [name, extension, expected] of [
    ["sram_2x16", kind, [705, 522, 0, 612]],
    ["sram_8x64", kind, [3301, 1998, 0, 2210]],
    ["sram_16x256", packed, [19668, 10741, 0, 10876]],
  ]) {
    test(name, () => {
      const ours = netlistOf(`openram-scn4m/${name}.${extension}`);
      expect(counts(ours)).toEqual(expected);
      expectSame(ours, spice(`openram-scn4m/${name}.sp`).flatten(name));
      expect(findingLines(ours)).toEqual([]);
    });
  }

  test("Magic's counter", () => {
    for (const name of kind === "cif" ? ["tut11a", "tut11a_nwell"] : ["tut11a"]) {
      const ours = netlistOf(`magic-tut11/${name}.${kind}`);
      expect(counts(ours)).toEqual([56, 52, 0, 68]);
      for (const file of ["tut11a.sim", "tut11a.shipped.sim"])
        expectExact(ours, readSim(source(`magic-tut11/${file}`), hostWith()));
      expectExact(ours, spice("magic-tut11/tut11a.spice").flatten());
      expect(findingLines(ours)).toEqual([]);
    }
  });

  test("the routed UART", () => {
    const ours = netlistOf(`osu035-routed/simpleuart.${kind}`);
    expect(counts(ours)).toEqual([4072, 4099, 0, 4309]);
    expectExact(ours, spice("osu035-routed/simpleuart.sp").flatten("simpleuart"));
    expect(findingLines(ours)).toEqual([]);
  });

  for (const [name, expected] of [
    ["scanchain", [472, 472, 0, 288]],
    ["tt2_tholin_multiplier", [3846, 3846, 0, 455]],
    ["cchan_fp8_multiplier", [2810, 2811, 0, 928]],
    ["gregdavill_serv_top", [7654, 7656, 0, 6357]],
  ]) {
    test(`the routed block ${name}`, () => {
      const ours = netlistOf(`sky130-blocks/${name}.${packed}`);
      expect(counts(ours)).toEqual(expected);
      const verilog = edited(source(`sky130-blocks/${name}.gate.v`), "sky130_ef_sc_hd__", "sky130_fd_sc_hd__");
      expectSame(ours, readVerilog(verilog, hostWith(), { libraries: sky130Cells() }));
      expect(new Set(ours.transistors.bulk)).toEqual(new Set([ours.vdd, ours.gnd]));
      expect(findingLines(ours)).toEqual([]);
    });
  }
});

function sky130Cells() {
  const files = readdirSync(corpus("layouts/sky130-hd/spice")).filter((file) => !file.includes("sparecell"));
  return files.map((file) => source(`sky130-hd/spice/${file}`));
}

test("sixteen unconnected UARTs share only their supplies, and the open is reported", () => {
  const ours = netlistOf("osu035-routed/uart16.cif.gz");
  expect(counts(ours)).toEqual([65152, 65584, 0, 68914]);
  expect(ours.findings.map(({ rule }) => rule)).toEqual(["open-net"]);
});

/** These references do not tell depletion from enhancement as the masks do. */
const untyped = (netlist) => ({
  ...netlist,
  transistors: {
    ...netlist.transistors,
    type: netlist.transistors.type.map(() => N_TYPE),
    bulk: netlist.transistors.bulk.map(() => NONE),
  },
});

for (const [chip, expected, references] of [
  ["4003", [251, 0, 0, 138], ["magic", "independent"]],
  ["4004", [2242, 0, 0, 1081], ["magic", "independent"]],
  ["6502", [3514, 0, 1020, 1712], ["magic"]],
]) {
  test(`the ${chip}`, () => {
    const ours = netlistOf(`nmos-chips/${chip}/${chip}.cif`);
    expect(counts(ours)).toEqual(expected);
    for (const reference of references) {
      // The 4004's pad d0 and its node D0 would be one name in SPICE.
      const deck = edited(source(`nmos-chips/${chip}/${chip}.${reference}.spice`), /\bd(?=\d\b)/g, "pad_d");
      const theirs = new SpiceLibrary(deck, host).flatten();
      expectSame(untyped(ours), untyped(theirs), { ignoreCapacitors: true, ignoreNames: true });
    }
  });
}

test("the 6502 is the one that visual6502 traced, but for its test devices, two pull-ups and one gate", () => {
  const theirs = withSupplies(spice("nmos-chips/6502/6502.visual6502.spice").flatten());
  const ours = netlistOf("nmos-chips/6502/6502.cif");
  const options = { ignoreCapacitors: true };
  const errors = compareNetlists(untyped(ours), untyped(theirs), options).findings.filter(
    ({ severity }) => severity === "error",
  );
  expect(errors.map(({ rule }) => rule).sort()).toEqual(["short", ...new Array(6).fill("unmatched-device")]);
  expect(errors.find(({ rule }) => rule === "short").message).toContain("n_866");
});

test("the sky130 cells are their schematics too", () => {
  const rows = rowsOf("sky130-hd/expected.tsv").filter((row) => row.at(-1) === "exact");
  expect(rows).toHaveLength(420);
  for (const [cell] of rows)
    expectSame(netlistOf(`sky130-hd/gds/${cell}.gds`), spice(`sky130-hd/cdl/${cell}.cdl`).flatten(cell), {});
});

test("Berkeley's shift cell has two enhancement transistors and a depletion one", () => {
  expect(counts(netlistOf("cif-dialects/berkeley_shiftcell.cif")).slice(0, 3)).toEqual([2, 0, 1]);
});

for (const [sample, expected, options] of [
  ["tech-nMOS", [18, 0, 12, 20], {}],
  ["tech-MOSISCMOS", [2, 2, 0, 6], { tolerance: 0.001 }],
  ["tool-NCC", [4, 2, 0, 8], { tolerance: 0.001 }],
]) {
  test(`Electric's ${sample}, which has no labels`, () => {
    const ours = extracted(layoutOf(`electric/${sample}.cif`));
    expect(counts(ours)).toEqual(expected);
    const theirs = spice(`electric/${sample}.spi`).flatten();
    expect(compareNetlists(ours, theirs, { ...options, ignoreNames: true }).findings).toEqual([]);
  });
}

test("other programs' CIF has the areas and bounds that KLayout finds", () => {
  const rows = rowsOf("cif-dialects/expected.tsv");
  for (const file of new Set(rows.map(([file]) => file))) {
    const layers = measuredLayers(layoutOf(`cif-dialects/${file}`));
    const own = rows.filter(([name]) => name === file);
    expect(Object.keys(layers).sort(), file).toEqual(own.map(([, layer]) => layer).sort());
    // KLayout rounds to 1 nm, and draws circles with other corners.
    const isRound = file.includes("round");
    for (const [, layer, area, bounds] of own) {
      const where = `${file} ${layer}`;
      expect(Math.abs(layers[layer].area - area), where).toBeLessThanOrEqual(0.0001 + area * (isRound ? 0.02 : 0.0005));
      bounds.split(" ").forEach((edge, at) => {
        expect(Math.abs(layers[layer].bounds[at] - edge), where).toBeLessThanOrEqual(isRound ? 0.1 : 0.001);
      });
    }
  }
});

test("KLayout's CIF has the shapes of the GDSII that it was made from", () => {
  const files = readdirSync(corpus("layouts/sky130-hd/gds")).filter((_, at) => at % 12 === 0);
  for (const file of files) {
    const fromCif = Object.entries(measuredLayers(layoutOf(`sky130-hd/cif/${file.replace(".gds", ".cif")}`)));
    const renamed = Object.fromEntries(fromCif.map(([layer, size]) => [plainLayerName(layer), size]));
    expect(renamed, file).toEqual(measuredLayers(layoutOf(`sky130-hd/gds/${file}`)));
  }
});
