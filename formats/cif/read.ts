import type { Layout } from "../../lib/layout/layout.ts";
import { composed, IDENTITY, type Transform } from "../../lib/layout/transform.ts";
import type { Source } from "../source.ts";
import { CifScanner } from "./scanner.ts";
import { CifSymbol, HALVES, linkSymbols } from "./symbols.ts";

class CifReader {
  private readonly scanner: CifScanner;
  private readonly main = new CifSymbol("top");
  private readonly symbols = new Map<number, CifSymbol>();
  private symbol = this.main;
  private layer = "";
  private instanceName?: string;
  private commandStart = 0;

  constructor(private readonly source: Source) {
    this.scanner = new CifScanner(source);
  }

  read(): Layout {
    const { scanner } = this;
    for (let key = scanner.take(); key !== "E"; key = scanner.take()) {
      if (key === ";") continue;
      this.commandStart = scanner.index - 1;
      this.readCommand(key);
      scanner.endCommand();
    }
    if (this.symbol !== this.main) throw scanner.refusal(`symbol ${this.symbol.name} has no DF`);
    return linkSymbols(this.source.name, this.main, this.symbols, scanner);
  }

  private readCommand(key: string): void {
    if (key === "B") this.readBox();
    else if (key === "L") this.layer = this.scanner.layerName();
    else if (key === "C") this.readCall();
    else if (key === "D") this.readDefinition();
    else if (key >= "0" && key <= "9")
      this.readExtension(key + this.scanner.match(/\S*?(?=[\s;])/y), this.scanner.userText());
    else if ("PWR".includes(key)) throw this.refusal("polygons, wires and round flashes are not supported");
    else throw this.refusal(`"${key}" does not begin a CIF command`);
  }

  private readDefinition(): void {
    const { scanner } = this;
    const kind = scanner.take();
    if (kind === "F" && this.symbol !== this.main) this.symbol = this.main;
    else if (kind === "S" && this.symbol === this.main) {
      const number = scanner.integer();
      const [numerator, denominator] = scanner.hasNumber() ? [scanner.integer(), scanner.integer()] : [1, 1];
      if (numerator <= 0 || denominator <= 0) throw this.refusal("a symbol's scale must be positive");
      if (this.symbols.has(number)) throw this.refusal(`symbol ${number} is defined twice`);
      this.symbol = new CifSymbol(`symbol${number}`, numerator, denominator);
      this.symbols.set(number, this.symbol);
    } else throw this.refusal(`D${kind} is not possible here`);
  }

  private readBox(): void {
    const { scanner, symbol, layer } = this;
    if (layer === "") throw this.refusal("this box comes before any L command");
    let [halfWidth, halfHeight] = [scanner.integer(), scanner.integer()];
    if (halfWidth < 0 || halfHeight < 0) throw this.refusal("a box cannot have a negative size");
    const [x, y] = this.point();
    if (scanner.hasNumber() && this.rotation().xx === 0) [halfWidth, halfHeight] = [halfHeight, halfWidth];
    const boxes = symbol.layers.get(layer) ?? [];
    symbol.layers.set(layer, boxes);
    if (halfWidth > 0 && halfHeight > 0) boxes.push(x - halfWidth, y - halfHeight, x + halfWidth, y + halfHeight);
  }

  private readCall(): void {
    const symbol = this.scanner.integer();
    let transform = IDENTITY;
    while (this.scanner.peek() !== ";") transform = composed(transform, this.transformation());
    this.symbol.calls.push({ symbol, name: this.instanceName, transform, index: this.commandStart });
    this.instanceName = undefined;
  }

  private transformation(): Transform {
    const kind = this.scanner.take();
    if (kind === "R") return this.rotation();
    if (kind === "T") {
      const [dx, dy] = this.point();
      return { ...IDENTITY, dx, dy };
    }
    const axis = kind === "M" ? this.scanner.take() : "";
    if (axis === "X") return { ...IDENTITY, xx: -1 };
    if (axis === "Y") return { ...IDENTITY, yy: -1 };
    throw this.scanner.refusal("expected T, R, MX or MY");
  }

  private rotation(): Transform {
    const [cos, sin] = this.point().map(Math.sign);
    if (Math.abs(cos) === Math.abs(sin)) throw this.refusal("only directions along an axis are supported");
    return { ...IDENTITY, xx: cos, xy: -sin, yx: sin, yy: cos };
  }

  private readExtension(code: string, text: string): void {
    if (code === "9") this.symbol.name = text;
    else if (code === "91") this.instanceName = text;
    else if (code === "94") {
      const fields = /^(\S+)\s+(-?\d+)[\s,]+(-?\d+)(?:\s+([A-Za-z]\S*)|\s+[\d.]+)?$/.exec(text);
      if (!fields) throw this.refusal("expected a label's name, x and y");
      const [, name, x, y, layer = this.layer] = fields;
      this.symbol.labels.push({ text: name, layer, x: HALVES * Number(x), y: HALVES * Number(y) });
    }
  }

  private point(): [number, number] {
    return [HALVES * this.scanner.integer(), HALVES * this.scanner.integer()];
  }

  private refusal(message: string): Error {
    return this.scanner.refusal(message, this.commandStart);
  }
}

export function readCif(source: Source): Layout {
  return new CifReader(source).read();
}
