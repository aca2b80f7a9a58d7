// CIF 2.0, as in Mead and Conway, "Introduction to VLSI Systems", section 4.5, with the extensions in common use.
import type { Severity } from "../../lib/diagnostics/finding.ts";
import { NO_PROGRESS, type Progress } from "../../lib/diagnostics/progress.ts";
import { boxOutline, transformedOutline } from "../../lib/layout/convex.ts";
import { type BoxList, TOO_INTRICATE } from "../../lib/layout/draft.ts";
import { circle } from "../../lib/layout/figures.ts";
import type { Lattice, Layout } from "../../lib/layout/layout.ts";
import { composed, IDENTITY, rotation, type Transform } from "../../lib/layout/transform.ts";
import { type Host, positionAt, type Source, textOf } from "../source.ts";
import { labelIn, nameIn } from "./labels.ts";
import { CifScanner } from "./scanner.ts";
import { type CifSymbol, SymbolTable } from "./symbols.ts";

/** The layout is in nanometres, and CIF counts in hundredths of a micrometre. */
const UNITS_PER_MICRON = 1000;
const UNITS_PER_CIF_UNIT = 10;
/** The ends that extension 98 gives the symbol's later wires, by its argument. */
const WIRE_ENDS = ["flush", "round", "square"] as const;
/** Extension 93 makes the next call an array: its columns and their step, then its rows and theirs. */
const LATTICE = /^\d{1,12}[\s,]+-?\d{1,12}[\s,]+\d{1,12}[\s,]+-?\d{1,12}$/;
const MIRRORS = { X: { ...IDENTITY, xx: -1 }, Y: { ...IDENTITY, yy: -1 } };
const KLAYOUT_HEADER = /\(CIF file written [^()]* by KLayout\)/;
const HEADER_LENGTH = 4096;
const MAX_REMARKS = 20;
const COMMANDS_PER_PROGRESS = 16_384;

class CifReader {
  private readonly scanner: CifScanner;
  private readonly symbols: SymbolTable;
  private symbol: CifSymbol;
  /** Database units for each unit of the current symbol. */
  private scale = UNITS_PER_CIF_UNIT;
  private layer = "";
  private layerOutsideSymbols = "";
  /** The current symbol's boxes on the current layer, once one is drawn. */
  private boxes: BoxList | undefined;
  private instanceName: string | undefined;
  private lattice: Lattice | undefined;
  private wireEnds: (typeof WIRE_ENDS)[number] | undefined;
  private commandStart = 0;
  /** KLayout's boxes have whole edges, but it rounds their centres down, which would open gaps of half a unit. */
  private readonly lostFromCentre: number;
  private readonly remarks = new Set<string>();

  constructor(
    private readonly source: Source,
    private readonly host?: Pick<Host, "report">,
    private readonly progress = NO_PROGRESS,
  ) {
    this.scanner = new CifScanner(source);
    this.lostFromCentre = KLAYOUT_HEADER.test(textOf(source).slice(0, HEADER_LENGTH)) ? 0.5 : 0;
    this.symbols = new SymbolTable(this.scanner);
    this.symbol = this.symbols.main;
  }

  read(): Layout {
    const { scanner } = this;
    let commands = 0;
    for (let key = scanner.take(); key !== "E"; key = scanner.take()) {
      if (key === ";") continue;
      this.commandStart = scanner.index - 1;
      if (++commands % COMMANDS_PER_PROGRESS === 0) this.progress("reading commands", commands);
      if (key === "B") this.readBox();
      else this.readCommand(key);
      scanner.endCommand();
    }
    if (this.symbol !== this.symbols.main) throw scanner.refusal(`symbol ${this.symbol.name} has no DF`);
    this.commandStart = scanner.index - 1;
    if (scanner.match(/[^;]*;[^;]*;/y) !== "") this.remark("cif-after-end", "warning", "commands after E are not read");
    return { file: this.source.name, unitsPerMicron: UNITS_PER_MICRON, ...this.symbols.link() };
  }

  private readCommand(key: string): void {
    const { scanner } = this;
    if (key === "L") this.setLayer(scanner.layerName());
    else if (key === "C") this.readCall();
    else if (key === "P") this.readPolygon();
    else if (key === "W") this.readWire();
    else if (key === "R") this.readFlash();
    else if (key === "D") this.readDefinition();
    else if (key >= "0" && key <= "9")
      this.readExtension(key + scanner.match(key === "9" ? /\d+|[A-Z](?=\s)/y : /[^\s;]*/y));
    else throw this.refusal(`"${key}" does not begin a CIF command`);
  }

  private setLayer(layer: string): void {
    this.layer = layer;
    this.boxes = undefined;
  }

  private readDefinition(): void {
    const { scanner, symbols } = this;
    const kind = scanner.take();
    const outside = this.symbol === symbols.main;
    this.wireEnds = undefined;
    if (kind === "F" && !outside) {
      this.symbol = symbols.main;
      this.scale = UNITS_PER_CIF_UNIT;
      this.setLayer(this.layerOutsideSymbols || this.layer);
    } else if (kind === "S" && outside) {
      const number = scanner.integer();
      const [numerator, denominator] = scanner.hasNumber() ? [scanner.integer(), scanner.integer()] : [1, 1];
      if (numerator <= 0 || denominator <= 0) throw this.refusal("a symbol's scale must be positive");
      if (symbols.has(number)) this.remark("cif-redefinition", "warning", `symbol ${number} is defined again`);
      this.symbol = symbols.define(number);
      this.scale = (UNITS_PER_CIF_UNIT * numerator) / denominator;
      this.layerOutsideSymbols = this.layer;
      this.boxes = undefined;
    } else if (kind === "D" && outside) symbols.deleteFrom(scanner.integer());
    else if (!"SFD".includes(kind)) throw this.refusal("expected DS, DF or DD");
    else
      throw this.refusal(outside ? "this DF has no DS" : `symbol ${this.symbol.name} has no DF before this D${kind}`);
  }

