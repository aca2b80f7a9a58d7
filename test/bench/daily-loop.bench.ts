// Start-up, the time from a save to its verdict, and the memory of a long watch.
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SHIFT_REGISTER } from "../support/shift-register.ts";
import { startWatch } from "../support/watcher.ts";
import { corpus, isPresent, measure, MOSKIT, row, skipped } from "./measure.ts";

const ROUNDS = 1000;

/** A save that changes the netlist, so that every stage runs: one more label, beside the last one of the file. */
function save(folder, layout, serial) {
  const [label] = layout.match(/^94 .*;/gm).slice(-1);
  writeFileSync(
    join(folder, "saving"),
    layout.replace(label, () => `${label} ${label.replace(/^94 \S+/, `94 saved${serial}`)}`),
  );
  renameSync(join(folder, "saving"), join(folder, "chip.cif"));
}

async function whileWatching(folder, layout, words, work) {
  save(folder, layout, 0);
  const watch = startWatch(["chip.cif", ...words], folder);
  let serial = 0;
  const timedRound = async () => {
    const start = performance.now();
    save(folder, layout, ++serial);
    const { status, stages } = await watch.round();
    if (status !== 0 || stages.some(({ cached }) => cached))
      throw new Error(`not a whole, clean round: ${watch.stderr()}`);
    return (performance.now() - start) / 1000;
  };
  try {
    await watch.round();
    await work(timedRound, watch.pid);
  } finally {
    await watch.stop();
  }
}

function saveToVerdict(name, folder, layout, words, limit) {
  return whileWatching(folder, readFileSync(corpus(layout), "utf8"), words, async (timedRound) => {
    const times = [];
    for (let repeat = 0; repeat < 7; repeat++) times.push(await timedRound());
    const median = times.sort((a, b) => a - b)[3];
    row(`watch: save to verdict, ${name}`, {
      ours: `${median.toFixed(2)} s`,
      target: `under ${limit} s`,
      met: median < limit,
    });
  });
}

function longWatch(folder) {
  for (const [name, text] of Object.entries(SHIFT_REGISTER)) writeFileSync(join(folder, name), text);
  return whileWatching(
    folder,
    SHIFT_REGISTER["chip.cif"],
    ["--sim", "chip.src", "--ste", "chip.ste"],
    async (timedRound, pid) => {
      const resident = [];
      for (let round = 0; round < ROUNDS; round++) {
        await timedRound();
        resident.push(Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]) / 1024);
      }
      const [early, late] = [resident.slice(0, ROUNDS / 2), resident.slice(ROUNDS / 2)].map((part) =>
        Math.max(...part),
      );
      const ours = `${early.toFixed(0)} MB in the first half, ${late.toFixed(0)} MB in the second`;
      row(`watch: peak memory over ${ROUNDS} rounds`, { ours, target: "flat", met: late < 1.1 * early });
    },
  );
}

function startUp(folder) {
  writeFileSync(
    join(folder, "small.ntk"),
    measure([...MOSKIT, "assign", "examples/shift-register/shift.cif"], { repeats: 1 }).stdout,
  );
  writeFileSync(join(folder, "empty.mjs"), "");
  const milliseconds = (words) => 1000 * measure(words, { repeats: 15 }).seconds;
  const empty = milliseconds(["node", join(folder, "empty.mjs")]);
  const flags = {
    convert: [],
    assign: [],
    check: [],
    sim: ["-f", "examples/shift-register/shift.src"],
    ste: ["-f", "examples/shift-register/shift.ste"],
  };
  for (const [tool, words] of Object.entries(flags)) {
    const extra = milliseconds([...MOSKIT, tool, join(folder, "small.ntk"), ...words]) - empty;
    row(`start-up: ${tool}, 24 transistors`, {
      ours: `+${extra.toFixed(0)} ms`,
      peer: `empty node ${empty.toFixed(0)} ms`,
      target: "at most +60 ms",
      met: extra <= 60,
    });
  }
}

export default async function (folder) {
  startUp(folder);
  if (isPresent("corpus")) {
    writeFileSync(
      join(folder, "counter.src"),
      "clock phi1:1000 phi2:0010 phi1_b:0111 phi2_b:1101\nset hold:0 RESET_B:0\ncycle\nset RESET_B:1\ncycle 29\nverify bit_0:1\n",
    );
    writeFileSync(
      join(folder, "counter.ste"),
      "assert resets {\n given {phi1, phi2, phi1_b, phi2_b, RESET_B} is 5'b01100\n expect {bit_3, bit_2, bit_1, bit_0} is 0\n}\n",
    );
    await saveToVerdict(
      "counter (check, sim, ste)",
      folder,
      "layouts/magic-tut11/tut11a.cif",
      ["--sim", "counter.src", "--ste", "counter.ste"],
      0.3,
    );
    await saveToVerdict("simpleuart (check)", folder, "layouts/osu035-routed/simpleuart.cif", [], 1);
  } else skipped("watch: save to verdict", "the corpus");
  await longWatch(folder);
}
