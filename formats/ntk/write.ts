import { isInput, isPort, type Netlist, NONE, TYPE_LETTERS } from "../../lib/netlist/netlist.ts";
import { ByteWriter, PackedTexts } from "../byte-writer.ts";
import { caseBlindEscape, escapeName } from "../escape.ts";
import { FINDING_WORD, FORBIDDEN_IN_NTK, HEADER_WORD, NTK_VERSION } from "./header.ts";

/** Past so many bytes of names on transistors, those that are longer than a number give way to one. */
const MOST_SPELLED = 64_000_000;
const LONGEST_KEPT = 16;

const escapeText = (text: string): string => escapeName(text, FORBIDDEN_IN_NTK);
/** A block's argument is words between quotes, so single blanks inside it can stay. */
const escapeArgument = (text: string): string => escapeName(text, /[%;"\u00a0\p{Cc}]|^ | $| (?= )/gu);

class NtkWriter {
  private readonly out = new ByteWriter();
  private readonly escape: (name: string) => string;
  private readonly names: PackedTexts;
  private readonly cellNames: PackedTexts;
  /** Transistors refer to a node with a longer name by its number, or a large chip's file could not be read back. */
  private readonly longestSpelled: number;
  private hasAttributes = false;

  constructor(private readonly netlist: Netlist) {
    const escape = (this.escape = caseBlindEscape(netlist, FORBIDDEN_IN_NTK));
    const spelled = new Array<string>(netlist.nodes.count).fill("").map((_, node) => escape(netlist.names.of(node)));
    const names = (this.names = new PackedTexts(spelled));
    this.cellNames = new PackedTexts(netlist.cellNames.map(escapeText));
    const { count, gate, source, drain } = netlist.transistors;
    let length = 0;
    for (let t = 0; t < count; t++)
      length += names.lengthOf(gate[t]) + names.lengthOf(source[t]) + names.lengthOf(drain[t]);
    this.longestSpelled = length > MOST_SPELLED ? LONGEST_KEPT : Infinity;
  }

  *pieces(): Generator<Buffer> {
    const { netlist, out } = this;
    const title = netlist.name === "" ? "" : ` name ${escapeText(netlist.name)}`;
    out.text(`| ${HEADER_WORD} ${NTK_VERSION}${netlist.assigned ? "" : " unassigned"}${title} ;\n`);
    for (const finding of netlist.findings)
      out.text(`| ${FINDING_WORD} ${escapeName(JSON.stringify(finding), /[%;\u00a0\p{Cc}]/gu)} ;\n`);
    for (let node = 0; node < netlist.nodes.count; node++) {
      this.node(node);
      if (out.isFull) yield out.take();
    }
    for (let t = 0; t < netlist.transistors.count; t++) {
      this.transistor(t);
      if (out.isFull) yield out.take();
    }
    const list = (nodes: readonly number[]): string =>
      nodes.map((node) => `${this.escape(netlist.names.of(node))} `).join("");
    for (const { name, nodes } of netlist.vectors) out.text(`v ${escapeText(name)} ${list(nodes)};\n`);
    for (const { module, argument, name, inputs, outputs } of netlist.blocks) {
      const call = `${escapeText(module)} " ${escapeArgument(argument)} " ${escapeText(name)}`;
      out.text(`b ${call} ${list(inputs)}; ${list(outputs)};\n`);
    }
    out.ascii(".\n");
    yield out.take();
  }

  private node(node: number): void {
    const { netlist, out } = this;
    const { size, capacitance, x, y } = netlist.nodes;
    if (isInput(netlist, node)) out.ascii("i");
    else {
      out.ascii("s ");
      out.integer(size[node]);
    }
    out.ascii(" ");
    out.packed(this.names, node);
    for (const alias of netlist.names.aliasesOf(node)) out.text(` ${this.escape(alias)}`);
    out.ascii(" ;");
    if (isPort(netlist, node)) this.attribute(" /port 1");
    this.measure(" /c ", capacitance[node]);
    this.measure(" /x ", x[node]);
    this.measure(" /y ", y[node]);
    this.endLine();
  }

  private transistor(t: number): void {
    const { out } = this;
    const columns = this.netlist.transistors;
    out.ascii(TYPE_LETTERS[columns.type[t]]);
    out.ascii(" ");
    out.integer(columns.strength[t]);
    this.reference(columns.gate[t]);
    this.reference(columns.source[t]);
    this.reference(columns.drain[t]);
    out.ascii(" ;");
    this.measure(" /w ", columns.width[t]);
    this.measure(" /l ", columns.length[t]);
    this.measure(" /r ", columns.resistance[t]);
    this.measure(" /x ", columns.x[t]);
    this.measure(" /y ", columns.y[t]);
    if (columns.bulk[t] !== NONE) {
      this.attribute(" /bulk");
      this.reference(columns.bulk[t]);
    }
    if (columns.cell[t] !== NONE) {
      this.attribute(" /cell ");
      out.packed(this.cellNames, columns.cell[t]);
    }
    this.endLine();
  }

  private reference(node: number): void {
    const { out, names } = this;
    const isSpelled = names.lengthOf(node) <= this.longestSpelled;
    out.ascii(isSpelled ? " " : " #");
    if (isSpelled) out.packed(names, node);
    else out.integer(node + 1);
  }

  private attribute(text: string): void {
    this.out.ascii(text);
    this.hasAttributes = true;
  }

  private measure(key: string, value: number): void {
    if (Number.isNaN(value)) return;
    this.attribute(key);
    this.out.decimal(value);
  }

  private endLine(): void {
    this.out.ascii(this.hasAttributes ? " ;\n" : "\n");
    this.hasAttributes = false;
  }
}

/** Each piece is whole lines. */
export function writeNtk(netlist: Netlist): Generator<Buffer> {
  return new NtkWriter(netlist).pieces();
}
