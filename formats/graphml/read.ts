// Keys are known by their attr.name, and nodes by their ids, so a file that another tool has saved again still reads.
import { safeParse } from "valibot";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import { listed } from "../../lib/diagnostics/wording.ts";
import type { Netlist } from "../../lib/netlist/netlist.ts";
import { unescapeName } from "../escape.ts";
import { issueText, pathOf } from "../json/document.ts";
import type { JsonPath } from "../json/locate.ts";
import { NETLIST_VERSION, netlistOfRecord } from "../json/records.ts";
import { NETLIST } from "../json/schema.ts";
import { note } from "../messages.ts";
import type { Host, Source } from "../source.ts";
import type { XmlElement } from "../xml.ts";
import { type Domain, TERMINALS, typeOfKey } from "./keys.ts";
import { GraphmlPieces } from "./pieces.ts";

type Data = Record<string, unknown>;
type Edge = Pick<XmlElement, "start"> & { source: string; target: string; terminal: (typeof TERMINALS)[number] };

const childrenNamed = (parent: XmlElement, name: string): XmlElement[] =>
  parent.children.filter((child) => child.name === name);

class GraphmlReader {
  private readonly keyNames = new Map<string, string>();
  private readonly defaults: Record<Domain, Data> = { graph: {}, node: {}, edge: {} };
  private readonly unknownKeys = new Set<string>();
  private readonly records = { nodes: [] as Data[], transistors: [] as Data[] };
  /** Where the element of each record starts. */
  private readonly origins = { nodes: [] as number[], transistors: [] as number[] };
  /** Edges that came before one of their ends. */
  private readonly earlyEdges: Edge[] = [];
  private readonly pieces: GraphmlPieces;
  private readonly netNames = new Map<string, unknown>();
  private readonly transistors = new Map<string, Data>();

  constructor(
    private readonly source: Source,
    private readonly host: Host,
  ) {
    this.pieces = new GraphmlPieces(source);
  }

  read(): Netlist {
    const root = this.pieces.outline();
    const [graph, second] = root.name === "graphml" ? childrenNamed(root, "graph") : [];
    if (!graph || second) throw this.refusal(second ?? root, "expected <graphml> with one <graph>");
    for (const key of childrenNamed(root, "key")) this.readKey(key);
    const data = { ...this.defaults.graph };
    for (const child of this.pieces.content()) {
      if (child.name === "node") this.readNode(child);
      else if (child.name === "edge") this.readEdge(child);
      else if (child.name === "hyperedge") throw this.refusal(child, "hyperedges are not read");
      else if (child.name === "data") {
        this.takeData(data, "graph", child);
        if (Number(data.version) > NETLIST_VERSION)
          throw this.refusal(child, `version ${data.version} needs a newer moskit`);
      }
    }
    for (const edge of this.earlyEdges)
      if (!this.connected(edge)) throw this.refusal(edge, "an edge must join a transistor and a net");
    const { title, ...head } = data;
    if (this.unknownKeys.size > 0) {
      note(this.host, "dropped", `dropped the data ${listed([...this.unknownKeys])}`, { file: this.source.name });
    }

    const refusal = ([list, index]: JsonPath, message: string): Refusal =>
      this.refusal(
        list === "nodes" || list === "transistors" ? { start: this.origins[list][index as number] } : graph,
        message,
      );
    const record = { format: "moskit-netlist", version: NETLIST_VERSION, name: title, ...head, ...this.records };
    const result = safeParse(NETLIST, record, { abortEarly: true });
    if (result.success) return netlistOfRecord(result.output, refusal);
    const path = pathOf(result.issues[0]);
    throw refusal(path, `${path.at(-1)}: ${issueText(result.issues[0])}`);
  }

  private readKey(key: XmlElement): void {
    const { id, for: domains = "all", "attr.name": name = id } = key.attributes;
    this.keyNames.set(id, name);
    for (const preset of childrenNamed(key, "default")) {
      for (const domain of ["graph", "node", "edge"] as const) {
        if (domains === domain || domains === "all") this.take(this.defaults[domain], domain, name, preset);
      }
    }
  }

  private readNode(node: XmlElement): void {
    const { id } = node.attributes;
    const { kind, ...data } = this.dataOf("node", node);
    if (id === undefined || this.netNames.has(id) || this.transistors.has(id))
      throw this.refusal(node, "each node needs an id of its own");
    if (kind !== "net" && kind !== "transistor")
      throw this.refusal(node, `node ${id} needs the data "kind": net or transistor`);
    if (childrenNamed(node, "graph").length > 0) throw this.refusal(node, "graphs within nodes are not read");
    if (kind === "net") this.netNames.set(id, (data.name ??= id));
    else this.transistors.set(id, data);
    const list = kind === "net" ? "nodes" : "transistors";
    // A default serves both kinds of node, and only one has each field.
    const foreign =
      kind === "net"
        ? ["type", "strength", "width", "length", "resistance", "cell"]
        : ["name", "aliases", "input", "port", "size", "capacitance"];
    for (const key of foreign) if (key in data && data[key] === this.defaults.node[key]) delete data[key];
    this.records[list].push(data);
    this.origins[list].push(node.start ?? 0);
  }

  private readEdge(item: XmlElement): void {
    const { source, target } = item.attributes;
    const { terminal: given } = this.dataOf("edge", item);
    const terminal = TERMINALS.find((terminal) => terminal === given);
    if (!terminal) throw this.refusal(item, `an edge needs the data "terminal": ${TERMINALS.join(", ")}`);
    const edge = { source, target, terminal, start: item.start };
    if (!this.connected(edge)) this.earlyEdges.push(edge);
  }

  /** False unless one end is a known transistor and the other a known net. */
  private connected(edge: Edge): boolean {
    const { source, target, terminal } = edge;
    const [device, net] = this.transistors.has(source) ? [source, target] : [target, source];
    const [transistor, name] = [this.transistors.get(device), this.netNames.get(net)];
    if (!transistor || name === undefined) return false;
    if (terminal in transistor) throw this.refusal(edge, `transistor ${device} has its ${terminal} already`);
    transistor[terminal] = name;
    return true;
  }

  private dataOf(domain: Domain, owner: XmlElement): Data {
    const data = { ...this.defaults[domain] };
    for (const item of childrenNamed(owner, "data")) this.takeData(data, domain, item);
    return data;
  }

  private takeData(data: Data, domain: Domain, item: XmlElement): void {
    const { key } = item.attributes;
    this.take(data, domain, this.keyNames.get(key) ?? key, item);
  }

  private take(data: Data, domain: Domain, name: string, item: XmlElement): void {
    const type = typeOfKey(domain, name);
    const text = unescapeName(item.text.trim());
    if (type === undefined) this.unknownKeys.add(name);
    else if (text === "") return;
    else if (type === "string") data[name] = text;
    else if (type === "boolean")
      data[name] = /^(?:true|1)$/i.test(text) || (/^(?:false|0)$/i.test(text) ? false : text);
    else if (type !== "json") data[name] = Number.isNaN(Number(text)) ? text : Number(text);
    else {
      try {
        data[name] = JSON.parse(text);
      } catch {
        throw this.refusal(item, `the data "${name}" must be JSON`);
      }
    }
  }

  private refusal({ start = 0 }: Pick<XmlElement, "start">, message: string): Refusal {
    return new Refusal("graphml-syntax", message, this.pieces.positionOf(start));
  }
}

export function readGraphml(source: Source, host: Host): Netlist {
  return new GraphmlReader(source, host).read();
}
