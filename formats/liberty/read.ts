// The logic of each cell of a Liberty library.
import type { Cell, CellOutput, Register, StateTable } from "../../lib/ste/cells/cell.ts";
import { bitConstant, type Expression, type Variable, wholeVariable } from "../../lib/ste/specification.ts";
import { type Source, textOf } from "../source.ts";
import { readFunction } from "./functions.ts";
import { type Attribute, type Group, readGroups, refuseLiberty } from "./groups.ts";
import { readJsonCells } from "./json.ts";

const UNSUPPORTED_GROUPS = ["ff_bank", "latch_bank", "memory"];
const UNSUPPORTED_ATTRIBUTES = ["clocked_on_also", "enable_also", "input_map"];
const INHERITED = ["direction", "function", "state_function", "internal_node", "three_state"];
const TABLE_SYMBOLS = [/^([LH-]|~?[RF])$/, /^[LH-]$/, /^[LHNX-]$/];

const wordsOf = (text = ""): string[] => text.match(/\S+/g) ?? [];

/** A row with "L/H" or "H/L" is two rows: one of the first halves, and one of the second. */
function tableRows({ text, position }: Attribute, counts: readonly number[]): StateTable["rows"] {
  const lines = text.split(",").filter((line) => line.trim() !== "");
  const halves = (line: string): string[] =>
    line.includes("/") ? ["$1", "$2"].map((half) => line.replace(/(\w)\/(\w)/g, half)) : [line];
  return lines.flatMap(halves).map((line) => {
    const fields = line.toUpperCase().split(":").map(wordsOf);
    const fits = (symbols: string[], at: number): boolean =>
      symbols.length === counts[at] && symbols.every((symbol) => TABLE_SYMBOLS[at].test(symbol));
    if (fields.length !== 3 || !fields.every(fits))
      throw refuseLiberty(`the row "${line.trim()}" does not fit its state table`, position);
    return [fields[0], fields[1], fields[2]];
  });
}

class CellReader {
  private readonly signals = new Map<string, Variable>();
  private readonly pins: Map<string, Group>;
  private readonly hasLogic: boolean;
  private readonly inputs: Variable[] = [];
  /** The pins whose functions are being read, for a function that names another pin. */
  private readonly open = new Set<string>();
  private unsupported?: string;

  constructor(private readonly cell: Group) {
    const wide = cell.groups.filter(({ type }) => type === "bus" || type === "bundle");
    const members = wide.flatMap(({ groups, attributes }) => {
      const shared = [...attributes].filter(([name]) => INHERITED.includes(name));
      return groups.map((pin) => ({ ...pin, attributes: new Map([...shared, ...pin.attributes]) }));
    });
    const pins = [...cell.groups, ...members].filter(({ type }) => type === "pin");
    this.pins = new Map(pins.flatMap((pin) => pin.names.map((name) => [name, pin] as const)));
    this.hasLogic = pins.some((pin) => this.logicOf(pin));
    if (wide.some(({ attributes }) => attributes.has("function")))
      this.unsupported = "it has a function of a whole bus";
    for (const { type, attributes } of cell.groups) {
      const feature = UNSUPPORTED_GROUPS.includes(type)
        ? type
        : UNSUPPORTED_ATTRIBUTES.find((name) => attributes.has(name));
      if (feature) this.unsupported ??= `${feature} is not supported`;
    }
  }

  read(): Cell {
    const { names, position, groups } = this.cell;
    if (names.length !== 1) throw refuseLiberty("a cell needs one name", position);
    for (const [name, pin] of this.pins) {
      const direction = pin.attributes.get("direction")?.text;
      if (direction === "input" || (direction === "inout" && !this.logicOf(pin))) this.inputs.push(this.declare(name));
    }
    const elements = groups.filter(({ type }) => ["ff", "latch", "statetable"].includes(type));
    for (const { type, names } of elements)
      for (const name of type === "statetable" ? wordsOf(names[1]) : names) this.declare(name);
    const storage = elements.map((group) => (group.type === "statetable" ? this.table(group) : this.register(group)));
    const outputs = [...this.pins].flatMap(([name, pin]) => this.output(name, pin));
    const { inputs, signals, unsupported } = this;
    return { name: names[0], position, signalCount: signals.size, inputs, outputs, storage, unsupported };
  }

