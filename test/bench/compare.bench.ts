import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compareNetlists } from "../../lib/compare/compare.ts";
import { findAutomorphism } from "../../lib/compare/isomorphism.ts";
import { network } from "../../lib/ndl/design.ts";
import { cmos, inputVec, net, ntrans, outputVec, small, STRONG, WEAK } from "../../lib/ndl/language.ts";
import { shuffled, withFault } from "../support/changes.ts";
import { corpus, isPresent, measure, MOSKIT, row, skipped } from "./measure.ts";

const DESIGNS = [
  { top: "simpleuart", folder: "osu035-routed" },
  { top: "sram_8x64", folder: "openram-scn4m", shorten: true },
];

const seconds = (run) => `${run.seconds.toFixed(2)} s`;

/** Writes a layout as flat SPICE, with short inner names and no parasitics. */
function flatSpice(from, to) {
  const short = new Map();
  const spice = measure([...MOSKIT, "convert", from, "--to", "spice"], { repeats: 1 })
    .stdout.replace(/^(\*\.moskit node|C\d+) .*\n/gm, "")
    .replace(/\S+\/\S+/g, (path) => short.get(path) ?? short.set(path, `inner${short.size}#`).get(path));
  writeFileSync(to, spice);
  return to;
}

/** The same hierarchy with the layout's model names. Netgen 1.5 overflows a buffer on OpenRAM's own instance paths. */
function withShortNames(from, top, to) {
  let instances = 0;
  const spice = readFileSync(from, "utf8")
    .replace(/^X\S+/gim, () => `X${instances++}`)
    .replaceAll(`${top}_`, "")
    .replace(/ ([np]) (?=[mwl]=)/gi, " $1fet ");
  writeFileSync(to, spice);
  return to;
}

/** Both tools read the same two files: the extracted layout, and the reference. */
function againstNetgen({ top, folder, shorten }, scratch) {
  const name = `compare ${top}`;
  const missing = ["corpus", "netgen-lvs"].find((need) => !isPresent(need));
  if (missing) return skipped(name, missing);
  const [layout, schematic] = ["cif", "sp"].map((extension) => corpus(`layouts/${folder}/${top}.${extension}`));
  const extracted = flatSpice(layout, join(scratch, "layout.spice"));
  const reference = shorten ? withShortNames(schematic, top, join(scratch, "schematic.spice")) : schematic;
  const setup = join(scratch, "setup.tcl");
  writeFileSync(setup, "permute default\nproperty default\n");

  const ours = measure([...MOSKIT, "compare", extracted, reference, "--tolerance", "1"]);
  const peer = measure(
    ["netgen-lvs", "-batch", "lvs", `${extracted} ${top}`, `${reference} ${top}`, setup, "lvs.out"],
    { repeats: 1, cwd: scratch },
  );
  const verdict = /^(?:Final r|R)esult: *(.*)/m.exec(peer.stdout)?.[1];
  const ratio = peer.seconds / ours.seconds;
  row(name, {
    ours: seconds(ours),
    peer: `Netgen ${seconds(peer)}: ${verdict}`,
    ratio,
    target: "faster",
    met: ratio > 1,
  });
}

const bitCell = net("cell", (word, bit, bitBar) => {
  const [q, qBar] = [small("q"), small("qBar")];
  cmos.inv(q, qBar, { strength: WEAK });
  cmos.inv(qBar, q, { strength: WEAK });
  ntrans(STRONG, word, bit, q);
  ntrans(STRONG, word, bitBar, qBar);
});

function memory(side) {
  const [words, bits, bitBars] = [inputVec("word", side), outputVec("bit", side), outputVec("bitBar", side)];
  words.forEach((word, y) => bits.forEach((bit, x) => bitCell.as(`${y}.${x}`)(word, bit, bitBars[x])));
}

function timed(name, work, holds = () => true) {
  const start = performance.now();
  const result = work();
  const ours = seconds({ seconds: (performance.now() - start) / 1000 });
  if (!holds(result)) throw new Error(`${name} gave the wrong answer`);
  row(name, { ours });
  return result;
}

function atScale() {
  const array = timed("NDL, a memory of 1,572,864 transistors", () => network(() => memory(512)));
  const [one, other] = ["word[0]", "word[511]"].map((name) => array.names.find(name));
  timed(
    "a symmetry of it",
    () =>
      findAutomorphism(array, [
        [one, other],
        [other, one],
      ]),
    ({ found }) => found,
  );
  const copy = shuffled(array, 1);
  timed(
    "compare it, without names",
    () => compareNetlists(array, copy, { ignoreNames: true }),
    ({ same }) => same,
  );
  const faulty = withFault(array, "gate", 1).netlist;
  timed(
    "place one fault in it",
    () => compareNetlists(faulty, copy),
    ({ findings }) => findings.length === 1,
  );
}

export default function (scratch) {
  for (const design of DESIGNS) againstNetgen(design, scratch);
  atScale();
}
