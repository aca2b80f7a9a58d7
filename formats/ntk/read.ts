// NTK, as in appendix I of the MOSSIM II manual. A cell's body is not stored: each instance reads its text again.
import { StringTable } from "../../lib/collections/string-table.ts";
import { counted, didYouMean, listed } from "../../lib/diagnostics/wording.ts";
import { MAX_EXPANSION, MAX_NAME_TEXT, MAX_NESTING } from "../../lib/netlist/hierarchy.ts";
import { D_TYPE, INPUT, N_TYPE, type Netlist, NONE, P_TYPE, PORT } from "../../lib/netlist/netlist.ts";
import { usualRail } from "../../lib/netlist/supplies.ts";
import { unescapeName } from "../escape.ts";
import { Includes } from "../includes.ts";
import { note, warn } from "../messages.ts";
import type { Host, Source } from "../source.ts";
import { Assembly } from "./assembly.ts";
import { CellTable, CHARACTERS_PER_STATEMENT } from "./cells.ts";
import { type Dialect, DIALECT_NOTES, dialectOf, UNMODELLED_MARKS } from "./dialect.ts";
import { parseFinding } from "./finding.ts";
import { FINDING_WORD, HEADER_WORD, NTK_VERSION } from "./header.ts";
import { NtkScanner } from "./scanner.ts";
import { Scope } from "./scope.ts";

/** A node and the two transistors that a usual circuit has for it, and the slack of the estimate. */
const LINES_PER_NODE = 3.5;

class NtkFileReader {
  private readonly cells = new CellTable();
  /** By the value of a /cell attribute. */
  private readonly cellIndices = new StringTable();

  constructor(
    private readonly words: NtkScanner,
    private readonly host: Host,
    private readonly assembly: Assembly,
    private readonly dialect: Dialect,
  ) {}

  read(scope: Scope): void {
    const { words, assembly } = this;
    assembly.includes.within(words.source, () => this.readBody(scope));
    // Netgen writes a second ".".
    while (words.next() === ".");
    if (words.word !== "") warn(this.host, "not-read", 'the text after the closing "." is not read', words.position());
  }

  private readBody(scope: Scope): void {
    const { words, assembly } = this;
    if (++assembly.depth > MAX_NESTING)
      throw words.refusal(`instances and includes nest more than ${MAX_NESTING} deep`);
    for (let key = words.take(); key !== "."; key = words.take()) {
      assembly.statements++;
      this.allow(0);
      this.readStatement(key < "a" ? key.toLowerCase() : key, scope);
    }
    assembly.depth--;
  }

  /** Refuses ahead of time if so many more statements, which make names at least so long, would pass a limit. */
  private allow(statements: number, nameLength = 0): void {
    const { words, assembly } = this;
    if (assembly.statements + statements > MAX_EXPANSION)
      throw words.refusal(`the network expands to more than ${MAX_EXPANSION} statements`, words.start, "too-large");
    if (assembly.nameText + statements * nameLength > MAX_NAME_TEXT)
      throw words.refusal(`the names expand to more than ${MAX_NAME_TEXT} characters`, words.start, "too-large");
  }

  private readStatement(key: string, scope: Scope): void {
    const { words, assembly } = this;
    switch (key) {
      case "n":
        return this.readTransistor(scope, N_TYPE);
      case "p":
        return this.readTransistor(scope, P_TYPE);
      case "d":
        return this.readTransistor(scope, D_TYPE);
      case "s":
        return void this.readNode(scope, 0, this.size());
      case "i":
        return void this.readNode(scope, INPUT, 1);
      case "+":
      case "-":
        return void assembly.supplies[key === "+" ? "vdd" : "gnd"].push(this.readNode(scope, INPUT, 1));
      case "e":
        return this.readEquate(scope);
      case "f":
        for (; words.inList(); this.allow(0))
          assembly.forgetName(scope, this.node(scope), words.word, words.meant(words.word));
        return;
      case "v":
        return this.readVector(scope);
      case "b":
        return this.readBlock(scope);
      case "c":
        return this.readCell();
      case "h":
        return this.readInstance(scope);
      case "m":
        return this.readInclude(scope);
      case "|":
        return this.readComment();
      default:
        throw words.refusal(`"${words.word}" does not begin an NTK statement`);
    }
  }

  private size(): number {
    const { words } = this;
    if (words.take() === "0") throw this.unmodelled("a node of size 0, which holds no charge,");
    return words.rank("size");
  }

  /** Moves to a declaration's next name. Electric ends the declaration of an internal node with its line. */
  private inDeclaration(): boolean {
    const { words } = this;
    return this.dialect === "electric" ? words.advanceOnLine() && !words.is(";") : words.inList();
  }

  /** The outer node that replaces the declaration ahead, or NONE. */
  private overridden({ overrides }: Scope): number {
    if (!overrides) return NONE;
    const { words } = this;
    const { index } = words;
    let node = NONE;
    while (node === NONE && this.inDeclaration()) node = overrides.get(words.word.toLowerCase()) ?? NONE;
    words.index = index;
    return node;
  }

