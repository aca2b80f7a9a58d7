// The waveforms of one trace, and the controls of time.
import { NONE, type NodeVector } from "../../../lib/netlist/netlist.ts";
import { VALUE_LETTERS } from "../../../lib/sim/values.ts";
import type { Trace } from "../model.ts";
import { css, SEVERITY_COLOURS } from "./colours.ts";
import type { Design } from "./design.ts";
import { fill, freshContext, html, SMALL_FONT, tool } from "./dom.ts";
import { wheelFactor } from "./gestures.ts";
import { roundStep } from "./overlay.ts";
import type { Navigator, Store } from "./state.ts";
import { drawWave, ROW_HEIGHT, type TimeWindow, valueText, xOfMoment } from "./wave-drawing.ts";

const MOMENTS_AT_FIRST = 48;
const FEWEST_MOMENTS = 4;
const TICK_PIXELS = 110;
const PLAY_MILLISECONDS = 250;

export class Waveforms {
  readonly element: HTMLElement;
  private readonly slider = html("input", { type: "range", min: 0, "aria-label": "Time" });
  private readonly clock = html("output", { class: "clock", "aria-label": "Now" });
  private readonly player = tool("▶", "Play or pause (Space)", () => this.togglePlay());
  private readonly ruler = html("canvas");
  private readonly canvas = html("canvas", { role: "img", "aria-label": "Waveforms" });
  private readonly names = html("div", { class: "signals" });
  private readonly body = html("div", { class: "rows", scroll: () => this.draw() });
  private rows: { signal: NodeVector; value: HTMLElement }[] = [];
  private first = 0;
  private width = 0;
  /**
   * The number of moments in view, if the trace has as many. It is fractional, so that small turns of a wheel add up.
   */
  private span = MOMENTS_AT_FIRST;
  private timer?: number;

  constructor(
    private readonly design: Design,
    private readonly store: Store,
    private readonly navigator: Navigator,
  ) {
    const { body } = this;
    body.append(html("div", { class: "ruler" }, html("div"), this.ruler), html("div", {}, this.names, this.canvas));
    this.element = html("section", { class: "waveforms" }, this.controls(), body);
    this.slider.addEventListener("input", () => this.goTo(this.slider.valueAsNumber));
    for (const canvas of [this.ruler, this.canvas]) this.listenTo(canvas);
    new ResizeObserver(() => this.draw()).observe(body);
    // Two more, for the ruler and the lit net: were the panel to grow at a click, the layout would move under the
    // pointer.
    store.follow(["trace", "pinned"], ({ pinned }) => {
      body.style.height = `${(this.trace.signals.length + pinned.length + 2) * ROW_HEIGHT}px`;
    });
    store.follow(["trace", "node", "pinned"], () => this.listSignals());
    store.follow(["trace", "node", "pinned", "moment"], () => this.draw());
  }

  step(moments: number): void {
    this.goTo(this.store.state.moment + moments);
  }

  togglePlay(): void {
    const isLast = (): boolean => this.store.state.moment === this.trace.times.length - 1;
    const wasPlaying = this.timer !== undefined;
    clearInterval(this.timer);
    this.timer = undefined;
    this.player.textContent = wasPlaying ? "▶" : "❚❚";
    if (wasPlaying) return;
    if (isLast()) this.goTo(0);
    this.timer = window.setInterval(() => (isLast() ? this.togglePlay() : this.step(1)), PLAY_MILLISECONDS);
  }

  private get trace(): Trace {
    return this.design.page.traces[this.store.state.trace];
  }

  private get window(): TimeWindow {
    const count = Math.min(Math.round(this.span), this.trace.times.length);
    return { first: this.first, count, width: this.width };
  }

  /** Moving in time is a wish to see values. */
  private goTo(moment: number): void {
    this.store.set({ moment: Math.max(0, Math.min(moment, this.trace.times.length - 1)), byValue: true });
  }

  private controls(): HTMLElement {
    const { store } = this;
    const { traces } = this.design.page;
    const change = (): void => store.set({ trace: choice.selectedIndex, moment: 0 });
    const choice = html(
      "select",
      { "aria-label": "Trace", change },
      ...traces.map(({ title }) => html("option", {}, title)),
    );
    store.follow(["trace"], ({ trace }) => (choice.selectedIndex = trace));
    return html(
      "div",
      { class: "controls" },
      choice,
      tool("‹", "Earlier (←)", () => this.step(-1)),
      this.player,
      tool("›", "Later (→)", () => this.step(1)),
      this.slider,
      this.clock,
      html(
        "span",
        { class: "key" },
        ...[...VALUE_LETTERS].map((letter, value) => html("b", { class: `value v${value}` }, letter)),
      ),
      tool("+", "Show less time", () => this.zoom(2)),
      tool("−", "Show more time", () => this.zoom(1 / 2)),
    );
  }

