// Small files that expand enormously, and large ones that could take quadratic time, all under a cap on memory.
import { spawnSync } from "node:child_process";
import { truncateSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { MOSKIT, scratch } from "../support/cli.ts";

/** A gibibyte of data, and a minute of CPU time, which only ends a hang. */
const CAPPED = 'ulimit -d 1048576; ulimit -t 60; exec node "$@"';

function capped(files, words, prepare = () => {}) {
  const cwd = scratch({ "inv.ntk": "i Vdd ; i Gnd ; i a ; s 1 y ; p 1 a Vdd y ; n 1 a Gnd y ; .", ...files });
  prepare(cwd);
  const line = (words ?? `convert ${Object.keys(files)[0]}`).split(" ");
  return spawnSync("sh", ["-c", CAPPED, "sh", MOSKIT, ...line, "-o", "/dev/null"], {
    cwd,
    encoding: "utf8",
    input: "",
  });
}

const times = (count, item, between = "") => Array.from({ length: count }, (_, n) => item(n)).join(between);
/** Files f0, f1 ... of which each uses the next one twice. */
const twice = (extension, use, last = "", count = 30) =>
  Object.fromEntries(
    Array.from({ length: count + 1 }, (_, n) => [
      `f${n}.${extension}`,
      n < count ? use(`f${n + 1}.${extension}`) : last,
    ]),
  );
const LONG = "x".repeat(100_000);

const spiceTree = (depth, name = "") =>
  `* t\n.subckt c0 p\nM1 p q q q n\n.ends\n${times(depth, (n) => `.subckt c${n + 1} p\nX1${name} p c${n}\nX2 p c${n}\n.ends\n`)}`;
const verilogTree = (depth, name = "") =>
  `module c0; not (a, b); endmodule\n${times(depth, (n) => `module c${n + 1}; c${n} a${name}(), b(); endmodule\n`)}`;
const ntkTree = (depth, leaf = "s 1 a ;", top = "t") =>
  `c c0 ; ${leaf} .\n${times(depth, (n) => `c c${n + 1} ; h c${n} a ; h c${n} b ; .\n`)} h c${depth} ${top} ; .`;
const verilog = (items) => ({ "a.v": `module t; ${items} endmodule` });
const PINS = times(20_000, (n) => ` p${n}`);
const SIM = "sim inv.ntk -f";
const STE = "ste inv.ntk -f a.ste";

// prettier-ignore
test.each([
  ["a SPICE hierarchy", { "a.sp": spiceTree(40) }, "expands to more than 16000000"],
  ["long names in a SPICE hierarchy", { "a.sp": spiceTree(18, LONG.slice(0, 5000)) }, "names expand to more than"],
  ["many pins in a SPICE hierarchy", { "a.sp": `* t\n.subckt c0${PINS}\n.ends\n${times(20, (n) => `.subckt c${n + 1}${PINS}\n${`X${PINS} c${n}\n`.repeat(2)}.ends\n`)}` }, "pins of instances"],
  ["a deep SPICE hierarchy", { "a.sp": `* t\n${times(999, (n) => `.subckt c${n} p\nX1 p c${n + 1}\n.ends\n`)}` }, "nest more than 200 deep"],
  ["SPICE definitions within each other", { "a.sp": ".subckt a\n".repeat(9999) }, "nest more than 200 deep"],
  ["SPICE multipliers", { "a.sp": "M1 a b c d n m=100000\n".repeat(999) }, "make more than 3000000"],
  ["SPICE cells that differ in a parameter", { "a.sp": `* t\n.subckt c0 p k=0\n.ends\n${times(40, (n) => `.subckt c${n + 1} p k=0\nX1 p c${n} k={2*k}\nX2 p c${n} k={2*k+1}\n.ends\n`)}` }, "more than 50000 different cells"],
  ["a long SPICE cell, read for each parameter", { "a.sp": `* t\n.subckt c p k=0\nE1 p p ${LONG}\n.ends\n${times(9999, (n) => `X1 p c k=${n}\n`)}` }, "make more than 3000000"],
  [".param by itself", { "a.sp": ".param a={b} b={a}\nM1 d g s b n w=a" }, "defined by itself"],
  [".func that doubles", { "a.sp": `.func f0(x) {x}\n${times(40, (n) => `.func f${n + 1}(x) {f${n}(x)+f${n}(x)}\n`)}M1 d g s b n w={f40(1)}` }, "make more than 3000000"],
  ["a SPICE card of many words", { "a.sp": `* t\nX1${" a".repeat(3e6)}` }, "more than 2000000 words"],
  ["SPICE includes that double", twice("sp", (next) => `.inc ${next}\n`.repeat(2), "*"), "more than 10000 includes"],
  ["SPICE includes in a chain", twice("sp", (next) => `.inc ${next}\n`, "*", 250), "nest more than 200 deep"],
  ["a large SPICE include, repeated", { "a.sp": ".inc b.sp\n".repeat(9999), "b.sp": `*${LONG}` }, "repeat more than 128 MiB"],
  ["SPICE includes in a ring", { "a.sp": ".inc ./b.sp", "b.sp": ".inc x/../a.sp" }, "includes itself"],
  ["a Verilog hierarchy", { "a.v": verilogTree(40) }, "expands to more than 16000000"],
  ["long names in a Verilog hierarchy", { "a.v": verilogTree(18, LONG.slice(0, 5000)) }, "names expand to more than"],
  ["a wide bus", verilog("wire [99999999:0] w;"), "wider than 1048576 bits"],
  ["many wide buses", verilog(`wire [999999:0] ${times(99, (n) => `w${n}`, ",")};`), "make more than 3000000"],
  ["a wide bus with a long name", verilog(`input [999999:0] ${LONG};`), "make more than 3000000"],
  ["gates on a wide bus", verilog(`wire [99999:0] a, y; assign y = a${" ^ a".repeat(99)};`), "make more than 3000000"],
  ["wide constants", verilog(`assign y = a${" & 1000000'b0".repeat(9999)};`), "make more than 3000000"],
  ["nested repeats", verilog("assign y = {9999{{9999{a}}}};"), "wider than 1048576 bits"],
  ["an array of wide instances", { "a.v": "module m(input [9999:0] p); endmodule module t; m u[999999:0] (); endmodule" }, "make more than 3000000"],
  ["nested parentheses", verilog(`assign y = ${"(".repeat(99_999)}a;`), "nests more than 200 deep"],
  ["macros that double", { "a.v": `\`define M0 x\n${times(40, (n) => `\`define M${n + 1} \`M${n} \`M${n}\n`)}\`M40` }, "macros expand to more than"],
  ["a macro by itself", { "a.v": "`define M `M\n`M" }, "uses itself"],
  ["Verilog includes that double", twice("v", (next) => `\`include "${next}"\n`.repeat(2)), "more than 10000 includes"],
  ["an NTK hierarchy", { "a.ntk": ntkTree(40) }, "more than 16000000 statements"],
  ["long names in an NTK hierarchy", { "a.ntk": ntkTree(20, undefined, LONG) }, "names expand to more than"],
  ["long lists in an NTK hierarchy", { "a.ntk": ntkTree(18, `s 1 a ; v w${" a".repeat(999)} ;`) }, "more than 16000000 statements"],
  ["an NTK cell in itself", { "a.ntk": "c a ; h a - ; . h a - ; ." }, "nest more than 200 deep"],
  ["NTK includes that double", twice("ntk", (next) => `m ${next} a ; m ${next} b ; .`, "."), "more than 10000 includes"],
  [".sim includes that double", twice("sim", (next) => `@ ${next}\n`.repeat(2), "n a b c"), "more than 10000 includes"],
  ["a CIF hierarchy", { "a.cif": `DS 0; L CAA; B 8 2 0 0; L CSN; B 9 9 0 0; L CPG; B 2 8 0 0; DF;${times(40, (n) => `DS ${n + 1}; C ${n}; C ${n} T ${20 * 2 ** (n % 30)} ${n < 30 ? 0 : 99 * 2 ** (n - 30)}; DF;`)}C 40; E` }, "[too-large]"],
  ["XML entities", { "a.graphml": `<!DOCTYPE g [<!ENTITY e0 "x">${times(30, (n) => `<!ENTITY e${n + 1} "&e${n};&e${n};">`)}]><graphml><graph>&e30;</graph></graphml>` }, "entity declarations are not read"],
  ["deep XML", { "a.graphml": `<graphml><graph>${"<a>".repeat(99_999)}${"</a>".repeat(99_999)}</graph></graphml>` }, "nest"],
  ["a large XML element", { "a.graphml": `<graphml><graph><node>${"<a/>".repeat(5e6)}</node></graph></graphml>` }, "larger than 16 MiB"],
  ["deep JSON", { "a.json": "[".repeat(2e7) }, "nest more than 200 deep"],
  ["wide JSON", { "a.json.gz": gzipSync(`[${"{},".repeat(2e7)}`, { level: 1 }) }, "more than 16000000 lists and objects"],
  ["gzip", { "a.sim.gz": Buffer.concat(Array(9999).fill(gzipSync(Buffer.alloc(2 ** 20, "\n")))) }, "larger than 500 MiB"],
  ["deep Liberty", { "a.lib": "a () {".repeat(99_999) }, "nest more than 200 deep", "ste inv.ntk --liberty a.lib"],
  ["Liberty functions that double", { "a.lib": `cell (c) { ${times(99, (n) => `pin (p${n}) { direction : output; function : "p${n + 1} p${n + 1}"; }`)} }` }, "at most 1000 tokens", "ste inv.ntk --liberty a.lib"],
  ["a script that runs itself", { "a.src": "source a" }, "nest more than 50 deep", `${SIM} a.src`],
  ["scripts that double", twice("src", (next) => `source ${next}\n`.repeat(2)), "more than 100000 times", `${SIM} f0.src`],
  ["an IRSIM script that runs itself", { "a.cmd": "@ a" }, "nest more than 50 deep", `${SIM} a.cmd`],
  ["a command of many words", { "a.src": `get${" a".repeat(3e6)}` }, "more than 2000000 words", `${SIM} a.src`],
  ["vectors that double", { "a.src": `vector v0 a\n${times(40, (n) => `vector v${n + 1} v${n} v${n}\n`)}` }, "more than 1048576 bits", `${SIM} a.src`],
  ["IRSIM vectors that double", { "a.cmd": `vector v0 a\n${times(40, (n) => `vector v${n + 1} v${n} v${n}\n`)}` }, "more than 1048576 bits", `${SIM} a.cmd`],
  ["IRSIM ranges", { "a.cmd": `h${" a{0:999}{0:9}".repeat(9999)}` }, "more than 65536 names", `${SIM} a.cmd`],
  ["a long line of vectors", { "a.vec": `# inputs: a\n# outputs: y\n${"0".repeat(2e7)}` }, "longer than 16 MiB", "sim inv.ntk --vectors a.vec"],
  ["an assertion's loops", { "a.ste": "assert t { for i in 0..60000 { for j in 0..60000 { given a is 1 } } }" }, "[ste-limit]", STE],
  ["a definition by itself", { "a.ste": "define f() { f() }\nassert t { f() }" }, "error", STE],
  ["an assertion's long time", { "a.ste": "assert t { expect y is 1 at 0..999999999 }" }, "1000000", STE],
  ["assertions that include themselves", { "a.ste": 'include "a.ste"' }, "includes itself", STE],
])("%s: refused", (_, files, cause, words) => {
  const { status, stderr } = capped(files, words);
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(cause) });
  expect(stderr).not.toContain("[internal]");
});

