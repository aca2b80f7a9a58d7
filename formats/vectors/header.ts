import { type FilePosition, Refusal } from "../../lib/diagnostics/finding.ts";
import { didYouMean } from "../../lib/diagnostics/wording.ts";
import { isSupply, type Netlist, NONE } from "../../lib/netlist/netlist.ts";
import type { VectorPorts } from "../../lib/sim/vectors.ts";
import { unescapeName } from "../escape.ts";

export const RULE = "vectors";
/** A file without a `# version:` line has this one. */
const VERSION = "1";
const HEADER_LINE = /^\s*#\s*(inputs|outputs|clock|version)\s*:/i;
const RANGE = /^(.*)\[(\d{1,9}):(\d{1,9})\]$/;

export function isHeaderLine(line: string): boolean {
  return HEADER_LINE.test(line);
}

/** Gathers the comment lines above the first row. */
export class VectorHeader {
  private readonly columns = { inputs: [] as number[], outputs: [] as number[], clock: [] as number[] };
  private readonly driven = new Set<number>();

  constructor(private readonly netlist: Netlist) {}

  /** Takes a comment line, which may say nothing of the columns. */
  add(line: string, position: FilePosition): void {
    const match = HEADER_LINE.exec(line);
    if (!match) return;
    const key = match[1].toLowerCase() as keyof typeof this.columns | "version";
    for (const { 0: word, index } of line.slice(match[0].length).matchAll(/\S+/g)) {
      const refusal = (message: string): Refusal =>
        new Refusal(RULE, message, { ...position, column: match[0].length + index + 1 });
      if (key === "version") {
        if (word !== VERSION) throw refusal(`this moskit reads version ${VERSION} of vector files, not ${word}`);
        continue;
      }
      for (const node of this.nodesNamed(word, refusal)) {
        if (key !== "outputs") this.drive(node, refusal);
        this.columns[key].push(node);
      }
      if (this.columns.clock.length > 1) throw refusal("a table has one clock; give the others input columns");
    }
  }

  /** `position` is where the header ended. */
  ports(position: FilePosition): VectorPorts {
    const { inputs, outputs, clock } = this.columns;
    if (this.driven.size === 0) throw new Refusal(RULE, 'a "# inputs: NAME ..." line must come first', position);
    if (outputs.length === 0) throw new Refusal(RULE, 'a "# outputs: NAME ..." line must precede the rows', position);
    return { inputs, outputs, clock: clock[0] ?? NONE };
  }

  private drive(node: number, refusal: (message: string) => Refusal): void {
    const name = this.netlist.names.of(node);
    if (isSupply(this.netlist, node)) throw refusal(`${name} is a supply, which a table cannot drive`);
    if (this.driven.has(node)) throw refusal(`the table drives ${name} twice`);
    this.driven.add(node);
  }

  /** A word is a node, a vector of the netlist, or a range such as a[3:0]. */
  private nodesNamed(word: string, refusal: (message: string) => Refusal): readonly number[] {
    const { names, vectors } = this.netlist;
    const name = names.find(unescapeName(word)) === NONE && names.find(word) !== NONE ? word : unescapeName(word);
    const nodeNamed = (spelling: string): number => {
      const node = names.find(spelling);
      if (node === NONE) throw refusal(`there is no node "${spelling}"${didYouMean(spelling, names)}`);
      return node;
    };
    if (names.find(name) !== NONE) return [nodeNamed(name)];
    const vector = vectors.find((candidate) => candidate.name.toLowerCase() === name.toLowerCase());
    if (vector) return vector.nodes;
    const range = RANGE.exec(name);
    if (!range) return [nodeNamed(name)];
    const [first, last] = [Number(range[2]), Number(range[3])];
    const nodes = [nodeNamed(`${range[1]}[${first}]`)];
    for (let bit = first; bit !== last;) nodes.push(nodeNamed(`${range[1]}[${(bit += Math.sign(last - first))}]`));
    return nodes;
  }
}
