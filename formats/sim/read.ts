// Berkeley .sim, in MIT and SU form: one record a line, with a key letter first.
import { UnionFind } from "../../lib/collections/union-find.ts";
import { NetlistBuilder } from "../../lib/netlist/builder.ts";
import { withNodesJoined } from "../../lib/netlist/edit.ts";
import { isGeneratedName } from "../../lib/netlist/names.ts";
import { D_TYPE, N_TYPE, type Netlist, P_TYPE, PORT } from "../../lib/netlist/netlist.ts";
import { unescapeName } from "../escape.ts";
import type { Source } from "../source.ts";
import { WordScanner } from "../words.ts";
import { CENTIMICRONS_PER_MICRON, FEMTOFARADS_PER_PICOFARAD, HEADER_WORD, PORT_WORD, SIM_VERSION } from "./header.ts";

const GEOMETRY = ["length", "width", "x", "y"] as const;

class SimReader {
  private readonly words: WordScanner;
  private readonly builder = new NetlistBuilder();
  private readonly nodeOf = new Map<string, number>();
  /** Pairs of nodes that are one net. */
  private readonly joins: [number, number][] = [];
  private centimicronsPerUnit = 1;
  private ours = false;

  constructor(source: Source) {
    this.words = new WordScanner(source, "sim-syntax");
  }

  read(): Netlist {
    const { words, builder } = this;
    for (let key = words.next(); key !== ""; key = words.next()) {
      this.readRecord(key);
      words.restOfLine();
    }
    if (!this.ours) {
      // The format has no ports: as in a layout, each top-level label is one.
      for (const [name, node] of this.nodeOf) {
        if (!name.includes("/") && !isGeneratedName(name)) builder.nodes.flags[node] |= PORT;
      }
    }
    const joined = new UnionFind(builder.nodeCount);
    for (const [one, other] of this.joins) joined.join(one, other);
    return withNodesJoined(builder.build(), joined);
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
      case "C":
        return this.readCapacitor();
      case "=":
      case "r":
        return void this.joins.push([this.node(), this.node()]);
      // Lumped resistance, areas and attributes have no meaning at the switch level.
      case "R":
      case "N":
      case "A":
        return;
      default:
        if (key[0] !== "|") throw this.words.refusal(`"${key}" does not begin a .sim record`);
        return this.readComment(key.slice(1) || this.words.nextOnLine());
    }
  }

  private readComment(kind: string): void {
    if (kind === "units:") this.centimicronsPerUnit = this.number(this.words.nextOnLine());
    else if (kind === HEADER_WORD) {
      const version = this.words.nextOnLine();
      if (version !== String(SIM_VERSION)) throw this.words.refusal(`.sim version ${version} needs a newer moskit`);
      this.ours = true;
    } else if (kind === PORT_WORD && this.ours) {
      const node = this.node();
      this.builder.nodes.flags[node] |= PORT;
    }
  }

  private readTransistor(type: number): void {
    const transistor = this.builder.addTransistor(type, this.node(), this.node(), this.node());
    for (const column of GEOMETRY) {
      const word = this.words.nextOnLine();
      if (word === "" || word[1] === "=") break;
      this.builder.transistors[column][transistor] =
        (this.number(word) * this.centimicronsPerUnit) / CENTIMICRONS_PER_MICRON;
    }
  }

  private readCapacitor(): void {
    const plates = [this.node(), this.node()];
    const picofarads = this.number(this.words.nextOnLine()) / FEMTOFARADS_PER_PICOFARAD;
    for (const node of plates) this.builder.addCapacitance(node, picofarads);
  }

  private node(): number {
    const word = this.words.nextOnLine();
    if (word === "") throw this.words.refusal("the line ends where a node's name should be");
    const name = this.ours ? unescapeName(word) : word;
    let node = this.nodeOf.get(name);
    if (node === undefined) this.nodeOf.set(name, (node = this.builder.addNode(name)));
    return node;
  }

  private number(word: string): number {
    const value = Number(word);
    if (word === "" || !Number.isFinite(value)) throw this.words.refusal(`expected a number, not "${word}"`);
    return value;
  }
}

export function readSim(source: Source): Netlist {
  return new SimReader(source).read();
}
