// A view of the layout as pixels. Painting is slow and done in slices; colouring it by the values of a moment is quick.
import { NONE } from "../../../lib/netlist/netlist.ts";
import { screenX, screenY, type Viewport, worldX, worldY } from "./camera.ts";
import { BACKGROUND, mix, OPAQUE } from "./colours.ts";
import { Coverage } from "./coverage.ts";
import type { Layer } from "./scene.ts";

const BAND_ROWS = 32;
/** Of OPAQUE, by kind of layer: within a shape, and on its outline. */
const WEIGHTS = { well: [20, 90], channel: [190, 190], conductor: [104, 235], cut: [120, 200] };
const LIT_WEIGHTS = [150, 255];
/** Outlines fade in as a layer's wires grow between these widths, in pixels. */
const OUTLINES_FROM = 2;
const OUTLINES_FULL = 7;
/** A lit wire is widened to this many pixels. */
const THINNEST_LIT = 1.6;
const LIT_COLOUR = 0xffffff;
/** Of OPAQUE: what remains of the other nets beside a lit one, and of the layers' colours under the values'. */
const BESIDE_LIT = 155;
const BESIDE_LIT_VALUES = 195;
const UNDER_VALUES = 40;

const clamp = (share: number): number => (share > 1 ? 1 : share);
/** The weight of two coats, since values must be told at a glance. */
const bolder = (weight: number): number => 2 * weight - ((weight * weight) >> 8);

/** Keeps little but the outline, so that a lit net still shows its value. */
const outlineOf = (weight: number): number => (weight * weight * weight) >> 16;

