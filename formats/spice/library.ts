import { memoized } from "../../lib/collections/memo.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import { didYouMean, listed } from "../../lib/diagnostics/wording.ts";
import { type Cell, flattened, MAX_NESTING, MAX_VARIANTS } from "../../lib/netlist/hierarchy.ts";
import type { Netlist } from "../../lib/netlist/netlist.ts";
import type { NetlistReadOptions } from "../format.ts";
import { note } from "../messages.ts";
import { reportTally } from "../resistors.ts";
import { type Host, type Source, stemOf } from "../source.ts";
import { type Card, positionOf, refusalAt } from "./cards.ts";
import { Deck, type Subcircuit } from "./deck.ts";
import { type Context, Elaboration } from "./elaborate.ts";
import { Parameters } from "./expression.ts";
import { type Fields, fieldsOf } from "./fields.ts";
import { type DeviceKind, kindIn, type ModelMap, parseModelMap, usualKind } from "./models.ts";
import { beginsWithTitle, calleeOf } from "./title.ts";

/** "name = expression" up to the next such; on a .param card an expression may have blanks without quotes. */
const PARAMETER = /[\s,:]([a-z_][\w.]*(?:\([^()]*\))?)\s*=(?!=)/i;

const declaredBy = memoized(({ heading, parameterCards }: Subcircuit): Set<string> => {
  const cards = heading ? [heading, ...parameterCards] : parameterCards;
  return new Set(cards.flatMap((card) => fieldsOf(card).assignments.map(([name]) => name.toLowerCase())));
});

const lengthOf = memoized(({ heading, cards, pinCards, parameterCards }: Subcircuit): number =>
  [cards, pinCards, parameterCards].reduce(
    (sum, list) => list.reduce((length, card) => length + card.text.length, sum),
    heading?.text.length ?? 0,
  ),
);

function defineAll(parameters: Parameters, cards: readonly Card[]): void {
  for (const card of cards) {
    const text = card.text.replace(/^(\.func\s[^)]*\))\s*=?/i, "$1=");
    const [, ...parts] = text.split(PARAMETER);
    for (let at = 0; at < parts.length; at += 2) {
      parameters.define(parts[at], parts[at + 1].trim().replace(/,$/, ""), card);
    }
  }
}

/** SPICE or CDL files, parsed once, from which any subcircuit can be taken. */
export class SpiceLibrary implements Context {
  readonly deck: Deck;
  private readonly userModels: ModelMap;
  private readonly globalParameters: Parameters;
  private readonly cells = new Map<Subcircuit, Map<string, Cell>>();
  private readonly kinds = new Map<string, DeviceKind | undefined>();
  /** The subcircuits being elaborated, outermost first, with their parameters. */
  private readonly open = new Map<Subcircuit, Parameters>();
  private cellCount = 0;

  /** The circuit is in `source`; `options.libraries` only lend it subcircuits. */
  constructor(
    private readonly source: Source,
    private readonly host: Host,
    options: NetlistReadOptions = {},
  ) {
    this.userModels = parseModelMap(options.model);
    this.deck = new Deck(host);
    this.globalParameters = new Parameters(this.deck.allowance);
    const { cards, pinCards, parameterCards } = this.deck.main;
    for (const file of [source, ...(options.libraries ?? [])]) {
      const lengths = [cards.length, pinCards.length];
      this.deck.read(file);
      if (file !== source) [cards.length, pinCards.length] = lengths;
    }
    defineAll(this.globalParameters, parameterCards);
    const isKnown = (model: string, card: "m" | "x"): boolean =>
      !!this.kindOf(model, card, this.deck.main) || (card === "x" && !!this.deck.main.find(model));
    if (cards[0]?.source === source && beginsWithTitle(cards, isKnown)) {
      const title = cards.shift() as Card;
      if (/^[mxrc]\S*\d/i.test(title.text))
        note(host, "title", "the first line is read as the title", positionOf(title));
    }
  }

  /** The subcircuits' names, in the order of the files. */
  get names(): string[] {
    return [...this.deck.main.inner.values()].map((subcircuit) => subcircuit.name);
  }

  /** A subcircuit with its default parameters, if there is one of this name in any case. */
  cell(name: string): Cell | undefined {
    const subcircuit = this.deck.main.find(name);
    return subcircuit && this.withDefaults(subcircuit);
  }

  /** The flat netlist of a subcircuit, or of the top; its supplies are not yet identified. */
  flatten(name?: string): Netlist {
    const cell = name === undefined ? this.withDefaults(this.top()) : this.cell(name);
    if (!cell) {
      const message = `there is no subcircuit ${name}${didYouMean(name as string, this.names)}`;
      throw new Refusal("unknown-cell", message, { file: this.source.name });
    }
    reportTally(cell, this.source, this.host);
    return flattened(cell);
  }

