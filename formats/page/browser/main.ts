// The page of `moskit view`: it makes the panels and joins them.
import { counted } from "../../../lib/diagnostics/wording.ts";
import { NONE } from "../../../lib/netlist/netlist.ts";
import type { Page, PageFinding } from "../model.ts";
import { Design } from "./design.ts";
import { fill, html } from "./dom.ts";
import { findingsPanel } from "./findings-panel.ts";
import { layersPanel } from "./layers-panel.ts";
import { LayoutView, ZOOM_STEP } from "./layout-view.ts";
import { recall, remember } from "./memory.ts";
import { NetPanel } from "./net-panel.ts";
import { Scene } from "./scene.ts";
import { schematicView } from "./schematic.ts";
import { searchBox } from "./search.ts";
import { type Navigator, type State, Store } from "./state.ts";
import { unpackPage } from "./unpack.ts";
import { Waveforms } from "./waveforms.ts";

const subjectOf = (design: Design, nodes: readonly number[]): number =>
  nodes.find((node) => !design.isSupply(node)) ?? nodes[0] ?? NONE;

/** The page opens at the first failure that has a time. Without a layout, it opens on an output. */
function firstState(design: Design): Partial<State> {
  const { stages, drawing } = design.page;
  const failure = stages.flatMap(({ groups }) => groups.flatMap(({ findings }) => findings)).find(({ when }) => when);
  const output = design.byProminence.find((node) => !design.isInput(node)) ?? NONE;
  const state = failure ? { ...failure.when, byValue: true, node: subjectOf(design, failure.nodes) } : {};
  return drawing ? state : { tab: "schematic", node: output, ...state };
}

/** Buttons of which one is pressed. */
function chooser<Key extends keyof State>(store: Store, key: Key, options: [string, State[Key]][]): HTMLElement {
  const buttons = options.map(([text, value]) => {
    const button = html("button", { click: () => store.set({ [key]: value }) }, text);
    store.follow([key], (state) => (button.ariaPressed = String(state[key] === value)));
    return button;
  });
  return html("div", { class: "chooser" }, ...buttons);
}

function listenForKeys(actions: Record<string, (() => void) | undefined>): void {
  addEventListener("keydown", (event) => {
    const { key, ctrlKey, metaKey, altKey } = event;
    const target = event.target as Element;
    const isTaken =
      target.matches("input[type=search], select") ||
      (key.startsWith("Arrow") && target.matches("input[type=range]")) ||
      (key === " " && target.matches("button, input[type=checkbox]"));
    const action = Object.hasOwn(actions, key) && actions[key];
    if (!action || isTaken || ctrlKey || metaKey || altKey) return;
    event.preventDefault();
    action();
  });
}

function start(page: Page): void {
  const design = new Design(page);
  const store = new Store();
  const memory = recall(page);
  store.set({ ...firstState(design), ...memory?.state });

  const scene = page.drawing && new Scene(page.drawing);
  const layout = scene && new LayoutView(scene, design, store);
  if (layout) layout.camera = memory?.camera;
  const navigator: Navigator = {
    showNet(node) {
      store.set({ node, mark: undefined });
      layout?.showNet(node);
    },
    showPlace(place) {
      if (!layout) return;
      store.set({ mark: place, tab: "layout" });
      layout.showPlace(place);
    },
  };
  const showFinding = ({ nodes, place, when }: PageFinding): void => {
    const node = subjectOf(design, nodes);
    store.set({ node, mark: undefined, ...(when && { ...when, byValue: true }) });
    if (place) navigator.showPlace(place);
    else if (node !== NONE) navigator.showNet(node);
  };

  const waveforms = page.traces.length > 0 ? new Waveforms(design, store, navigator) : undefined;
  const netPanel = new NetPanel(design, store, navigator);
  const search = searchBox(design, navigator);
  const schematic = schematicView(design, store, navigator);
  store.follow(["tab"], ({ tab }) => (schematic.hidden = tab !== "schematic"));
  const census = `${counted(page.transistors.type.length, "transistor")}, ${counted(design.nodeCount, "net")}`;
  document.title = `${page.title} – moskit`;
  fill(
    document.body,
    html(
      "header",
      {},
      html("h1", {}, page.title),
      html("small", {}, census),
      layout &&
        chooser(store, "tab", [
          ["Layout", "layout"],
          ["Schematic", "schematic"],
        ]),
      layout &&
        waveforms &&
        chooser(store, "byValue", [
          ["By layer", false],
          ["By value", true],
        ]),
      search.element,
    ),
    html(
      "nav",
      {},
      scene && layout && layersPanel(scene, layout.overlay.hasFindings, store),
      findingsPanel(page.stages, showFinding),
    ),
    html("main", {}, layout?.element, schematic),
    netPanel.element,
    waveforms?.element,
  );

  listenForKeys({
    "/": () => search.input.focus(),
    Escape: () => store.set({ node: NONE, mark: undefined }),
    Backspace: () => netPanel.goBack(),
    f: () => layout?.fit(),
    "+": () => layout?.zoom(ZOOM_STEP),
    "=": () => layout?.zoom(ZOOM_STEP),
    "-": () => layout?.zoom(1 / ZOOM_STEP),
    ArrowLeft: () => waveforms?.step(-1),
    ArrowRight: () => waveforms?.step(1),
    " ": () => waveforms?.togglePlay(),
  });
  addEventListener("pagehide", () => remember(page, store.state, layout?.camera));
}

document.body.append(html("p", { class: "hint" }, "Loading…"));
unpackPage()
  .then(start)
  .catch((error) => fill(document.body, html("p", { class: "hint" }, `This page cannot be shown: ${error}`)));