test("a file that is too large is refused unread", () => {
  const { status, stderr } = capped({ "a.gds": "" }, undefined, (cwd) => truncateSync(join(cwd, "a.gds"), 2 ** 32));
  expect([status, stderr]).toEqual([2, "a.gds: error: the input is larger than 2000 MiB [too-large]\n"]);
});

const MANY = 200_000;
const MANY_PINS = times(MANY, (n) => ` p${n}`);
const VERY_LONG = "x".repeat(2e7);

// prettier-ignore
test.each([
  ["a long name in .sim", { "a.sim": `n ${VERY_LONG} b c` }],
  ["a long name in NTK", { "a.ntk": `i ${VERY_LONG} ; .` }],
  ["a long name in SPICE", { "a.sp": `* t\nM1 ${VERY_LONG}(1) b c d n` }],
  ["a long name and string in Verilog", verilog(`parameter S = "${VERY_LONG}"; wire ${VERY_LONG}; /* \` */`)],
  ["a long name in JSON", { "a.json": `{"format": "moskit-netlist", "version": 1, "transistors": [], "nodes": [{"name": "${VERY_LONG}"}]}` }],
  ["many CRs", { "a.sim": `n a b c${"\r".repeat(5e7)}` }],
  ["many aliases in .sim", { "a.sim": `n a b c\n= a${MANY_PINS}` }],
  ["many aliases in NTK", { "a.ntk": `i a${MANY_PINS} ; .` }],
  ["many continued lines and pins by name", { "a.sp": `.subckt c${MANY_PINS}\n.ends\nX1 c $PINS${times(MANY, (n) => `\n+ p${n}=a`)}` }],
  ["many brackets that are not closed", { "a.sp": `* t\nM1 a b c d n\nE1 a b ${"{(".repeat(MANY)}` }],
  ["many lines in a script", { "a.src": "\n".repeat(5e6) }, `${SIM} a.src`],
])("%s: read", (_, files, words) => {
  const { status, stderr } = capped(files, words);
  expect(status, stderr.slice(0, 500)).toBe(0);
});
