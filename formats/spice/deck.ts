// A SPICE file and those it includes, sorted into subcircuits. Device cards stay text until a cell is needed.
import { MAX_EXPANSION, MAX_NESTING } from "../../lib/netlist/hierarchy.ts";
import { unescapeName } from "../escape.ts";
import { Includes } from "../includes.ts";
import { Allowance } from "../limits.ts";
import { warn } from "../messages.ts";
import type { Host, Source } from "../source.ts";
import { type Card, cardsOf, directiveOf, positionOf, refusalAt } from "./cards.ts";
import { spiceNumber } from "./expression.ts";
import { assigned, fieldsOf } from "./fields.ts";
import { OUR_DIRECTIVE, SPICE_VERSION } from "./header.ts";
import type { DeviceKind } from "./models.ts";

/** Directives that bear on one subcircuit's cell. */
const BODY_DIRECTIVES = new Set([".connect", ".if", ".elseif", ".else", ".endif"]);
const PIN_DIRECTIVES = new Set([".pininfo", ".ipin", ".opin", ".iopin", ".netname"]);
/** Blocks whose lines are no cards, and what ends each. */
const SKIPPED_BLOCKS = new Map([
  [".control", ".endc"],
  [".data", ".enddata"],
]);
const MODEL_TYPES = new Map<string, DeviceKind>([
  ["nmos", "n"],
  ["pmos", "p"],
  ["r", "resistor"],
  ["c", "capacitor"],
  ["d", "diode"],
]);

/** A subcircuit, or the cards outside any. */
export class Subcircuit {
  readonly cards: Card[] = [];
  /** Its .param and .func cards. */
  readonly parameterCards: Card[] = [];
  /** The comments that say what its nets are. */
  readonly pinCards: Card[] = [];
  /** Those defined inside it, by lower-case name. */
  readonly inner = new Map<string, Subcircuit>();

  constructor(
    readonly name: string,
    readonly heading?: Card,
    readonly outer?: Subcircuit,
  ) {}

  find(name: string): Subcircuit | undefined {
    return this.inner.get(name.toLowerCase()) ?? this.outer?.find(name);
  }
}

