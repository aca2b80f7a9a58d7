// The layout, with pan and zoom. Each frame shows the last finished picture, moved to where it now belongs, and spends
// what time is left on the next; so the hand is followed at once, however large the chip.
import type { Place } from "../../../lib/diagnostics/finding.ts";
import { NONE } from "../../../lib/netlist/netlist.ts";
import { VALUE_LETTERS } from "../../../lib/sim/values.ts";
import {
  between,
  type Camera,
  fitted,
  screenX,
  screenY,
  type Viewport,
  worldX,
  worldY,
  zoomedAbout,
} from "./camera.ts";
import { BACKGROUND, mix, VALUE_COLOURS } from "./colours.ts";
import type { Design } from "./design.ts";
import { fill, freshContext, html, tool } from "./dom.ts";
import { listenForGestures } from "./gestures.ts";
import { Overlay } from "./overlay.ts";
import { Picture } from "./picture.ts";
import type { Scene } from "./scene.ts";
import type { Store } from "./state.ts";

/** For painting, in a frame in which the view has moved, and in one in which it has not. */
const MOVING_MILLISECONDS = 7;
const RESTING_MILLISECONDS = 25;
const FLIGHT_MILLISECONDS = 300;
/** A larger picture is painted more coarsely than the screen could show. */
const MOST_PIXELS = 3_500_000;
const PICK_PIXELS = 4;
export const ZOOM_STEP = 1.6;
/** The pixels across the narrowest wire: when a place is shown, and at most. */
const CLOSE_WIRE_PIXELS = 14;
const WIDEST_WIRE_PIXELS = 600;
const FURTHEST_SHARE_OF_FIT = 0.2;
/** Of OPAQUE. The supplies never change, and would outshine the signals. */
const SUPPLY_WEIGHT = 120;

export class LayoutView {
  readonly overlay: Overlay;
  readonly element: HTMLElement;
  /** Undefined while the whole layout is shown, whatever the view's size. */
  camera?: Camera;
  private readonly canvas = html("canvas", { role: "img", "aria-label": "Layout" });
  private readonly readout = html("output", { class: "readout", "aria-label": "Under the pointer" });
  private readonly narrowestWire: number;
  private size = { width: 0, height: 0 };
  private flight?: { from: Camera; to?: Camera; start: number };
  private shown?: Picture;
  private spare?: Picture;
  private painting?: Generator<void>;
  private readonly due = { paint: true, colour: false, draw: true, frame: false };

