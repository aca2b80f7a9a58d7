// NTK, as in appendix I of the MOSSIM II manual. A cell's body is not stored: each instance reads its text again.
import type { Finding } from "../../lib/diagnostics/finding.ts";
import { counted, didYouMean } from "../../lib/diagnostics/wording.ts";
import { D_TYPE, INPUT, MAX_RANK, N_TYPE, type Netlist, P_TYPE, PORT } from "../../lib/netlist/netlist.ts";
import { unescapeName } from "../escape.ts";
import type { Host, Source } from "../source.ts";
import { WordScanner } from "../words.ts";
import { Assembly } from "./assembly.ts";
import { FINDING_WORD, HEADER_WORD, NTK_VERSION } from "./header.ts";
import { Scope } from "./scope.ts";

const MAX_DEPTH = 200;
const MAX_STATEMENTS = 50_000_000;

const NODE_MEASURES = new Map([
  ["/c", "capacitance"],
  ["/x", "x"],
  ["/y", "y"],
] as const);
const TRANSISTOR_MEASURES = new Map([
  ["/r", "resistance"],
  ["/w", "width"],
  ["/l", "length"],
  ["/x", "x"],
  ["/y", "y"],
] as const);

interface CellDefinition {
  readonly name: string;
  readonly parameters: readonly string[];
  /** Where its body begins in the text. */
  readonly body: number;
}

class NtkFileReader {
  private readonly words: WordScanner;
  private readonly cells = new Map<string, CellDefinition>();
  private escaped = false;

  constructor(
    private readonly source: Source,
    private readonly host: Host,
    private readonly assembly: Assembly,
  ) {
    this.words = new WordScanner(source, "ntk-syntax");
  }

  read(scope: Scope): void {
    this.assembly.openFiles.push(this.source.name);
    this.readBody(scope);
    this.assembly.openFiles.pop();
  }

  private readBody(scope: Scope): void {
    const { words, assembly } = this;
    if (++assembly.depth > MAX_DEPTH) throw words.refusal(`instances and includes nest more than ${MAX_DEPTH} deep`);
    for (let key = this.word(); key !== "."; key = this.word()) {
      if (++assembly.statements > MAX_STATEMENTS) {
        throw words.refusal(`the network expands to more than ${MAX_STATEMENTS} statements`);
      }
      this.readStatement(key, scope);
    }
    assembly.depth--;
  }

  private readStatement(key: string, scope: Scope): void {
    switch (key.toLowerCase()) {
      case "n":
        return this.readTransistor(scope, N_TYPE);
      case "p":
        return this.readTransistor(scope, P_TYPE);
      case "d":
        return this.readTransistor(scope, D_TYPE);
      case "i":
        return this.readNode(scope, INPUT, 1);
      case "s":
        return this.readNode(scope, 0, this.rank("size"));
      case "e":
        return this.readEquate(scope);
      case "f":
        return this.readForget(scope);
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
        throw this.words.refusal(`"${key}" does not begin an NTK statement`);
    }
  }

  private readNode(scope: Scope, flags: number, size: number): void {
    const { builder } = this.assembly;
    const start = this.words.start;
    const names = this.list(() => undefined);
    const outer = names.map((name) => scope.overrides.get(name.toLowerCase())).find((node) => node !== undefined);
    const node = outer ?? builder.addNode("", flags);
    scope.physical.push(node);
    for (const name of names) {
      if (outer !== undefined && scope.overrides.has(name.toLowerCase())) scope.byName.set(name.toLowerCase(), outer);
      else this.addName(scope, node, name, start);
    }
    if (outer !== undefined) return this.readAttributes(() => undefined);
    builder.nodes.size[node] = size;
    this.readAttributes((key, value) => {
      const column = NODE_MEASURES.get(key as "/x");
      if (column) builder.nodes[column][node] = this.real(value);
      else if (key === "/port") builder.nodes.flags[node] |= PORT;
    });
  }

