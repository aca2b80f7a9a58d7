import type { Design } from "./design.ts";
import { fill, html } from "./dom.ts";
import type { Navigator } from "./state.ts";

const MOST_MATCHES = 12;
const ARROW_STEPS = new Map([
  ["ArrowDown", 1],
  ["ArrowUp", -1],
]);

/** A box that lists the nets whose names hold what is typed. Enter takes the marked one. */
export function searchBox(design: Design, navigator: Navigator): { element: HTMLElement; input: HTMLInputElement } {
  const input = html("input", {
    type: "search",
    placeholder: "Find a net  ( / )",
    "aria-label": "Find a net",
    spellcheck: "false",
  });
  const list = html("div", { class: "matches", role: "listbox", hidden: true });
  let matches: ReturnType<Design["search"]> = [];
  let marked = 0;

  const choose = (node: number): void => {
    input.blur();
    navigator.showNet(node);
  };
  const show = (): void => {
    const options = matches
      .slice(0, MOST_MATCHES)
      .map(({ node, name }, at) =>
        html(
          "div",
          { role: "option", "aria-selected": at === marked, click: () => choose(node) },
          html("span", {}, name),
          html("small", {}, name === design.nameOf(node) ? design.roleOf(node) : design.nameOf(node)),
        ),
      );
    const rest = matches.length - options.length;
    const footer = matches.length === 0 ? "No net has such a name" : rest > 0 && `${rest} more`;
    fill(list, ...options, footer && html("p", {}, footer));
    list.hidden = input.value.trim() === "";
  };
  const search = (): void => {
    const text = input.value.trim();
    [matches, marked] = [text === "" ? [] : design.search(text), 0];
    show();
  };

  input.addEventListener("input", search);
  input.addEventListener("focus", () => {
    input.select();
    search();
  });
  input.addEventListener("blur", () => (list.hidden = true));
  input.addEventListener("keydown", (event) => {
    const step = ARROW_STEPS.get(event.key);
    if (event.key === "Enter" && matches.length > 0) choose(matches[marked].node);
    if (event.key === "Escape") input.blur();
    if (step === undefined) return;
    event.preventDefault();
    marked = Math.max(0, Math.min(marked + step, matches.length - 1, MOST_MATCHES - 1));
    show();
  });
  // The box must keep the focus, or the list would close under the click.
  list.addEventListener("mousedown", (event) => event.preventDefault());
  return { element: html("div", { class: "search" }, input, list), input };
}
