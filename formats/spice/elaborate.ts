// One subcircuit, with one set of parameter values, as a cell.
import { StringTable } from "../../lib/collections/string-table.ts";
import { counted, didYouMean } from "../../lib/diagnostics/wording.ts";
import { Cell } from "../../lib/netlist/hierarchy.ts";
import { INPUT, NONE, PORT, TYPE_LETTERS } from "../../lib/netlist/netlist.ts";
import { usualRail } from "../../lib/netlist/supplies.ts";
import { applyNodeRemark } from "../remarks.ts";
import { addResistor, DROPPED } from "../resistors.ts";
import { type Card, directiveOf, refusalAt } from "./cards.ts";
import type { Deck, Subcircuit } from "./deck.ts";
import { type Parameters, spiceNumber } from "./expression.ts";
import { assigned, callFields, type Fields, fieldsOf } from "./fields.ts";
import { MICRONS_PER_METRE, NO_BULK, PICOFARADS_PER_FARAD } from "./header.ts";
import type { DeviceKind } from "./models.ts";
import { applyPinCards } from "./pins.ts";

/** No transistor is a centimetre long: such a size is in micrometres, as in libraries that assume scale=1u. */
const LEAST_BARE_MICRONS = 0.01;
/** Magic writes "scale=10m" for such a library: its units are then a hundredth of a micrometre. */
const LEAST_BARE_SCALE = 1e-3;
const MAX_MULTIPLIER = 100_000;
const DROPPED_CARDS: Record<string, string> = {
  b: "source", e: "source", f: "source", g: "source", h: "source", i: "source", v: "source",
  d: "diode", q: "bipolar transistor", j: "junction transistor", z: "junction transistor",
  k: "coupling", s: "switch card", w: "switch card", t: "transmission line", o: "transmission line",
  u: "transmission line", y: "transmission line", a: "code model", n: "code model", p: "port card",
}; // prettier-ignore

/** What a cell needs from the library that it is in. */
export interface Context {
  readonly deck: Deck;
  kindOf(model: string, card: "m" | "x", within: Subcircuit): DeviceKind | undefined;
  /** The cell for a call, whose parameter values are evaluated in `caller`. */
  called(subcircuit: Subcircuit, card: Card, fields: Fields, caller: Parameters, multiplier: number): Cell;
  /** A numeric .option. */
  option(name: string): number | undefined;
}

export class Elaboration {
  private readonly cell: Cell;
  private readonly nodeOf = new StringTable({ caseBlind: true });
  /** For each open .if: whether its cards count, and whether one of its branches has. */
  private readonly conditions: { active: boolean; done: boolean }[] = [];
  private card!: Card;

  constructor(
    private readonly context: Context,
    private readonly subcircuit: Subcircuit,
    private readonly parameters: Parameters,
    /** The product of the callers' m. */
    private readonly multiplier: number,
  ) {
    this.cell = new Cell(subcircuit.name);
  }

  run(): Cell {
    const { cell, subcircuit } = this;
    cell.reserve(subcircuit.cards.length, subcircuit.cards.length);
    if (subcircuit.heading) {
      this.card = subcircuit.heading;
      for (const word of callFields(this.card).words.slice(2)) cell.ports.push(this.node(word));
      for (const port of cell.ports) cell.nodes.flags[port] = PORT;
    }
    for (const card of subcircuit.cards) {
      this.card = card;
      if (card.text[0] === ".") this.takeDirective(directiveOf(card));
      else if (this.active) this.takeDevice(card.text[0].toLowerCase());
      const { excess } = cell;
      if (excess) throw this.refusal(excess, "too-large");
    }
    if (this.conditions.length > 0) throw this.refusal("an .if has no .endif");
    const { deck } = this.context;
    if (!deck.ours.has(this.card?.source)) applyPinCards(cell, subcircuit.pinCards, deck, this.nodeOf);
    return cell;
  }

  private get active(): boolean {
    return this.conditions.at(-1)?.active ?? true;
  }

  private takeDirective(directive: string): void {
    const { cell, card } = this;
    if (/^\.(?:if|elseif|else|endif)$/.test(directive)) return this.takeCondition(directive);
    if (!this.active) return;
    const words = fieldsOf(card).words.slice(1);
    if (directive === ".connect") {
      for (const word of words.slice(1)) cell.shorts.push([this.node(words[0]), this.node(word)]);
    } else {
      if (words.length < 2) throw this.refusal("this remark is damaged; mend or delete it");
      const unknown = applyNodeRemark(cell, this.node(words[1]), words.slice(2));
      if (unknown !== undefined) throw this.refusal(`"${unknown}" says nothing about a node`);
    }
  }

