// The transistors around one net: its paths upward to Vdd and downward to Gnd, and beside them those that it gates.
import { D_TYPE, N_TYPE, NONE, P_TYPE, TYPE_LETTERS } from "../../../lib/netlist/netlist.ts";
import type { Design } from "./design.ts";
import { fill, html, svg } from "./dom.ts";
import { type Branch, type Finger, neighbourhoodOf } from "./neighbourhood.ts";
import { shortened } from "./overlay.ts";
import type { Navigator, State, Store } from "./state.ts";

/** In pixels. A transistor fills one column and one level, with its channel CHANNEL_X from the column's left. */
const COLUMN = 190;
const LEVEL = 76;
const CHANNEL_X = 140;
const GATE_REACH = 34;
const MARGIN = 44;
const LONGEST_NAME = 14;
const LONGEST_END_NAME = 22;
const SMALLEST_ZOOM = 0.75;
const LARGEST_ZOOM = 1.35;
const UP = -1;
const DOWN = 1;

const columnsOf = ({ fingers, beyond }: Branch): number => Math.max(fingers.length, widthOf(beyond));
const widthOf = (branches: readonly Branch[]): number => branches.reduce((sum, branch) => sum + columnsOf(branch), 0);
const depthOf = (branches: readonly Branch[]): number =>
  Math.max(0, ...branches.map(({ beyond }) => 1 + depthOf(beyond)));
const styleOf = (prefix: string, value?: number): string => (value === undefined ? "" : prefix + value);
const xOf = (column: number): number => column * COLUMN + CHANNEL_X;

/** The net's own wire lies along y = 0. */
class Sketch {
  readonly parts: SVGElement[] = [];

  constructor(
    private readonly design: Design,
    private readonly state: State,
    private readonly navigator: Navigator,
  ) {}

  wire(node: number, path: string): void {
    this.parts.push(svg("path", { d: path, class: `wire ${this.classesOf(node)}` }));
  }

  label(node: number, x: number, y: number, anchor: string, longest = LONGEST_NAME): void {
    const name = this.design.nameOf(node);
    const attributes = { x, y, "text-anchor": anchor, class: `net ${this.classesOf(node)}` };
    const click = (): void => this.navigator.showNet(node);
    this.parts.push(svg("text", { ...attributes, click }, shortened(name, longest), svg("title", {}, name)));
  }

  note(text: string, x: number, y: number): void {
    this.parts.push(svg("text", { x, y, class: "aside" }, text));
  }

  /** A wire's end, with the name of its net beyond it. */
  end(node: number, x: number, y: number, way: number): void {
    if (node === this.design.page.gnd) this.wire(node, `M${x - 9} ${y}h18l-9 ${9 * way}z`);
    else if (node === this.design.page.vdd) this.wire(node, `M${x - 11} ${y}h22`);
    else this.wire(node, `M${x} ${y}a3 3 0 0 0 0 ${6 * way}a3 3 0 0 0 0 ${-6 * way}`);
    this.label(node, x, y + way * 19, "middle", LONGEST_END_NAME);
  }

  /** Its channel runs from `near`, at y, one level in the direction `way` to `far`. */
  transistor({ transistor, count }: Finger, x: number, y: number, way: number, near: number, far: number): void {
    const { type, strength } = this.design.page.transistors;
    const middle = y + (way * LEVEL) / 2;
    this.wire(near, `M${x} ${y}V${middle - way * 12}h-12`);
    this.wire(far, `M${x} ${y + way * LEVEL}V${middle + way * 12}h-12`);
    const conduction = this.design.conductionOf(transistor, this.state);
    const kind = type[transistor] === D_TYPE ? "channel depletion" : "channel";
    const bubble = type[transistor] === P_TYPE ? "a4 4 0 0 0 -8 0a4 4 0 0 0 8 0m-8 0" : "";
    this.parts.push(svg("path", { d: `M${x - 12} ${middle - 16}v32`, class: `${kind} ${styleOf("s", conduction)}` }));
    const gate = this.design.page.transistors.gate[transistor];
    this.wire(gate, `M${x - 19} ${middle - 12}v24m0 -12${bubble}H${x - GATE_REACH}`);
    this.note(`${TYPE_LETTERS[type[transistor]]} ${strength[transistor]}${count > 1 ? ` ×${count}` : ""}`, x, middle);
  }