  constructor(
    private readonly scene: Scene,
    private readonly design: Design,
    private readonly store: Store,
  ) {
    this.overlay = new Overlay(design, scene.micronsPerUnit);
    const wires = scene.layers.filter(({ kind }) => kind === "conductor");
    this.narrowestWire = Math.max(
      1,
      Math.min(...(wires.length > 0 ? wires : scene.layers).map(({ feature }) => feature)),
    );
    const tools = html(
      "div",
      { class: "tools" },
      tool("+", "Zoom in (+)", () => this.zoom(ZOOM_STEP)),
      tool("−", "Zoom out (-)", () => this.zoom(1 / ZOOM_STEP)),
      tool("Fit", "Fit the layout (F)", () => this.fit()),
    );
    this.element = html("div", { class: "layout" }, this.canvas, tools, this.readout);
    new ResizeObserver(([{ contentRect }]) => {
      this.size = { width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) };
      this.need("paint", "draw");
    }).observe(this.element);
    listenForGestures(this.canvas, {
      pan: (dx, dy) => {
        const { x, y, scale } = this.view;
        this.moveTo({ x: x - dx / scale, y: y + dy / scale, scale });
      },
      zoom: (x, y, factor) => this.moveTo(zoomedAbout(this.view, x, y, this.limited(this.view.scale * factor))),
      tap: (x, y) => this.tap(x, y),
      hover: (x, y) => this.describe(x, y),
      leave: () => fill(this.readout),
    });
    store.follow(["node", "hiddenLayers"], () => {
      this.painting = undefined;
      this.need("paint", "draw");
    });
    store.follow(["byValue", "trace", "moment"], () => this.need("colour", "draw"));
    store.follow(["mark"], () => this.need("draw"));
  }

  fit(): void {
    this.flyTo(undefined);
  }

  zoom(factor: number): void {
    const from = this.flight ? (this.flight.to ?? this.whole) : this.view;
    this.flyTo({ x: from.x, y: from.y, scale: this.limited(from.scale * factor) });
  }

  showPlace({ x, y }: Place): void {
    const { micronsPerUnit } = this.scene;
    const scale = Math.max(this.whole.scale, CLOSE_WIRE_PIXELS / this.narrowestWire);
    this.flyTo({ x: x / micronsPerUnit, y: y / micronsPerUnit, scale });
  }

  showNet(node: number): void {
    const box = this.scene.boundsOf(node);
    if (!box) return;
    const { scale, ...centre } = fitted(box, this.view);
    const closest = CLOSE_WIRE_PIXELS / this.narrowestWire;
    this.flyTo(closest < this.whole.scale ? undefined : { ...centre, scale: Math.min(scale, closest) });
  }

  private get whole(): Camera {
    return fitted(this.scene.bounds, { x: 0, y: 0, scale: 1, ...this.size });
  }

  private get view(): Viewport {
    return { ...(this.camera ?? this.whole), ...this.size };
  }

  private limited(scale: number): number {
    const whole = this.whole.scale;
    return Math.max(
      whole * FURTHEST_SHARE_OF_FIT,
      Math.min(scale, Math.max(whole, WIDEST_WIRE_PIXELS / this.narrowestWire)),
    );
  }

  private moveTo(camera: Camera | undefined): void {
    [this.camera, this.flight] = [camera, undefined];
    this.need("paint", "draw");
  }

  private flyTo(to: Camera | undefined): void {
    if (this.size.width === 0 || matchMedia("(prefers-reduced-motion)").matches) return this.moveTo(to);
    this.flight = { from: this.view, to, start: performance.now() };
    this.need();
  }

  private wiresAt(x: number, y: number): ReturnType<Scene["pick"]> {
    const { view } = this;
    return this.scene.pick(worldX(view, x), worldY(view, y), PICK_PIXELS / view.scale, this.store.state.hiddenLayers);
  }

  /** Another tap on the same spot goes to the net beneath. */
  private tap(x: number, y: number): void {
    const nodes = this.wiresAt(x, y).map(({ node }) => node);
    const next = (nodes.indexOf(this.store.state.node) + 1) % nodes.length;
    this.store.set({ node: nodes[next] ?? NONE, mark: undefined });
  }

  private describe(x: number, y: number): void {
    const { view, design } = this;
    const wires = this.wiresAt(x, y).map(({ node, layer }) => {
      const value = design.valueOf(node, this.store.state);
      const text = design.nameOf(node) + (value === undefined ? "" : ` = ${VALUE_LETTERS[value]}`);
      return html("div", {}, html("b", {}, text), ` ${layer}`);
    });
    const place = [worldX(view, x), worldY(view, y)].map((units) => (units * this.scene.micronsPerUnit).toFixed(2));
    fill(this.readout, ...wires.slice(0, 6), html("div", {}, `${place.join(", ")} µm`));
    this.canvas.classList.toggle("pointing", wires.length > 0);
  }

  private need(...work: ("paint" | "colour" | "draw")[]): void {
    for (const each of work) this.due[each] = true;
    this.canvas.ariaBusy = "true";
    if (!this.due.frame) requestAnimationFrame(() => this.frame());
    this.due.frame = true;
  }

  private frame(): void {
    const { due } = this;
    due.frame = false;
    if (this.size.width === 0 || this.size.height === 0) return;
    this.fly();
    this.paint(due.draw ? MOVING_MILLISECONDS : RESTING_MILLISECONDS);
    if (due.colour) this.shown?.colour(this.nodeColours());
    if (due.draw) this.draw();
    due.colour = due.draw = false;
    if (this.flight || this.painting || due.paint) this.need();
    else this.canvas.ariaBusy = "false";
  }

  private fly(): void {
    if (!this.flight) return;
    const { from, to, start } = this.flight;
    const part = (performance.now() - start) / FLIGHT_MILLISECONDS;
    if (part >= 1) [this.camera, this.flight] = [to, undefined];
    else this.camera = between(from, to ?? this.whole, part * part * (3 - 2 * part));
    this.due.paint = this.due.draw = true;
  }

  private paint(milliseconds: number): void {
    const deadline = performance.now() + milliseconds;
    if (!this.painting && this.due.paint) this.beginPainting();
    while (this.painting && performance.now() < deadline) {
      if (!this.painting.next().done) continue;
      [this.shown, this.spare, this.painting] = [this.spare, this.shown, undefined];
      this.due.colour = this.due.draw = true;
    }
  }

  private beginPainting(): void {
    const { view } = this;
    const { hiddenLayers, node } = this.store.state;
    const density = Math.min(devicePixelRatio, Math.sqrt(MOST_PIXELS / (view.width * view.height)));
    const [width, height] = [view.width, view.height].map((length) => Math.max(1, Math.round(length * density)));
    if (this.spare?.width !== width || this.spare.height !== height) this.spare = new Picture(width, height);
    const inPixels = { ...view, width, height, scale: view.scale * density };
    this.painting = this.spare.paint(inPixels, this.scene.visible(hiddenLayers), node);
    this.due.paint = false;
  }

  private nodeColours(): Int32Array | undefined {
    const { design } = this;
    const { state } = this.store;
    if (!state.byValue) return undefined;
    return new Int32Array(design.nodeCount).map((_, node) => {
      const colour = VALUE_COLOURS[design.valueOf(node, state) as number];
      return design.isSupply(node) ? mix(BACKGROUND, colour, SUPPLY_WEIGHT) : colour;
    });
  }

  private draw(): void {
    const { view, shown } = this;
    const context = freshContext(this.canvas, view.width, view.height);
    if (shown?.view) {
      const zoom = view.scale / shown.view.scale;
      const [left, top] = [screenX(view, worldX(shown.view, 0)), screenY(view, worldY(shown.view, 0))];
      context.drawImage(shown.canvas, left, top, shown.width * zoom, shown.height * zoom);
    }
    this.overlay.draw(context, view, this.store.state);
  }
}