  private takeCondition(directive: string): void {
    const previous = directive === ".if" ? { done: !this.active } : this.conditions.pop();
    if (!previous) throw this.refusal(`this ${directive} has no .if`);
    if (directive === ".endif") return;
    const active =
      !previous.done && (directive === ".else" || this.value(this.card.text.slice(directive.length)) !== 0);
    this.conditions.push({ active, done: previous.done || active });
  }

  private takeDevice(letter: string): void {
    if (/^[^\s=,]*[\s,]*=/.test(this.card.text))
      throw this.refusal(`an assignment cannot begin a card; is a "+" missing?`);
    if (letter === "x") return this.takeCall(callFields(this.card));
    const fields = fieldsOf(this.card);
    const { words } = fields;
    if (letter === "m") return this.takeTransistorCard(fields);
    if (words.length < 3 || !/[a-z]/.test(letter))
      throw this.refusal(`"${words[0] ?? this.card.text}" does not begin a SPICE card`);
    if (letter === "r") this.addResistor(words.slice(1, 3), this.passiveValue(fields, "r") / this.copies(fields));
    else if (letter === "l") this.addResistor(words.slice(1, 3), 0);
    else if (letter === "c") this.addCapacitor(words.slice(1, 3), this.passiveValue(fields, "c") * this.copies(fields));
    else if (letter === "v") this.takeVoltageSource(words);
    else this.drop(DROPPED_CARDS[letter]);
  }

  private takeTransistorCard(fields: Fields): void {
    const words = fields.words.filter((word, index) => index < 5 || (word.toLowerCase() !== "off" && word !== "/"));
    if (words.length < 5) throw this.refusal(`${words[0]} needs a drain, a gate, a source and a model`);
    // The length and the width may follow the model without their names.
    const sized = words.length === 8 && !Number.isNaN(spiceNumber(words[6]) + spiceNumber(words[7]));
    if (sized) fields.assignments.unshift(["w", words.pop() as string], ["l", words.pop() as string]);
    const model = words.pop() as string;
    const kind = this.context.kindOf(model, "m", this.subcircuit);
    if (!kind)
      throw this.refusal(`cannot tell the type of model ${model}; pass --model ${model}=n, p or d`, "unknown-model");
    this.addDevice(kind, words.slice(1, 5), fields);
  }

  private takeCall(fields: Fields): void {
    const { context, subcircuit, card } = this;
    const byName = fields.words.at(-1)?.toUpperCase() === "$PINS";
    const [instance, ...pins] = byName ? fields.words.slice(0, -1) : fields.words;
    if (pins.length === 0) throw this.refusal(`${instance} names no subcircuit`);
    const name = context.deck.meant(pins.pop() as string, card);
    const kind = context.kindOf(name, "x", subcircuit);
    if (kind) return this.addDevice(kind, pins, fields);

    const target = subcircuit.find(name);
    if (!target) {
      const known = [...context.deck.main.inner.values()].map((other) => other.name);
      const advice = didYouMean(name, known) || `; pass its file with --lib, or --model ${name}=n if it is a device`;
      throw this.refusal(`subcircuit ${name} is not defined${advice}`, "unknown-cell");
    }
    const given = byName ? { words: [], assignments: [] } : fields;
    const cell = context.called(target, card, given, this.parameters, this.multiplier);
    if (!byName && pins.length !== cell.ports.length) {
      throw this.refusal(`subcircuit ${name} takes ${counted(cell.ports.length, "node")}, not ${pins.length}`);
    }
    const nodes = byName ? this.pinsByName(cell, fields) : pins.map((pin) => this.node(pin));
    this.cell.addInstance(context.deck.meant(instance, card), cell, nodes);
  }

  private pinsByName(cell: Cell, { assignments }: Fields): number[] {
    this.spend(cell.ports.length);
    const pins = new Map(cell.ports.map((port, index) => [cell.primaryNames[port].toLowerCase(), index]));
    const nodes = cell.ports.map(() => NONE);
    for (const [pin, net] of assignments) {
      const index = pins.get(this.context.deck.meant(pin, this.card).toLowerCase());
      if (index === undefined) throw this.refusal(`subcircuit ${cell.name} has no pin ${pin}`);
      nodes[index] = this.node(net);
    }
    return nodes;
  }

  /** A source from ground drives an input. One of 0 V between two other nodes only measures current. */
  private takeVoltageSource([, plus, minus, ...rest]: string[]): void {
    const ends = [this.node(plus), this.node(minus)];
    const driven = ends.filter((node) => usualRail(this.cell.primaryNames[node]) !== "gnd");
    if (driven.length === 2 && rest.every((word) => /^dc$/i.test(word) || spiceNumber(word) === 0)) {
      return this.addResistor([plus, minus], 0);
    }
    if (driven.length === 1) this.cell.nodes.flags[driven[0]] |= INPUT | PORT;
    this.drop("source");
  }

