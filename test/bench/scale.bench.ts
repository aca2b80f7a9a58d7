// Time and memory from the largest design of the corpus to ten times that.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { corpus, isPresent, measure, MOSKIT, row, skipped } from "./measure.ts";

const COPIES = 10;
const MOST_GROWTH = 12;
const SYMBOLS_PER_COPY = 1000;
/** In centimicrons: wider than the design. */
const PITCH = 2_000_000;

/** The copies share no symbol, so hierarchy saves nothing. Their ports become inner labels, which nothing drives. */
function tiled(cif, copies) {
  const [, definitions, top] = /^([^]*DF;)\s*C ?(\d+);\s*E/.exec(cif);
  const parts = Array.from({ length: copies }, (_, copy) => {
    const renumbered = (symbol) => Number(symbol) + copy * SYMBOLS_PER_COPY;
    const own = definitions
      .replace(/^(DS|C) ?(\d+)/gm, (_, command, symbol) => `${command} ${renumbered(symbol)}`)
      .replace(/^9 /gm, `9 c${copy}_`);
    return `${own}\nC ${renumbered(top)} T ${copy * PITCH} 0;\n`;
  });
  return `${parts.join("")}E\n`;
}

const STEPS = [
  ["extract", "chip.cif", "-o", "raw.ntk"],
  ["assign", "raw.ntk", "-o", "chip.ntk"],
  ["check", "chip.ntk", "--severity", "floating-gate=warning"],
  ["sim", "chip.ntk", "-e", "phase"],
  ["compare", "raw.ntk", "chip.ntk"],
];

export default function (cwd) {
  if (!isPresent("corpus")) return skipped("ten times uart16", "the corpus");
  const cif = gunzipSync(readFileSync(corpus("layouts/osu035-routed/uart16.cif.gz"))).toString();
  const [one, many] = [1, COPIES].map((copies) => {
    writeFileSync(join(cwd, "chip.cif"), tiled(cif, copies));
    return STEPS.map((words) => measure([...MOSKIT, ...words], { cwd, repeats: 1 }));
  });
  const figure = ({ seconds, megabytes }) => `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`;
  STEPS.forEach(([command], step) => {
    const ratio = many[step].seconds / one[step].seconds;
    row(`${command}, ${COPIES} times uart16`, {
      ours: figure(many[step]),
      peer: `one copy: ${figure(one[step])}`,
      ratio,
      target: `at most ${MOST_GROWTH}x`,
      met: ratio <= MOST_GROWTH && many[step].megabytes <= MOST_GROWTH * one[step].megabytes,
    });
  });
}
