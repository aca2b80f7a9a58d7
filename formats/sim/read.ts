// Berkeley .sim, in MIT, SU and LBL form: one record a line, with a key letter first.
import { StringTable } from "../../lib/collections/string-table.ts";
import { UnionFind } from "../../lib/collections/union-find.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import { withNodePairsJoined } from "../../lib/netlist/edit.ts";
import { Cell } from "../../lib/netlist/hierarchy.ts";
import { isTopLevelLabel } from "../../lib/netlist/names.ts";
import { D_TYPE, N_TYPE, type Netlist, NONE, P_TYPE, PORT, TYPE_LETTERS } from "../../lib/netlist/netlist.ts";
import { usualRail } from "../../lib/netlist/supplies.ts";
import { unescapeName } from "../escape.ts";
import type { NetlistReadOptions } from "../format.ts";
import { Includes } from "../includes.ts";
import { note } from "../messages.ts";
import { applyNodeRemark, NODE_REMARK } from "../remarks.ts";
import { addResistor, DROPPED, reportTally } from "../resistors.ts";
import type { Host, Source } from "../source.ts";
import { kindIn, type ModelMap, parseModelMap, usualKind } from "../spice/models.ts";
import { WordScanner } from "../words.ts";
import { CENTIMICRONS_PER_MICRON, END_WORD, FEMTOFARADS_PER_PICOFARAD, HEADER_WORD, SIM_VERSION } from "./header.ts";

const [EQUALS, GATE_KEY] = Buffer.from("=g");
/** Two transistors for each node, and the slack of the estimate. */
const LINES_PER_NODE = 2.3;
const RULE = "sim-syntax";
/** Records with no meaning at the switch level. */
const DROPPED_RECORDS: Record<string, string> = {
  R: "lumped resistance", N: "node area", M: "node area", A: "attribute", t: "threshold", D: "delay", b: "bipolar transistor",
}; // prettier-ignore
/** IRSIM's suffixes, in micrometres, femtofarads and ohms. */
const LENGTH_UNITS = { n: 1e-3, u: 1, m: 1e3 };
const CAPACITANCE_UNITS = { a: 1e-3, f: 1, p: 1e3, n: 1e6, u: 1e9, m: 1e12 };
const RESISTANCE_UNITS = { o: 1, k: 1e3, m: 1e6, g: 1e9 };

/** What the files of one netlist add to. */
class Network {
  readonly cell = new Cell("");
  readonly nodeOf = new StringTable();
  readonly includes: Includes;
  name = "";
  ours = false;

  constructor(
    readonly host: Host,
    readonly models: ModelMap,
  ) {
    this.includes = new Includes(host);
  }

  add(spelled: string): number {
    const meant = this.ours ? unescapeName(spelled) : spelled;
    const node = this.cell.addNode(meant, !this.ours && isTopLevelLabel(meant) ? PORT : 0);
    this.nodeOf.set(spelled, node);
    return node;
  }

  named(spelled: string): number {
    const node = this.nodeOf.get(spelled);
    return node !== NONE ? node : this.add(spelled);
  }
}

class SimFileReader {
  readonly words: WordScanner;
  private readonly cell: Cell;
  private micronsPerUnit = 1 / CENTIMICRONS_PER_MICRON;
  /** In LBL form the bulk follows the drain. */
  private bulkColumn = false;
  private awaitsEnd = false;

  constructor(
    private readonly source: Source,
    private readonly network: Network,
  ) {
    this.words = new WordScanner(source, RULE);
    this.cell = network.cell;
  }

  read(): void {
    const { words, network } = this;
    network.includes.within(this.source, () => {
      while (words.advance()) {
        this.readRecord(words.word);
        this.checkSize();
        words.skipLine();
      }
    });
    if (this.awaitsEnd) throw words.refusal(`the file ends before its closing "| ${END_WORD}"; it may be cut short`);
  }

  private checkSize(): void {
    const { excess } = this.cell;
    if (excess) throw this.words.refusal(excess, this.words.start, "too-large");
  }