  private addDevice(kind: DeviceKind, pins: readonly string[], fields: Fields): void {
    if (kind === "ignore" || kind === "diode") return this.drop(kind === "diode" ? kind : "ignored device");
    const type = TYPE_LETTERS.indexOf(kind as "n");
    const [least, most] = type < 0 ? [2, 4] : [3, 5];
    if (pins.length < least || pins.length > most) {
      throw this.refusal(`a device of kind ${kind} takes ${least} to ${most} nodes, not ${pins.length}`);
    }
    if (type >= 0) this.addTransistors(type, pins, fields);
    else if (kind === "capacitor") this.addCapacitor(pins.slice(0, 2), this.named(fields, "c") * this.copies(fields));
    else this.addResistor(pins, kind === "short" ? 0 : this.named(fields, "r"));
  }

  /** W is the width of all nf fingers together, so only m makes more transistors. */
  private addTransistors(type: number, pins: readonly string[], fields: Fields): void {
    const { cell } = this;
    const [drain, gate, source, bulk = NONE] = pins.map((pin) => this.node(pin));
    const multiplier = this.copies(fields);
    const copies = Number.isInteger(multiplier) ? multiplier : 1;
    const width = (this.microns(fields, "w") * multiplier) / copies;
    const length = this.microns(fields, "l");
    this.spend(copies);
    // A file of ours must give some bulk, and says where it knew none.
    const unknownBulk = this.context.deck.ours.has(this.card.source) && fields.words[0].endsWith(NO_BULK);
    for (let copy = 0; copy < copies; copy++) {
      const transistor = cell.addTransistor(type, gate, source, drain);
      cell.transistors.bulk[transistor] = unknownBulk ? NONE : bulk;
      cell.transistors.width[transistor] = width;
      cell.transistors.length[transistor] = length;
    }
  }

  private addResistor([one, other]: readonly string[], ohms: number): void {
    addResistor(this.cell, this.node(one), this.node(other), ohms);
  }

  private addCapacitor(plates: readonly string[], farads: number): void {
    const nodes = plates.map((plate) => this.node(plate));
    if (Number.isNaN(farads)) return this.drop("capacitor model");
    if (nodes[0] === nodes[1]) return;
    for (const node of nodes.filter((node) => usualRail(this.cell.primaryNames[node]) !== "gnd")) {
      this.cell.addCapacitance(node, farads * PICOFARADS_PER_FARAD);
    }
  }

  private spend(items: number): void {
    const excess = this.context.deck.allowance.spend(items);
    if (excess) throw this.refusal(excess, "too-large");
  }

  private drop(what: string): void {
    this.cell.count(DROPPED + what);
  }

  /** The value of an R or C card, which may stand before or after a model's name; NaN if it has none. */
  private passiveValue(fields: Fields, key: string): number {
    const isValue = (word: string): boolean => /^[-+.\d'"{(]/.test(word) || !!this.parameters.find(word.toLowerCase());
    const text = fields.words.slice(3).find(isValue) ?? assigned(fields, key);
    return text === undefined ? NaN : this.value(text);
  }

  private copies(fields: Fields): number {
    const given = this.named(fields, "m");
    const copies = this.multiplier * (Number.isNaN(given) ? 1 : given);
    if (copies >= 0 && copies <= MAX_MULTIPLIER) return copies;
    throw this.refusal(`m comes to ${copies}, and must be from 0 to ${MAX_MULTIPLIER}`, "too-large");
  }

  private microns(fields: Fields, key: "w" | "l"): number {
    const given = this.named(fields, key);
    if (Number.isNaN(given)) return (this.context.option(`def${key}`) ?? NaN) * MICRONS_PER_METRE;
    const scale = this.context.option("scale");
    const scaled = given * (scale ?? 1);
    return (scale ?? 1) >= LEAST_BARE_SCALE && scaled >= LEAST_BARE_MICRONS ? scaled : scaled * MICRONS_PER_METRE;
  }

  private named(fields: Fields, key: string): number {
    const text = assigned(fields, key);
    return text === undefined ? NaN : this.value(text);
  }

  private value(text: string): number {
    return this.parameters.evaluate(text, this.card);
  }

  private node(word: string): number {
    const { deck } = this.context;
    const name = word === "0" ? "Gnd" : deck.meant(word, this.card);
    const spelling = word !== "0" && word !== name && deck.ours.has(this.card.source) ? word : name;
    let node = this.nodeOf.get(spelling);
    if (node === NONE) {
      this.nodeOf.set(spelling, (node = this.cell.addNode(name)));
      const key = spelling.toLowerCase();
      if (deck.globals.has(key) || key.endsWith("!")) this.cell.globals.set(node, key);
    }
    return node;
  }

  private refusal(message: string, rule?: string): Error {
    return refusalAt(this.card, message, rule);
  }
}