  kindOf(model: string, card: "m" | "x", within: Subcircuit): DeviceKind | undefined {
    const key = card + model;
    if (!this.kinds.has(key)) {
      const declared = card === "m" ? this.deck.models.get(model.toLowerCase()) : undefined;
      const usual = usualKind(model, card);
      this.kinds.set(
        key,
        kindIn(this.userModels, model) ?? (declared === "n" && usual === "d" ? usual : declared) ?? usual,
      );
    }
    const kind = this.kinds.get(key);
    const defined = kind && card === "x" && within.find(model)?.cards.length && !kindIn(this.userModels, model);
    return defined ? undefined : kind;
  }

  option(name: string): number | undefined {
    const option = this.deck.options.get(name);
    return option && this.globalParameters.evaluate(option.text, option.card);
  }

  called(subcircuit: Subcircuit, card: Card, fields: Fields, caller: Parameters, multiplier: number): Cell {
    if (this.open.has(subcircuit))
      throw refusalAt(card, `subcircuit ${subcircuit.name} calls itself`, "recursive-cell");
    const values = new Map<string, number>();
    for (const [name, text] of fields.assignments) {
      // Netlisters add properties that are no numbers and that nothing uses, such as "topography=normal".
      const isProperty = /^[a-z_]\w*$/i.test(text) && !caller.find(text.toLowerCase());
      if (!isProperty || declaredBy(subcircuit).has(name.toLowerCase()))
        values.set(name.toLowerCase(), caller.evaluate(text, card));
    }
    // m multiplies the whole instance, unless the subcircuit has a parameter of that name.
    if (values.has("m") && !declaredBy(subcircuit).has("m")) {
      multiplier *= values.get("m") as number;
      values.delete("m");
    }
    const cell = this.open.size < MAX_NESTING ? this.elaborated(subcircuit, values, multiplier) : undefined;
    if (!cell || cell.depth >= MAX_NESTING)
      throw refusalAt(card, `calls nest more than ${MAX_NESTING} deep`, "too-large");
    if (this.cellCount > MAX_VARIANTS) {
      throw refusalAt(card, `parameters make more than ${MAX_VARIANTS} different cells`, "too-large");
    }
    return cell;
  }

  private withDefaults(subcircuit: Subcircuit): Cell {
    return this.elaborated(subcircuit, new Map(), 1);
  }

  private elaborated(subcircuit: Subcircuit, values: ReadonlyMap<string, number>, multiplier: number): Cell {
    const { heading, outer } = subcircuit;
    const variants = this.cells.get(subcircuit) ?? new Map<string, Cell>();
    // One defined inside another sees that one's parameters, so its cells are not shared.
    if (!outer?.heading) this.cells.set(subcircuit, variants);
    const key = values.size === 0 ? String(multiplier) : `${multiplier} ${[...values]}`;
    const known = variants.get(key);
    if (known) return known;

    const parameters = new Parameters(this.deck.allowance, (outer && this.open.get(outer)) ?? this.globalParameters);
    if (heading) defineAll(parameters, [heading, ...subcircuit.parameterCards]);
    for (const [name, value] of values) parameters.set(name, value);
    this.cellCount++;
    const excess = this.deck.allowance.spend(0, lengthOf(subcircuit));
    if (excess) throw refusalAt(heading ?? subcircuit.cards[0], excess, "too-large");
    this.open.set(subcircuit, parameters);
    try {
      const cell = new Elaboration(this, subcircuit, parameters, multiplier).run();
      variants.set(key, cell);
      return cell;
    } finally {
      this.open.delete(subcircuit);
    }
  }

  /** The cards outside any subcircuit if they hold a circuit, else the one subcircuit that nothing calls. */
  private top(): Subcircuit {
    const { main } = this.deck;
    const position = { file: this.source.name };
    if (main.cards.some((card) => /^[mx.]/i.test(card.text))) return main;
    if (main.inner.size === 0) {
      if (main.cards.length > 0) return main;
      throw new Refusal("empty-input", "there is no device or subcircuit in this file", position);
    }
    const called = new Set<Subcircuit | undefined>();
    const markCalls = (caller: Subcircuit): void => {
      for (const card of caller.cards) {
        const callee = /^x/i.test(card.text) ? caller.find(this.deck.meant(calleeOf(card), card)) : undefined;
        if (callee !== caller) called.add(callee);
      }
      caller.inner.forEach(markCalls);
    };
    if (main.inner.size > 1) markCalls(main);
    let candidates = [...main.inner.values()];
    for (const preferred of [
      (subcircuit: Subcircuit) => subcircuit.heading?.source === this.source,
      (subcircuit: Subcircuit) => !called.has(subcircuit),
      (subcircuit: Subcircuit) => subcircuit.cards.length > 0,
      (subcircuit: Subcircuit) => subcircuit.name.toLowerCase() === stemOf(this.source).toLowerCase(),
    ]) {
      if (candidates.some(preferred)) candidates = candidates.filter(preferred);
    }
    // If all are called, some call each other, which elaborating any of them may report.
    if (candidates.length === 1 || called.has(candidates[0])) return candidates[0];
    const names = listed(candidates.map((subcircuit) => subcircuit.name));
    throw new Refusal("several-tops", `nothing calls ${names}; choose one with --top`, position);
  }
}
