// The lit net and its transistors; with none lit, the nets to choose from.
import { counted } from "../../../lib/diagnostics/wording.ts";
import { NONE, TYPE_LETTERS } from "../../../lib/netlist/netlist.ts";
import { VALUE_LETTERS } from "../../../lib/sim/values.ts";
import type { Design } from "./design.ts";
import { appendPaged, type Child, fill, html, measure, tool } from "./dom.ts";
import type { Navigator, State, Store } from "./state.ts";

/** By a transistor's state. */
const CONDUCTIONS = ["off", "on", "X"];
const FEMTOFARADS_PER_PICOFARAD = 1000;
const MOST_ALIASES = 8;

export class NetPanel {
  readonly element = html("aside", { class: "net-panel", "aria-label": "Net" });
  /** Each brings one element up to the present moment. */
  private updates: ((state: State) => void)[] = [];
  /** The nets that have been lit, the latest last. */
  private readonly trail: number[] = [];

  constructor(
    private readonly design: Design,
    private readonly store: Store,
    private readonly navigator: Navigator,
  ) {
    store.follow(["node", "pinned"], ({ node }) => {
      if (node !== NONE && node !== this.trail.at(-1)) this.trail.push(node);
      this.updates = [];
      fill(this.element, ...(node === NONE ? this.allNets() : this.details(node)));
      this.element.scrollTop = 0;
    });
    store.follow(["trace", "moment"], (state) => this.updates.forEach((update) => update(state)));
  }

  goBack(): void {
    if (this.store.state.node !== NONE && this.trail.length > 1) this.trail.pop();
    const node = this.trail.at(-1);
    if (node !== undefined) this.navigator.showNet(node);
  }

  /** Nothing on a page without waveforms. */
  private badge(style: string, texts: ArrayLike<string>, valueOf: (state: State) => number | undefined): Child {
    if (this.design.page.traces.length === 0) return undefined;
    const badge = html("b");
    const update = (state: State): void => {
      const value = valueOf(state) as number;
      [badge.className, badge.textContent] = [`value ${style}${value}`, texts[value]];
    };
    update(this.store.state);
    this.updates.push(update);
    return badge;
  }

  private valueBadge(node: number): Child {
    return this.badge("v", VALUE_LETTERS, (state) => this.design.valueOf(node, state));
  }

  private link(node: number): HTMLElement {
    const name = this.design.nameOf(node);
    const click = (): void => this.navigator.showNet(node);
    return html(
      "button",
      { class: "link", title: name, click },
      html("span", {}, html("bdi", {}, name)),
      this.valueBadge(node),
    );
  }

  private allNets(): Child[] {
    const { design } = this;
    const list = html("div", { class: "nets" });
    appendPaged(list, design.byProminence, (node) =>
      html("div", {}, this.link(node), html("small", {}, design.roleOf(node))),
    );
    return [html("h2", {}, counted(design.nodeCount, "net")), list];
  }

  private details(node: number): Child[] {
    const { design, store } = this;
    const { names, nodes, traces } = design.page;
    const { pinned } = store.state;
    const [name, ...aliases] = names[node];
    const isPinned = pinned.includes(node);
    const pin = (): void =>
      store.set({ pinned: isPinned ? pinned.filter((each) => each !== node) : [...pinned, node] });
    const facts = [
      design.roleOf(node),
      !design.isInput(node) && `size ${nodes.size[node]}`,
      nodes.capacitance[node] > 0 && `${measure(nodes.capacitance[node] * FEMTOFARADS_PER_PICOFARAD)} fF`,
    ];
    const otherNames = html("div", { class: "aliases" });
    appendPaged(otherNames, aliases, (alias) => html("code", {}, alias), MOST_ALIASES);
    const back = this.trail.length > 1 && tool("‹", "The net before (Backspace)", () => this.goBack());
    const close = tool("×", "Light no net (Esc)", () => store.set({ node: NONE, mark: undefined }));
    return [
      html("header", {}, html("h3", {}, name), this.valueBadge(node), html("span"), back, close),
      html("p", {}, facts.filter(Boolean).join(" · ")),
      otherNames,
      traces.length > 0 &&
        html("button", { class: "more", click: pin }, isPinned ? "Drop its waveform" : "Keep its waveform"),
      ...this.transistors("On the channel of", design.channelsAt(node), node),
      ...this.transistors("Gate of", design.gatedBy(node)),
    ];
  }

  /** With `end`, they have that node at one end of their channels. The strongest come first. */
  private transistors(heading: string, transistors: Int32Array, end?: number): Child[] {
    if (transistors.length === 0) return [];
    const { strength } = this.design.page.transistors;
    const list = html("div", { role: "list" });
    const strongestFirst = transistors.toSorted((a, b) => strength[b] - strength[a] || a - b);
    appendPaged(list, strongestFirst, (transistor) => this.transistor(transistor, end));
    return [html("h2", {}, `${heading} ${counted(transistors.length, "transistor")}`), list];
  }

  private transistor(transistor: number, end?: number): HTMLElement {
    const { design } = this;
    const columns = design.page.transistors;
    const [type, strength, gate, source, drain, width, length, x, y] = (
      ["type", "strength", "gate", "source", "drain", "width", "length", "x", "y"] as const
    ).map((column) => columns[column][transistor]);
    const terminals = end === undefined ? { from: source, to: drain } : { gate, to: design.otherEnd(transistor, end) };
    const canShow = design.page.drawing !== undefined && !Number.isNaN(x);
    return html(
      "div",
      { class: "transistor", role: "listitem" },
      html(
        "header",
        {},
        html("b", { class: "type" }, TYPE_LETTERS[type]),
        html("span", {}, `strength ${strength}`),
        html(
          "small",
          { title: "Width and length" },
          width > 0 && length > 0 && `${measure(width)}/${measure(length)} µm`,
        ),
        this.badge("s", CONDUCTIONS, (state) => design.conductionOf(transistor, state)),
        canShow && tool("◎", "Show its place", () => this.navigator.showPlace({ x, y })),
      ),
      ...Object.entries(terminals).flatMap(([role, node]) => [html("small", {}, role), this.link(node)]),
    );
  }
}
