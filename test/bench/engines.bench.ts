// The simulation engines beside their peers. Rates are by CPU time, and leave out loading on both sides.
//
// Peers are used when they are on the PATH:
// - `perfect6502 IMAGE WARM COUNT [STREAM]`: a driver of github.com/mist64/perfect6502. It resets the chip with the
//   64 KiB of IMAGE as memory and runs WARM half-cycles, then COUNT more, and prints the CPU seconds of those and the
//   address bus in decimal. With STREAM, before each rise of the clock in those it puts that file's next byte at the
//   current address.
// - `irsim`, which finds its scmos100 parameters by name, and `iverilog`.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readVectors } from "../../formats/vectors/read.ts";
import { scrambled } from "../../lib/analysis/formula-graph.ts";
import { batchRunnerFor } from "../../lib/sim/batch/batch-runner.ts";
import { LANES } from "../../lib/sim/batch/lanes.ts";
import { createEngine } from "../../lib/sim/create-engine.ts";
import { ScalarRunner, wrongRows } from "../../lib/sim/vectors.ts";
import { corpusSim, corpusSource } from "../support/corpus-netlists.ts";
import { Board, loopingProgram } from "../support/mos6502.ts";
import { decodedShifter, sramColumn, tally } from "../support/pass-networks.ts";
import { corpus, isPresent, measure, MOSKIT, row, skipped } from "./measure.ts";

const ISCAS = "netlists/iscas";
const perSecond = (rate, unit) => `${Math.round(rate).toLocaleString("en")} ${unit}/s`;
const cpuOf = ({ cpuSeconds, seconds }) => cpuSeconds || seconds;

function leastCpuSeconds(repeats, work) {
  const times = Array.from({ length: repeats }, () => {
    const before = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1e6;
  });
  return Math.min(...times);
}

function compared(name, unit, ours, peerName, peerRate, target) {
  if (!isPresent(peerName)) return row(name, { ours: perSecond(ours, unit), peer: `needs ${peerName}` });
  const theirs = peerRate();
  const ratio = ours / theirs;
  const peer = `${peerName}: ${perSecond(theirs, unit)}`;
  row(name, { ours: perSecond(ours, unit), peer, ratio, target: `${target}`, met: ratio >= target });
}

function processor(write) {
  const [WARM, COUNT, REPEATS] = [4000, 40_000, 3];
  const netlist = corpusSim("netlists/6502/6502.sim");
  const image = loopingProgram();
  // Opcodes that end in 2 would halt it.
  const random = new Uint8Array(COUNT).map((_, at) => scrambled(at + 1)).filter((byte) => byte % 16 !== 2);
  for (const [name, stream] of [["a looping program"], ["random bytes", random]]) {
    const addresses = [];
    const seconds = Array.from({ length: REPEATS }, () => {
      const board = new Board(netlist, createEngine(netlist), image);
      board.run(WARM);
      board.stream = stream;
      const taken = leastCpuSeconds(1, () => board.run(COUNT));
      addresses.push(board.address);
      return taken;
    });
    const peerRate = () => {
      const words = ["perfect6502", write("image", image), WARM, COUNT, ...(stream ? [write("stream", stream)] : [])];
      const runs = seconds.map(() => measure(words, { repeats: 1 }).stdout.split(" ").map(Number));
      addresses.push(runs[0][1]);
      return COUNT / Math.min(...runs.map(([taken]) => taken));
    };
    compared(`6502, ${name}`, "half-cycles", COUNT / Math.min(...seconds), "perfect6502", peerRate, 2.5);
    if (addresses[0] < 0 || new Set(addresses).size > 1) throw new Error(`the runs end at the addresses ${addresses}`);
  }
}

/** The rate of a peer whose run on the first `count` rows `prepare` sets up. It must print their products. */
function rateOnRows({ expected }, count, prepare) {
  const [none, all] = [0, count].map((rows) => measure(prepare(rows), { repeats: 2 }));
  if (all.stdout.match(/[01X]{32}/gi)?.join("") !== expected.subarray(0, 32 * count).join(""))
    throw new Error("a peer gives wrong products");
  return count / (cpuOf(all) - cpuOf(none));
}

