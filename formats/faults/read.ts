import type { Place } from "../../lib/diagnostics/finding.ts";
import { counted, didYouMean } from "../../lib/diagnostics/wording.ts";
import { type Defect, type Fault, readingTransistors } from "../../lib/fault/fault.ts";
import { isSupply, MAX_RANK, type Netlist, NONE, TYPE_LETTERS } from "../../lib/netlist/netlist.ts";
import { HIGH, LOW } from "../../lib/sim/values.ts";
import { unescapeName } from "../escape.ts";
import type { Source } from "../source.ts";
import { WordScanner } from "../words.ts";
import { HEADER_WORD, transistorsLike, VERSION } from "./write.ts";

const KINDS = ["stuck-at-0", "stuck-at-1", "stuck-open", "stuck-closed", "short", "open"];
const RANGE = /^(\d{1,9})(?:\.\.(\d{1,9}))?,?$/;

/** Two defects of one fault may not decide the same thing. */
function siteOf(netlist: Netlist, defect: Defect): string | undefined {
  if ("transistor" in defect) return `transistor ${defect.transistor}`;
  if (defect.kind === "stuck") return `node ${defect.node}`;
  if (defect.kind !== "stuck-input") return undefined;
  return `input ${defect.node} ${readingTransistors(netlist, defect.node, defect.into)[0]}`;
}

/** `word` is always the next word of the line, or "" at its end. */
class FaultListReader {
  private readonly words: WordScanner;
  private word = "";

  constructor(
    source: Source,
    private readonly netlist: Netlist,
  ) {
    this.words = new WordScanner(source, "fault-list");
  }

  read(): Fault[] {
    const { words } = this;
    if (!this.nextLine() || !this.accept(HEADER_WORD) || !/^[1-9]\d*$/.test(this.word))
      throw words.refusal(`a fault list begins with the line "${HEADER_WORD} ${VERSION}"`);
    if (Number(this.word) > VERSION)
      throw words.refusal(`this release reads fault lists up to version ${VERSION}; install a newer moskit`);
    this.advance();
    const faults: Fault[] = [];
    while (this.nextLine()) faults.push(this.fault());
    return faults;
  }

  private fault(): Fault {
    const defects: Defect[] = [];
    const sites = new Set<string | undefined>();
    do {
      const { start } = this.words;
      const defect = this.defect();
      const site = siteOf(this.netlist, defect);
      if (site !== undefined && sites.has(site)) throw this.words.refusal("this is already stuck in this fault", start);
      sites.add(site);
      defects.push(defect);
    } while (this.accept("and"));
    const during = this.accept("during") ? this.ranges() : undefined;
    return { defects, during, place: this.accept("near") ? this.place() : undefined };
  }

  private defect(): Defect {
    const kind = this.word.toLowerCase();
    if (!KINDS.includes(kind)) throw this.expected(`one of ${KINDS.join(", ")}`);
    this.advance();
    if (kind === "stuck-open" || kind === "stuck-closed") return { kind, transistor: this.transistor() };
    const { start } = this.words;
    const node = this.node();
    const name = this.netlist.names.of(node);
    if (kind === "open") return { kind, node, transistors: this.cutTransistors(node), strength: this.strength() };
    if (kind === "short") {
      const other = this.node();
      if (other === node) throw this.words.refusal(`both ends of this short are ${name}`, start);
      return { kind, node, other, strength: this.strength() };
    }
    if (isSupply(this.netlist, node)) throw this.words.refusal(`${name} is a supply, which cannot be stuck`, start);
    const value = kind === "stuck-at-0" ? LOW : HIGH;
    if (!this.accept("into")) return { kind: "stuck", node, value };
    const into = this.node();
    if (readingTransistors(this.netlist, node, into).length === 0)
      throw this.words.refusal(`${name} is not an input of the subnetwork of ${this.netlist.names.of(into)}`, start);
    return { kind: "stuck-input", node, value, into };
  }

  private cutTransistors(node: number): number[] {
    const { gate, source, drain } = this.netlist.transistors;
    const transistors: number[] = [];
    while (this.accept("at")) {
      const { start } = this.words;
      const t = this.transistor();
      if (![gate[t], source[t], drain[t]].includes(node))
        throw this.words.refusal(`this transistor is not on ${this.netlist.names.of(node)}`, start);
      transistors.push(t);
    }
    if (transistors.length === 0) throw this.expected('"at" and a transistor that the open cuts off');
    return transistors;
  }

  private transistor(): number {
    const { start } = this.words;
    const type = TYPE_LETTERS.findIndex((letter) => this.accept(letter));
    if (type < 0) throw this.expected("a transistor: n, p or d, then its gate, source and drain");
    const twins = transistorsLike(this.netlist, type, this.node(), this.node(), this.node());
    if (twins.length === 0) throw this.words.refusal("there is no transistor with this gate, source and drain", start);
    if (this.accept("finger")) return twins[this.wholeNumber(twins.length) - 1];
    if (twins.length > 1)
      throw this.words.refusal(`${counted(twins.length, "transistor")} fit; add "finger 1" to name the first`, start);
    return twins[0];
  }

  private node(): number {
    const { names } = this.netlist;
    if (this.word === "") throw this.expected("a node");
    const name = unescapeName(this.word);
    const node = names.find(name) === NONE ? names.find(this.word) : names.find(name);
    if (node === NONE) throw this.words.refusal(`there is no node "${name}"${didYouMean(name, names)}`);
    this.advance();
    return node;
  }

  private strength(): number | undefined {
    return this.accept("strength") ? this.wholeNumber(MAX_RANK) : undefined;
  }

  private wholeNumber(most: number): number {
    const number = Number(this.word);
    if (!/^\d+$/.test(this.word) || number < 1 || number > most) throw this.expected(`a number from 1 to ${most}`);
    this.advance();
    return number;
  }

  private ranges(): [number, number][] {
    const ranges: [number, number][] = [];
    do {
      const [, first, last = first] = RANGE.exec(this.word) ?? [];
      if (!(Number(first) >= 1 && Number(last) >= Number(first))) throw this.expected("patterns from 1, as 3 or 5..9");
      ranges.push([Number(first) - 1, Number(last) - 1]);
      this.advance();
    } while (/^\d/.test(this.word));
    return ranges;
  }

  private place(): Place {
    const [x, y] = ["x", "y"].map((axis) => {
      const micrometres = this.word === "" ? NaN : this.words.number();
      if (Number.isNaN(micrometres)) throw this.expected(`${axis} in micrometres`);
      this.advance();
      return micrometres;
    });
    return { x, y };
  }

  /** Moves to the first word of the next line that has one. */
  private nextLine(): boolean {
    if (this.word !== "") throw this.expected("the end of the line");
    while (this.word === "" && this.words.advance()) this.take(this.words.word);
    return this.word !== "";
  }

  private advance(): void {
    this.take(this.words.nextOnLine());
  }

  private take(word: string): void {
    this.word = word.startsWith("#") ? "" : word;
    if (this.word !== word) this.words.restOfLine();
  }

  private accept(keyword: string): boolean {
    if (this.word.toLowerCase() !== keyword) return false;
    this.advance();
    return true;
  }

  private expected(what: string): Error {
    return this.words.refusal(`expected ${what}${this.word === "" ? "" : `, not "${this.word}"`}`);
  }
}

export function readFaultList(source: Source, netlist: Netlist): Fault[] {
  return new FaultListReader(source, netlist).read();
}
