import { spawnSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { moskit, ROOT, scratch } from "../support/cli.ts";

const page = (name) => readFileSync(join(ROOT, `docs/${name}.md`), "utf8");

function examples(files) {
  const cwd = scratch(files);
  cpSync(join(ROOT, "examples/compare"), cwd, { recursive: true });
  return { cwd };
}

describe("compare", () => {
  test("the docs' open is found, and their script repairs it", () => {
    const place = examples();
    const found = moskit(["compare", "extracted.ntk", "schematic.spice"], place);
    expect(found.status).toBe(1);
    expect(page("compare")).toContain(`schematic.spice\n${found.stdout}\`\`\``);
    expect(page("convert-commands")).toContain(readFileSync(join(place.cwd, "repair.cnv"), "utf8"));
    expect(page("convert-commands")).toContain(
      `repair.cnv\n${moskit(["convert", "-f", "repair.cnv"], place).stdout}\`\`\``,
    );

    const { status, stdout } = moskit(["compare", "repaired.ntk", "schematic.spice", "--json"], place);
    const { same, mapping } = JSON.parse(stdout);
    expect([status, same]).toEqual([0, true]);
    expect(Object.fromEntries(mapping)).toMatchObject({ y: "y", "n1#": "x", "n2#": "m", "n3#": "m" });
  });

  test("an assigned tie cell still equals its schematic", () => {
    const cwd = scratch({ "tie.sp": ".subckt tie y vdd gnd\nM1 x x gnd gnd nfet\nM2 y x vdd vdd pfet\n.ends\n" });
    const { stdout: input } = moskit(["assign", "tie.sp"], { cwd });
    expect(input).toMatch(/^n \d+ Vdd /m);
    expect(moskit(["compare", "-", "tie.sp"], { cwd, input }).status).toBe(0);
  });

  test("a library yields the first netlist's cell, and a supply may be named on one side", () => {
    const inverter = (name, supply) =>
      `.subckt ${name} a y ${supply} gnd\nM1 y a ${supply} ${supply} pfet\nM2 y a gnd gnd nfet\n.ends\n`;
    const cwd = scratch({ "lib.sp": `* cells\n${inverter("inv", "vdd")}.subckt other a b\nM1 a a b b nfet\n.ends\n` });
    const run = (...flags) =>
      moskit(["compare", "-", "lib.sp", ...flags], { cwd, input: `* one\n${inverter("inv", "power")}` });
    expect(run("--vdd", "power")).toMatchObject({
      status: 0,
      stdout: "<stdin> and lib.sp are the same circuit: 4 nets and 2 devices\n",
    });
    expect(run("--top-b", "other").status).toBe(1);
    expect(run("--vdd", "nowhere").status).toBe(2);
    expect(run("--tolerance", "much").status).toBe(2);
  });
});

describe("CONVERT", () => {
  test("a script without write is a filter", () => {
    const cwd = scratch({ "edit.cnv": "\uFEFFtype $1:p\r\nstatus $1\r\nquit\r\nnonsense" });
    const done = moskit(["convert", "-f", "edit.cnv"], { cwd, input: "i a ; i b ; s 1 y ; n 1 a y b ; ." });
    expect(done).toMatchObject({ status: 0, stderr: "$1 p-type strength:1 gate:a source:y drain:b\n" });
    expect(done.stdout).toContain("\np 1 a y b ;");
  });

  test("an error stops a script before it writes", () => {
    const place = examples({ "bad.cnv": "network extracted\ndelete y\nwrite extracted\n" });
    const before = readFileSync(join(place.cwd, "extracted.ntk"), "utf8");
    expect(moskit(["convert", "-f", "bad.cnv"], place)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^bad.cnv:2:8: error/),
    });
    expect(readFileSync(join(place.cwd, "extracted.ntk"), "utf8")).toBe(before);
  });

  test("parameters give a layout's resistances and capacitances", () => {
    // A 2 by 4 channel under a gate of 4 by 6, between diffusions of 2 by 3.
    const cwd = scratch({
      "one.cif": "L ND; B 1000 200 0 0; L NP; B 400 600 0 0; 94 g 0 250 NP; 94 s -400 0 ND; 94 d 400 0 ND; E",
      "one.cnv": "parameter /r n:7 /c diff:0.5 poly:0.25 n:2\nextract one\nstatus g s\nwrite one",
    });
    const { stdout } = moskit(["convert", "-f", "one.cnv"], { cwd });
    expect(stdout.match(/capacitance:\S+/g)).toEqual([`capacitance:${8 * 2 + 16 * 0.25}`, `capacitance:${6 * 0.5}`]);
    expect(stdout).toContain("resistance:14 width:2 length:4");
    expect(readFileSync(join(cwd, "one.ntk"), "utf8")).toContain("/r 14");
  });

  test("mosconvert goes on after an error", () => {
    const input = "status y\nnet extracted\nsta -\n$1\nexit\nstatus\n";
    const { status, stdout, stderr } = spawnSync("node", [join(ROOT, "dist/mosconvert.js")], {
      ...examples(),
      input,
      encoding: "utf8",
    });
    expect([status, stderr]).toEqual([2, expect.stringContaining("there is no network yet")]);
    expect(stdout).toBe(
      "9 nodes, 9 transistors, 0 blocks\n$1 p-type strength:1 gate:a source:n1# drain:Vdd x:2 y:14\n",
    );
  });
});
