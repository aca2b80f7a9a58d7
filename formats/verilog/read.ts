// Structural Verilog. A module is parsed only when it is used, so a file may also hold behavioural ones.
import { memoized } from "../../lib/collections/memo.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import { didYouMean, listed } from "../../lib/diagnostics/wording.ts";
import { flattened, MAX_NESTING, MAX_VARIANTS } from "../../lib/netlist/hierarchy.ts";
import type { Netlist } from "../../lib/netlist/netlist.ts";
import { usualRail } from "../../lib/netlist/supplies.ts";
import type { NetlistReadOptions } from "../format.ts";
import { Allowance } from "../limits.ts";
import { note, warn } from "../messages.ts";
import { inputFormat } from "../registry.ts";
import { DROPPED, reportTally } from "../resistors.ts";
import { type Host, type Source, stemOf } from "../source.ts";
import { SpiceLibrary } from "../spice/library.ts";
import { kindIn, type ModelMap, parseModelMap } from "../spice/models.ts";
import { type Component, type Instance, spiceComponent } from "./instances.ts";
import { ModuleReader, type Overrides, RANKED } from "./module.ts";
import type { Nets } from "./nets.ts";
import { type Preprocessed, preprocess } from "./preprocess.ts";
import { ownBits } from "./signals.ts";
import { Tokens } from "./tokens.ts";

interface Definition {
  readonly name: string;
  readonly file: Preprocessed;
  /** Where its name stands, and how many characters follow. */
  readonly start: number;
  readonly length: number;
  /** The first word of each statement: what it instantiates is among them. */
  readonly openers: ReadonlySet<string>;
}

const STATEMENT_ENDS = new Set([";", "endspecify"]);
const BEHAVIOURAL = /^(?:always\w*|initial|primitive)$/;
const DECLARATION = /^(?:input|output|inout|wire|reg|parameter|localparam|supply[01]|endmodule)$/;
/** open_pdks adds a few cells to SkyWater's libraries; each redraws the foundry's cell of the same name. */
const REDRAWN = /^sky130_ef_(?=sc_)/;

/** Whether it gives ports but no circuit, as a black box or a behavioural model does. */
const isOutline = memoized(({ openers }: Definition): boolean => {
  const words = [...openers];
  return words.some((word) => BEHAVIOURAL.test(word)) || words.every((word) => DECLARATION.test(word));
});

function* definitionsIn(file: Preprocessed): Generator<Definition> {
  const tokens = new Tokens(file);
  while (tokens.token !== "") {
    const keyword = tokens.token;
    if (keyword === ";" || keyword.startsWith("//")) tokens.next();
    else if (/^(?:module|macromodule|primitive)$/.test(keyword)) {
      tokens.next();
      const { start } = tokens;
      const name = tokens.name();
      const openers = new Set(keyword === "primitive" ? [keyword] : []);
      const closer = keyword === "primitive" ? "endprimitive" : "endmodule";
      for (let token; (token = tokens.next()) !== closer;) {
        if (token === "" || token === "module")
          throw tokens.refusal(`${name} has no ${closer}; the file may be cut short`, start);
        if (STATEMENT_ENDS.has(token) && tokens.token[0] !== "/") openers.add(tokens.meant(tokens.token));
      }
      yield { name, file, start, length: tokens.start - start, openers };
      if (tokens.take(":")) tokens.name();
    } else throw tokens.unexpected('"module"');
  }
}

class Design {
  private readonly definitions = new Map<string, Definition>();
  /** The modules of the input itself. */
  private readonly own: Definition[];
  private readonly spice?: SpiceLibrary;
  private readonly models: ModelMap;
  private readonly components = new Map<string, Component | undefined>();
  private readonly open = new Set<Definition>();
  private readonly allowance = new Allowance();
  private readonly mentioned = new Set<string>();

  constructor(
    private readonly source: Source,
    private readonly host: Host,
    { libraries = [], model }: NetlistReadOptions,
  ) {
    this.models = parseModelMap(model);
    this.own = [...definitionsIn(preprocess(source, host))];
    for (const definition of this.own) {
      const { name, file, start } = definition;
      if (this.definitions.has(name)) throw new Tokens(file).refusal(`module ${name} is defined twice`, start);
      this.definitions.set(name, definition);
    }
    const spiceFiles = libraries.filter((file) => inputFormat(file).name !== "verilog");
    for (const file of libraries.filter((file) => !spiceFiles.includes(file))) {
      for (const definition of definitionsIn(preprocess(file, host))) {
        if (!this.definitions.has(definition.name)) this.definitions.set(definition.name, definition);
      }
    }
    for (const { length } of this.definitions.values()) this.allowance.grant(length);
    if (spiceFiles.length > 0)
      this.spice = new SpiceLibrary(spiceFiles[0], host, { model, libraries: spiceFiles.slice(1) });
  }

  flatten(name?: string): Netlist {
    const top = name === undefined ? this.top() : this.definitions.get(name);
    if (!top) {
      const message = `there is no module ${name}${didYouMean(name as string, this.definitions.keys())}`;
      throw new Refusal("unknown-cell", message, { file: this.source.name });
    }
    const { cell } = this.elaborated(top, new Map());
    reportTally(cell, this.source, this.host);
    const netlist = flattened(cell, { assigned: cell.tally.has(RANKED) });
    if (!netlist.assigned) netlist.transistors.strength.fill(1);
    return netlist;
  }

