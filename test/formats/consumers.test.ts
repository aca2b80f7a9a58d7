// Other tools must accept what we write.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { moskit, scratch } from "../support/cli.ts";
import { corpus, testWith } from "../support/outside.ts";

function run(cwd, program, ...words) {
  const { status, stdout, stderr } = spawnSync(program, words, { cwd, input: "", encoding: "utf8", timeout: 50_000 });
  expect(status, stdout + stderr).toBe(0);
  return stdout + stderr;
}

function convert(cwd, ...words) {
  const { status, stderr } = moskit(["convert", ...words], { cwd });
  expect(status, stderr).toBe(0);
}

/** What Icarus prints for `module` in out.v, as one "inputs outputs" line for each row of inputs. */
function icarusRows(module, inputs, outputs, rows) {
  const connect = (bus, ports) => ports.map((port, at) => `.${port}(${bus}[${at}])`);
  return `module bench; reg [0:${inputs.length - 1}] i; wire [0:${outputs.length - 1}] o;
    ${module} dut(${[...connect("i", inputs), ...connect("o", outputs)].join(", ")});
    initial begin ${rows.map((row) => `i = 'b${row.split(" ")[0]}; #1 $display("%b %b", i, o);`).join("\n")} end
  endmodule`;
}

function simulate(files, source, bench) {
  const folder = scratch({ ...files, "bench.v": bench });
  convert(folder, source, "-o", "out.v");
  run(folder, "iverilog", "-o", "bench", "bench.v", "out.v");
  return run(folder, "vvp", "-n", "bench").trim().split("\n");
}

const AWKWARD = `| units: 100
p a Vdd #n;1 1 8\nn a #n;1 GND 1 4\np #n;1 Vdd p 1 8\nn #n;1 p GND 1 4\np p Vdd P 1 8\nn p P GND 1 4
d x/0(é) x/0(é) Vdd 16 2\nn P x/0(é) $=\`* 1 8\nn b $=\`* GND 1 8\np x/0(é) Vdd y 1 8\nn x/0(é) y GND 1 4\nC y GND 20\n`;

testWith("corpus", "iverilog")("Icarus simulates c432 to the right vectors", () => {
  const [inputs, outputs, ...rest] = readFileSync(corpus("netlists/iscas/c432.vec"), "utf8").trim().split("\n");
  const rows = rest.slice(0, 200);
  const bench = icarusRows("c432", inputs.split(" ").slice(2), outputs.split(" ").slice(2), rows);
  expect(simulate({}, corpus("netlists/iscas/c432.sp"), bench)).toEqual(rows);
});

testWith("iverilog")("Icarus simulates ratioed logic with awkward names", () => {
  const rows = ["00 001", "01 101", "10 010", "11 010"];
  expect(simulate({ "in.sim": AWKWARD }, "in.sim", icarusRows("top", ["a", "b"], ["y", "p", "P"], rows))).toEqual(rows);
});

testWith("iverilog")("Icarus finds buses, and outputs that share a net or are tied", () => {
  const source =
    "module m(input [1:0] a, output [2:0] y); nand (y[0], a[0], a[1]); assign y[2:1] = {1'b1, y[0]}; endmodule";
  const bench = `module b; wire [2:0] y; m dut(.a(2'b11), .y(y)); initial #1 $display("%b", y); endmodule`;
  expect(simulate({ "in.v": source }, "in.v", bench)).toEqual(["100"]);
});

testWith("ngspice")("ngspice loads the SPICE, and finds the right levels", () => {
  const folder = scratch({ "in.sim": AWKWARD });
  convert(folder, "in.sim", "-o", "out.sp");
  const heading = /^\.subckt top (.*)/m.exec(readFileSync(join(folder, "out.sp"), "utf8").replaceAll("\n+", ""))[1];
  const nets = heading
    .split(" ")
    .map((pin, at) => ({ Vdd: "high", Gnd: "0", a: "0", b: "high", y: "y", p: "low" })[pin] ?? `n${at}`);
  const deck = `* bench\n.include ${join(folder, "out.sp")}\nV1 high 0 5\nX1 ${nets.join(" ")} top\n.op\n.end\n`;
  const log = run(scratch({ "bench.cir": deck }), "ngspice", "-b", "-n", "bench.cir");
  const volts = (net) => Number(new RegExp(`^\\s*${net}\\s+(\\S+)`, "m").exec(log)[1]);
  expect(log).not.toMatch(/^\s*(?:error|warning)/im);
  expect([volts("y"), volts("low")].map((value) => Math.round(Math.abs(value)))).toEqual([5, 0]);
});

testWith("corpus", "netgen-lvs")("Netgen finds the SPICE of a gate netlist equal to the reference", () => {
  const folder = scratch({ "setup.tcl": "permute default\nproperty default\n" });
  const library = corpus("layouts/osu035/osu035_stdcells.sp");
  convert(folder, corpus("netlists/iscas/c432.cells.v"), "--lib", library, "-o", "out.spice");
  const reference = `${corpus("netlists/iscas/c432.sp")} c432`;
  const log = run(folder, "netgen-lvs", "-batch", "lvs", "out.spice c432", reference, "setup.tcl", "report");
  expect(log).toContain("Circuits match uniquely");
  expect(log).not.toMatch(/property errors|do not match|failed pin/i);
});
