import { describe, expect, test } from "vitest";
import { findingText } from "../../../formats/findings/text.ts";
import { COMMAND_NAMES } from "../../../formats/script/convert/commands.ts";
import { ConvertSession } from "../../../formats/script/convert/session.ts";
import { commandLines } from "../../../formats/script/lines.ts";
import { isInput } from "../../../lib/netlist/netlist.ts";
import { circuit, transistorLines } from "../../support/netlists.ts";

const LATCH = `i a ; s 1 y ; /c 0.5 /x 3 /y 4 ; s 1 q store ; /c 0.01 ; s 1 clk ;
  d 1 y y Vdd ; /r 40 ; n 1 a y Gnd ; /r 10 /x 1 /y 2 ; n 1 clk y q ; /r 12 ; v both y q ;`;

/** Runs a script as the prompt would, going on after a refusal. */
async function run(script, start = circuit(LATCH)) {
  let [printed, messages] = ["", ""];
  const report = (finding) => (messages += findingText(finding));
  const session = new ConvertSession({ fallback: async () => start, print: (text) => (printed += text), report });
  for (const line of commandLines(script, "s")) await session.execute(line).catch((error) => report(error.finding));
  const netlist = await session.result();
  return { netlist, printed, messages: messages.trimEnd() };
}

const strengths = async (script) => Array.from((await run(script)).netlist.transistors.strength);
const wiring = async (script) => transistorLines((await run(script)).netlist);

describe("strength", () => {
  test.each([
    ["strength nmos", [1, 2, 2]],
    ["strength nmos cmos", [1, 1, 1]],
    ["STR r:3", [1, 2, 2]],
    ["strength ratio:1.1, 3", [1, 3, 2]],
    ["strength nmos ratio:0", [1, 1, 1]],
    ["strength n $3:5", [1, 2, 5]],
    ["delete $1\nstrength ratio:1.1", [2, 1]],
  ])("%j", async (script, expected) => expect(await strengths(script)).toEqual(expected));
});

test("size clusters by capacitance, and takes single nodes by any of their names", async () => {
  const { netlist } = await run("size ratio:3 STORE:7 clk:in");
  const [y, q, clk] = ["y", "q", "clk"].map((name) => netlist.names.find(name));
  expect([netlist.nodes.size[y], netlist.nodes.size[q], isInput(netlist, clk)]).toEqual([2, 7, true]);
});

test("type changes nodes and transistors", async () => {
  const { netlist } = await run("type a:2 $2:p");
  const a = netlist.names.find("a");
  expect([isInput(netlist, a), netlist.nodes.size[a], transistorLines(netlist)[1]]).toEqual([false, 2, "p a y Gnd"]);
});

test.each([
  ["node /g $2:clk", ["d y y Vdd", "n clk y Gnd", "n clk y q"]],
  ["node /s y:a /d $3:Gnd", ["d y a Vdd", "n a a Gnd", "n clk a Gnd"]],
  ["insert 2 u:1 u:2\nnode /g a:u:2\nnode /g u:1:clk", ["d y y Vdd", "n clk y Gnd", "n clk y q"]],
  ["insert input b\nins n 2 b y Gnd\ndel $2 a\nnode /d $4:q", ["d y y Vdd", "n clk y q", "n b y q"]],
  ["delete clk $3\ninsert i clk\ninsert p 1 clk y Vdd", ["d y y Vdd", "n a y Gnd", "p clk y Vdd"]],
])("%j rewires", async (script, expected) => expect(await wiring(script)).toEqual(expected));

test("a network can be made from nothing, and its supplies are recognised", async () => {
  const { netlist } = await run("insert input vss\ninsert input a\ninsert 3\ninsert n 2 a 3# vss", null);
  expect([transistorLines(netlist), netlist.gnd, netlist.assigned]).toEqual([["n a 3# Gnd"], 0, true]);
});

test("status traces the network", async () => {
  expect((await run("status q $2\nstatus")).printed).toBe(
    `q = store storage size:1 capacitance:0.01
  fanout: none
  connectivity:
    $3 n-type strength:1 gate:clk source:y drain:q resistance:12
$2 n-type strength:1 gate:a source:y drain:Gnd resistance:10 x:1 y:2
6 nodes, 3 transistors, 0 blocks
`,
  );
});

test("a vector goes with its node, and that is said", async () => {
  const { netlist, messages } = await run("delete $3 q");
  expect([netlist.vectors, messages]).toEqual([
    [],
    "s:1:11: warning: vector both is deleted with its node q [vector-deleted]",
  ]);
});

test("an unassigned netlist stays so until a strength or size is given", async () => {
  const raw = { ...circuit(LATCH), assigned: false };
  expect((await run("type clk:input", raw)).netlist.assigned).toBe(false);
  expect(await run("strength nmos", raw)).toMatchObject({ netlist: { assigned: true }, messages: "" });
  expect((await run("size y:2", raw)).messages).toContain("[unassigned-strengths]");
});

test("help describes every command, and parameter lists its values", async () => {
  expect((await run("?")).printed.match(/^\w+/gm)).toEqual(COMMAND_NAMES);
  expect((await run("h del")).printed).toMatch(/^delete \{ NODE \| \$TRANSISTOR \}\n {2}Deletes/);
  expect((await run("par /r n:10 /c poly:4e-5 n:0.0004 ?")).printed).toMatch(
    /polysilicon +default +0.00004\n.*\nn-type +10 +0.0004\n/,
  );
});

test.each([
  ["s y:2", '1:1: error: "s" could be strength or size or status'],
  ["size y:2 stor:2", "1:10: error: there is no node stor; did you mean store?"],
  ["size y:2 q:0", '1:12: error: expected input or a size from 1 to 100, not "0"'],
  ["size Vdd:1", "1:6: error: Vdd is a supply, so it is always an input"],
  ["strength $1:2 $4:1", "1:15: error: there is no transistor $4; status NODE lists those on a node"],
  ["strength ratio:3,x", '1:18: error: expected a number that is not negative, not "x"'],
  ["strength ratio:0.5", "1:16: error: a factor must be at least 1, or the first one 0"],
  ["type $1:x", '1:9: error: expected n, p or d, not "x"'],
  ["node a:clk", "1:6: error: say first which terminal to change: /g, /s or /d"],
  ["insert 1 new store", "1:14: error: there is already a node store"],
  ["insert n 1 a y", "1:1: error: a transistor takes a strength, a gate, a source and a drain"],
  ["delete $1 y", "1:11: error: cannot delete y, which is connected to $2, $3"],
  ["parameter metal:1", "1:11: error: say first what the values are: /r for resistances or /c for capacitances"],
  ["write", "1:1: error: the form is: write FILE"],
])("%j is refused, and changes nothing", async (script, message) => {
  const { netlist, messages } = await run(script);
  expect(messages).toBe(`s:${message} [script]`);
  const { nodes, transistors } = circuit(LATCH);
  expect([netlist.nodes, netlist.transistors]).toEqual([nodes, transistors]);
});

test("a node on a block cannot be deleted", async () => {
  const { messages } = await run("delete a", circuit('i a ; s 1 y ; b rom " " u a ; y ;'));
  expect(messages).toContain("connected to block u");
});
