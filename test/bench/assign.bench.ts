// `assign`, then `check`, on a million transistors: copies of extracted chips, with their geometry and capacitances.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { corpus, isPresent, measure, MOSKIT, row, skipped } from "./measure.ts";

const TRANSISTORS = 1_000_000;
const TARGET_SECONDS = 3;
const DESIGNS = {
  "standard cells": "layouts/osu035-routed/simpleuart.cif",
  SRAM: "layouts/openram-scn4m/sram_16x256.gds.gz",
  "nMOS (the 6502)": "layouts/nmos-chips/6502/6502.cif",
};

/** Copies of an extracted netlist that share the supplies. Names are cut to numbers, as an unlabelled layout has. */
function tiled(ntk) {
  const statements = ntk.split("\n").map((line) => line.split(" "));
  const nodes = statements.filter(([kind]) => kind === "s" || kind === "i");
  const transistors = statements.filter(([kind]) => ["n", "p", "d"].includes(kind));
  const nameOf = (words) => words[words[0] === "s" ? 2 : 1];
  const numbers = new Map(nodes.map((words, number) => [nameOf(words), number]));
  const isSupply = (name) => name === "Vdd" || name === "Gnd";
  const lines = ["| moskit-ntk 1 unassigned ;", "i Vdd ;", "i Gnd ;"];
  for (let copy = 0; copy * transistors.length < TRANSISTORS; copy++) {
    const renamed = (name) => (isSupply(name) ? name : `n${copy * nodes.length + numbers.get(name)}#`);
    for (const words of nodes.filter((words) => !isSupply(nameOf(words)))) {
      lines.push(
        [words[0] === "s" ? "s 1" : "i", renamed(nameOf(words)), ...words.slice(words.indexOf(";"))].join(" "),
      );
    }
    for (const words of transistors) {
      lines.push(
        words.map((word, at) => ((at >= 2 && at <= 4) || words[at - 1] === "/bulk" ? renamed(word) : word)).join(" "),
      );
    }
  }
  return `${lines.join("\n")}\n.\n`;
}

const timeText = ({ seconds, cpuSeconds }) => `${seconds.toFixed(2)} s (${cpuSeconds.toFixed(2)} s CPU)`;

export default function (scratch) {
  if (!isPresent("corpus")) return skipped("assign, a million transistors", "corpus");
  const [one, many, assigned] = ["one", "many", "assigned"].map((name) => join(scratch, `${name}.ntk`));
  for (const [name, path] of Object.entries(DESIGNS)) {
    measure([...MOSKIT, "extract", corpus(path), "-o", one], { repeats: 1 });
    writeFileSync(many, tiled(readFileSync(one, "utf8")));
    const copying = measure([...MOSKIT, "convert", many, "-o", assigned], { repeats: 1 });
    const ours = measure([...MOSKIT, "assign", many, "-o", assigned], { repeats: 2 });
    row(`assign, a million extracted transistors of ${name}`, {
      ours: `${timeText(ours)}, ${ours.megabytes.toFixed(0)} MB`,
      peer: `reading and writing alone: ${timeText(copying)}`,
      target: `${TARGET_SECONDS} s`,
      met: ours.seconds < TARGET_SECONDS,
    });
    const checking = measure([...MOSKIT, "check", assigned], { repeats: 1 });
    row(`check, a million extracted transistors of ${name}`, {
      ours: `${timeText(checking)}, ${checking.megabytes.toFixed(0)} MB`,
      target: `${TARGET_SECONDS} s`,
      met: checking.seconds < TARGET_SECONDS,
    });
  }
}
