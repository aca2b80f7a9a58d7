import { NETLIST_FORMATS } from "../../formats/netlist-formats.ts";
import { headRecord, nodeRecord, transistorRecord } from "../../formats/json/records.ts";
import { inputFormat } from "../../formats/registry.ts";
import { withSupplies } from "../../lib/netlist/supplies.ts";
import { hostWith, sourceOf } from "../support/netlists.ts";

export const formatNamed = (name) => NETLIST_FORMATS.find((format) => format.name === name);

export async function written(netlist, name, host = hostWith()) {
  return [...(await formatNamed(name).writer())(netlist, host)].join("");
}

/** Reads text or bytes as from a pipe: the format comes from the content. */
export async function readBack(content, host = hostWith()) {
  const source = sourceOf(content, "<stdin>");
  return withSupplies((await inputFormat(source).reader())(source, host, {}));
}

/** All that a netlist holds, as plain data, with the nodes in the order of their names. */
export function contentOf(netlist) {
  const nodes = Array.from({ length: netlist.nodes.count }, (_, node) => nodeRecord(netlist, node));
  return {
    ...headRecord(netlist),
    nodes: nodes.sort((a, b) => (a.name < b.name ? -1 : 1)),
    transistors: Array.from({ length: netlist.transistors.count }, (_, t) => transistorRecord(netlist, t)),
  };
}

export const messagesOf = (host) => host.findings.map((finding) => finding.message);