const ESCAPE = /\\?((?:\\x[\da-f]{2})+)|\\(.)/g;
const fromHex = (bytes: string): string => Buffer.from(bytes.replaceAll("\\x", ""), "hex").toString();
const unquoted = (word: string): string => word.replace(/^(['"])(.*)\1$/, "$2");
const bodyText = ({ heading, cards }: Subcircuit): string => [heading, ...cards].map((card) => card?.text).join("\n");

export class Deck {
  readonly main = new Subcircuit("");
  /** By lower-case name, as are `globals` and `options`. */
  readonly models = new Map<string, DeviceKind>();
  readonly globals = new Set(["gnd"]);
  readonly options = new Map<string, { text: string; card: Card }>();
  /** The files that moskit wrote. */
  readonly ours = new Set<Source>();
  readonly allowance = new Allowance();
  private current = this.main;
  private readonly includes: Includes;
  private readonly granted = new Set<Source>();
  private cardCount = 0;

  constructor(private readonly host: Host) {
    this.includes = new Includes(host);
  }

  /** A name as its author meant it. A backslash keeps the next character, and KLayout writes a byte as "\x2d". */
  meant(word: string, card: Card): string {
    if (this.ours.has(card.source)) return unescapeName(word);
    return word.includes("\\") ? word.replace(ESCAPE, (_, bytes = "", kept = "") => kept + fromHex(bytes)) : word;
  }

  /** Reads a file, or one section of a library. False if there is no such section. */
  read(source: Source, section?: string): boolean {
    if (!this.granted.has(source)) this.allowance.grant(source.bytes.length);
    this.granted.add(source);
    return this.includes.within(source, () => this.readCards(source, section), section);
  }

  private readCards(source: Source, section?: string): boolean {
    const outer = this.current;
    let within: string | undefined;
    let found = section === undefined;
    let unclosed: Card | undefined;
    let skipping: Card | undefined;
    let ended = false;
    for (const card of cardsOf(source)) {
      const directive = directiveOf(card);
      if (ended) {
        warn(this.host, "not-read", "the cards after .end are not read", positionOf(card));
        break;
      } else if (skipping) skipping = directive === SKIPPED_BLOCKS.get(directiveOf(skipping)) ? undefined : skipping;
      else if (SKIPPED_BLOCKS.has(directive)) skipping = card;
      else if (directive === ".lib" && this.opensSection(card)) {
        within = fieldsOf(card).words[1].toLowerCase();
        found ||= within === section;
        unclosed = card;
      } else if (directive === ".endl") within = unclosed = undefined;
      else if (directive === ".end") ended = this.includes.depth === 1;
      else if (within === section) this.take(card, directive);
    }
    if (skipping) {
      const message = `this block has no ${SKIPPED_BLOCKS.get(directiveOf(skipping))}; the file may be cut short`;
      throw refusalAt(skipping, message);
    }
    if (unclosed) throw refusalAt(unclosed, "this library section has no .endl; the file may be cut short");
    const { name, heading } = this.current;
    if (heading && this.current !== outer) {
      throw refusalAt(heading, `subcircuit ${name} has no .ends; the file may be cut short`);
    }
    return found;
  }

  /** ".lib NAME" opens a section, unless NAME is a file: some simulators include that whole. */
  private opensSection(card: Card): boolean {
    const { words } = fieldsOf(card);
    return words.length === 2 && !/[./\\'"]/.test(words[1]);
  }

  private take(card: Card, directive: string): void {
    if (++this.cardCount > MAX_EXPANSION)
      throw refusalAt(card, `there are more than ${MAX_EXPANSION} cards`, "too-large");
    if (directive === "" || BODY_DIRECTIVES.has(directive)) return void this.current.cards.push(card);
    if (PIN_DIRECTIVES.has(directive)) return void this.current.pinCards.push(card);
    switch (directive) {
      case ".subckt":
      case ".macro":
        return this.openSubcircuit(card);
      case ".ends":
      case ".eom":
        return this.closeSubcircuit(card);
      case ".include":
      case ".incl":
      case ".inc":
      case ".lib":
        return this.include(card, directive === ".lib");
      case ".param":
      case ".params":
      case ".parameter":
      case ".parameters":
      case ".func":
        return void this.current.parameterCards.push(card);
      case ".global":
        // CDL marks power and ground with ":P" and ":G".
        for (const word of fieldsOf(card).words.slice(1))
          this.globals.add(
            this.meant(word, card)
              .toLowerCase()
              .replace(/:[pg]$/, ""),
          );
        return;
      case ".option":
      case ".options":
      case ".opt":
        for (const [name, text] of fieldsOf(card).assignments) this.options.set(name.toLowerCase(), { text, card });
        return;
      case ".model":
        return this.takeModel(card);
      case ".alter":
        throw refusalAt(card, ".alter describes several circuits; keep one of them");
      case OUR_DIRECTIVE:
        return this.takeOurs(card);
    }
  }

  private openSubcircuit(card: Card): void {
    const name = fieldsOf(card, card.text.replace(/[()]/g, " ")).words[1];
    if (name === undefined) throw refusalAt(card, "expected the subcircuit's name");
    let depth = 0;
    for (let outer = this.current.outer; outer; outer = outer.outer) depth++;
    if (depth > MAX_NESTING) throw refusalAt(card, `definitions nest more than ${MAX_NESTING} deep`, "too-large");
    this.current = new Subcircuit(this.meant(name, card), card, this.current);
  }

  private closeSubcircuit(card: Card): void {
    const closed = this.current;
    if (!closed.outer || !closed.heading) throw refusalAt(card, "this .ends has no .subckt");
    this.current = closed.outer;
    const key = closed.name.toLowerCase();
    const earlier = this.current.inner.get(key);
    // An empty definition is a netlister's placeholder for a library cell.
    if (!earlier || (earlier.cards.length === 0 && closed.cards.length > 0)) this.current.inner.set(key, closed);
    else if (closed.cards.length > 0 && bodyText(earlier) !== bodyText(closed)) {
      const message = `subcircuit ${closed.name} is defined twice, differently; the first definition stands`;
      warn(this.host, "defined-twice", message, positionOf(closed.heading));
    }
  }

  private include(card: Card, isLibrary: boolean): void {
    const [, path, named] = fieldsOf(card).words.map(unquoted);
    if (path === undefined) throw refusalAt(card, "expected the name of a file");
    const section = isLibrary ? named?.toLowerCase() : undefined;
    const refuse = (message: string, rule: string): Error => refusalAt(card, message, rule);
    // A section is a corner of a process's device models, which a switch-level netlist can do without.
    const file = section ? this.includes.find([path], refuse, section) : this.includes.require([path], refuse);
    if (!file)
      warn(this.host, "not-read", `cannot find the library ${path}, so its models are not read`, positionOf(card));
    else if (!this.read(file, section)) throw refusalAt(card, `${path} has no section ${named}`);
  }

  private takeModel(card: Card): void {
    const fields = fieldsOf(card, card.text.replace(/[()]/g, " "));
    const [, name = "", type = ""] = fields.words.map((word) => word.toLowerCase());
    const kind = MODEL_TYPES.get(type);
    // Native devices have thresholds just below zero, and are switches all the same.
    const depleted = kind === "n" && spiceNumber(assigned(fields, "vto") ?? assigned(fields, "vt0") ?? "") <= -0.5;
    if (kind) this.models.set(name.replace(/\.\d+$/, ""), depleted ? "d" : kind);
  }

  private takeOurs(card: Card): void {
    const [, kind, version] = card.text.split(/\s+/);
    // A version without its number goes on as a remark, and is refused as a damaged one.
    if (kind !== "version" || version === undefined) this.current.cards.push(card);
    else if (version === String(SPICE_VERSION)) this.ours.add(card.source);
    else throw refusalAt(card, `this file has version ${version}, which needs a newer moskit`);
  }
}