  private readBox(): void {
    const { scanner, scale } = this;
    const length = this.size();
    const width = this.size();
    const x = scale * (scanner.integer() + (length % 2) * this.lostFromCentre);
    const y = scale * (scanner.integer() + (width % 2) * this.lostFromCentre);
    const halfLength = (scale * length) / 2;
    const halfWidth = (scale * width) / 2;
    if (scanner.hasNumber()) {
      const box = boxOutline(-halfLength, -halfWidth, halfLength, halfWidth);
      this.symbol.addConvex(this.drawingLayer(), transformedOutline(box, { ...this.rotation(), dx: x, dy: y }));
    } else if (halfLength > 0 && halfWidth > 0) {
      this.boxes ??= this.symbol.boxesOn(this.drawingLayer());
      this.boxes.add(x - halfLength, y - halfWidth, x + halfLength, y + halfWidth);
    }
  }

  private readPolygon(): void {
    if (!this.symbol.addPolygon(this.drawingLayer(), this.path())) throw this.refusal(TOO_INTRICATE);
  }

  private readWire(): void {
    const { wireEnds } = this;
    const width = this.scale * this.size();
    const extension = wireEnds === "square" ? width / 2 : 0;
    this.symbol.addWire(this.drawingLayer(), this.path(), {
      width,
      extensions: [extension, extension],
      roundEnds: wireEnds === undefined || wireEnds === "round",
      roundBends: wireEnds === undefined,
    });
  }

  private readFlash(): void {
    const radius = (this.scale * this.size()) / 2;
    this.symbol.addConvex(this.drawingLayer(), circle(...this.point(), radius));
  }

  private readCall(): void {
    const key = this.scanner.integer();
    let transform = IDENTITY;
    while (this.scanner.peek() !== ";") transform = composed(transform, this.transformation());
    const { instanceName: name, lattice } = this;
    this.symbol.references.push({ key, name, transform, lattice, index: this.commandStart });
    this.instanceName = this.lattice = undefined;
  }

  private transformation(): Transform {
    const kind = this.scanner.take();
    if (kind === "R") return this.rotation();
    if (kind === "T") {
      const [dx, dy] = this.point();
      return { xx: 1, xy: 0, yx: 0, yy: 1, dx, dy };
    }
    const axis = kind === "M" ? this.scanner.take() : "";
    if (axis === "X" || axis === "Y") return MIRRORS[axis];
    throw this.scanner.refusal("expected T, R, MX or MY", this.scanner.index - 1);
  }

  private rotation(): Transform {
    const [x, y] = this.point();
    if (x === 0 && y === 0) throw this.refusal("0 0 is not a direction");
    return rotation(x, y);
  }

  private readExtension(code: string): void {
    const text = this.scanner.userText();
    if (code === "9") this.symbol.name = nameIn(text) || this.symbol.name;
    else if (code === "91") this.instanceName = nameIn(text) || undefined;
    else if (code === "93" && LATTICE.test(text)) this.setLattice(text);
    else if (code === "98") {
      this.wireEnds = WIRE_ENDS[Number(text)];
      if (!this.wireEnds) throw this.refusal("expected 0, 1 or 2 for a wire's ends");
    } else if (code === "94" || code === "95" || code === "4N") {
      const label = labelIn(text, code === "95", this.layer, this.scale);
      if (!label) throw this.refusal(`expected a label's name, ${code === "95" ? "length, width, " : ""}x and y`);
      if (label.text !== "") this.symbol.labels.push(label);
    } else this.remark("cif-extension", "note", `extension ${code} is not known, and is skipped`);
  }

  private setLattice(text: string): void {
    const { scale } = this;
    const [columns, dx, rows, dy] = text.split(/[\s,]+/).map(Number);
    this.lattice = { columns: columns || 1, rows: rows || 1, columnStep: [scale * dx, 0], rowStep: [0, scale * dy] };
  }

  private drawingLayer(): string {
    if (this.layer === "") throw this.refusal("this shape comes before any L command");
    return this.layer;
  }

  private size(): number {
    const size = this.scanner.integer();
    if (size < 0) throw this.refusal("a size cannot be negative");
    return size;
  }

  private point(): [number, number] {
    return [this.scale * this.scanner.integer(), this.scale * this.scanner.integer()];
  }

  private path(): number[] {
    const points: number[] = this.point();
    while (this.scanner.hasNumber()) points.push(...this.point());
    return points;
  }

  /** Each thing is said once. */
  private remark(rule: string, severity: Severity, message: string): void {
    if (this.remarks.has(message) || this.remarks.size === MAX_REMARKS) return;
    this.remarks.add(message);
    this.host?.report({ rule, severity, message, nodes: [], position: positionAt(this.source, this.commandStart) });
  }

  private refusal(message: string): Error {
    return this.scanner.refusal(message, this.commandStart);
  }
}

export function readCif(source: Source, host?: Pick<Host, "report">, progress?: Progress): Layout {
  return new CifReader(source, host, progress).read();
}