  private listenTo(canvas: HTMLCanvasElement): void {
    const point = ({ offsetX }: PointerEvent): void => {
      const { first, count, width } = this.window;
      this.goTo(first + Math.max(-1, Math.min(count, Math.floor((offsetX * count) / width))));
    };
    canvas.addEventListener("pointerdown", (event) => {
      canvas.setPointerCapture(event.pointerId);
      point(event);
    });
    canvas.addEventListener("pointermove", (event) => canvas.hasPointerCapture(event.pointerId) && point(event));
    const onWheel = (event: WheelEvent): void => {
      if (!event.ctrlKey && canvas !== this.ruler) return;
      event.preventDefault();
      this.zoom(wheelFactor(event));
    };
    canvas.addEventListener("wheel", onWheel, { passive: false });
  }

  /** The present moment keeps its place. */
  private zoom(factor: number): void {
    const { moment } = this.store.state;
    const { length } = this.trace.times;
    const before = this.window.count;
    this.span = Math.max(FEWEST_MOMENTS, Math.min(length, Math.min(length, this.span) / factor));
    this.first = moment - Math.floor(((moment - this.first) * this.window.count) / before);
    this.draw();
  }

  /** The lit net comes first if it has no row of its own. */
  private listSignals(): void {
    const { node: lit, pinned } = this.store.state;
    const { signals } = this.trace;
    const isOf = (node: number, { nodes }: NodeVector): boolean => nodes.length === 1 && nodes[0] === node;
    const added = [...new Set([lit, ...pinned])]
      .filter((node) => node !== NONE && !signals.some((signal) => isOf(node, signal)))
      .map((node) => ({ name: this.design.nameOf(node), nodes: [node] }));
    this.rows = [...added, ...signals].map((signal) => ({ signal, value: html("b") }));
    const buttons = this.rows.map(({ signal, value }) => {
      const { name, nodes } = signal;
      // Each click on a bus goes to its next bit.
      const click = (): void => this.navigator.showNet(nodes[(nodes.indexOf(lit) + 1) % nodes.length]);
      return html("button", { title: name, "aria-current": isOf(lit, signal), click }, html("span", {}, name), value);
    });
    fill(this.names, ...buttons);
    this.names.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
  }

  private draw(): void {
    const { trace, rows } = this;
    const { moment } = this.store.state;
    this.width = this.ruler.clientWidth;
    const { count, width } = this.window;
    const firstRow = Math.floor(this.body.scrollTop / ROW_HEIGHT);
    const rowsInView = Math.ceil(this.body.clientHeight / ROW_HEIGHT) + 1;
    this.slider.max = String(trace.times.length - 1);
    this.slider.value = String(moment);
    this.slider.ariaValueText = this.clock.textContent = trace.times[moment];
    for (const { signal, value } of rows) value.textContent = valueText(trace, signal, moment);
    if (width === 0) return;
    if (moment < this.first - 1 || moment > this.first + count) this.first = moment - Math.floor(count / 2);
    this.first = Math.max(0, moment - count + 1, Math.min(this.first, moment, trace.times.length - count));

    const height = rows.length * ROW_HEIGHT;
    this.canvas.style.height = `${height}px`;
    const [ruler, waves] = [freshContext(this.ruler, width, ROW_HEIGHT), freshContext(this.canvas, width, height)];
    for (const context of [ruler, waves]) {
      Object.assign(context, { font: SMALL_FONT, textAlign: "center", textBaseline: "middle" });
      for (const fault of this.faults())
        this.shade(context, fault, `${css(SEVERITY_COLOURS.error)}${context === ruler ? "60" : "1c"}`);
      this.shade(context, moment, "#ffffff1c");
    }
    this.drawTicks(ruler);
    const { window } = this;
    for (let row = firstRow; row < Math.min(rows.length, firstRow + rowsInView); row++)
      drawWave(waves, trace, rows[row].signal, window, row * ROW_HEIGHT);
  }

  /** The moments of this trace at which something was found. */
  private faults(): Set<number> {
    const findings = this.design.page.stages.flatMap(({ groups }) => groups.flatMap((group) => group.findings));
    return new Set(findings.flatMap(({ when }) => (when?.trace === this.store.state.trace ? when.moment : [])));
  }

  private shade(context: CanvasRenderingContext2D, moment: number, colour: string): void {
    const [left, right] = [moment, moment + 1].map((each) => Math.round(xOfMoment(this.window, each)));
    context.fillStyle = colour;
    context.fillRect(left, 0, Math.max(2, right - left), context.canvas.height / devicePixelRatio);
  }

  private drawTicks(context: CanvasRenderingContext2D): void {
    const { window, trace } = this;
    const step = Math.max(1, roundStep((TICK_PIXELS * window.count) / window.width));
    Object.assign(context, { fillStyle: "#cdd6e3", textAlign: "left" });
    for (let moment = Math.ceil(window.first / step) * step; moment < window.first + window.count; moment += step) {
      const x = Math.round(xOfMoment(window, moment));
      context.fillRect(x, ROW_HEIGHT - 7, 1, 7);
      context.fillText(trace.times[moment], x + 4, ROW_HEIGHT / 2);
    }
  }
}
