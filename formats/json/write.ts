import type { Netlist } from "../../lib/netlist/netlist.ts";
import { headRecord, nodeRecord, transistorRecord } from "./records.ts";

function* listField(key: string, count: number, recordOf: (index: number) => object): Generator<string> {
  yield `  "${key}": [`;
  for (let index = 0; index < count; index++) yield `${index > 0 ? "," : ""}\n    ${JSON.stringify(recordOf(index))}`;
  yield "\n  ]";
}

/** One node or transistor a line, so that grep and diff work. */
export function* writeJson(netlist: Netlist): Generator<string> {
  yield "{\n";
  for (const [key, value] of Object.entries(headRecord(netlist))) {
    if (value !== undefined) yield `  "${key}": ${JSON.stringify(value)},\n`;
  }
  yield* listField("nodes", netlist.nodes.count, (node) => nodeRecord(netlist, node));
  yield ",\n";
  yield* listField("transistors", netlist.transistors.count, (t) => transistorRecord(netlist, t));
  yield "\n}\n";
}
