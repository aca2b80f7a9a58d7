import { readdirSync } from "node:fs";
import { expect } from "vitest";
import { checkDesign } from "../../../tools/edge/checking.ts";
import { Io } from "../../../tools/edge/io.ts";
import { readNetlist } from "../../../tools/edge/netlist-io.ts";
import { corpus, testWith } from "../../support/outside.ts";

/** The most groups of warnings that fit a screen. */
const SCREENFUL = 10;
const TIMEOUT = 60_000;

async function reportOn(path) {
  const io = Object.assign(new Io(), { report() {} });
  return checkDesign(await readNetlist(io.read(corpus(path)), {}, io), {}, io);
}

const messages = ({ groups }, wanted) =>
  groups.filter(([{ severity }]) => severity === wanted).map(([{ message }]) => message);

for (const path of [
  "netlists/6502/6502.sim",
  "netlists/iscas/s1423.sim",
  "netlists/tut11a/tut11a.sim",
  "layouts/nmos-chips/6502/6502.cif",
  "layouts/nmos-chips/6502/6502.magic.spice",
  "layouts/nmos-chips/4004/4004.magic.spice",
  "layouts/osu035-routed/simpleuart.cif",
  "layouts/openram-scn4m/cells/replica_cell_1rw.sp",
  "layouts/openram-scn4m/sram_2x16.gds",
  "layouts/openram-scn4m/sram_16x256.sp",
  "layouts/sky130-blocks/cchan_fp8_multiplier.gds.gz",
]) {
  testWith("corpus")(
    `${path} works, so it has no error and few warnings`,
    async () => {
      const report = await reportOn(path);
      expect(messages(report, "error")).toEqual([]);
      expect(messages(report, "warning").length).toBeLessThanOrEqual(SCREENFUL);
    },
    TIMEOUT,
  );
}

testWith("corpus")(
  "no sky130 cell has an error, and the only one with a faulty gate is the one whose netlist lacks a ground",
  async () => {
    const folder = "layouts/sky130-hd/spice";
    const reported = [];
    // The spare cell calls subcircuits of other files.
    for (const file of readdirSync(corpus(folder)).filter((name) => !name.includes("sparecell"))) {
      const { passed, groups } = await reportOn(`${folder}/${file}`);
      if (!passed || groups.some(([{ rule }]) => /^gate-can|^unpowered/.test(rule))) reported.push(file);
    }
    expect(reported).toEqual(["sky130_fd_sc_hd__lpflow_lsbuf_lh_isowell_4.spice"]);
  },
  TIMEOUT,
);