  private top(): Definition {
    const position = { file: this.source.name };
    if (this.own.length === 0) throw new Refusal("empty-input", "there is no module in this file", position);
    const used = new Set(this.own.flatMap(({ name, openers }) => [...openers].filter((word) => word !== name)));
    let candidates = this.own;
    for (const preferred of [
      (definition: Definition) => !used.has(definition.name),
      (definition: Definition) => !isOutline(definition),
      (definition: Definition) => definition.name === stemOf(this.source),
    ]) {
      if (candidates.some(preferred)) candidates = candidates.filter(preferred);
    }
    if (candidates.length === 1 || used.has(candidates[0].name)) return candidates[0];
    const names = listed(candidates.map((definition) => definition.name));
    throw new Refusal("several-tops", `nothing instantiates ${names}; choose one with --top`, position);
  }

  private readerFor({ file, start, length }: Definition, overrides: Overrides): ModuleReader {
    const tokens = new Tokens(file, start, this.allowance);
    tokens.spend(0, length);
    return new ModuleReader(tokens, overrides, (...call) => this.resolve(tokens, ...call));
  }

  private elaborated(definition: Definition, overrides: Overrides): Component {
    this.open.add(definition);
    const component = this.readerFor(definition, overrides).read();
    this.open.delete(definition);
    return component;
  }

  private resolve(
    tokens: Tokens,
    type: string,
    overrides: Overrides,
    instance: Instance,
    nets: Nets,
  ): Component | undefined {
    const refusal = (rule: string, message: string): Refusal => tokens.refusal(message, instance.start, rule);
    const definition = this.definitions.get(type);
    if (kindIn(this.models, type) === "ignore") return void nets.cell.count(`${DROPPED}ignored cell`);
    if (definition && this.open.has(definition)) throw refusal("recursive-cell", `module ${type} instantiates itself`);
    if (definition?.openers.has("primitive") && !this.spice?.cell(type)) {
      throw refusal("not-modelled", `${type} is a user-defined primitive; give it as SPICE with --lib`);
    }
    const key = overrides.size === 0 ? type : `${type} ${JSON.stringify([...overrides])}`;
    if (this.components.size > MAX_VARIANTS)
      throw refusal("too-large", `parameters make more than ${MAX_VARIANTS} different cells`);
    if (this.open.size < MAX_NESTING && !this.components.has(key))
      this.components.set(key, this.componentFor(type, overrides));
    const component = this.components.get(key);
    if (Math.max(this.open.size, component?.cell.depth ?? 0) >= MAX_NESTING) {
      throw refusal("too-large", `instances nest more than ${MAX_NESTING} deep`);
    }

    if (!component && this.touchesOnlySupplies(instance, nets)) {
      this.warnOnce(
        tokens,
        instance,
        "unknown-cell",
        `cell ${type} is not defined; it touches only the supplies, and is dropped`,
      );
    } else if (!component) {
      const near = didYouMean(type, [...this.definitions.keys(), ...(this.spice?.names ?? [])]);
      throw refusal("unknown-cell", `cell ${type} is not defined${near || "; pass its SPICE or Verilog with --lib"}`);
    } else if (component.fromSpice && !definition && instance.connections.some(({ port }) => port === undefined)) {
      this.warnOnce(tokens, instance, "pin-order", `${type} is connected by position, in the order of its SPICE pins`);
    } else if (
      !component.fromSpice &&
      definition &&
      isOutline(definition) &&
      !this.touchesOnlySupplies(instance, nets)
    ) {
      this.warnOnce(tokens, instance, "empty-cell", `module ${type} holds no devices; pass its SPICE with --lib`);
    }
    return component;
  }

  private componentFor(type: string, overrides: Overrides): Component | undefined {
    const definition = this.definitions.get(type);
    if (definition && !(isOutline(definition) && this.spice?.cell(type))) return this.elaborated(definition, overrides);
    const cell = this.spice?.cell(type) ?? this.spice?.cell(type.replace(REDRAWN, "sky130_fd_"));
    if (cell && REDRAWN.test(type) && !REDRAWN.test(cell.name)) {
      note(this.host, "cell-substituted", `${type} is not in the library, and is read as ${cell.name}`, {
        file: this.source.name,
      });
    }
    return cell && spiceComponent(cell, definition && this.readerFor(definition, overrides).readHeading());
  }

  /** Such a cell, a filler or a tap, has no bearing on the logic. */
  private touchesOnlySupplies({ connections }: Instance, { cell }: Nets): boolean {
    return connections.every(
      ({ port, expression }) =>
        !expression ||
        usualRail(port ?? "") ||
        ownBits(expression).every((bit) => bit >= 0 && usualRail(cell.primaryNames[bit])),
    );
  }

  private warnOnce(tokens: Tokens, { start }: Instance, rule: string, message: string): void {
    if (!this.mentioned.has(message)) warn(this.host, rule, message, tokens.file.positionAt(start));
    this.mentioned.add(message);
  }
}

export function readVerilog(source: Source, host: Host, options: NetlistReadOptions = {}): Netlist {
  return new Design(source, host, options).flatten(options.top);
}
