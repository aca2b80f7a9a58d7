import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { scratch } from "../support/cli.ts";
import { SHIFT_REGISTER } from "../support/shift-register.ts";
import { startWatch } from "../support/watcher.ts";

const [LAYOUT, SCRIPT] = [SHIFT_REGISTER["chip.cif"], SHIFT_REGISTER["chip.src"]];
const withStatus = (wanted) => (round) => round.status === wanted;
const rerun = ({ stages }) => stages.filter(({ cached }) => !cached).map(({ name }) => name);

function watching(files, ...words) {
  const cwd = scratch({ ...SHIFT_REGISTER, ...files });
  const watch = startWatch(words, cwd);
  onTestFinished(() => watch.stop());
  const save = (name, text) => {
    writeFileSync(join(cwd, "saving"), text);
    renameSync(join(cwd, "saving"), join(cwd, name));
  };
  return { ...watch, cwd, save };
}

test("only the stages whose inputs changed run again, and findings are marked new and fixed", async () => {
  const { round, save, stop, stderr } = watching(
    { "top.src": "source chip\n" },
    "chip.cif",
    "--sim",
    "top.src",
    "--ste",
    "chip.ste",
  );
  expect((await round()).status).toBe(0);

  save("chip.src", SCRIPT.replace("q:1011", "q:1111"));
  const broken = await round();
  expect([rerun(broken), broken.stages[3].new.length]).toEqual([["simulate"], 1]);
  save("chip.src", SCRIPT);
  expect((await round()).stages[3].fixed).toEqual(broken.stages[3].new);

  save("chip.cif", `(Only a comment.);\n${LAYOUT}`);
  expect(rerun(await round())).toEqual(["extract"]);
  expect(await stop()).toBe(0);
  expect(stderr()).toMatch(/new: chip.src:[^]*fixed: chip.src:/);
});

test("it survives a half-written file, deletion, a burst of saves, and the loss of the folder", async () => {
  const { round, cwd } = watching({ "art/chip.cif": LAYOUT }, "art/chip.cif");
  const path = join(cwd, "art/chip.cif");
  const passes = async () => expect((await round(withStatus(0))).stages[0].summary).toContain("24 transistors");
  await passes();
  for (const damage of [
    () => writeFileSync(path, LAYOUT.slice(0, 700)),
    () => rmSync(path),
    () => rmSync(join(cwd, "art"), { recursive: true }),
  ]) {
    damage();
    await round(withStatus(2));
    mkdirSync(join(cwd, "art"), { recursive: true });
    for (let length = 0; length < LAYOUT.length; length += 50) writeFileSync(path, LAYOUT.slice(0, length));
    writeFileSync(path, LAYOUT);
    await passes();
  }
});

test("it follows moskit.json, from before that exists", async () => {
  const { round, save } = watching({});
  expect((await round()).status).toBe(2);
  save("moskit.json", '{ "designs": ["chip.cif"], "ste": "%.ste" }');
  expect((await round()).stages.at(-1).summary).toBe("1 proved");
});

test("a save cancels a long proof", async () => {
  // The middle bits of a wide product are far beyond BDDs.
  const endless = "var a[40], b[40]\nassert t { given in is ^(a * b)\n expect in is 0 }";
  const { round, save } = watching({}, "chip.cif", "--ste", "chip.ste");
  await round();
  save("chip.ste", endless);
  await setTimeout(1000);
  save("chip.ste", `${SHIFT_REGISTER["chip.ste"]}# Restored.\n`);
  const next = await round();
  expect([next.status, rerun(next)]).toEqual([0, ["prove"]]);
});