function multiplier(write) {
  const netlist = corpusSim(`${ISCAS}/c6288.sim`);
  const { ports, rows } = readVectors(corpusSource(`${ISCAS}/c6288.vec`), netlist);
  const [inputs, outputs] = [ports.inputs, ports.outputs].map((nodes) => nodes.map((node) => netlist.names.of(node)));
  const stimuli = (count) =>
    Array.from({ length: count }, (_, k) => rows.inputs.subarray(32 * k, 32 * k + 32).join(""));
  const checked = (runner) => {
    if (wrongRows(rows, runner.run(rows).outputs).length > 0) throw new Error("c6288 gives wrong products");
  };

  const started = performance.now();
  const batch = batchRunnerFor(netlist, ports);
  checked(batch);
  const compiled = (performance.now() - started) / 1000;
  const RUNS = 20_000;
  const kernel = (LANES * RUNS) / leastCpuSeconds(4, () => Array.from({ length: RUNS }, batch.machine.run));
  row("c6288, batch kernel", { ours: perSecond(kernel, "vectors"), target: "15,000,000", met: kernel >= 15e6 });
  row("c6288, batch compilation", { ours: `${compiled.toFixed(2)} s`, target: "1 s", met: compiled <= 1 });

  const scalar = new ScalarRunner(netlist, ports, createEngine(netlist));
  const ours = rows.count / leastCpuSeconds(6, () => checked(scalar));
  const irsim = (count) => {
    const setup = ["model switch", "stepsize 100", "h Vdd", "l GND", `vector in ${inputs.join(" ")}`];
    const steps = stimuli(count).map((bits) => `set in ${bits}\ns\nd out`);
    const script = [...setup, `vector out ${outputs.join(" ")}`, ...steps, "exit\n"].join("\n");
    return ["irsim", "scmos100", corpus(`${ISCAS}/c6288.sim`), `-${write("c6288.cmd", script)}`];
  };
  const icarus = (count) => {
    const pins = [
      ...inputs.map((name, k) => `.${name}(a[${31 - k}])`),
      ...outputs.map((name, k) => `.${name}(y[${31 - k}])`),
    ];
    const steps = stimuli(count).map((bits) => `a = 32'b${bits}; #1 $display("%b", y);`);
    const bench = `module bench; reg [31:0] a; wire [31:0] y; c6288 dut(${pins}); initial begin ${steps.join("\n")} end endmodule`;
    const compiledBench = write("bench.vvp", "");
    measure(["iverilog", "-o", compiledBench, write("bench.v", bench), corpus(`${ISCAS}/c6288.v`)], { repeats: 1 });
    return ["vvp", "-n", compiledBench];
  };
  compared("c6288, unit delay", "vectors", ours, "irsim", () => rateOnRows(rows, 200, irsim), 25);
  compared("c6288, unit delay, beside its gates", "vectors", ours, "iverilog", () => rateOnRows(rows, 1000, icarus), 4);
}

/** 112 multipliers, each with the same table. */
function million(write) {
  const copies = Array.from({ length: 112 }, (_, k) => `u${k}/`);
  const [head, ...lines] = readFileSync(corpus(`${ISCAS}/c6288.sim`), "utf8")
    .trimEnd()
    .split("\n");
  const body = `${lines.join("\n")}\n`.replace(/ (?!Vdd |GND )(?=[A-Za-z])/g, " \0");
  const netlist = write("million.sim", `${head}\n${copies.map((prefix) => body.replaceAll("\0", prefix)).join("")}`);
  const [inputs, outputs, ...rows] = readFileSync(corpus(`${ISCAS}/c6288.vec`), "utf8").split("\n");
  const widened = (line) =>
    line.replace(/(?<=:).*/, (names) => copies.map((prefix) => names.replaceAll(" ", ` ${prefix}`)).join(""));
  const run = (count, repeats) => {
    const table = rows.slice(0, count).map((line) => line.replace(/\S+/g, (bits) => bits.repeat(copies.length)));
    const vectors = write("million.vec", [widened(inputs), widened(outputs), ...table].join("\n"));
    return measure([...MOSKIT, "sim", netlist, "--vectors", vectors], { repeats });
  };
  const first = run(1, 2);
  const ours = `${first.seconds.toFixed(1)} s, ${first.megabytes.toFixed(0)} MB`;
  const met = first.seconds <= 5 && first.megabytes <= 1024;
  row("1,007,104 transistors, first settled state", { ours, target: "5 s, 1 GB", met });
  // A longer table would go to the batch engine.
  const long = run(100, 1);
  const flat = long.megabytes <= 1.1 * first.megabytes;
  row("the same after 100 vectors", { ours: `${long.megabytes.toFixed(0)} MB`, target: "no growth", met: flat });
}

function longTable(write) {
  const [inputs, outputs, ...rows] = readFileSync(corpus(`${ISCAS}/c6288.vec`), "utf8").split(/(?<=\n)/);
  const [short, long] = [1000, 4000].map((thousands) => {
    const vectors = write("long.vec", inputs + outputs + rows.join("").repeat(thousands));
    return measure([...MOSKIT, "sim", corpus(`${ISCAS}/c6288.sim`), "--vectors", vectors, "-o", "/dev/null"], {
      repeats: 1,
    });
  });
  row("c6288, 4 million rows from a file, whole process", {
    ours: `${perSecond(4e6 / long.seconds, "vectors")}, ${long.megabytes.toFixed(0)} MB`,
    target: `no growth from 1 million: ${short.megabytes.toFixed(0)} MB`,
    met: long.megabytes <= 1.2 * short.megabytes,
  });
}

function denseNetworks(write) {
  for (const [name, statements, ...words] of [
    ["Analyse a Tally network of 5,250 transistors", tally(70)],
    ["Analyse an SRAM column of 5,042 transistors", sramColumn(840)],
    ["Export a 64-bit barrel shifter of 4,684 transistors", decodedShifter(64), "--to", "blif", "--node", "y*"],
  ]) {
    const netlist = write("dense.ntk", `i Vdd ; i Gnd ; ${statements} .\n`);
    const { seconds, megabytes } = measure([...MOSKIT, "analyze", netlist, ...words], { repeats: 1 });
    row(name, { ours: `${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB` });
  }
}

export default function (scratch) {
  if (!isPresent("corpus")) return skipped("simulation engines", "the corpus");
  const write = (name, content) => {
    writeFileSync(join(scratch, name), content);
    return join(scratch, name);
  };
  for (const benchmark of [multiplier, processor, million, longTable, denseNetworks]) benchmark(write);
}
