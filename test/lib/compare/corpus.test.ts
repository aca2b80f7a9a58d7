import { readdirSync } from "node:fs";
import { expect } from "vitest";
import { mix } from "../../../lib/collections/classify.ts";
import { compareNetlists } from "../../../lib/compare/compare.ts";
import { isPort } from "../../../lib/netlist/netlist.ts";
import { Io } from "../../../tools/edge/io.ts";
import { readNetlist } from "../../../tools/edge/netlist-io.ts";
import { FAULTS, withFault } from "../../support/changes.ts";
import { corpus, testWith } from "../../support/outside.ts";

const io = Object.assign(new Io(), { report: () => undefined });
const read = (path, lib) =>
  readNetlist(io.read(corpus(`layouts/${path}`)), { lib: lib ? [corpus(`layouts/${lib}`)] : [] }, io);

const block = (name) => [`sky130-blocks/${name}.gds.gz`, `sky130-blocks/${name}.gate.v`, "sky130-hd/spice"];
const sram = (name) => [`openram-scn4m/sram_${name}.cif`, `openram-scn4m/sram_${name}.sp`];
const DESIGNS = [
  ...["scanchain", "tt2_tholin_multiplier", "cchan_fp8_multiplier", "gregdavill_serv_top"].map(block),
  ["osu035-routed/simpleuart.cif", "osu035-routed/simpleuart.gate.v", "osu035/osu035_stdcells.sp"],
  ...["2x16", "8x64", "16x256"].map(sram),
];
/** Fewer in the two largest, and over a hundred in all. */
const faultsFor = (path) => (/serv_top|16x256/.test(path) ? 4 : 16);

/** Equal for equal circuits, whatever their fingers and split stacks; so a fault that changes it alters the circuit. */
function fingerprint(netlist) {
  const { count, type, gate, source, drain } = netlist.transistors;
  let colours = Array.from(netlist.nodes.flags, (_, node) =>
    node === netlist.vdd ? 1 : node === netlist.gnd ? 2 : isPort(netlist, node) ? 3 : 0,
  );
  for (let round = 0; round < 4; round++) {
    const seen = colours.map(() => new Set());
    for (let t = 0; t < count; t++) {
      const [g, s, d] = [gate[t], source[t], drain[t]].map((node) => mix(type[t], colours[node]));
      seen[gate[t]].add(mix(s + d, 0));
      seen[source[t]].add(mix(g, d));
      seen[drain[t]].add(mix(g, s));
    }
    colours = seen.map((views, node) =>
      mix(
        colours[node],
        [...views].reduce((sum, view) => (sum + view) | 0, 0),
      ),
    );
  }
  return [...new Set([...gate, ...source, ...drain].map((node) => colours[node]))].sort().join();
}

for (const [layoutPath, referencePath, lib] of DESIGNS) {
  testWith("corpus")(
    `${layoutPath} matches its netlist, and ${faultsFor(layoutPath)} faults in it are each placed`,
    async () => {
      const [layout, reference] = [await read(layoutPath), await read(referencePath, lib)];
      const matched = compareNetlists(layout, reference, { tolerance: 0.01 });
      expect(matched.findings.filter(({ severity }) => severity === "error")).toEqual([]);

      const sound = fingerprint(layout);
      for (let seed = 0, caught = 0; caught < faultsFor(layoutPath); seed++) {
        const { netlist, near } = withFault(layout, FAULTS[seed % FAULTS.length], seed);
        if (fingerprint(netlist) === sound) continue;
        const errors = compareNetlists(netlist, reference).findings.filter(({ severity }) => severity === "error");
        const suspects = near
          .filter((node) => node !== layout.vdd && node !== layout.gnd)
          .map((node) => layout.names.of(node));
        expect(errors.length, `seed ${seed}`).toBeLessThanOrEqual(4);
        expect(
          errors.some(({ nodes, place }) => place && nodes.some((name) => suspects.includes(name))),
          `seed ${seed}`,
        ).toBe(true);
        caught++;
      }
    },
  );
}

testWith("corpus")("sky130's cells, extracted finger by finger, match their schematics", async () => {
  const differing = [];
  for (const file of readdirSync(corpus("layouts/sky130-hd/cdl"))) {
    const cell = file.replace(".cdl", "");
    // It calls other cells, with their pins in the wrong order.
    if (cell.endsWith("sparecell")) continue;
    const [drawn, designed] = [await read(`sky130-hd/spice/${cell}.spice`), await read(`sky130-hd/cdl/${file}`)];
    if (!compareNetlists(drawn, designed).same) differing.push(cell);
  }
  // Its published extraction has a ground rail that is joined to nothing.
  expect(differing).toEqual(["sky130_fd_sc_hd__lpflow_lsbuf_lh_isowell_4"]);
});
