import type { Label } from "../../lib/layout/layout.ts";

const QUOTED = /^(["'])((?:\\.|(?!\1)[^\\])*)\1(?=\s|$)/;
const NUMBER = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i;
/** Nearly every label: a word, two whole numbers, and a layer or a height. */
const USUAL_LABEL = /^([^\s"']+) (-?\d{1,12})[ ,](-?\d{1,12}) (?:([A-Z]\w*)|\d+\.?\d*)$/;

const unescaped = (text: string): string => text.replace(/\\(.)/g, "$1");

/** The name of a symbol or an instance, which KLayout may have put in quotes. */
export function nameIn(text: string): string {
  const quoted = QUOTED.exec(text);
  return quoted ? unescaped(quoted[2]) : text;
}

/**
 * A label: its name, then for `95` the size of its box, then its place, and last perhaps a layer (Magic) or a text
 * height (KLayout, which means the current layer). Undefined if the text is no label.
 */
export function labelIn(text: string, hasBox: boolean, currentLayer: string, scale: number): Label | undefined {
  const usual = hasBox || currentLayer === "" ? null : USUAL_LABEL.exec(text);
  if (usual) {
    const layer = usual[4] ?? currentLayer;
    return { text: usual[1], layer, loose: false, x: scale * Number(usual[2]), y: scale * Number(usual[3]) };
  }
  const quoted = QUOTED.exec(text);
  const first = quoted?.[0] ?? text.split(/\s/, 1)[0];
  const fields = text.slice(first.length).match(/[^\s,]+/g) ?? [];
  const words = [quoted ? unescaped(quoted[2]) : first];
  // Magic writes a name that has blanks as it is.
  const wordCount = quoted ? 0 : fields.findIndex((field) => NUMBER.test(field));
  if (wordCount > 0) words.push(fields.splice(0, wordCount).join(" "));
  const [x, y, ...rest] = fields.slice(hasBox ? 2 : 0);
  if (!NUMBER.test(x) || !NUMBER.test(y) || !Number.isFinite(Number(x) + Number(y))) return undefined;
  const layer = rest.find((field) => !NUMBER.test(field)) ?? currentLayer;
  const loose = rest.length === 0 || layer === "";
  return { text: words.join(" "), layer, loose, x: scale * Number(x), y: scale * Number(y) };
}