  private readNode(scope: Scope, flags: number, size: number): number {
    const { words, assembly } = this;
    const outer = this.overridden(scope);
    const node = outer === NONE ? assembly.builder.addNode("", flags) : outer;
    let number = scope.nextNumber;
    while (this.inDeclaration()) {
      const name = words.word;
      if (this.dialect === "cosmos" && /^#\d{1,9}$/.test(name)) number = Number(name.slice(1));
      else if (scope.overrides?.has(name.toLowerCase()))
        scope.byName.set(name, scope.overrides.get(name.toLowerCase()) as number);
      else this.addName(scope, node, name);
    }
    if (scope.nodeNumbered(number) !== NONE) throw words.refusal(`two nodes have the number #${number}`);
    scope.setNumber(number, node);

    const columns = assembly.builder.nodes;
    if (outer === NONE) columns.size[node] = size;
    if (this.dialect === "electric" && words.word === ";" && scope === assembly.main) columns.flags[node] |= PORT;
    for (let key = words.attribute(true); key !== ""; key = words.attribute(false)) {
      if (outer !== NONE) continue;
      if (key !== "port") assembly.separateColumns();
      if (key === "x") columns.x[node] = words.real();
      else if (key === "y") columns.y[node] = words.real();
      else if (key === "c") columns.capacitance[node] = words.real();
      else if (key === "port") columns.flags[node] |= words.word === "0" ? 0 : PORT;
      else assembly.unknownAttributes.add(`/${key}`);
    }
    return node;
  }

  private readTransistor(scope: Scope, type: number): void {
    const { words, assembly } = this;
    let word = words.take();
    if (word === "U") word = words.take();
    if (word > "9" && Object.hasOwn(UNMODELLED_MARKS, word)) throw this.unmodelled(UNMODELLED_MARKS[word]);
    const strength = words.rank("strength");
    const t = assembly.builder.addTransistor(type, this.nextNode(scope), this.nextNode(scope), this.nextNode(scope));
    if (words.inList()) throw words.refusal('expected ";" after the gate, source and drain');
    const columns = assembly.builder.transistors;
    columns.strength[t] = strength;
    columns.cell[t] = scope.cell;
    for (let key = words.attribute(true); key !== ""; key = words.attribute(false)) {
      if (key !== "w" && key !== "l") assembly.separateColumns();
      if (key === "w") columns.width[t] = words.real();
      else if (key === "l") columns.length[t] = words.real();
      else if (key === "x") columns.x[t] = words.real();
      else if (key === "y") columns.y[t] = words.real();
      else if (key === "r") columns.resistance[t] = words.real();
      else if (key === "bulk") columns.bulk[t] = this.node(scope);
      else if (key === "cell") columns.cell[t] = this.cellIndex();
      else assembly.unknownAttributes.add(`/${key}`);
    }
  }

  /** Of the cell that the last word names. */
  private cellIndex(): number {
    const { words, cellIndices } = this;
    let index = words.lookUp(cellIndices);
    if (index === NONE) cellIndices.set(words.word, (index = this.assembly.builder.cellIndex(words.meant(words.word))));
    return index;
  }

  private readEquate(scope: Scope): void {
    const node = this.nextNode(scope);
    while (this.words.inList()) this.addName(scope, node, this.words.word);
  }

  private readVector(scope: Scope): void {
    const { words } = this;
    const name = scope.prefix + words.meant(words.take());
    const nodes = this.nodeList(scope);
    if (nodes.length === 0) throw words.refusal(`vector ${name} has no node`);
    this.assembly.builder.vectors.push({ name, nodes });
  }

  private readBlock(scope: Scope): void {
    const { words } = this;
    const module = words.meant(words.take());
    const argument = words.meant(words.quoted());
    const name = scope.prefix + words.meant(words.take());
    const [inputs, outputs] = [this.nodeList(scope), this.nodeList(scope)];
    this.assembly.builder.blocks.push({ name, module, argument, inputs, outputs });
  }

  private readCell(): void {
    const { words, assembly } = this;
    if (assembly.depth > assembly.includes.depth) throw words.refusal("a cell cannot be defined inside another");
    const name = words.take();
    if (this.cells.has(name.toLowerCase())) throw words.refusal(`cell ${name} is defined twice`);
    const parameters = words.list();
    const body = words.index;
    const callees: string[] = [];
    let [statements, names] = [0, 0];
    for (let key; (key = words.take().toLowerCase()) !== ".";) {
      if (key[0] !== "/" && key !== ";") statements++;
      if (key === "h") callees.push(words.take().toLowerCase());
      if (key === "|") words.commentText();
      else if (key === "s") while (this.inDeclaration()) names++;
      else if (key !== ";") while (words.inList()) names += Number("eivb".includes(key));
      // A block has a second list, which may begin with any name.
      if (key === "b") while (words.inList()) names++;
    }
    const surcharge =
      Math.max(statements, names, Math.floor((words.index - body) / CHARACTERS_PER_STATEMENT)) - statements;
    this.cells.set(name.toLowerCase(), { name: words.meant(name), parameters, body, statements, surcharge, callees });
  }

  private readInstance(scope: Scope): void {
    const { words } = this;
    const name = words.take();
    const { start } = words;
    const cell = this.cells.get(name.toLowerCase());
    if (!cell) throw words.refusal(`cell ${name} is not defined${didYouMean(name, this.cells.keys())}`);
    const inner = scope.inner(cell.name, words.meant(words.take()), this.assembly.builder.cellIndex(cell.name));
    this.allow(this.cells.expansionOf(cell), inner.prefix.length);
    const actual = this.nodeList(scope);
    if (actual.length !== cell.parameters.length) {
      throw words.refusal(`cell ${name} takes ${counted(cell.parameters.length, "node")}, not ${actual.length}`, start);
    }
    actual.forEach((node, index) => {
      inner.setNumber(index + 1, node);
      inner.byName.set(cell.parameters[index], node);
    });
    this.assembly.statements += cell.surcharge;
    const resume = words.index;
    words.index = cell.body;
    this.readBody(inner);
    words.index = resume;
  }

  private readInclude(scope: Scope): void {
    const { words, host, assembly } = this;
    const path = words.meant(words.take());
    const { start } = words;
    const file = assembly.includes.require([`${path}.ntk`, path], (message, rule) =>
      words.refusal(message, start, rule),
    );
    const inner = scope.inner(path, words.meant(words.take()));
    inner.overrides = new Map();
    while (words.inList()) {
      const [outerName, node] = [words.word, this.node(scope)];
      if (!words.inList()) throw words.refusal(`expected the name in ${path} that ${outerName} stands for`);
      inner.overrides.set(words.word.toLowerCase(), node);
    }
    const included = new NtkScanner(file);
    new NtkFileReader(included, host, assembly, dialectOf(included)).read(inner);
    const declared = new Set(inner.byName.keys().map((name) => name.toLowerCase()));
    const missing = [...inner.overrides.keys()].find((name) => !declared.has(name));
    if (missing !== undefined) throw words.refusal(`${path} declares no node ${missing}`, start);
  }

  private readComment(): void {
    const { words, assembly } = this;
    const { start } = words;
    const text = words.commentText();
    const [, kind, next] = /^(\S+)\s+(\S)/.exec(text) ?? [];
    if (kind === HEADER_WORD) {
      const [, version, ...fields] = text.split(/\s+/);
      if (version !== String(NTK_VERSION)) {
        throw words.refusal(`this file has NTK version ${version}, which needs a newer moskit`, start);
      }
      words.escaped = true;
      if (fields[0] === "unassigned") assembly.assigned = false;
      if (fields.includes("name")) assembly.name ||= unescapeName(fields[fields.indexOf("name") + 1] ?? "");
    } else if (words.escaped && kind === FINDING_WORD && next === "{") {
      const finding = parseFinding(unescapeName(text.slice(FINDING_WORD.length)));
      if (!finding) throw words.refusal("this finding is damaged; delete the comment or extract again", start);
      assembly.builder.findings.push(finding);
    }
  }

  /** Makes `name`, the last word, a name of `node`. */
  private addName(scope: Scope, node: number, name: string): void {
    const { words } = this;
    this.allow(0);
    if (name[0] === "#") throw words.refusal(`the name ${name} may not start with #`);
    if (!this.assembly.addName(scope, node, name, words.meant(name))) {
      throw words.refusal(`the name ${scope.prefix}${name} is declared twice`);
    }
  }

  /** The node that the last word names. */
  private node(scope: Scope): number {
    const { words } = this;
    let node = words.nodeIn(scope);
    if (node === NONE && this.dialect === "electric" && usualRail(words.word))
      node = this.assembly.main.byName.get(words.word);
    if (node !== NONE) return node;
    throw words.refusal(`node ${words.word} is not declared${didYouMean(words.word, scope.byName.keys())}`);
  }

  private nextNode(scope: Scope): number {
    this.words.require();
    return this.node(scope);
  }

  private nodeList(scope: Scope): number[] {
    const nodes: number[] = [];
    while (this.words.inList()) nodes.push(this.node(scope));
    return nodes;
  }

  private unmodelled(what: string): Error {
    return this.words.refusal(`${what} has no meaning in moskit's model`, this.words.start, "not-modelled");
  }
}

export function readNtk(source: Source, host: Host): Netlist {
  const words = new NtkScanner(source);
  const dialect = dialectOf(words);
  const assembly = new Assembly(new Scope("", dialect !== "cosmos"), new Includes(host));
  const records = words.recordEstimate();
  assembly.reserve(records);
  assembly.main.byName.reserve(records / LINES_PER_NODE);
  new NtkFileReader(words, host, assembly, dialect).read(assembly.main);
  const position = { file: source.name };
  const remark = DIALECT_NOTES[dialect];
  if (remark) note(host, "dialect", remark, position);
  const unknown = [...assembly.unknownAttributes];
  if (unknown.length > 0) note(host, "dropped", `dropped the attributes ${listed(unknown)}`, position);
  return assembly.finish();
}
