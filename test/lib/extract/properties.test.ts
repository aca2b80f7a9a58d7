import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { extract, extractGeometry } from "../../../lib/extract/extract.ts";
import { TYPE_LETTERS } from "../../../lib/netlist/netlist.ts";
import { cif, flatLayout, technology } from "../../support/layouts.ts";
import { extractByPixels } from "../../support/pixel-oracle.ts";

/** For each process: its layers, the commoner repeated; those that take labels; and a transistor with a contact. */
const PROCESSES = {
  nmos: {
    layers: ["ND", "NP", "NM", "NM", "NM", "NC", "NB", "NI"],
    labelled: ["NM", "NP", "ND"],
    motifs: [[["ND", 0, 0, 5, 2], ["NP", 2, -1, 1, 4], ["NC", 0, 0, 1, 1], ["NM", -1, 0, 2, 4]]], // prettier-ignore
  },
  scmos: {
    layers: ["CAA", "CPG", "CPG", "CM1", "CM1", "CM1", "CM2", "CV1", "CCC", "CSN", "CSP", "CWN"],
    labelled: ["CM1", "CPG", "CAA"],
    // prettier-ignore
    motifs: [
      [["CAA", 0, 0, 5, 2], ["CSN", 0, 0, 5, 2], ["CPG", 2, -1, 1, 4], ["CCC", 0, 0, 1, 1], ["CM1", -1, 0, 2, 4]],
      [["CAA", 0, 0, 6, 2], ["CSP", 0, 0, 5, 2], ["CSN", 5, 0, 1, 2], ["CWN", 0, -1, 7, 4], ["CPG", 2, -1, 1, 4]],
    ],
  },
};

const between = (min, max) => fc.integer({ min, max });
const several = (item, maxLength, minLength = 0) => fc.array(item, { minLength, maxLength, size: "max" });

/** The definitions of up to four symbols, each of which may call earlier ones. The last is symbol 9. */
function symbols({ layers, labelled, motifs }, { slanted = false } = {}) {
  const box = ([layer, x, y, width, height]) =>
    `L ${layer}; B ${2 * width} ${2 * height} ${2 * x + width} ${2 * y + height};`;
  const triangle = ([layer, x, y, width, height]) =>
    `L ${layer}; P ${2 * x} ${2 * y} ${2 * (x + width)} ${2 * y} ${2 * x} ${2 * (y + height)};`;
  const shape = fc
    .tuple(fc.constantFrom(...layers), between(-4, 6), between(-4, 6), between(1, 7), between(1, 4))
    .map(slanted ? (figure) => (figure[3] % 2 ? box(figure) : triangle(figure)) : box);
  const motif = fc
    .tuple(fc.constantFrom(...motifs), between(-3, 3), between(-3, 3))
    .map(([boxes, dx, dy]) => boxes.map(([layer, x, y, ...size]) => box([layer, x + dx, y + dy, ...size])).join(" "));
  const label = fc.tuple(between(-2, 4), between(-2, 4), fc.constantFrom(...labelled));
  const turn = fc.constantFrom("", "MX", "MY", "R -1 0", "R 0 1", "R 0 -1", "MX R 0 1", "MY R 0 1");
  const array = between(5, 14).map((step) => `93 2 ${2 * step} 1 0;`);
  const call = fc.tuple(
    fc.nat(5),
    turn,
    between(-12, 12),
    between(-9, 9),
    fc.oneof({ arbitrary: fc.constant(""), weight: 5 }, array),
  );
  const symbol = fc.tuple(several(shape, 7), several(motif, 2), several(label, 3), several(call, 4, 1));
  return several(symbol, 4, 2).map((all) =>
    all
      .map(([shapes, motifs, labels, calls], number) => {
        const texts = labels.map(([x, y, layer], at) => `94 p${at} ${2 * x + 1} ${2 * y + 1} ${layer};`);
        const placed =
          number === 0
            ? []
            : calls.map(([callee, turn, x, y, array]) => `${array} C ${callee % number} ${turn} T ${2 * x} ${2 * y};`);
        return [
          `DS ${number === all.length - 1 ? 9 : number} 50 1;`,
          ...shapes,
          ...motifs,
          ...texts,
          ...placed,
          "DF;",
        ].join(" ");
      })
      .join("\n"),
  );
}

