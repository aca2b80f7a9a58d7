import { css, SEVERITY_COLOURS } from "./colours.ts";
import { html } from "./dom.ts";
import { FINDINGS_LAYER, NAMES_LAYER } from "./overlay.ts";
import type { Scene } from "./scene.ts";
import type { Store } from "./state.ts";

const NAMES_SWATCH = 0x8c96a8;

/** A switch for each layer, the uppermost first. Layers of one name share one. */
export function layersPanel({ layers }: Scene, hasFindings: boolean, store: Store): HTMLElement {
  const kinds = ["conductor", "channel", "well", "cut"];
  const ordered = kinds.flatMap((kind) => layers.filter((layer) => layer.kind === kind).reverse());
  const colours = new Map(ordered.map(({ name, colour }) => [name, colour]));
  const drawn = [...colours.keys()];
  colours.set(NAMES_LAYER, NAMES_SWATCH);
  if (hasFindings) colours.set(FINDINGS_LAYER, SEVERITY_COLOURS.warning);

  const switches = [...colours].map(([name, colour]) => {
    const box = html("input", { type: "checkbox" });
    box.style.color = css(colour);
    box.addEventListener("click", ({ shiftKey }) => {
      const others = store.state.hiddenLayers.filter((each) => each !== name);
      if (shiftKey) store.set({ hiddenLayers: drawn.filter((each) => each !== name) });
      else store.set({ hiddenLayers: box.checked ? others : [...others, name] });
    });
    store.follow(["hiddenLayers"], ({ hiddenLayers }) => (box.checked = !hiddenLayers.includes(name)));
    return html("label", { title: "With Shift, show only this layer" }, box, html("span", {}, name));
  });
  const showAll = html("button", { class: "more", click: () => store.set({ hiddenLayers: [] }) }, "show all");
  store.follow(["hiddenLayers"], ({ hiddenLayers }) => (showAll.hidden = hiddenLayers.length === 0));
  return html("section", { class: "layers" }, html("h2", {}, "Layers", showAll), html("div", {}, ...switches));
}