  private readTransistor(scope: Scope, type: number): void {
    const { builder } = this.assembly;
    const strength = this.rank("strength");
    const terminal = (): number => this.node(scope, this.word());
    const transistor = builder.addTransistor(type, terminal(), terminal(), terminal());
    if (this.word() !== ";") throw this.words.refusal('expected ";" after the gate, source and drain');
    const columns = builder.transistors;
    columns.strength[transistor] = strength;
    columns.cell[transistor] = scope.cell;
    this.readAttributes((key, value) => {
      const column = TRANSISTOR_MEASURES.get(key as "/x");
      if (column) columns[column][transistor] = this.real(value);
      else if (key === "/bulk") columns.bulk[transistor] = this.node(scope, value);
      else if (key === "/cell") columns.cell[transistor] = builder.cellIndex(this.meant(value));
    });
  }

  private readAttributes(take: (key: string, value: string) => void): void {
    let key = this.word();
    if (key[0] !== "/" && key !== ";") this.words.index = this.words.start;
    else {
      for (; key !== ";"; key = this.word()) {
        if (key[0] !== "/") throw this.words.refusal(`expected an attribute or ";", not "${key}"`);
        take(key.toLowerCase(), this.word());
      }
    }
  }

  private readEquate(scope: Scope): void {
    const node = this.node(scope, this.word());
    this.list((name) => this.addName(scope, node, name, this.words.start));
  }

  private readForget(scope: Scope): void {
    this.list((name) => this.assembly.forgetName(scope, this.node(scope, name), name, this.meant(name)));
  }

  private readVector(scope: Scope): void {
    const name = scope.prefix + this.meant(this.word());
    const nodes = this.nodeList(scope);
    if (nodes.length === 0) throw this.words.refusal(`vector ${name} has no node`);
    this.assembly.builder.vectors.push({ name, nodes });
  }

  private readBlock(scope: Scope): void {
    const module = this.meant(this.word());
    const argument = this.meant(this.quoted());
    const name = scope.prefix + this.meant(this.word());
    this.assembly.builder.blocks.push({
      name,
      module,
      argument,
      inputs: this.nodeList(scope),
      outputs: this.nodeList(scope),
    });
  }

  private readCell(): void {
    if (this.assembly.depth > this.assembly.openFiles.length)
      throw this.words.refusal("a cell cannot be defined inside another");
    const name = this.word();
    if (this.cells.has(name.toLowerCase())) throw this.words.refusal(`cell ${name} is defined twice`);
    const parameters = this.list(() => undefined);
    this.cells.set(name.toLowerCase(), { name: this.meant(name), parameters, body: this.words.index });
    for (let key = this.word(); key !== "."; key = this.word()) {
      if (key === "|") this.commentText();
      else if (key !== ";") this.list(() => undefined);
    }
  }

  private readInstance(scope: Scope): void {
    const { words } = this;
    const name = this.word();
    const start = words.start;
    const cell = this.cells.get(name.toLowerCase());
    if (!cell) throw words.refusal(`cell ${name} is not defined${didYouMean(name, this.cells.keys())}`);
    const inner = new Scope(
      scope.innerPrefix(cell.name, this.meant(this.word())),
      this.assembly.builder.cellIndex(cell.name),
    );
    const actual = this.nodeList(scope);
    if (actual.length !== cell.parameters.length) {
      throw words.refusal(`cell ${name} takes ${counted(cell.parameters.length, "node")}, not ${actual.length}`, start);
    }
    actual.forEach((node, index) => {
      inner.physical.push(node);
      inner.byName.set(cell.parameters[index].toLowerCase(), node);
    });
    const resume = words.index;
    words.index = cell.body;
    this.readBody(inner);
    words.index = resume;
  }

