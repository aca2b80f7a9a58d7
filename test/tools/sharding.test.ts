import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { MOSKIT, moskit, ROOT, scratch } from "../support/cli.ts";
import { testWith } from "../support/outside.ts";

const example = (path) => readFileSync(join(ROOT, "examples", path), "utf8");
const FILES = {
  "shift.cif": example("shift-register/shift.cif"),
  "shift.src": example("shift-register/shift.src"),
  "adder.sp": example("logic/half-adder.sp"),
  "adder.vec": example("logic/half-adder.vec"),
  "adder.ste": ["carry is a && b", "sum is a", "nand is !(a && b)"]
    .map((claim, at) => `assert n${at} { given {a, b} is {a, b}\n expect ${claim} }\n`)
    .reduce((text, assertion) => text + assertion, "var a, b\n"),
  "cells.lib": example("cell-library/cells.lib"),
  "some cells.sp": example("cell-library/cells.sp").replace(/^\.subckt nand2[^]*?\.ends.*/m, ""),
};
const BRIDGES = ["fault", "shift.cif", "-f", "shift.src", "--faults", "bridge", "--faults", "stuck-at"];
const TABLE = ["fault", "adder.sp", "--vectors", "adder.vec"];
const LIBRARY = ["ste", "some cells.sp", "--liberty", "cells.lib"];

function folder() {
  const cwd = scratch(FILES);
  const run = (...words) => moskit(words, { cwd });
  const shard = (words, part, name = `${part.replace("/", "of")}.json`) => {
    run(...words, "--shard", part, "--json", "-o", name);
    return name;
  };
  return { cwd, run, shard };
}

test.each([
  ["faults", BRIDGES, 3, 0],
  ["assertions, one of which fails", ["ste", "adder.sp", "-f", "adder.ste"], 2, 1],
  ["cells, one skipped, in more shards than there are", LIBRARY, 5, 0],
])("%s: merged shards give the bytes and the status of one run", (_, words, count, status) => {
  const { run, shard } = folder();
  const files = Array.from({ length: count }, (_, at) => shard(words, `${count - at}/${count}`));
  const whole = run(...words, "--json");
  expect(run("merge", ...files)).toMatchObject({ stdout: whole.stdout, status });
  expect(whole.status).toBe(status);
});

test("merge refuses what is not one whole job, and writes nothing", () => {
  const { cwd, run, shard } = folder();
  const [first, second] = ["1/2", "2/2"].map((part) => shard(TABLE, part));
  const refusal = (other) => {
    const { status, stdout, stderr } = run("merge", first, ...(other ? [other] : []));
    expect([status, stdout]).toEqual([2, ""]);
    return stderr;
  };
  const changed = (name, edit, from = second) => {
    writeFileSync(join(cwd, name), edit(readFileSync(join(cwd, from), "utf8")));
    return name;
  };
  expect(refusal()).toContain("a shard is missing: 2/2");
  expect(refusal(first)).toContain("shard 1/2 is repeated");
  expect(refusal(shard(TABLE, "2/3"))).toContain("this is one of 3 shards");
  expect(refusal(shard(LIBRARY, "2/2", "ste.json"))).toContain("this comes from ste");
  expect(refusal(shard([...TABLE, "--faults", "node"], "2/2", "node.json"))).toContain("different inputs, options");
  expect(refusal(changed("cut.json", (text) => text.slice(0, -2)))).toContain("the file may be cut short");
  expect(refusal(changed("new.json", (text) => text.replace('"version": 1', '"version": 2')))).toContain(
    "newer moskit",
  );
  expect(refusal(changed("sum.json", (text) => text.replace('"faults": 13', '"faults": 14')))).toContain("disagrees");
  expect(refusal(changed("whole.json", () => run(...TABLE, "--json").stdout))).toContain("this is not a shard");

  cpSync(join(cwd, "adder.vec"), join(cwd, "moved.vec"));
  expect(run("merge", first, shard(TABLE.with(3, "moved.vec"), "2/2")).status).toBe(0);
  changed("adder.vec", (text) => `${text}00\n`, "adder.vec");
  expect(refusal(shard(TABLE, "2/2"))).toContain("different inputs, options");
});

test("merge fails on low coverage, and if a shard failed for a reason that is not in its results", () => {
  const { cwd, run, shard } = folder();
  expect(run("merge", shard(BRIDGES, "1/1"), "--min-coverage", "99").status).toBe(1);
  writeFileSync(join(cwd, "adder.vec"), `${FILES["adder.vec"]}00 11\n`);
  expect(run("merge", shard(TABLE, "1/1"))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("shard 1/1 exited with status 1"),
  });
});

test("shards of version 1 are read", () => {
  const merged = (kind) =>
    moskit(["merge", ...[1, 2].map((index) => `test/formats/shards/version-1-${kind}-${index}.json`)]);
  expect(JSON.parse(merged("fault").stdout)).toMatchObject({ faults: 4, detected: 1, soft: 2 });
  expect(merged("ste")).toMatchObject({ status: 0, stderr: "4 proved\n" });
});

testWith("parallel")("the example for GNU parallel gives what one run does, and fails if a shard cannot run", () => {
  const { cwd, run } = folder();
  const env = { ...process.env, MOSKIT: `node ${MOSKIT}`, HOME: cwd };
  const inParallel = (words) =>
    spawnSync(join(ROOT, "examples/sharding/parallel.sh"), ["3", ...words], { cwd, env, encoding: "utf8" });
  for (const words of [TABLE, LIBRARY])
    expect(inParallel(words)).toMatchObject({ status: 0, stdout: run(...words, "--json").stdout });
  expect(inParallel(TABLE.with(1, "absent.sp"))).toMatchObject({ status: 2, stdout: "" });
});
