// Extraction beside Magic and KLayout's deep mode: whole processes, each writing a netlist.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { gunzipSync } from "node:zlib";
import { readCif } from "../../formats/cif/read.ts";
import { memoryCif, TRANSISTORS_PER_BIT } from "../support/memory-layout.ts";
import { corpus, isPresent, measure, MOSKIT, row, skipped } from "./measure.ts";

const OSU_TECHNOLOGY = "/usr/share/qflow/tech/osu035/SCN4M_SUBM.20.tech";
const KLAYOUT_SCRIPT = resolve("test/bench/klayout-extract.py");

/** Each with Magic's technology for it, and how many times as fast as Magic and KLayout moskit is to be. */
const LAYOUTS = [
  { path: "magic-tut11/tut11a.cif", technology: "scmos", magic: "scmos" },
  { path: "nmos-chips/6502/6502.cif", technology: "nmos", magic: resolve("test/bench/magic-nmos.tech") },
  { path: "openram-scn4m/sram_8x64.cif", technology: "scmos", magic: OSU_TECHNOLOGY },
  { path: "osu035-routed/simpleuart.cif", technology: "scmos", magic: OSU_TECHNOLOGY },
  { path: "sky130-blocks/gregdavill_serv_top.cif", technology: "sky130" },
  { path: "openram-scn4m/sram_16x256.cif", technology: "scmos", magic: OSU_TECHNOLOGY, targets: [10, 5] },
  { path: "osu035-routed/uart16.cif.gz", technology: "scmos", magic: OSU_TECHNOLOGY, targets: [10, 5], megabytes: 500 },
];

const figure = ({ seconds, cpuSeconds, megabytes }) =>
  `${seconds.toFixed(2)} s (${cpuSeconds.toFixed(2)} s CPU), ${megabytes.toFixed(0)} MB`;

function compare(name, ours, peerName, peer, target) {
  const ratio = peer.seconds / ours.seconds;
  row(name, {
    ours: figure(ours),
    peer: `${peerName} ${figure(peer)}`,
    ratio,
    target: `${target}x`,
    met: ratio >= target,
  });
}

function runMagic(cwd, top, technology, repeats) {
  const commands = ["drc off", "cif read layout", `load ${top}`, "extract no all", "extract all"];
  commands.push("ext2sim cthresh infinite", "ext2sim rthresh infinite", "ext2sim", "quit -noprompt");
  writeFileSync(join(cwd, "extract.tcl"), `${commands.join("\n")}\n`);
  const result = measure(["magic", "-dnull", "-noconsole", "-T", technology, "extract.tcl"], { cwd, repeats });
  const transistors = readFileSync(join(cwd, `${top}.sim`), "utf8").match(/^[nped] /gm)?.length ?? 0;
  return { ...result, transistors };
}

function runKlayout(cwd, text, technology, repeats) {
  // KLayout takes a label's layer from the last L command.
  writeFileSync(join(cwd, "klayout.cif"), text.replace(/^(94 \S+ \S+ \S+) ([A-Z]\w*);/gm, "L $2; $1;"));
  const rules = `technology=${resolve(`formats/technology/${technology}.json`)}`;
  const result = measure(["klayout", "-b", "-r", KLAYOUT_SCRIPT, "-rd", rules, "-rd", "source=klayout.cif"], {
    cwd,
    repeats,
  });
  return { ...result, transistors: Number(result.stdout.trim().split("\n").at(-1)) };
}

function besidePeers(cwd, { path, technology, magic, targets = [1, 1], megabytes }) {
  const name = `extract ${path.replace(/.*\/|\..*/g, "")}`;
  const bytes = readFileSync(corpus(`layouts/${path}`));
  const text = (path.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString();
  writeFileSync(join(cwd, "layout.cif"), text);
  const top = readCif({ name: path, bytes: Buffer.from(text) }).top.name;
  const ours = measure([...MOSKIT, "extract", "layout.cif", "-o", "ours.sim"], { cwd });
  if (megabytes)
    row(`${name}, memory`, { ours: figure(ours), target: `${megabytes} MB`, met: ours.megabytes < megabytes });

  // The count shows that a peer did the same job.
  const repeats = path.includes("tut11a") ? 3 : 1;
  if (magic === OSU_TECHNOLOGY && !existsSync(magic)) skipped(name, "qflow-tech-osu035");
  else if (magic && !isPresent("magic")) skipped(name, "magic");
  else if (magic) {
    const peer = runMagic(cwd, top, magic, repeats);
    compare(name, ours, `Magic, ${peer.transistors} transistors:`, peer, targets[0]);
  }
  if (!isPresent("klayout")) return skipped(name, "klayout");
  const peer = runKlayout(cwd, text, technology, repeats);
  compare(name, ours, `KLayout, ${peer.transistors} transistors:`, peer, targets[1]);
}

function growth(cwd) {
  const [tenth, whole] = [130, 410].map((side) => {
    writeFileSync(join(cwd, "memory.cif"), memoryCif(side, side));
    const run = measure([...MOSKIT, "extract", "memory.cif", "-o", "memory.ntk"], { cwd, repeats: 1 });
    return { ...run, transistors: side * side * TRANSISTORS_PER_BIT };
  });
  const name = `extract an array of ${whole.transistors} transistors`;
  row(`${name}, memory`, { ours: figure(whole), target: "2048 MB", met: whole.megabytes < 2048 });
  const ratio = whole.seconds / tenth.seconds;
  row(`${name}, growth`, {
    ours: figure(whole),
    peer: `a tenth: ${figure(tenth)}`,
    ratio,
    target: "at most 12x",
    met: ratio <= 12,
  });
}

export default function extraction(scratch) {
  if (isPresent("corpus")) for (const layout of LAYOUTS) besidePeers(scratch, layout);
  else skipped("extract", "the corpus");
  growth(scratch);
}
