// One module, with one set of parameter values, as a cell.
import { Cell } from "../../lib/netlist/hierarchy.ts";
import { renameRepeats } from "../../lib/netlist/names.ts";
import { D_TYPE, INPUT, NONE, PORT } from "../../lib/netlist/netlist.ts";
import { unescapeName } from "../escape.ts";
import { applyNodeRemark, NODE_REMARK } from "../remarks.ts";
import { DROPPED } from "../resistors.ts";
import { type Constant, MAX_WIDTH, readConstant, readParameterValue, UNSIZED_WIDTH } from "./constants.ts";
import { KEYWORDS, REMARK, TRANSISTOR_REMARK } from "./header.ts";
import { type Component, Connector, type Instance } from "./instances.ts";
import { Nets, type Range, widthOf } from "./nets.ts";
import { type Drive, Primitives, PULL, STRENGTHS, STRONG, TERMINALS } from "./primitives.ts";
import { type Expression, fitted, ownBits, SignalReader } from "./signals.ts";
import type { Tokens } from "./tokens.ts";

/** The key of a cell's tally that counts strengths and sizes which the text gives. */
export const RANKED = "ranked";
/** Parameter values for an instance, by name or by position. */
export type Overrides = ReadonlyMap<string | number, Constant>;
/** Finds what an instance is of; undefined if it is to be dropped. */
export type Resolver = (type: string, overrides: Overrides, instance: Instance, nets: Nets) => Component | undefined;

const DIRECTIONS = new Set(["input", "output", "inout"]);
const NET_TYPES = new Set(["wire", "tri", "uwire", "logic", "reg", "supply0", "supply1", "tri0", "tri1", "trireg"]);
const PARAMETER_TYPES = new Set(["integer", "int", "signed", "real", "realtime", "time"]);
/** A plain wire has size 1. */
const CHARGES: Record<string, number> = { small: 2, medium: 3, large: 4 };

export class ModuleReader {
  private readonly nets: Nets;
  private readonly primitives: Primitives;
  private readonly signals: SignalReader;
  private readonly connector: Connector;
  private readonly cell: Cell;
  private readonly constants = new Map<string, Constant>();
  private parameterCount = 0;
  private readonly portNames: string[] = [];
  private readonly directions = new Map<string, string>();
  /** Nodes whose flags a remark gave. */
  private readonly remarked = new Set<number>();

  /** `tokens` stand at the module's name. */
  constructor(
    private readonly tokens: Tokens,
    private readonly overrides: Overrides,
    private readonly resolve: Resolver,
  ) {
    this.cell = new Cell(tokens.name());
    this.nets = new Nets(this.cell, tokens);
    this.primitives = new Primitives(this.nets);
    this.signals = new SignalReader(tokens, this.nets, this.primitives, this.constants);
    this.connector = new Connector(tokens, this.nets, this.signals);
  }

  /** The names of the ports, in order. */
  readHeading(): readonly string[] {
    const { tokens } = this;
    if (tokens.take("#")) {
      tokens.expect("(");
      this.readParameters();
      tokens.expect(")");
    }
    if (tokens.take("(") && !tokens.take(")")) {
      if (DIRECTIONS.has(tokens.token)) this.readDeclaration(this.portNames);
      else tokens.list(() => this.portNames.push(tokens.name()));
      tokens.expect(")");
    }
    tokens.expect(";");
    return this.portNames;
  }

  read(): Component {
    const { tokens, cell, nets } = this;
    const { start } = tokens;
    const order = this.readHeading();
    while (tokens.token !== "endmodule") {
      this.readItem();
      nets.checkSize();
    }
    const ports = new Map<string, number[]>();
    for (const name of order) {
      const direction = this.directions.get(name);
      if (!direction) throw tokens.refusal(`the port ${name} is not declared input, output or inout`, start);
      const nodes = nets.whole(name);
      for (const node of nodes)
        if (!this.remarked.has(node)) cell.nodes.flags[node] = direction === "input" ? PORT | INPUT : PORT;
      ports.set(
        name,
        nodes.map((node) => cell.ports.push(node) - 1),
      );
    }
    for (const name of nets.ranges.keys()) {
      nets.whole(name);
      nets.checkSize();
    }
    renameRepeats(cell.primaryNames);
    return { cell, ports, order, fromSpice: false };
  }

  private readItem(): void {
    const { tokens } = this;
    const { token } = tokens;
    if (token.startsWith("//")) return this.readRemark();
    if (token === "specify") {
      this.cell.count(`${DROPPED}specify block`);
      return tokens.skipPast("endspecify");
    }
    if (TERMINALS.has(token)) this.readPrimitives();
    else if (DIRECTIONS.has(token) || NET_TYPES.has(token)) this.readDeclaration();
    else if (token === "parameter" || token === "localparam") this.readParameters();
    else if (tokens.take("assign")) this.readAssignments();
    else if (tokens.atName()) this.readInstances();
    else if (KEYWORDS.has(token)) {
      const advice = `synthesise the design first, or give module ${this.cell.name} as SPICE with --lib`;
      throw tokens.refusal(`"${token}" is not structural Verilog; ${advice}`, tokens.start, "not-modelled");
    } else if (token !== ";") throw tokens.unexpected("a declaration, an assignment or an instance");
    tokens.expect(";");
  }