/** A netlist as the oracle gives one. A channel with many terminals became several transistors in one place. */
function asChannels({ transistors: columns, nodes, names }) {
  const channels = new Map();
  for (let t = 0; t < columns.count; t++) {
    const [x, y, length, gate, bulk] = ["x", "y", "length", "gate", "bulk"].map((column) => columns[column][t]);
    const type = TYPE_LETTERS[columns.type[t]];
    const key = [type, x, y, length, gate].join();
    const channel = channels.get(key) ?? { type, x, y, length, gate, bulk, width: 0, ends: new Set() };
    channel.width += columns.width[t];
    channel.ends.add(columns.source[t]).add(columns.drain[t]);
    channels.set(key, channel);
  }
  const labelsOf = (node) => names.allOf(node).filter((name) => !name.endsWith("#"));
  return { channels: [...channels.values()], capacitanceOf: (node) => nodes.capacitance[node], labelsOf };
}

/** Sorted lines that say what each net touches. They do not depend on how nets and channels are numbered. */
function described({ channels, capacitanceOf, labelsOf }, { places = true, labels = false } = {}) {
  const roles = new Map();
  const title = ({ type, x, y, width, length }) =>
    `${type} ${(width + 1e-4 / 3).toFixed(2)}/${(length + 1e-4 / 3).toFixed(2)}${places ? ` at ${x} ${y}` : ""}`;
  const add = (net, role, channel) => roles.set(net, [...(roles.get(net) ?? []), `${role} of ${title(channel)}`]);
  for (const channel of channels) {
    add(channel.gate, "gate", channel);
    for (const end of channel.ends) add(end, "end", channel);
  }
  for (const channel of channels) if (roles.has(channel.bulk)) add(channel.bulk, "bulk", channel);
  const line = ([net, list]) => [
    ...list.sort(),
    capacitanceOf(net).toFixed(8),
    ...(labels ? labelsOf(net).sort() : []),
  ];
  return [...roles].map((entry) => line(entry).join(", ")).sort();
}

describe.each(Object.keys(PROCESSES))("in %s", (name) => {
  const rules = technology(name);
  const definitions = symbols(PROCESSES[name]);
  const ours = (layout, options) => described(asChannels(extract(layout, rules)), options);

  test("hierarchical extraction equals flat extraction", () => {
    fc.assert(
      fc.property(definitions, (text) => {
        const layout = cif(`${text} C 9; E`);
        expect(ours(layout, { labels: true })).toEqual(ours(flatLayout(layout), { labels: true }));
      }),
    );
  });

  test("it does so with slanted edges too", () => {
    const numRuns = fc.readConfigureGlobal().numRuns / 2;
    const options = { labels: true, places: false };
    fc.assert(
      fc.property(symbols(PROCESSES[name], { slanted: true }), (text) => {
        const layout = cif(`${text} C 9; E`);
        expect(ours(layout, options)).toEqual(ours(flatLayout(layout), options));
      }),
      { numRuns },
    );
  });

  test("flat extraction equals a flood fill of pixels", () => {
    const numRuns = fc.readConfigureGlobal().numRuns / 4;
    fc.assert(
      fc.property(definitions, (text) => {
        const layout = flatLayout(cif(`${text} C 9; E`));
        expect(ours(layout)).toEqual(described(extractByPixels(layout, rules)));
      }),
      { numRuns },
    );
  });

  test("turning a layout through any angle opens and shorts nothing", () => {
    const numRuns = fc.readConfigureGlobal().numRuns / 2;
    fc.assert(
      fc.property(definitions, between(-999, 999), between(1, 999), between(0, 3_000_000), (text, x, y, offset) => {
        const turned = cif(`${text} C 9 R ${x} ${y} T ${offset} 7; E`);
        expect(ours(turned, { places: false })).toEqual(ours(cif(`${text} C 9; E`), { places: false }));
      }),
      { numRuns },
    );
  });

  test("each transistor's gate lies on a shape of its gate's node", () => {
    fc.assert(
      fc.property(definitions, (text) => {
        const { netlist, layers } = extractGeometry(cif(`${text} C 9; E`), rules);
        const poly = layers.find((layer) => layer.name === "poly");
        const { gate, x, y } = netlist.transistors;
        gate.forEach((node, t) => {
          // The middle of a bent gate's bounds may be off the gate, but not outside the bounds of its node.
          const boxes = [...poly.node.keys()].filter((shape) => poly.node[shape] === node);
          const reaches = (side, passes) => boxes.some((shape) => passes(poly.bounds[4 * shape + side]));
          expect([reaches(0, (left) => left < x[t]), reaches(2, (right) => right > x[t])]).toEqual([true, true]);
          expect([reaches(1, (bottom) => bottom < y[t]), reaches(3, (top) => top > y[t])]).toEqual([true, true]);
        });
      }),
      { numRuns: 20 },
    );
  });
});
