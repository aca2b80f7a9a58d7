import { once } from "node:events";
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { VcdRecorder } from "../../../formats/vcd/recorder.ts";
import { VcdWriter } from "../../../formats/vcd/write.ts";
import { inputs, inverter, simulator, storage } from "../../support/simulator.ts";

const require = createRequire(import.meta.url);

/** Each variable's changes as "time:bits", under its dotted path, by WaveDrom's parser. */
async function parsed(text) {
  const module = await require("vcd-stream/out/vcd.js")();
  const parser = await require("vcd-stream/lib/web-vcd-parser.js")(module);
  const changes = {};
  parser.change.any((code, time, command, value, mask) => (changes[code] ??= []).push({ time, command, value, mask }));
  parser.end(Buffer.from(text));
  await once(parser, "finish");
  const [SCALAR_0, SCALAR_1] = [14, 15];
  const bits = ({ command, value, mask }, size) =>
    size === 1
      ? ({ [SCALAR_0]: "0", [SCALAR_1]: "1" }[command] ?? "x")
      : Array.from({ length: size }, (_, at) => BigInt(size - 1 - at))
          .map((bit) => ((mask >> bit) & 1n ? "x" : (value >> bit) & 1n))
          .join("");
  const entries = (item, path) =>
    item.kind === "var"
      ? [[path + item.name, changes[item.link].map((change) => `${change.time}:${bits(change, item.size)}`).join(" ")]]
      : item.body.flatMap((inner) => entries(inner, item.name ? `${path}${item.name}.` : path));
  return Object.fromEntries(parser.info.wires.body.flatMap((item) => entries(item, "")));
}

test("a run's waveforms have scopes, buses and vectors", async () => {
  let text = "";
  const recorder = new VcdRecorder(
    (more) => (text += more),
    () => {},
  );
  const statements = `${inputs("ck d[1] d[2]")} ${storage("u1/u2/y n1#")} ${inverter("ck", "u1/u2/y")}`;
  await simulator(statements, { observers: [recorder] })(
    "vector both ck u1/u2/y ;; clock ck:01 ;; set d[2]:1 ;; cycle ;; set d[1]:0 ;; phase",
  );
  recorder.finish();
  expect(text).toMatch(/ d \[2:1\] \$end[^]*#3\n$/);
  expect(await parsed(text)).toEqual({
    "top.Vdd": "0:1",
    "top.Gnd": "0:0",
    "top.ck": "0:0 1:1 2:0",
    "top.d[2:1]": "0:1x 2:10",
    "top.both": "0:01 1:10 2:01",
    "top.u1.u2.y": "0:1 1:0 2:1",
  });
});

test("many signals and awkward names stay apart", async () => {
  let text = "";
  const names = ["$end", "two words", "line\nbreak", "/rooted", ...Array.from({ length: 300 }, (_, at) => `n${at}`)];
  const writer = new VcdWriter(
    names.map((name, node) => ({ name, nodes: [node] })),
    (more) => (text += more),
  );
  for (let time = 0; time <= names.length; time++) writer.sample(time, (node) => Number(node < time));
  expect(Object.values(await parsed(text))).toEqual(names.map((_, node) => `0:0 ${node + 1}:1`));
});
