// Elements are made only here, and a string among their children becomes a text node.
export type Child = Node | string | false | undefined;
type Attributes = Readonly<Record<string, string | number | boolean | undefined | (() => void)>>;

/** A function is the listener of the event that its key names. */
function filled<Made extends Element>(made: Made, attributes: Attributes, children: readonly Child[]): Made {
  for (const [key, value] of Object.entries(attributes)) {
    if (typeof value === "function") made.addEventListener(key, value);
    else if (value !== undefined && value !== false) made.setAttribute(key, String(value));
  }
  fill(made, ...children);
  return made;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child) => child !== undefined && child !== false));
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag: keyof SVGElementTagNameMap, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** A button whose face is a sign, so that it needs a name. */
export function tool(face: string, name: string, click: () => void): HTMLButtonElement {
  return html("button", { class: "tool", title: name, "aria-label": name, click }, face);
}

const GROWTH = 50;

/** Appends a row for each of the first items, and a button that adds more. */
export function appendPaged<Item>(
  parent: Element,
  items: ArrayLike<Item>,
  rowOf: (item: Item) => Node,
  first = GROWTH,
): void {
  let shown = 0;
  const show = (count: number): void => {
    for (const end = Math.min(items.length, shown + count); shown < end;) more.before(rowOf(items[shown++]));
    more.textContent = `${items.length - shown} more`;
    if (shown === items.length) more.remove();
  };
  const more = html("button", { class: "more", click: () => show(GROWTH) });
  parent.append(more);
  show(first);
}

/** For canvases. */
export const SMALL_FONT = "11px ui-monospace, Menlo, Consolas, monospace";

/** Four significant digits at most. */
export const measure = (value: number): string => String(Number(value.toPrecision(4)));

/** Gives a canvas this size in CSS pixels, clears it, and gives a context that draws in them. */
export function freshContext(canvas: HTMLCanvasElement, width: number, height: number): CanvasRenderingContext2D {
  const [across, down] = [width, height].map((length) => Math.round(length * devicePixelRatio));
  if (canvas.width !== across || canvas.height !== down) [canvas.width, canvas.height] = [across, down];
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.clearRect(0, 0, width, height);
  return context;
}