  private readRecord(key: string): void {
    switch (key) {
      case "n":
      case "e":
        return this.readTransistor(N_TYPE);
      case "p":
        return this.readTransistor(P_TYPE);
      case "d":
        return this.readTransistor(D_TYPE);
      case "x":
        return this.readDevice();
      case "C":
      case "c":
        return this.readCapacitor();
      case "r":
        return addResistor(
          this.cell,
          this.node(),
          this.node(),
          this.words.advanceOnLine() ? this.quantity(1, RESISTANCE_UNITS) : 0,
        );
      case "=":
        return this.readAliases();
      case "@":
        return this.readInclude();
      default:
        if (key[0] === "|") return this.readComment(key.slice(1) || this.words.nextOnLine());
        if (!Object.hasOwn(DROPPED_RECORDS, key)) throw this.words.refusal(`"${key}" does not begin a .sim record`);
        return this.cell.count(DROPPED + DROPPED_RECORDS[key]);
    }
  }

  private readComment(kind: string): void {
    const { words, network } = this;
    if (kind === "units:") {
      words.advanceOnLine();
      this.micronsPerUnit = this.quantity(1 / CENTIMICRONS_PER_MICRON, {});
      if (this.micronsPerUnit <= 0) throw words.refusal("the units must be more than 0");
      this.bulkColumn = /\bformat:\s*LBL/i.test(words.restOfLine());
    } else if (kind === HEADER_WORD) {
      const version = words.nextOnLine();
      if (version !== String(SIM_VERSION)) throw words.refusal(`.sim version ${version} needs a newer moskit`);
      network.ours = this.awaitsEnd = true;
      if (words.nextOnLine() === "name") network.name ||= unescapeName(words.nextOnLine());
    } else if (kind === END_WORD) this.awaitsEnd = false;
    else if (kind === NODE_REMARK && this.awaitsEnd) {
      const unknown = applyNodeRemark(this.cell, this.node(), words.restOfLine().match(/\S+/g) ?? []);
      if (unknown !== undefined) throw words.refusal(`"${unknown}" says nothing about a node`);
    }
  }

  private readTransistor(type: number): void {
    const { words, cell } = this;
    const t = cell.addTransistor(type, this.node(), this.node(), this.node());
    const columns = cell.transistors;
    if (this.bulkColumn) columns.bulk[t] = this.node();
    for (let field = 0; words.advanceOnLine(); field++) {
      if (words.bytes[words.start + 1] === EQUALS) {
        const bulk = words.bytes[words.start] === GATE_KEY ? /[=,]S_([^,]+)/.exec(words.word)?.[1] : undefined;
        if (bulk !== undefined) columns.bulk[t] = this.network.named(bulk);
        continue;
      }
      const column = field === 0 ? columns.length : field === 1 ? columns.width : field === 2 ? columns.x : columns.y;
      if (field > 3) throw words.refusal(`expected an attribute such as g=..., not "${words.word}"`);
      column[t] = this.quantity(this.micronsPerUnit, LENGTH_UNITS);
    }
  }

  /** Magic's record for a device that is a subcircuit: "x gate source drain bulk l=... w=... model". */
  private readDevice(): void {
    const { words, cell, network } = this;
    const { start } = words;
    const pins: string[] = [];
    const sizes: Record<string, number> = { l: NaN, w: NaN, x: NaN, y: NaN };
    while (words.advanceOnLine()) {
      const { word } = words;
      if (!word.includes("=")) pins.push(word);
      else if (/^[lwxy]=/.test(word)) {
        words.start += 2;
        sizes[word[0]] = this.quantity(this.micronsPerUnit, LENGTH_UNITS);
      }
    }
    const model = pins.pop() ?? "";
    const kind = kindIn(network.models, model) ?? usualKind(model, "x");
    if (!kind)
      throw words.refusal(
        `cannot tell what ${model} is; pass --model ${model}=n, p, d, short or ignore`,
        start,
        "unknown-model",
      );
    const type = TYPE_LETTERS.indexOf(kind as "n");
    if (type < 0 && kind !== "short" && kind !== "resistor") return cell.count(`${DROPPED}device`);
    if (pins.length < (type < 0 ? 2 : 3)) throw words.refusal(`${model} has too few nodes`, start);
    // A resistor's first node is its body, where it has one.
    const [gate, source, drain, bulk = NONE] = pins
      .slice(type < 0 && pins.length > 3 ? 1 : 0)
      .map((pin) => network.named(pin));
    if (type < 0) return addResistor(cell, gate, source, 0);
    const t = cell.addTransistor(type, gate, source, drain);
    const columns = cell.transistors;
    columns.bulk[t] = bulk;
    [columns.length[t], columns.width[t], columns.x[t], columns.y[t]] = [sizes.l, sizes.w, sizes.x, sizes.y];
  }