  private declare(name: string): Variable {
    if (!this.signals.has(name)) this.signals.set(name, { name, bits: [this.signals.size] });
    return this.signals.get(name) as Variable;
  }

  private logicOf({ attributes }: Group): Attribute | undefined {
    return attributes.get("function") ?? attributes.get("state_function") ?? attributes.get("internal_node");
  }

  private output(pin: string, group: Group): CellOutput[] {
    const direction = group.attributes.get("direction")?.text;
    if (direction !== "output" && direction !== "inout") return [];
    const value = this.valueOf(pin);
    if (!value && direction === "output" && this.hasLogic) this.unsupported ??= `its output ${pin} has no function`;
    const threeState = group.attributes.get("three_state");
    return value ? [{ pin, value, threeState: threeState && this.expression(threeState) }] : [];
  }

  private valueOf(pin: string, used = { tokens: 0 }): Expression | undefined {
    const group = this.pins.get(pin);
    const logic = group && !this.open.has(pin) ? this.logicOf(group) : undefined;
    if (!logic) return undefined;
    this.open.add(pin);
    const value = this.expression(logic, used);
    this.open.delete(pin);
    return value;
  }

  private expression(attribute: Attribute, used = { tokens: 0 }): Expression {
    const valueOfName = (name: string): Expression => {
      const signal = this.signals.get(name);
      if (signal) return wholeVariable(signal);
      const value = this.pins.get(name)?.attributes.has("three_state") ? undefined : this.valueOf(name, used);
      if (!value) this.unsupported ??= `a function reads ${name}, which is no input and no state`;
      return value ?? bitConstant(0);
    };
    return readFunction(attribute, valueOfName, used);
  }

  private register({ type, names, attributes, position }: Group): Register {
    if (names.length !== 2) throw refuseLiberty(`${type} needs the names of a state and its inverse`, position);
    const control = type === "ff" ? ["clocked_on", "next_state"] : ["enable", "data_in"];
    if (attributes.has(control[0]) !== attributes.has(control[1]))
      throw refuseLiberty(`${type} needs both ${control.join(" and ")}, or neither`, position);
    const [clock, data, clear, preset] = [...control, "clear", "preset"].map((name) => {
      const attribute = attributes.get(name);
      return attribute ? this.expression(attribute) : bitConstant(0);
    });
    const [state, inverse] = names.map((name) => this.declare(name));
    const whenBoth = (which: number): string => attributes.get(`clear_preset_var${which}`)?.text.toUpperCase() ?? "X";
    return {
      kind: type as Register["kind"],
      state,
      inverse,
      clock,
      data,
      clear,
      preset,
      whenBoth: [whenBoth(1), whenBoth(2)],
    };
  }

  private table({ names, attributes, position }: Group): StateTable {
    const table = attributes.get("table");
    if (!table || names.length !== 2)
      throw refuseLiberty("statetable needs its inputs, its states and a table", position);
    const stranger = wordsOf(names[0]).find((name) => !this.signals.has(name));
    if (stranger) this.unsupported ??= `its state table reads ${stranger}, which is no input`;
    const [inputs, states] = names.map((list) => wordsOf(list).map((name) => this.declare(name)));
    return { kind: "table", inputs, states, rows: tableRows(table, [inputs.length, states.length, states.length]) };
  }
}

function cellGroups(source: Source): Group[] {
  if (textOf(source).trimStart().startsWith("{")) return readJsonCells(source);
  const outermost = readGroups(source).groups;
  return [...outermost, ...outermost.flatMap(({ groups }) => groups)].filter(({ type }) => type === "cell");
}

/** Reads Liberty text, or its JSON form. */
export function readLiberty(source: Source): Cell[] {
  const cells = cellGroups(source).map((group) => new CellReader(group).read());
  if (cells.length === 0) throw refuseLiberty("there is no cell in this library", { file: source.name });
  return cells;
}