  private readParameters(): void {
    const { tokens, overrides } = this;
    let local = false;
    let range: Range | undefined;
    tokens.list(() => {
      if (tokens.token === "parameter" || tokens.token === "localparam") {
        local = tokens.next() === "localparam";
        while (PARAMETER_TYPES.has(tokens.token)) tokens.next();
        range = this.readRange();
      }
      const name = tokens.name();
      tokens.expect("=");
      const preset = readParameterValue(tokens, this.constants);
      const position = local ? NONE : this.parameterCount++;
      const { value, width } = local ? preset : (overrides.get(name) ?? overrides.get(position) ?? preset);
      this.constants.set(name, { value, width: range ? widthOf(range) : width });
    });
  }

  /** A declaration; in a heading, several, whose names go to `heading`. */
  private readDeclaration(heading?: string[]): void {
    const { tokens, nets } = this;
    let [direction, type, size] = ["", "", 1];
    let [signed, drive] = [false, STRONG];
    let range: Range | undefined;
    tokens.list(() => {
      if (DIRECTIONS.has(tokens.token) || NET_TYPES.has(tokens.token)) {
        direction = DIRECTIONS.has(tokens.token) ? tokens.next() : "";
        type = NET_TYPES.has(tokens.token) ? tokens.next() : "";
        drive = this.readDrive(STRONG);
        size = type === "trireg" ? this.readCharge() : 1;
        signed = false;
        while (["signed", "scalared", "vectored"].includes(tokens.token)) signed = tokens.next() === "signed" || signed;
        range = this.readRange();
        this.skipDelay();
      }
      const { start } = tokens;
      const name = tokens.name();
      if (nets.ranges.has(name) && String(nets.ranges.get(name)) !== String(range)) {
        throw tokens.refusal(`${name} is declared twice, with different ranges`, start);
      }
      if (!nets.ranges.has(name)) tokens.spend(widthOf(range), widthOf(range) * name.length);
      nets.ranges.set(name, range);
      if (signed) nets.signed.add(name);
      heading?.push(name);
      if (direction) this.directions.set(name, direction);
      if (direction || /\d|trireg/.test(type)) for (const node of nets.whole(name)) this.applyNetType(type, node, size);
      if (tokens.take("=")) this.assign(nets.whole(name), this.signals.read(), drive);
      nets.checkSize();
    });
  }

  private applyNetType(type: string, node: number, size: number): void {
    const { cell } = this;
    if (type === "trireg") cell.nodes.size[node] = size;
    else if (type === "tri0" || type === "tri1")
      this.primitives.add(type === "tri1" ? "pullup" : "pulldown", [node], PULL);
    else if (type.startsWith("supply")) {
      // Shared by name, so that a supply does not gain an alias for each instance.
      cell.globals.set(node, `${type} ${cell.primaryNames[node]}`);
      if (this.tokens.ours) return;
      cell.shorts.push([node, this.nets.rail(type === "supply1" ? "vdd" : "gnd")]);
    }
  }

  private readCharge(): number {
    const { tokens } = this;
    if (!tokens.take("(")) return CHARGES.medium;
    if (!Object.hasOwn(CHARGES, tokens.token)) throw tokens.unexpected("small, medium or large");
    const size = CHARGES[tokens.next()];
    tokens.expect(")");
    this.cell.count(RANKED);
    return size;
  }

  private readRange(): Range | undefined {
    const { tokens } = this;
    const { start } = tokens;
    if (!tokens.take("[")) return undefined;
    const first = readConstant(tokens, this.constants);
    tokens.expect(":");
    const last = readConstant(tokens, this.constants);
    tokens.expect("]");
    if (Math.abs(first - last) >= MAX_WIDTH)
      throw tokens.refusal(`this is wider than ${MAX_WIDTH} bits`, start, "too-large");
    return [first, last];
  }

  private skipDelay(): void {
    if (!this.tokens.take("#")) return;
    const { start, token } = this.tokens;
    if (this.tokens.next() === "(") this.tokens.skipPast(")");
    else if (this.tokens.start === start + token.length && /^[munpf]?s$/.test(this.tokens.token)) this.tokens.next();
    this.cell.count(`${DROPPED}delay`);
  }

