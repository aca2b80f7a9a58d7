// What .sim, SPICE and Verilog have no syntax for travels in comments of one form, which other tools skip:
// "node NAME [input] [port] [alias NAME]...". It also declares a node that nothing is connected to.
import type { NetlistBuilder } from "../lib/netlist/builder.ts";
import { INPUT, PORT } from "../lib/netlist/netlist.ts";
import { unescapeName } from "./escape.ts";

export const NODE_REMARK = "node";

export function nodeRemark(name: string, flags: number, aliases: readonly string[] = []): string {
  const roles = (flags & INPUT ? " input" : "") + (flags & PORT ? " port" : "");
  return `${NODE_REMARK} ${name}${roles}${aliases.map((alias) => ` alias ${alias}`).join("")}`;
}

/** Applies the words after a remark's name. Gives the first that it does not know, if any. */
export function applyNodeRemark(builder: NetlistBuilder, node: number, words: readonly string[]): string | undefined {
  builder.nodes.flags[node] = 0;
  for (let at = 0; at < words.length; at++) {
    if (words[at] === "input") builder.nodes.flags[node] |= INPUT;
    else if (words[at] === "port") builder.nodes.flags[node] |= PORT;
    else if (words[at] === "alias" && at + 1 < words.length) builder.addAlias(node, unescapeName(words[++at]));
    else return words[at];
  }
  return undefined;
}
