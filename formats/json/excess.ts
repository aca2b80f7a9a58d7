// JSON.parse ends the process when it runs out of memory, so a text is measured before it is parsed.
import { MAX_EXPANSION, MAX_NESTING } from "../../lib/netlist/hierarchy.ts";

/** A transistor with all its fields has twelve. */
const MAX_VALUES = 64_000_000;
const [QUOTE, COMMA, BACKSLASH] = Buffer.from('",\\');
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from("[]{}");

/** Where a JSON text first passes a limit, if it does. */
export function firstExcess(text: string): { index: number; cause: string } | undefined {
  let [depth, containers, values] = [0, 0, 0];
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === QUOTE) {
      for (let inner; ++index < text.length && (inner = text.charCodeAt(index)) !== QUOTE;)
        if (inner === BACKSLASH) index++;
    } else if (code === COMMA) {
      if (++values > MAX_VALUES) return { index, cause: `there are more than ${MAX_VALUES} values` };
    } else if (code === OPEN_LIST || code === OPEN_OBJECT) {
      if (++depth > MAX_NESTING) return { index, cause: `lists and objects nest more than ${MAX_NESTING} deep` };
      if (++containers > MAX_EXPANSION)
        return { index, cause: `there are more than ${MAX_EXPANSION} lists and objects` };
    } else if (code === CLOSE_LIST || code === CLOSE_OBJECT) depth--;
  }
  return undefined;
}