  /** "C a b femtofarads", or "c a femtofarads" to ground. */
  private readCapacitor(): void {
    const { words, cell } = this;
    const plates = [this.node()];
    const { index } = words;
    const hasTwo = words.advanceOnLine() && words.advanceOnLine();
    words.index = index;
    if (hasTwo) plates.push(this.node());
    // A capacitor with both plates on one node holds no charge.
    if (plates[0] === plates[1]) plates.length = 0;
    words.advanceOnLine();
    const picofarads = this.quantity(1, CAPACITANCE_UNITS) / FEMTOFARADS_PER_PICOFARAD;
    for (const node of plates) if (usualRail(cell.primaryNames[node]) !== "gnd") cell.addCapacitance(node, picofarads);
  }

  private readAliases(): void {
    const { words, network } = this;
    const node = this.node();
    this.cell.shorts.push([node, this.node()]);
    for (; words.advanceOnLine(); this.checkSize()) this.cell.shorts.push([node, network.named(words.word)]);
  }

  private readInclude(): void {
    const { words, network } = this;
    const path = words.restOfLine().trim();
    const file = network.includes.require([`${path}.sim`, path], (message, rule) =>
      words.refusal(message, words.start, rule),
    );
    const reader = new SimFileReader(file, network);
    reader.micronsPerUnit = this.micronsPerUnit;
    reader.read();
  }

  private node(): number {
    const { words, network } = this;
    if (!words.advanceOnLine()) throw words.refusal("the line ends where a node's name should be");
    const node = words.lookUp(network.nodeOf);
    return node !== NONE ? node : network.add(words.word);
  }

  /** The last word, a number of `unit`s or of those that its suffix names. */
  private quantity(unit: number, suffixes: Record<string, number>): number {
    const plain = this.words.number();
    if (!Number.isNaN(plain)) return plain * unit;
    const [, digits, suffix = ""] = /^([-+.\de]+)([a-z])[a-z]*$/.exec(this.words.word.toLowerCase()) ?? [];
    const value = Number(digits) * suffixes[suffix];
    if (!Number.isFinite(value)) throw this.words.refusal(`expected a number, not "${this.words.word}"`);
    return value;
  }
}

/** An alias file also lists nets that have no transistor; those are left out. */
function readAliasFile(source: Source, network: Network): void {
  const listed = new Network(network.host, network.models);
  new SimFileReader(source, listed).read();
  const { primaryNames, shorts, transistorCount } = listed.cell;
  if (transistorCount > 0) throw new Refusal(RULE, "expected only aliases in this file", { file: source.name });
  const nets = new UnionFind(primaryNames.length);
  for (const [one, other] of shorts) nets.join(one, other);
  const known = new Map<number, number>();
  primaryNames.forEach((name, index) => {
    if (network.nodeOf.get(name) !== NONE) known.set(nets.find(index), network.nodeOf.get(name));
  });
  primaryNames.forEach((name, index) => {
    const node = known.get(nets.find(index));
    if (node === undefined) network.cell.count(`${DROPPED}unused name`);
    else network.cell.shorts.push([node, network.named(name)]);
  });
}

export function readSim(source: Source, host: Host, { libraries = [], model }: NetlistReadOptions = {}): Netlist {
  const network = new Network(host, parseModelMap(model));
  const reader = new SimFileReader(source, network);
  const records = reader.words.recordEstimate();
  network.cell.reserve(records, records);
  network.nodeOf.reserve(records / LINES_PER_NODE);
  reader.read();
  const [, stem, extension] = /([^/]*)\.(sim)(?:\.gz)?$/i.exec(source.name) ?? [];
  const beside = !stem || network.ours ? undefined : host.open(`${stem}.${extension === "SIM" ? "AL" : "al"}`, source);
  if (beside) {
    note(host, "aliases", `read the aliases of ${beside.name}`, { file: source.name });
    readAliasFile(beside, network);
  }
  // The other libraries may be meant for the other input of a comparison.
  for (const file of libraries)
    if (/\.al(?:\.gz)?$/i.test(file.name) && file.name !== beside?.name) readAliasFile(file, network);

  const { cell, name, ours } = network;
  if (cell.nodeCount === 0 && !ours)
    throw new Refusal("empty-input", "there is no node in this file", { file: source.name });
  reportTally(cell, source, host);
  return withNodePairsJoined(cell.build({ name }), cell.shorts);
}
