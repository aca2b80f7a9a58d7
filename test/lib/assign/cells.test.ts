// Every cell of two libraries against its Liberty description, from its SPICE and from its layout.
import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { inputNodes } from "../../../lib/netlist/ports.ts";
import { corpus, testWith } from "../../support/outside.ts";
import { benchTop, closeFights, design, dice, spread } from "./bench-top.ts";

const WALK = 400;

const compiled = new Map();

/** A Liberty function. It is undefined if it depends on a state that is. */
function evaluate(text, values) {
  if (!compiled.has(text)) {
    const source = text
      .replace(/(\w+)'/g, "!$1")
      .replace(/(?<=[\w)]) +(?=[\w(!])|\*/g, "&")
      .replaceAll("+", "|");
    compiled.set(text, new Function("v", "unknown", `return +(${source.replace(/[A-Z]\w*/g, "(v.$& ?? unknown)")})`));
  }
  const [ifLow, ifHigh] = [0, 1].map((unknown) => compiled.get(text)(values, unknown));
  return ifLow === ifHigh ? ifLow : undefined;
}

function sky130Cells() {
  const described = JSON.parse(readFileSync(corpus("layouts/sky130-hd/functions.json"), "utf8"));
  return Object.entries(described).map(([name, { pins, ...groups }]) => {
    const named = (direction) => Object.entries(pins).filter(([, pin]) => pin.direction === direction);
    const [header, group] = Object.entries(groups)[0] ?? [];
    const gating = { names: ["M0"], enable: "!CLK", data_in: pins.SCE ? "GATE | SCE" : "GATE" };
    const memory = header && (group.table ? gating : { names: header.split(",").slice(1), ...group });
    return { name, inputs: named("input").map(([pin]) => pin), outputs: named("output"), memory };
  });
}

function osuCells() {
  const fields = (text) =>
    Object.fromEntries([...text.matchAll(/(\w+) : "?([^";]*)"?;/g)].map((match) => match.slice(1)));
  const texts = readFileSync(corpus("layouts/osu035/osu035_stdcells.lib"), "utf8").split(/^cell \(/m);
  return texts
    .slice(1)
    .filter((text) => !text.startsWith("PAD"))
    .map((text) => {
      const pins = text
        .split(/\bpin\(/)
        .slice(1)
        .map((pin) => [/\w+/.exec(pin)[0], fields(pin)]);
      const [, names, group] = /(?:ff|latch) \((.*)\) \{([^}]*)/.exec(text) ?? [];
      return {
        name: /\w+/.exec(text)[0],
        inputs: pins.filter(([, pin]) => pin.direction === "input").map(([pin]) => pin),
        outputs: pins.filter(([, pin]) => pin.direction === "output"),
        memory: names && { names: names.split(","), ...fields(group) },
      };
    });
}

function kindOf({ outputs, memory }) {
  if (outputs.length === 0) return "no output";
  if (memory) return memory.clocked_on ? "flip-flop" : memory.names[0] === "M0" ? "clock gate" : "latch";
  return outputs.some(([, pin]) => pin.three_state) ? "tristate" : "combinational";
}

/** Every input pattern; or for a cell with memory a walk, one input at a time, that never sets and clears at once. */
function* stimuli({ inputs, memory }) {
  if (!memory) {
    for (let pattern = 0; pattern < 2 ** inputs.length; pattern++) yield spread(inputs, pattern);
    return;
  }
  const roll = dice(1);
  const overrides = (values) => [memory.clear, memory.preset].filter((text) => text && evaluate(text, values)).length;
  let values = spread(inputs, -1);
  for (let step = 0; step < WALK; step++) {
    const pin = inputs[roll(inputs.length)];
    const next = { ...values, [pin]: 1 - values[pin] };
    if (overrides(next) > overrides(values) && (overrides(next) > 1 || roll(3) > 0)) continue;
    yield (values = next);
  }
}

function stateAfter(memory, before, inputs) {
  const holds = (text, values = inputs) => text && evaluate(text, values);
  if (holds(memory.clear)) return 0;
  if (holds(memory.preset)) return 1;
  if (holds(memory.enable)) return evaluate(memory.data_in, inputs);
  const clocked = holds(memory.clocked_on) && holds(memory.clocked_on, before) === 0;
  return clocked ? evaluate(memory.next_state, before) : before[memory.names[0]];
}

/** The first thing that is wrong with a cell, if any. */
function faultOf(cell, netlist) {
  const found = inputNodes(netlist);
  if (found.length !== cell.inputs.length || cell.inputs.some((pin) => !found.includes(netlist.names.find(pin))))
    return `its inputs are ${found.map((node) => netlist.names.of(node))}`;
  const top = benchTop(netlist);
  let values = {};
  let compared = 0;
  for (const inputs of stimuli(cell)) {
    top.set(inputs);
    const state = cell.memory && stateAfter(cell.memory, values, inputs);
    values =
      state === undefined ? inputs : { ...inputs, [cell.memory.names[0]]: state, [cell.memory.names[1]]: 1 - state };
    for (const [name, pin] of cell.outputs) {
      const floats = pin.three_state && evaluate(pin.three_state, values);
      // An output that floats keeps whatever it is given.
      for (const wanted of floats ? [0, 1] : [evaluate(pin.function ?? pin.state_function, values)]) {
        if (wanted === undefined) continue;
        if (floats) top.force({ [name]: wanted });
        top.release([name]);
        top.set({});
        if (top.read(name) !== String(wanted)) return `${name} is ${top.read(name)} at ${JSON.stringify(values)}`;
        compared++;
      }
    }
  }
  return compared === 0 ? "nothing was compared" : undefined;
}

async function survey(cells, load) {
  const result = { right: {}, wrong: {}, close: [] };
  for (const cell of cells.filter((cell) => kindOf(cell) !== "no output")) {
    const netlist = await load(cell.name);
    const fault = faultOf(cell, netlist);
    if (fault) result.wrong[cell.name] = fault;
    else result.right[kindOf(cell)] = (result.right[kindOf(cell)] ?? 0) + 1;
    if (closeFights(netlist).length > 0) result.close.push(cell.name);
  }
  return result;
}

const SKY130 = { combinational: 332, tristate: 13, "flip-flop": 45, latch: 18, "clock gate": 6 };
const OSU = { combinational: 26, tristate: 2, "flip-flop": 3, latch: 1 };

testWith("corpus")("every sky130 cell whose SPICE is sound does what Liberty says", async () => {
  const lib = [corpus("layouts/sky130-hd/spice")];
  const load = (name) => design(`layouts/sky130-hd/spice/${name}.spice`, name.includes("macro") ? { lib } : {});
  expect(await survey(sky130Cells(), load)).toEqual({
    right: SKY130,
    wrong: {
      sky130_fd_sc_hd__lpflow_lsbuf_lh_isowell_4: expect.any(String),
      sky130_fd_sc_hd__macro_sparecell: expect.any(String),
    },
    close: [],
  });
});

testWith("corpus")(
  "every sky130 cell does so from its layout, and those with feedback also without geometry",
  async () => {
    const load = (name, bare) => design(`layouts/sky130-hd/gds/${name}.gds`, { bare });
    expect(await survey(sky130Cells(), load)).toEqual({
      right: { ...SKY130, combinational: 334 },
      wrong: {},
      close: [],
    });
    const remembering = sky130Cells().filter((cell) => cell.memory || cell.name.includes("lsbuf"));
    expect(await survey(remembering, (name) => load(name, true))).toEqual({
      right: expect.anything(),
      wrong: {},
      close: [],
    });
  },
);

testWith("corpus")("every OSU cell does what Liberty says, from SPICE and from its layout", async () => {
  const fromSpice = (top) => design("layouts/osu035/osu035_stdcells.sp", { top });
  const fromLayout = (name) => design(`layouts/osu035/cif/${name}.cif`);
  const bare = (top) => design("layouts/osu035/osu035_stdcells.sp", { top, bare: true });
  for (const load of [fromSpice, fromLayout, bare])
    expect(await survey(osuCells(), load)).toEqual({ right: OSU, wrong: {}, close: [] });
});
