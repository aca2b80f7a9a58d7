// Whole designs of the corpus, with the automatic assignment and nothing else.
import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { inputNodes } from "../../../lib/netlist/ports.ts";
import { corpus, testWith } from "../../support/outside.ts";
import { benchTop, binary, bus, closeFights, design, dice, spread } from "./bench-top.ts";

const withCorpus = testWith("corpus");
const linesOf = (path) => readFileSync(corpus(path), "utf8").trim().split("\n");
const messages = (netlist) => closeFights(netlist).map(({ message }) => message);

/** The half-cycles in which the chip's bus differs from perfect6502's. */
function wrongHalfCycles(netlist) {
  const top = benchTop(netlist);
  const [addressBus, dataBus] = [bus("ab%", 16), bus("db%", 8)];
  top.force({ res: 0, clk0: 1, rdy: 1, so: 0, irq: 1, nmi: 1 });
  for (let half = 0; half < 16; half++) top.force({ clk0: half % 2 });
  top.force({ res: 1 });
  return linesOf("netlists/6502/prog1.trace").filter((line) => {
    if (line.startsWith("#")) return false;
    const [half, clock, , address, data, read, sync] = line.split(" ");
    top.force({ clk0: Number(clock) });
    if (clock === "0") top.release(dataBus);
    top.force(clock === "1" && read === "1" ? spread(dataBus, parseInt(data, 16)) : {});
    const wanted =
      binary(parseInt(address, 16), 16) + read + sync + (clock === "1" ? binary(parseInt(data, 16), 8) : "");
    return Number(half) >= 13 && !top.read(...addressBus, "rw", "sync", ...dataBus).startsWith(wanted);
  });
}

for (const [path, bare] of [
  ["netlists/6502/6502.sim", false],
  ["netlists/6502/6502.sim", true],
  ["layouts/nmos-chips/6502/6502.cif", false],
  ["layouts/nmos-chips/6502/6502.magic.spice", false],
]) {
  withCorpus(`${path}${bare ? " without geometry" : ""} runs a program like perfect6502`, async () => {
    const netlist = await design(path, { bare });
    expect(messages(netlist)).toEqual([]);
    expect(wrongHalfCycles(netlist).slice(0, 1)).toEqual([]);
  });
}

for (const path of [
  "netlists/tut11a/tut11a.sim",
  "layouts/magic-tut11/tut11a.cif",
  "layouts/magic-tut11/tut11a.spice",
]) {
  withCorpus(`${path} counts as in IRSIM`, async () => {
    const netlist = await design(path);
    if (!path.endsWith(".spice")) expect(inputNodes(netlist)).toContain(netlist.names.find("hold"));
    const top = benchTop(netlist);
    const golden = linesOf("netlists/tut11a/run.golden");
    const counted = golden.map((line) => {
      const [, hold, reset] = /hold=(.) RESET_B=(.)/.exec(line).map(Number);
      for (const phases of [2, 0, 1, 0])
        top.force({
          hold,
          RESET_B: reset,
          ...spread(["phi1", "phi2"], phases),
          ...spread(["phi1_b", "phi2_b"], ~phases),
        });
      return `bits=${top.read(...bus("bit_%", 4))} hold=${hold} RESET_B=${reset}`;
    });
    expect(counted).toEqual(golden);
    expect(messages(netlist)).toEqual([]);
  });
}

function wrongRows(netlist, lines) {
  const header = (key) =>
    lines
      .find((line) => line.startsWith(`# ${key}:`))
      ?.trim()
      .split(/\s+/)
      .slice(2) ?? [];
  const [inputs, outputs, [clock]] = ["inputs", "outputs", "clock"].map(header);
  const top = benchTop(netlist);
  const rows = lines.filter((line) => /^[01]/.test(line));
  expect(rows.length).toBeGreaterThan(0);
  return rows.filter((row) => {
    const [given, wanted] = row.split(" ");
    const values = Object.fromEntries(inputs.map((name, at) => [name, Number(given[at])]));
    top.force(clock ? { ...values, [clock]: 0 } : values);
    const got = top.read(...outputs);
    for (const level of clock ? [1, 0] : []) top.force({ [clock]: level });
    return [...wanted].some((letter, at) => letter !== "X" && letter !== got[at]);
  });
}

const TABLES = [
  ...["c17", "c432", "c880", "c6288", "s27", "s1423"].flatMap((name) =>
    ["sim", "sp"].map((kind) => [`netlists/iscas/${name}.${kind}`, `netlists/iscas/${name}.vec`]),
  ),
  ["layouts/osu035-routed/simpleuart.cif", "layouts/osu035-routed/simpleuart.vec"],
  ["layouts/sky130-blocks/cchan_fp8_multiplier.gds.gz", "layouts/sky130-blocks/cchan_fp8_multiplier.vec"],
];

for (const [path, table] of TABLES) {
  withCorpus(`${path} matches every row of its table`, async () => {
    const netlist = await design(path);
    expect(wrongRows(netlist, linesOf(table)).slice(0, 1)).toEqual([]);
    expect(messages(netlist)).toEqual([]);
  });
}

withCorpus("a routed multiplier gives every product", async () => {
  const top = benchTop(await design("layouts/sky130-blocks/tt2_tholin_multiplier.cif"));
  for (let pair = 0; pair < 256; pair++) {
    top.set(spread(bus("io_in[%]", 8), pair));
    expect(top.read(...bus("io_out[%]", 8))).toBe(binary((pair >> 4) * (pair & 15), 8));
  }
});

const SRAMS = [
  { name: "sram_2x16", width: 2, addressWidth: 4, idles: false },
  { name: "sram_8x64", width: 8, addressWidth: 6, idles: true },
  { name: "sram_16x256", width: 16, addressWidth: 8, idles: true },
];

for (const { name, width, addressWidth, idles } of SRAMS) {
  for (const [kind, bare] of [
    ["sp", false],
    ["sp", true],
    ["cif", false],
  ]) {
    const title = `${name}.${kind}${bare ? " without geometry" : ""}`;
    withCorpus(`${title} returns what was written, and X where nothing was`, async () => {
      const netlist = await design(`layouts/openram-scn4m/${name}.${kind}`, { bare });
      const top = benchTop(netlist);
      const cycle = (values) => [values, { clk0: 1 }, { clk0: 0 }].forEach(top.set);
      const access = (web0, address, word = 0) => {
        cycle({
          csb0: 0,
          web0,
          ...spread(bus("addr0[%]", addressWidth), address),
          ...spread(bus("din0[%]", width), word),
        });
        const sampled = top.read(...bus("dout0[%]", width));
        if (idles) cycle({ csb0: 1 });
        return sampled;
      };
      top.set({ clk0: 0 });
      access(1, 0);
      const roll = dice(7);
      const addresses = Array.from({ length: 16 }, () => roll(2 ** addressWidth));
      const stored = new Map();
      for (let step = 0; step < 100; step++) {
        const [address, word] = [addresses[roll(addresses.length)], roll(2 ** width)];
        if (roll(2) === 0) expect(access(1, address)).toBe(stored.get(address) ?? "X".repeat(width));
        else {
          access(0, address, word);
          stored.set(address, binary(word, width));
        }
      }
      expect(messages(netlist)).toEqual([]);
    });
  }
}
