import { readFileSync } from "node:fs";
import { join } from "node:path";
import { GoodRun } from "../../lib/fault/good-run.ts";
import { Grader } from "../../lib/fault/grader.ts";
import { LaneGroup } from "../../lib/fault/lane-group.ts";
import { createLaneMachine } from "../../lib/fault/lanes/lane-machine.ts";
import { FAULT_MODELS } from "../../lib/fault/models.ts";
import { Trial } from "../../lib/fault/trial.ts";
import { Wirer } from "../../lib/fault/wiring.ts";
import { FastEngine } from "../../lib/sim/fast/fast-engine.ts";
import { exampleNetlist, exampleNtk, recorded } from "../support/fault-examples.ts";
import { serialOutcomes } from "../support/serial-faults.ts";
import { corpus, isPresent, measure, MOSKIT, row, skipped } from "./measure.ts";

const cost = ({ seconds, cpuSeconds }) => `${seconds.toFixed(2)} s (${cpuSeconds.toFixed(2)} s CPU)`;

/** The least CPU time of some runs, so that each side is measured once compiled. */
function timed(repeats, work) {
  const runs = Array.from({ length: repeats }, () => {
    const start = process.cpuUsage();
    const outcomes = work();
    const { user, system } = process.cpuUsage(start);
    return { seconds: (user + system) / 1e6, patterns: outcomes.map(({ pattern }) => pattern).join() };
  });
  return runs.reduce((best, run) => (run.seconds < best.seconds ? run : best));
}

/** As in the paper, a serial run ends when its fault is detected. The good circuit is run once. */
function seriallyInLanes(stimulus, faults) {
  const [wirer, machine] = [new Wirer(stimulus), createLaneMachine()];
  const good = new GoodRun(stimulus).advance(Infinity);
  return faults.map((fault) => {
    const trial = new Trial(fault);
    new LaneGroup(machine, wirer.wire([fault]), [trial], good, 1).run(stimulus);
    return trial;
  });
}

async function memory() {
  const netlist = exampleNetlist("dram");
  const script = readFileSync("examples/faults/march.src", "utf8").replace("execute ", "execute examples/faults/");
  const stimulus = await recorded(netlist, script);
  const bus = (column) => netlist.names.find(`bus${column}`);
  const shorts = [0, 1, 2, 3, 4, 5, 6].map((at) => ({
    defects: [{ kind: "short", node: bus(at), other: bus(at + 1) }],
  }));
  const faults = [...FAULT_MODELS.get("node")(stimulus.netlist), ...shorts];
  const ours = timed(8, () => new Grader(stimulus).grade(stimulus, faults).outcomes);
  const title = `Faults, 64-bit DRAM, ${faults.length} faults, marching test`;
  const against = (peer, serial, target) => {
    if (serial.patterns !== ours.patterns) throw new Error(`${peer} detects other faults`);
    const ratio = serial.seconds / ours.seconds;
    const figures = { ours: `${ours.seconds.toFixed(3)} s CPU`, peer: `${peer}: ${serial.seconds.toFixed(2)} s CPU` };
    row(title, { ...figures, ratio, ...(target && { target: `${target} times`, met: ratio >= target }) });
  };
  against(
    "serial, same engine",
    timed(2, () => seriallyInLanes(stimulus, faults)),
    30,
  );
  against(
    "serial, scalar engine on edited netlists",
    timed(2, () => serialOutcomes(stimulus, faults, { Engine: FastEngine })),
  );
}

function generation(title, words, scratch, { input = "", most } = {}) {
  const report = join(scratch, "report.json");
  const run = measure([...MOSKIT, "atpg", ...words, "--report", report], { input, repeats: 1 });
  const { faults, detected, patterns, undetected } = JSON.parse(readFileSync(report, "utf8"));
  const proved = undetected.filter(({ status }) => status === "undetectable").length;
  row(title, {
    ours: `${patterns} patterns for ${detected} of ${faults} faults, ${proved} undetectable; ${cost(run)}`,
    ...(most && {
      peer: "Cho and Bryant: 12",
      target: `all, by ${most}`,
      met: detected === faults && patterns <= most,
    }),
  });
}

export default async function (scratch) {
  await memory();
  generation("Test generation, CMOS 74181", [], scratch, { input: exampleNtk("alu"), most: 14 });

  const title = "Faults, c6288 stuck-at, 1,000 vectors";
  if (!isPresent("corpus")) return skipped(title, "the corpus");
  const iscas = (name) => corpus(`netlists/iscas/${name}`);
  const run = measure([...MOSKIT, "fault", iscas("c6288.sp"), "--vectors", iscas("c6288.vec"), "--json"]);
  const { faults, detected } = JSON.parse(run.stdout);
  row(title, { ours: `${cost(run)}: ${detected} of ${faults}`, target: "under 5 s", met: run.seconds < 5 });
  generation("Test generation, c432", [iscas("c432.sp")], scratch);
}
