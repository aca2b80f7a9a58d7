// Reading and writing a million transistors: 112 copies of the c6288 multiplier.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { corpus, isPresent, measure, MOSKIT, row, skipped } from "./measure.ts";

const COPIES = 112;
const TARGET = { seconds: 2, megabytes: 400 };

const figures = ({ seconds, cpuSeconds, megabytes }) =>
  `${seconds.toFixed(2)} s (CPU ${cpuSeconds.toFixed(2)} s), ${megabytes.toFixed(0)} MB`;

function writeCopies(path) {
  const [header, ...lines] = readFileSync(corpus("netlists/iscas/c6288.sim"), "utf8").trimEnd().split("\n");
  const records = lines.map((line) => line.split(" "));
  const isOwnName = (word, field) => field >= 1 && field <= 3 && word !== "Vdd" && word !== "GND";
  const copy = (prefix) =>
    records.map((words) => words.map((word, field) => (isOwnName(word, field) ? prefix + word : word)).join(" "));
  const copies = Array.from({ length: COPIES }, (_, index) => copy(`u${index}/`).join("\n"));
  writeFileSync(path, `${header}\n${copies.join("\n")}\n`);
}

function writeAttributes(from, to) {
  const place = (index) => `/x ${(index % 9973) / 10} /y ${(index % 7919) / 10}`;
  const lines = readFileSync(from, "latin1")
    .split("\n")
    .map((line, index) => {
      if (/^[np] /.test(line))
        return `${line.slice(0, -1)}/r 2.5 ${place(index)} /bulk ${line[0] === "n" ? "Gnd" : "Vdd"} /cell gate${index % 7} ;`;
      return /^s [^;]*;$/.test(line) ? `${line} /c 0.0093328 ${place(index)} ;` : line;
    });
  writeFileSync(to, lines.join("\n"));
}

/**
 * While it reads, IRSIM 9.7.121 knows only "Gnd" for a rail, and any other supply takes it quadratic time. So that the
 * peer is at its best, its copy has that name for both.
 */
function measureIrsim(file) {
  writeFileSync(file("irsim.sim"), readFileSync(file("sim"), "latin1").replace(/ (?:Vdd|GND)(?= )/g, " Gnd"));
  writeFileSync(file("cmd"), "exit\n");
  return measure(["timeout", "120", "irsim", "scmos100", file("irsim.sim"), `-${file("cmd")}`], { repeats: 2 });
}

export default function (scratch) {
  if (!isPresent("corpus")) return skipped("Read a million transistors", "corpus");
  const file = (extension) => join(scratch, `million.${extension}`);
  writeCopies(file("sim"));
  const irsim = isPresent("irsim") && measureIrsim(file);

  // Drawing one node's neighbours is the least work that follows the whole load: supplies, ports and adjacency.
  const load = (extension, repeats) =>
    measure([...MOSKIT, "convert", file(extension), "--to", "dot", "--around", "u0/N1", "--depth", "1"], { repeats });
  const convert = (extension) => measure([...MOSKIT, "convert", file("sim"), "-o", file(extension)], { repeats: 1 });

  for (const extension of ["ntk", "sp", "v", "json"]) {
    row(`Convert a million transistors from .sim to .${extension}`, { ours: figures(convert(extension)) });
  }
  for (const extension of ["sim", "ntk"]) {
    const ours = load(extension, 3);
    row(`Read a million transistors of .${extension}`, {
      ours: figures(ours),
      peer: irsim ? `IRSIM on .sim: ${figures(irsim)}` : "",
      ratio: irsim ? irsim.seconds / ours.seconds : undefined,
      target: `${TARGET.seconds} s, ${TARGET.megabytes} MB`,
      met: ours.seconds <= TARGET.seconds && ours.megabytes <= TARGET.megabytes,
    });
  }
  writeAttributes(file("ntk"), file("full.ntk"));
  row("Read a million transistors of .ntk, with every attribute that extract writes", {
    ours: figures(load("full.ntk", 2)),
  });
  for (const extension of ["sp", "v", "json"]) {
    row(`Read a million transistors of flat .${extension}`, { ours: figures(load(extension, 1)) });
  }
}
