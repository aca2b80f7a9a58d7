import { expect, test } from "vitest";
import { readGraphml } from "../../../formats/graphml/read.ts";
import { element, parseXml, xmlDocument } from "../../../formats/xml.ts";
import { hostWith, refusalText, sourceOf, transistorLines } from "../../support/netlists.ts";
import { messagesOf } from "../helpers.ts";

const KEYS = `<key id="d0" for="node" attr.name="kind"><default>net</default></key><key id="d1" attr.name="terminal"/>`;
const DEVICE = `<node id="m"><data key="d0">transistor</data><data key="type"> p </data><data key="colour">red</data></node>`;
const edge = (net, terminal) => `<edge source="${net}" target="m"><data key="d1">${terminal}</data></edge>`;
const graph = (content) => `<graphml>${KEYS}<graph>\n${content}</graph></graphml>`;

test("a graph that another tool saved is read by the names of its keys", () => {
  const host = hostWith();
  const nets = `<node id="007"/><node id="b"><data key="name">a&#91;1]<![CDATA[&lt;]]></data></node>`;
  const text = graph(edge("007", "gate") + edge("b", "source") + edge("b", "drain") + nets + DEVICE);
  expect(transistorLines(readGraphml(sourceOf(text), host))).toEqual(["p 007 a[1]&lt; a[1]&lt;"]);
  expect(messagesOf(host)).toEqual(["dropped the data colour"]);
});

test.each([
  ["<graphml><graph><node>", "damaged or cut short"],
  ['<!DOCTYPE a [<!ENTITY b "c">]><graphml/>', "entity declarations are not read"],
  ["<svg/>", "expected <graphml> with one <graph>"],
  [graph(DEVICE), "test:2:1: error: gate: this field is missing"],
  [graph(`<node id="a"/>${DEVICE}${edge("a", "gate").repeat(2)}`), "transistor m has its gate already"],
  [graph(edge("a", "gate")), "an edge must join a transistor and a net"],
  [graph('<data key="version">2</data>'), "version 2 needs a newer moskit"],
])("case %#", (text, message) => {
  expect(refusalText(() => readGraphml(sourceOf(text), hostWith()))).toContain(message);
});

test("a file of many pieces is read whole, and a mistake in a later one has its line and column", () => {
  const nets = Array.from({ length: 9000 }, (_, n) => `<node id="é${n}"><!-- </graph> --></node>`);
  expect(readGraphml(sourceOf(graph(nets.join("\n"))), hostWith()).nodes.count).toBe(9000);
  const refusal = (content) => refusalText(() => readGraphml(sourceOf(graph(content)), hostWith()));
  expect(refusal(`${nets.join("\n")}\n  ${DEVICE}`)).toContain("test:9002:3: error: gate: this field is missing");
  expect(refusal(`${nets.join("\n")}\n  <node a=1/>`)).toMatch(/^test:9002:\d+: error: this XML is damaged/);
  expect(refusal(`${nets.join("")}<hyperedge/>`)).toContain(`test:2:${nets.join("").length + 1}: error: hyperedges`);
});

test("text stays text in XML", () => {
  const text = ` <a href="x">&amp;]]>\n'007' `;
  const { children } = parseXml(sourceOf(xmlDocument(element("root", {}, [element("item", { text }, text)]))));
  expect(children).toMatchObject([{ name: "item", attributes: { text }, text }]);
});
