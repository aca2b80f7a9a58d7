// What is drawn over the layout at a fixed size: names, the places of findings, and a scale.
import type { Place } from "../../../lib/diagnostics/finding.ts";
import { isGeneratedName } from "../../../lib/netlist/names.ts";
import { NONE } from "../../../lib/netlist/netlist.ts";
import { screenX, screenY, type Viewport } from "./camera.ts";
import { BACKGROUND, css, SEVERITY_COLOURS } from "./colours.ts";
import type { Design } from "./design.ts";
import { measure, SMALL_FONT } from "./dom.ts";
import type { State } from "./state.ts";

/** These are switched like layers. */
export const NAMES_LAYER = "net names";
export const FINDINGS_LAYER = "places of findings";

const TEXT = "#e6edf3";
/** If the view holds more labelled nets, only its ports are named, or only its inputs. */
const MOST_LABELS = 30;
const MOST_PORT_LABELS = 80;
/** A label stands this far above its point, clear of the wire. */
const LABEL_LIFT = 17;
const LABEL_HEIGHT = 16;
const LONGEST_LABEL = 28;
const MOST_RINGS = 300;
const RING_RADIUS = 6;
const MARK_RADIUS = 16;
const LONGEST_SCALE_BAR = 120;
const MARGIN = 14;

/** A name's end says more than its path. */
export const shortened = (name: string, most: number): string =>
  name.length > most ? `…${name.slice(1 - most)}` : name;

export class Overlay {
  private readonly labelled: readonly number[];
  private readonly places: readonly { place: Place; colour: string }[];

  constructor(
    private readonly design: Design,
    private readonly micronsPerUnit: number,
  ) {
    this.labelled = design.byProminence.filter((node) => !isGeneratedName(design.nameOf(node)));
    this.places = design.page.stages
      .flatMap(({ groups }) => groups)
      .filter(({ severity }) => severity !== "note")
      .flatMap(({ severity, findings }) =>
        findings.flatMap(({ place }) => (place ? { place, colour: css(SEVERITY_COLOURS[severity]) } : [])),
      );
  }

  get hasFindings(): boolean {
    return this.places.length > 0;
  }

  draw(context: CanvasRenderingContext2D, inUnits: Viewport, { hiddenLayers, node, mark }: State): void {
    const { x, y, scale } = inUnits;
    const microns = this.micronsPerUnit;
    const view = { ...inUnits, x: x * microns, y: y * microns, scale: scale / microns };
    context.font = SMALL_FONT;
    context.textBaseline = "middle";
    if (!hiddenLayers.includes(NAMES_LAYER)) this.drawNames(context, view, node);
    if (!hiddenLayers.includes(FINDINGS_LAYER))
      for (const { place, colour } of this.places
        .filter(({ place }) => shows(view, place.x, place.y))
        .slice(0, MOST_RINGS))
        drawRing(context, view, place, RING_RADIUS, colour);
    if (mark) drawRing(context, view, mark, MARK_RADIUS, TEXT);
    drawScale(context, view);
  }

  private drawNames(context: CanvasRenderingContext2D, view: Viewport, lit: number): void {
    const { design } = this;
    const { x, y, flags } = design.page.nodes;
    const inView = this.labelled.filter((node) => shows(view, x[node], y[node]));
    const ports = inView.filter((node) => flags[node] !== 0);
    const inputs = ports.filter((node) => design.isInput(node));
    const named =
      inView.length <= MOST_LABELS ? inView : ([ports, inputs].find(({ length }) => length <= MOST_PORT_LABELS) ?? []);
    const taken: { left: number; middle: number; width: number }[] = [];
    for (const node of lit === NONE ? named : [lit, ...named]) {
      if (!shows(view, x[node], y[node])) continue;
      const text = shortened(design.nameOf(node), LONGEST_LABEL);
      const width = context.measureText(text).width + 8;
      const [pointX, pointY] = [screenX(view, x[node]), screenY(view, y[node])];
      const [left, middle] = [Math.max(0, Math.min(pointX - width / 2, view.width - width)), pointY - LABEL_LIFT];
      const collides = taken.some(
        (other) =>
          Math.abs(other.middle - middle) < LABEL_HEIGHT &&
          left < other.left + other.width &&
          other.left < left + width,
      );
      if (collides) continue;
      taken.push({ left, middle, width });
      context.fillStyle = TEXT;
      context.fillRect(pointX - 0.5, middle + LABEL_HEIGHT / 2, 1, LABEL_LIFT - LABEL_HEIGHT / 2);
      context.fillStyle = node === lit ? TEXT : `${css(BACKGROUND)}c0`;
      context.beginPath();
      context.roundRect(left, middle - LABEL_HEIGHT / 2, width, LABEL_HEIGHT, 4);
      context.fill();
      context.fillStyle = node === lit ? css(BACKGROUND) : TEXT;
      context.fillText(text, left + 4, middle + 0.5);
    }
  }
}

function shows(view: Viewport, x: number, y: number): boolean {
  return Math.abs(x - view.x) * view.scale < view.width / 2 && Math.abs(y - view.y) * view.scale < view.height / 2;
}

function drawRing(context: CanvasRenderingContext2D, view: Viewport, at: Place, radius: number, colour: string): void {
  context.beginPath();
  context.arc(screenX(view, at.x), screenY(view, at.y), radius, 0, 2 * Math.PI);
  [context.lineWidth, context.strokeStyle] = [5, css(BACKGROUND)];
  context.stroke();
  [context.lineWidth, context.strokeStyle] = [2, colour];
  context.stroke();
}

/** The largest of 1, 2 or 5 times a power of ten that is at most `most`. */
export function roundStep(most: number): number {
  const power = 10 ** Math.floor(Math.log10(most));
  return power * ([5, 2].find((factor) => factor * power <= most) ?? 1);
}

function drawScale(context: CanvasRenderingContext2D, { scale, height }: Viewport): void {
  const microns = roundStep(LONGEST_SCALE_BAR / scale);
  const [text, length, y] = [`${measure(microns)} µm`, Math.round(microns * scale), height - MARGIN - 4];
  context.fillStyle = `${css(BACKGROUND)}c0`;
  context.fillRect(MARGIN - 6, y - 10, length + context.measureText(text).width + 20, 20);
  context.fillStyle = TEXT;
  context.fillRect(MARGIN, y - 1, length, 2);
  context.fillText(text, MARGIN + length + 8, y);
}
