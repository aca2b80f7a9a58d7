import { isInput, isPort, type Netlist, NONE, TYPE_LETTERS } from "../../lib/netlist/netlist.ts";
import { caseBlindEscape, escapeName } from "../escape.ts";
import { measureWriter } from "../numbers.ts";
import { FINDING_WORD, FORBIDDEN_IN_NTK, HEADER_WORD, NTK_VERSION } from "./header.ts";

const escapeText = (text: string): string => escapeName(text, FORBIDDEN_IN_NTK);
/** A block's argument is words between quotes, so single blanks inside it can stay. */
const escapeArgument = (text: string): string => escapeName(text, /[%;"\u00a0\p{Cc}]|^ | $| (?= )/gu);
const attributeList = (attributes: string): string => (attributes === "" ? "" : `${attributes} ;`);

/** Past so many characters of names on transistors, those that are longer than a number give way to one. */
const MOST_SPELLED = 64_000_000;
const LONGEST_KEPT = 16;

/** How transistors refer to each node. Hierarchical names would make a large chip's file too long to read back. */
function references(
  spelled: readonly string[],
  { count, gate, source, drain }: Netlist["transistors"],
): readonly string[] {
  let characters = 0;
  for (let t = 0; t < count; t++)
    characters += spelled[gate[t]].length + spelled[source[t]].length + spelled[drain[t]].length;
  if (characters <= MOST_SPELLED) return spelled;
  return spelled.map((name, node) => (name.length > LONGEST_KEPT ? `#${node + 1}` : name));
}

export function* writeNtk(netlist: Netlist): Generator<string> {
  const { nodes, transistors, names } = netlist;
  const escape = caseBlindEscape(netlist, FORBIDDEN_IN_NTK);
  const spelled = Array.from({ length: nodes.count }, (_, node) => escape(names.of(node)));
  const nodeList = (list: readonly number[]): string => list.map((node) => `${spelled[node]} `).join("");
  const [c, w, l, r, x, y] = Array.from("cwlrxy", (key) => measureWriter(` /${key} `));

  const title = netlist.name === "" ? "" : ` name ${escapeText(netlist.name)}`;
  yield `| ${HEADER_WORD} ${NTK_VERSION}${netlist.assigned ? "" : " unassigned"}${title} ;\n`;
  for (const finding of netlist.findings) {
    yield `| ${FINDING_WORD} ${escapeName(JSON.stringify(finding), /[%;\u00a0\p{Cc}]/gu)} ;\n`;
  }

  for (let node = 0; node < nodes.count; node++) {
    let line = `${isInput(netlist, node) ? "i" : `s ${nodes.size[node]}`} ${spelled[node]}`;
    for (const alias of names.aliasesOf(node)) line += ` ${escape(alias)}`;
    const attributes =
      (isPort(netlist, node) ? " /port 1" : "") + c(nodes.capacitance[node]) + x(nodes.x[node]) + y(nodes.y[node]);
    yield `${line} ;${attributeList(attributes)}\n`;
  }

  const { type, strength, gate, source, drain, bulk, cell } = transistors;
  const reference = references(spelled, transistors);
  const cellNames = netlist.cellNames.map(escapeText);
  for (let t = 0; t < transistors.count; t++) {
    const attributes =
      w(transistors.width[t]) +
      l(transistors.length[t]) +
      r(transistors.resistance[t]) +
      x(transistors.x[t]) +
      y(transistors.y[t]) +
      (bulk[t] === NONE ? "" : ` /bulk ${reference[bulk[t]]}`) +
      (cell[t] === NONE ? "" : ` /cell ${cellNames[cell[t]]}`);
    const terminals = `${reference[gate[t]]} ${reference[source[t]]} ${reference[drain[t]]}`;
    yield `${TYPE_LETTERS[type[t]]} ${strength[t]} ${terminals} ;${attributeList(attributes)}\n`;
  }

  for (const vector of netlist.vectors) yield `v ${escapeText(vector.name)} ${nodeList(vector.nodes)};\n`;
  for (const { module, argument, name, inputs, outputs } of netlist.blocks) {
    const call = `${escapeText(module)} " ${escapeArgument(argument)} " ${escapeText(name)}`;
    yield `b ${call} ${nodeList(inputs)}; ${nodeList(outputs)};\n`;
  }
  yield ".\n";
}
