import { type Netlist, NONE } from "../../lib/netlist/netlist.ts";
import { escapeName } from "../escape.ts";
import { headRecord, nodeRecord, transistorRecord } from "../json/records.ts";
import { element, XML_DECLARATION, type XmlElement, xmlLine } from "../xml.ts";
import { type Domain, FORBIDDEN_IN_GRAPHML, KEYS, TERMINALS, typeOfKey } from "./keys.ts";

function dataOf(domain: Domain, record: object): XmlElement[] {
  const given = Object.entries(record).filter(([key, value]) => value !== undefined && typeOfKey(domain, key));
  return given.map(([key, value]) => {
    const text = typeof value === "object" ? JSON.stringify(value) : String(value);
    return element("data", { key }, escapeName(text, FORBIDDEN_IN_GRAPHML));
  });
}

export function* writeGraphml(netlist: Netlist): Generator<string> {
  yield `${XML_DECLARATION}<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n`;
  for (const [domain, keys] of Object.entries(KEYS)) {
    for (const [id, type] of Object.entries(keys)) {
      yield `  ${xmlLine(element("key", { id, for: domain, "attr.name": id, "attr.type": type === "json" ? "string" : type }))}`;
    }
  }
  yield '  <graph edgedefault="undirected">\n';
  const head = headRecord(netlist);
  for (const data of dataOf("graph", { ...head, title: head.name })) yield `    ${xmlLine(data)}`;
  for (let node = 0; node < netlist.nodes.count; node++) {
    yield `    ${xmlLine(element("node", { id: `n${node}` }, dataOf("node", { kind: "net", ...nodeRecord(netlist, node) })))}`;
  }
  for (let t = 0; t < netlist.transistors.count; t++) {
    const data = dataOf("node", { kind: "transistor", ...transistorRecord(netlist, t) });
    yield `    ${xmlLine(element("node", { id: `t${t}` }, data))}`;
    // Edges hold none of the user's text, and are most of the file: they skip the builder.
    for (const terminal of TERMINALS) {
      const node = netlist.transistors[terminal][t];
      if (node !== NONE)
        yield `    <edge source="t${t}" target="n${node}"><data key="terminal">${terminal}</data></edge>\n`;
    }
  }
  yield "  </graph>\n</graphml>\n";
}