  private readInclude(scope: Scope): void {
    const { words, host, assembly } = this;
    const path = this.meant(this.word());
    const start = words.start;
    const file = host.open(`${path}.ntk`, this.source) ?? host.open(path, this.source);
    if (!file) throw words.refusal(`cannot find the included file ${path}`);
    if (assembly.openFiles.includes(file.name)) throw words.refusal(`${path} includes itself`);
    const inner = new Scope(scope.innerPrefix(path, this.meant(this.word())), scope.cell);
    for (let word = this.word(); word !== ";"; word = this.word()) {
      const node = this.node(scope, word);
      const name = this.word();
      if (name === ";") throw words.refusal(`expected the name in ${path} that ${word} stands for`);
      inner.overrides.set(name.toLowerCase(), node);
    }
    new NtkFileReader(file, host, assembly).read(inner);
    const missing = [...inner.overrides.keys()].find((name) => !inner.byName.has(name));
    if (missing !== undefined) throw words.refusal(`${path} declares no node ${missing}`, start);
  }

  private readComment(): void {
    const start = this.words.start;
    const text = this.commentText();
    const [kind, ...fields] = text.split(/\s+/);
    if (kind === HEADER_WORD) {
      if (fields[0] !== String(NTK_VERSION)) {
        throw this.words.refusal(`this file has NTK version ${fields[0]}, which needs a newer moskit`, start);
      }
      this.escaped = true;
      if (fields[1] === "unassigned") this.assembly.assigned = false;
      if (fields.includes("name")) this.assembly.name ||= unescapeName(fields[fields.indexOf("name") + 1] ?? "");
    } else if (kind === FINDING_WORD && this.escaped) {
      try {
        this.assembly.builder.findings.push(JSON.parse(unescapeName(text.slice(kind.length))) as Finding);
      } catch {
        throw this.words.refusal("this finding is damaged; delete the comment or extract again", start);
      }
    }
  }

  /** A comment's ";" may be attached to its last word. */
  private commentText(): string {
    const from = this.words.index;
    while (!this.word().endsWith(";"));
    return this.words.text.slice(from, this.words.index - 1).trim();
  }

  private quoted(): string {
    const { words } = this;
    if (this.word()[0] !== '"') throw words.refusal("expected the block's argument in double quotes");
    const end = words.text.indexOf('"', words.start + 1);
    if (end < 0) throw words.refusal("this quote is never closed");
    words.index = end + 1;
    return words.text.slice(words.start + 1, end).replace(/^[\t\n ]+|[\t\n ]+$/g, "");
  }

  private addName(scope: Scope, node: number, name: string, index: number): void {
    if (name[0] === "#") throw this.words.refusal(`the name ${name} may not start with #`, index);
    if (!this.assembly.addName(scope, node, name, this.meant(name))) {
      throw this.words.refusal(`the name ${scope.prefix}${name} is declared twice`, index);
    }
  }

  private node(scope: Scope, word: string): number {
    const node = scope.find(word);
    if (node !== undefined) return node;
    throw this.words.refusal(`node ${word} is not declared${didYouMean(word, scope.byName.keys())}`);
  }

  private nodeList(scope: Scope): number[] {
    const nodes: number[] = [];
    this.list((word) => nodes.push(this.node(scope, word)));
    return nodes;
  }

  /** The words up to the next ";", each shown to `visit` while the scanner still points at it. */
  private list(visit: (word: string) => unknown): string[] {
    const words: string[] = [];
    for (let word = this.word(); word !== ";"; word = this.word()) {
      visit(word);
      words.push(word);
    }
    return words;
  }

  private rank(what: string): number {
    const word = this.word();
    const value = Number(word);
    if (Number.isInteger(value) && value >= 1 && value <= MAX_RANK) return value;
    throw this.words.refusal(`expected a ${what} from 1 to ${MAX_RANK}, not "${word}"`);
  }

  private real(word: string): number {
    const value = Number(word);
    if (!Number.isFinite(value)) throw this.words.refusal(`expected a number, not "${word}"`);
    return value;
  }

  private meant(word: string): string {
    return this.escaped ? unescapeName(word) : word;
  }

  private word(): string {
    const word = this.words.next();
    if (word === "") throw this.words.refusal('the file ends before its closing "."; it may be cut short');
    return word;
  }
}

export function readNtk(source: Source, host: Host): Netlist {
  const main = new Scope("");
  const assembly = new Assembly(main);
  new NtkFileReader(source, host, assembly).read(main);
  return assembly.finish();
}