export class Picture {
  readonly canvas = document.createElement("canvas");
  view?: Viewport;
  private anyLit = false;
  private readonly image: ImageData;
  private readonly colours: Int32Array;
  /** By pixel, the nodes of the two uppermost wires, and how strongly each was painted. */
  private readonly upper: Int32Array;
  private readonly lower: Int32Array;
  private readonly upperWeight: Uint8Array;
  private readonly lowerWeight: Uint8Array;
  private readonly litWeight: Uint8Array;
  /** Of cuts and channels, which show through the colours of values as shadows. */
  private readonly detailWeight: Uint8Array;
  /** A band, and a margin of one pixel by which to tell outlines. */
  private readonly band: Coverage;
  private readonly litBand: Coverage;
  private readonly rowWeights: Uint8Array;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    [this.canvas.width, this.canvas.height] = [width, height];
    this.image = new ImageData(width, height);
    [this.colours, this.upper, this.lower] = [0, 1, 2].map(() => new Int32Array(width * height));
    [this.upperWeight, this.lowerWeight, this.litWeight, this.detailWeight] = [0, 1, 2, 3].map(
      () => new Uint8Array(width * height),
    );
    [this.band, this.litBand] = [0, 1].map(() => new Coverage(width + 2, BAND_ROWS + 2));
    this.rowWeights = new Uint8Array(width + 2);
  }

  /** Paints `view`, which has this picture's size, and pauses after each small part. */
  *paint(view: Viewport, layers: readonly Layer[], lit: number): Generator<void> {
    const { band, litBand } = this;
    this.view = view;
    this.anyLit = lit !== NONE;
    this.colours.fill(BACKGROUND);
    for (const column of [this.upperWeight, this.lowerWeight, this.litWeight, this.detailWeight]) column.fill(0);
    const [left, right] = [worldX(view, -2), worldX(view, view.width + 2)];
    for (let top = 0; top < this.height; top += BAND_ROWS) {
      for (const each of [band, litBand]) {
        each.clear();
        [each.scale, each.dx, each.dy] = [view.scale, screenX(view, 0) + 1, screenY(view, 0) + 1 - top];
      }
      for (const layer of layers) {
        const wireWidth = layer.feature * view.scale;
        const litNode = layer.kind === "conductor" && this.anyLit ? lit : undefined;
        const grow = Math.max(0, (THINNEST_LIT - wireWidth) / 2);
        layer.index.search(left, worldY(view, top + BAND_ROWS + 2), right, worldY(view, top - 2), (shape) => {
          band.add(layer, shape);
          if (layer.node[shape] === litNode) litBand.add(layer, shape, grow);
          return false;
        });
        this.blend(layer, top, clamp(Math.max(0, wireWidth - OUTLINES_FROM) / (OUTLINES_FULL - OUTLINES_FROM)));
        band.clear();
        yield;
      }
      this.keepLit(top);
    }
  }

  /** Puts the picture on its canvas, in the layers' colours or else in `nodeColours`. */
  colour(nodeColours?: Int32Array): void {
    const { colours, upper, lower, upperWeight, lowerWeight, litWeight, detailWeight, anyLit } = this;
    const pixels = new Int32Array(this.image.data.buffer);
    const besideLit = nodeColours ? BESIDE_LIT_VALUES : BESIDE_LIT;
    for (let at = 0; at < pixels.length; at++) {
      let colour = colours[at];
      if (nodeColours && colour !== BACKGROUND) {
        colour = mix(BACKGROUND, colour, upperWeight[at] === 0 ? OPAQUE / 2 : UNDER_VALUES);
        if (lowerWeight[at] > 0) colour = mix(colour, nodeColours[lower[at]], lowerWeight[at]);
        if (upperWeight[at] > 0) colour = mix(colour, nodeColours[upper[at]], bolder(upperWeight[at]));
        if (detailWeight[at] > 0) colour = mix(colour, BACKGROUND, detailWeight[at] >> 1);
      }
      if (anyLit) {
        const weight = litWeight[at];
        colour =
          weight > 0
            ? mix(colour, LIT_COLOUR, nodeColours ? outlineOf(weight) : weight)
            : mix(BACKGROUND, colour, besideLit);
      }
      // ImageData is red, green, blue and alpha, and every browser's machine is little-endian.
      pixels[at] = 0xff000000 | ((colour & 0xff) << 16) | (colour & 0xff00) | (colour >> 16);
    }
    this.canvas.getContext("2d")?.putImageData(this.image, 0, 0);
  }

  /**
   * Fills `rowWeights` for the columns from `first` to `end` of a band's row. An outline is where coverage falls off.
   */
  private weigh(
    { share, width }: Coverage,
    row: number,
    first: number,
    end: number,
    inside: number,
    edge: number,
  ): void {
    const { rowWeights } = this;
    for (let column = first, at = row * width + first; column < end; column++, at++) {
      const own = clamp(share[at]);
      const least =
        own > 0 && edge > 0 ? Math.min(own, share[at - 1], share[at + 1], share[at - width], share[at + width]) : own;
      rowWeights[column] = own * inside + (own - least) * edge;
    }
  }

  private blend({ kind, colour }: Layer, top: number, outlineGain: number): void {
    const { band, colours, upper, lower, upperWeight, lowerWeight, detailWeight, rowWeights, width } = this;
    const [inside, outline] = WEIGHTS[kind];
    const isWire = kind === "conductor";
    const isDetail = kind === "cut" || kind === "channel";
    for (let row = 1; row <= Math.min(BAND_ROWS, this.height - top); row++) {
      const first = Math.max(1, band.firstColumn[row]);
      const end = Math.min(width + 1, band.endColumn[row]);
      this.weigh(band, row, first, end, inside, (outline - inside) * outlineGain);
      for (let column = first, at = (top + row - 1) * width + first - 1; column < end; column++, at++) {
        const weight = rowWeights[column];
        if (weight === 0) continue;
        colours[at] = mix(colours[at], colour, weight);
        if (isDetail) detailWeight[at] = weight;
        const node = band.node[row * band.width + column];
        if (!isWire || node === NONE) continue;
        lower[at] = upper[at];
        lowerWeight[at] = upperWeight[at];
        upper[at] = node;
        upperWeight[at] = weight;
      }
    }
  }

  private keepLit(top: number): void {
    const { litBand, width } = this;
    const [inside, outline] = LIT_WEIGHTS;
    for (let row = 1; row <= Math.min(BAND_ROWS, this.height - top); row++) {
      const first = Math.max(1, litBand.firstColumn[row]);
      const end = Math.min(width + 1, litBand.endColumn[row]);
      if (first >= end) continue;
      this.weigh(litBand, row, first, end, inside, outline - inside);
      this.litWeight.set(this.rowWeights.subarray(first, end), (top + row - 1) * width + first - 1);
    }
  }
}