  branches(from: number, branches: readonly Branch[], firstColumn: number, y: number, way: number): void {
    const { gate } = this.design.page.transistors;
    const farY = y + way * LEVEL;
    let column = firstColumn;
    for (const branch of branches) {
      const { fingers, node, beyond, leftOut } = branch;
      fingers.forEach((finger, at) => {
        this.transistor(finger, xOf(column + at), y, way, from, node);
        this.label(gate[finger.transistor], xOf(column + at) - GATE_REACH - 5, (y + farY) / 2, "end");
      });
      this.wire(from, `M${xOf(firstColumn)} ${y}H${xOf(column + fingers.length - 1)}`);
      this.wire(node, `M${xOf(column)} ${farY}H${xOf(column + fingers.length - 1)}`);
      if (beyond.length === 0) this.end(node, xOf(column), farY, way);
      else this.label(node, xOf(column) - 8, farY, "end");
      this.branches(node, beyond, column, farY, way);
      if (leftOut > 0) this.note(`${leftOut} more`, xOf(column) + 8, farY - way * 10);
      column += columnsOf(branch);
    }
  }

  /** It stands above the net's wire, with the end that is nearer Vdd at the top. */
  load(node: number, finger: Finger, column: number): void {
    const { page } = this.design;
    const { source, drain, type } = page.transistors;
    const ends = [source[finger.transistor], drain[finger.transistor]];
    const height = (end: number): number => (end === page.vdd ? 1 : end === page.gnd ? -1 : 0);
    const [low, high] = (type[finger.transistor] === N_TYPE ? ends : ends.reverse()).sort(
      (a, b) => height(a) - height(b),
    );
    const [x, y] = [xOf(column) - GATE_REACH, -LEVEL / 2];
    this.transistor(finger, x, y, UP, low, high);
    this.end(low, x, y, DOWN);
    this.end(high, x, y - LEVEL, UP);
    this.wire(node, `M${x - GATE_REACH} ${y - LEVEL / 2}H${x - COLUMN / 2 + 6}V0`);
  }

  private classesOf(node: number): string {
    const { state } = this;
    return `${styleOf("v", this.design.valueOf(node, state))} ${node === state.node ? "lit" : ""}`;
  }
}

function drawingOf(design: Design, state: State, navigator: Navigator): SVGElement {
  const { node } = state;
  const { up, down, loads, leftOut } = neighbourhoodOf(design, node);
  const sketch = new Sketch(design, state, navigator);
  const firstLoad = Math.max(widthOf(up), widthOf(down), 1);
  const right = (firstLoad + loads.length) * COLUMN;
  sketch.branches(node, up, 0, 0, UP);
  sketch.branches(node, down, 0, 0, DOWN);
  loads.forEach((finger, at) => sketch.load(node, finger, firstLoad + at));
  sketch.wire(node, `M${CHANNEL_X - 20} 0H${right - (loads.length > 0 ? COLUMN - 18 : 20)}`);
  sketch.label(node, CHANNEL_X - 26, 0, "end");
  if (leftOut > 0) sketch.note(`${leftOut} more transistors are in the list`, firstLoad * COLUMN, 20);
  const top = Math.max(depthOf(up), loads.length > 0 ? 1.5 : 0) * LEVEL + MARGIN;
  const [width, height] = [right + MARGIN + (leftOut > 0 ? COLUMN : 0), top + depthOf(down) * LEVEL + MARGIN];
  const drawing = svg(
    "svg",
    { viewBox: `${-MARGIN / 2} ${-top} ${width} ${height}`, "aria-label": "Schematic" },
    ...sketch.parts,
  );
  Object.assign(drawing.style, {
    minWidth: `${width * SMALLEST_ZOOM}px`,
    maxWidth: `${width * LARGEST_ZOOM}px`,
    minHeight: `${height * SMALLEST_ZOOM}px`,
  });
  return drawing;
}

export function schematicView(design: Design, store: Store, navigator: Navigator): HTMLElement {
  const element = html("div", { class: "schematic" });
  store.follow(["node", "tab", "trace", "moment"], (state) => {
    if (state.tab !== "schematic") return;
    const hint = html("p", { class: "hint" }, "Choose a net to see the transistors around it.");
    fill(element, state.node === NONE ? hint : drawingOf(design, state, navigator));
  });
  return element;
}