  private readDrive(usual: Drive): Drive {
    const { tokens } = this;
    const ahead = /\(\s*(?:supply|strong|pull|weak|highz)[01]\b/y;
    ahead.lastIndex = tokens.start;
    if (!ahead.test(tokens.file.text)) return usual;
    const drive = { ...usual };
    tokens.next();
    tokens.list(() => {
      const level = tokens.token.slice(0, -1);
      if (!Object.hasOwn(STRENGTHS, level)) throw tokens.unexpected("a strength");
      drive[tokens.next().endsWith("1") ? "vdd" : "gnd"] = STRENGTHS[level];
    });
    tokens.expect(")");
    this.cell.count(RANKED);
    return drive;
  }

  private readAssignments(): void {
    const { tokens, signals } = this;
    const drive = this.readDrive(STRONG);
    this.skipDelay();
    tokens.list(() => {
      const { start } = tokens;
      const targets = ownBits(signals.read());
      if (targets.some((bit) => bit < 0)) throw tokens.refusal("a constant cannot be assigned to", start);
      tokens.expect("=");
      this.assign(targets, signals.read(), drive);
    });
  }

  /** Without a strength of its own, an assignment makes one net of two. */
  private assign(targets: readonly number[], expression: Expression, drive: Drive): void {
    this.tokens.spend(targets.length);
    fitted(expression, targets.length).forEach((bit, at) => {
      if (bit === NONE) return;
      const driver = this.signals.nodeOf(bit);
      if (drive === STRONG) this.cell.shorts.push([targets[at], driver]);
      else this.primitives.add("buf", [targets[at], driver], drive);
    });
  }

  private readPrimitives(): void {
    const { tokens, signals } = this;
    const kind = tokens.next();
    const [least, most] = TERMINALS.get(kind) as [number, number];
    const drive = this.readDrive(kind.startsWith("pull") ? PULL : STRONG);
    this.skipDelay();
    if (kind[0] === "r" && !tokens.ours) this.cell.count(RANKED);
    tokens.list(() => {
      const { range, connections, start } = this.readInstance(tokens.token === "(" ? "" : tokens.name());
      if (connections.length < least || connections.length > most) {
        throw tokens.refusal(
          `${kind} takes ${least === most ? "" : "at least "}${least} terminals, not ${connections.length}`,
          start,
        );
      }
      const members = widthOf(range);
      const shares = connections.map(({ port, expression, start }) => {
        if (port !== undefined || !expression)
          throw tokens.refusal(`each terminal of ${kind} takes a net, by position`, start);
        return this.connector.shares(expression, 1, members, start);
      });
      tokens.spend(members);
      for (let member = 0; member < members; member++) {
        this.primitives.add(
          kind,
          shares.map((bits) => signals.nodeOf(bits[member][0])),
          drive,
        );
      }
    });
  }

  private readInstances(): void {
    const { tokens } = this;
    const type = tokens.name();
    const overrides = this.readOverrides();
    tokens.list(() => {
      const instance = this.readInstance(tokens.name());
      const component = this.resolve(type, overrides, instance, this.nets);
      if (component) this.connector.place(component, instance);
      this.nets.checkSize();
    });
  }

  private readOverrides(): Overrides {
    const { tokens } = this;
    const overrides = new Map<string | number, Constant>();
    if (!tokens.take("#")) return overrides;
    if (!tokens.take("("))
      return overrides.set(0, { value: readConstant(tokens, this.constants), width: UNSIZED_WIDTH });
    if (tokens.take(")")) return overrides;
    tokens.list(() =>
      overrides.set(tokens.take(".") ? tokens.name() : overrides.size, readParameterValue(tokens, this.constants)),
    );
    tokens.expect(")");
    return overrides;
  }

  private readInstance(name: string): Instance {
    const { tokens } = this;
    const instance = {
      name,
      start: tokens.start,
      range: this.readRange(),
      connections: [] as Instance["connections"][number][],
    };
    tokens.expect("(");
    if (tokens.take(")")) return instance;
    tokens.list(() => {
      const { start } = tokens;
      const port = tokens.take(".") ? tokens.name() : undefined;
      if (port !== undefined) tokens.expect("(");
      const expression = tokens.token === ")" || tokens.token === "," ? undefined : this.signals.read();
      if (port !== undefined) tokens.expect(")");
      instance.connections.push({ port, expression, start });
    });
    tokens.expect(")");
    return instance;
  }

  private readRemark(): void {
    const { tokens, cell, nets } = this;
    const [kind, ...words] = tokens.token.replace(REMARK, "").trim().split(/\s+/);
    let understood = false;
    if (kind === NODE_REMARK && words.length > 0) {
      const node = nets.scalar(unescapeName(words[0]));
      this.remarked.add(node);
      understood = applyNodeRemark(cell, node, words.slice(1)) === undefined;
    } else if (kind === TRANSISTOR_REMARK && cell.transistorCount > 0) understood = this.describeTransistor(words);
    if (!understood) throw tokens.refusal("this remark is damaged; mend or delete it");
    tokens.next();
  }

  private describeTransistor(words: readonly string[]): boolean {
    const last = this.cell.transistorCount - 1;
    const { type, gate, bulk, width, length } = this.cell.transistors;
    for (let at = 0; at < words.length; at += 2) {
      const [key, value] = [words[at], words[at + 1]];
      if (value === undefined) return false;
      if ((key === "w" || key === "l") && Number.isFinite(Number(value)))
        (key === "w" ? width : length)[last] = Number(value);
      else if (key === "bulk") bulk[last] = this.nets.scalar(unescapeName(value));
      else if (key === "depletion") [type[last], gate[last]] = [D_TYPE, this.nets.scalar(unescapeName(value))];
      else return false;
    }
    return true;
  }
}
