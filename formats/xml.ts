// The one module that knows the XML libraries. Import it only when it is used: they are slow to load.
import XmlBuilder from "fast-xml-builder";
import { XMLParser } from "fast-xml-parser";
import { SyntaxValidator } from "fast-xml-validator";
import { type FilePosition, Refusal } from "../lib/diagnostics/finding.ts";
import { MAX_NESTING } from "../lib/netlist/hierarchy.ts";
import { positionAt, type Source, textOf } from "./source.ts";

export interface XmlElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: readonly XmlElement[];
  /** The text directly inside it. An element is written with its children, or else its text. */
  readonly text: string;
  /** Where a parsed element begins. */
  readonly start?: number;
}

/** An element as the libraries keep it in order: its name maps to its content, and ":@" to its attributes. */
type OrderedNode = Record<string | symbol, unknown>;
const ATTRIBUTES = ":@";
const TEXT = "#text";
const CDATA = "#cdata";
/** Keeps a name like "constructor" from being refused as a property. */
const ATTRIBUTE_PREFIX = "@";
const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
const MAX_CODE_POINT = 0x10ffff;

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** `element("a", { href }, "text")` or `element("ul", {}, [items])`. Undefined attributes are left out. */
export function element(
  name: string,
  attributes: Readonly<Record<string, string | number | undefined>> = {},
  content: string | readonly XmlElement[] = "",
): XmlElement {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  return {
    name,
    attributes: Object.fromEntries(given.map(([key, value]) => [key, String(value)])),
    children: typeof content === "string" ? [] : content,
    text: typeof content === "string" ? content : "",
  };
}

/** Characters that XML 1.0 cannot hold, even as references, are spelled "\x07". */
function escaped(text: string): string {
  return text.replace(/[&<>"\p{Cc}\p{Cs}\ufffe\uffff]/gu, (character) => {
    const code = character.charCodeAt(0);
    const entity = Object.keys(ENTITIES).find((name) => ENTITIES[name] === character);
    if (entity) return `&${entity};`;
    return /[\t\n\r]/.test(character) ? `&#${code};` : `\\x${code.toString(16).padStart(2, "0")}`;
  });
}

function decoded(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(\d+|x[\da-fA-F]+));/g, (whole, name?: string, digits?: string) => {
    const code = Number(`0${digits}`);
    return name ? ENTITIES[name] : code <= MAX_CODE_POINT ? String.fromCodePoint(code) : whole;
  });
}

function toOrdered({ name, attributes, children, text }: XmlElement): OrderedNode {
  const pairs = Object.entries(attributes).map(([key, value]) => [ATTRIBUTE_PREFIX + key, escaped(value)]);
  const content = children.length > 0 || text === "" ? children.map(toOrdered) : [{ [TEXT]: escaped(text) }];
  return { [name]: content, [ATTRIBUTES]: Object.fromEntries(pairs) };
}

const SHARED_OPTIONS = {
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: ATTRIBUTE_PREFIX,
  processEntities: false,
};
const indented = new XmlBuilder({ ...SHARED_OPTIONS, suppressEmptyNode: true, format: true });
const compact = new XmlBuilder({ ...SHARED_OPTIONS, suppressEmptyNode: true });

/** A whole document, indented. */
export function xmlDocument(root: XmlElement): string {
  return `${XML_DECLARATION}${indented.build([toOrdered(root)]).trim()}\n`;
}

/** One element on one line, for a document that is too large to build whole. */
export function xmlLine(item: XmlElement): string {
  return `${compact.build([toOrdered(item)])}\n`;
}

const parser = new XMLParser({
  ...SHARED_OPTIONS,
  parseTagValue: false,
  trimValues: false,
  removeNSPrefix: true,
  ignoreDeclaration: true,
  ignorePiTags: true,
  cdataPropName: CDATA,
  captureMetaData: true,
  maxNestedTags: MAX_NESTING,
  // Otherwise the path of each element is made as a string, for callbacks that we do not have.
  jPath: false,
});
const METADATA = XMLParser.getMetaDataSymbol() as symbol;

function fromOrdered(node: OrderedNode, name: string, startOf: (index: number) => number): XmlElement {
  const attributes: Record<string, string> = {};
  for (const [key, value] of Object.entries(node[ATTRIBUTES] ?? {})) {
    attributes[key.slice(ATTRIBUTE_PREFIX.length)] = decoded(value as string);
  }
  const children: XmlElement[] = [];
  let text = "";
  for (const inner of node[name] as OrderedNode[]) {
    const key = Object.keys(inner).find((key) => key !== ATTRIBUTES) as string;
    if (key === TEXT) text += decoded(inner[TEXT] as string);
    else if (key === CDATA) text += (inner[CDATA] as OrderedNode[])[0]?.[TEXT] ?? "";
    else children.push(fromOrdered(inner, key, startOf));
  }
  const metadata = node[METADATA] as { startIndex?: number } | undefined;
  return { name, attributes, children, text, start: startOf(metadata?.startIndex ?? 0) };
}

function indexOf(text: string, line: number, column: number): number {
  let lineStart = 0;
  for (let end; --line > 0 && (end = text.indexOf("\n", lineStart)) >= 0;) lineStart = end + 1;
  return lineStart + column - 1;
}

/**
 * The root of a well-formed document, without namespace prefixes. Text is kept exactly; no entity is expanded.
 * `startOf` gives an element's `start` from its index in `text`.
 */
export function parseXmlText(
  text: string,
  positionOf: (index: number) => FilePosition,
  startOf = (index: number): number => index,
): XmlElement {
  const entity = text.indexOf("<!ENTITY");
  if (entity >= 0) throw new Refusal("xml-syntax", "entity declarations are not read", positionOf(entity));
  try {
    // XML forbids blanks before the declaration, but they do no harm.
    SyntaxValidator.validate(text.replace(/^(\s+)(<\?xml[^>]*>)/, "$2$1"));
    const [root] = fromOrdered({ document: parser.parse(text) }, "document", startOf).children;
    if (!root) throw new Error("there is no element");
    return root;
  } catch (error) {
    const { message, line = 1, col = 1 } = error as Error & { line?: number; col?: number };
    // The library's own line numbers count within `text`, which may be a piece of the file.
    const cause = message.slice(0, 200).replace(/\s+/g, " ").replace(/ \(opened in line.*?\)/, ""); // prettier-ignore
    throw new Refusal("xml-syntax", `this XML is damaged or cut short: ${cause}`, positionOf(indexOf(text, line, col)));
  }
}

export function parseXml(source: Source): XmlElement {
  return parseXmlText(textOf(source), (index) => positionAt(source, index));
}
