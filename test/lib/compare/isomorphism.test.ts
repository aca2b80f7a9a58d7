import fc from "fast-check";
import { expect, test } from "vitest";
import { findAutomorphism, findIsomorphism } from "../../../lib/compare/isomorphism.ts";
import { network } from "../../../lib/ndl/design.ts";
import {
  block,
  cmos,
  Gnd,
  input,
  inputVec,
  ntrans,
  output,
  ptrans,
  small,
  smallVec,
  storage,
  Vdd,
} from "../../../lib/ndl/language.ts";
import { shuffled } from "../../support/changes.ts";

/** The netlist with each node called `image[node]`, in a form that does not depend on order. */
function normalForm({ nodes, transistors: { type, strength, gate, source, drain } }, image) {
  const ofNodes = Array.from(nodes.size, (size, node) => `${image[node]} ${nodes.flags[node] & 1} ${size}`);
  const ofTransistors = Array.from(type, (kind, t) =>
    [kind, strength[t], image[gate[t]], [image[source[t]], image[drain[t]]].sort()].join(),
  );
  return [...ofNodes.sort(), ...ofTransistors.sort()].join(";");
}

const identity = (netlist) => Array.from(netlist.nodes.size, (_, node) => node);

/** Whether the search finds a mapping; one that it finds is checked. */
function isomorphic(a, b, seeds) {
  const result = findIsomorphism(a, b, seeds);
  if (result.found) {
    expect(normalForm(a, result.nodes)).toBe(normalForm(b, identity(b)));
    result.transistors.forEach((image, t) =>
      expect(b.transistors.gate[image]).toBe(result.nodes[a.transistors.gate[t]]),
    );
    expect(new Set(result.transistors).size).toBe(b.transistors.count);
  }
  return result.found;
}

function permutations(items) {
  if (items.length === 0) return [[]];
  return items.flatMap((item, at) => permutations(items.toSpliced(at, 1)).map((rest) => [item, ...rest]));
}

/** An undirected graph, as pass transistors with one gate. */
function graph(size, edges) {
  return network(() => {
    const nodes = smallVec("n", size);
    for (const [a, b] of edges) ntrans(1, Vdd, nodes[a], nodes[b]);
  });
}

function rings(lengths) {
  const edges = [];
  for (const length of lengths) {
    const first = edges.length;
    for (let at = 0; at < length; at++) edges.push([first + at, first + ((at + 1) % length)]);
  }
  return graph(edges.length, edges);
}

test("it agrees with trying every permutation", () => {
  const node = fc.nat(3);
  const transistor = fc.tuple(fc.nat(5), fc.nat(5), node, node, node);
  const build = (transistors) =>
    network(() => {
      const nodes = [...smallVec("n", 3), storage("big", 1 + (transistors.length % 2))];
      for (const [kind, rank, ...ends] of transistors)
        (kind ? ntrans : ptrans)(rank ? 1 : 2, ...ends.map((end) => nodes[end]));
    });
  const images = permutations([2, 3, 4, 5]).map((order) => [0, 1, ...order]);
  fc.assert(
    fc.property(
      fc.array(transistor, { maxLength: 4 }),
      transistor,
      fc.nat(),
      node,
      node,
      (some, other, seed, from, to) => {
        const a = build([...some, some[0] ?? other]);
        const b = build([...some, seed % 2 ? other : (some.at(-1) ?? other)]);
        const fitting = images.filter((image) => normalForm(a, image) === normalForm(b, identity(b)));
        expect(isomorphic(a, shuffled(b, seed))).toBe(fitting.length > 0);
        expect(isomorphic(a, b, [[from + 2, to + 2]])).toBe(fitting.some((image) => image[from + 2] === to + 2));
      },
    ),
  );
});

test("rings that colour refinement cannot tell apart are told apart, in any order", () => {
  const lengths = fc
    .array(fc.constantFrom([6], [3, 3], [2, 4]), { minLength: 3, maxLength: 3 })
    .map((each) => each.flat());
  fc.assert(
    fc.property(lengths, lengths, fc.nat(), (a, b, seed) => {
      expect(isomorphic(rings(a), shuffled(rings(b), seed))).toBe(a.toSorted().join() === b.toSorted().join());
    }),
  );
});

test("independent symmetries before a difference do not multiply the search", () => {
  const many = Array(200).fill(6);
  expect(isomorphic(rings([...many, 6]), shuffled(rings([...many, 3, 3]), 1))).toBe(false);
});

test("the rook's graph and Shrikhande's, which are strongly regular alike, differ even side by side", () => {
  const cayley = (steps, first) =>
    Array.from({ length: 16 }, (_, at) => at).flatMap((at) =>
      steps.map(([x, y]) => [first + at, first + ((at + x) % 4) + 4 * (((at >> 2) + y) % 4)]),
    );
  const bothWays = (steps) =>
    steps.flatMap(([x, y]) => [
      [x, y],
      [(4 - x) % 4, (4 - y) % 4],
    ]);
  const rook = [1, 2, 3].flatMap((step) => [
    [step, 0],
    [0, step],
  ]);
  const shrikhande = bothWays([
    [1, 0],
    [0, 1],
    [1, 1],
  ]);
  const pair = (first, second) => graph(32, [...cayley(first, 0), ...cayley(second, 16)]);
  for (let seed = 0; seed < 5; seed++) {
    expect(isomorphic(pair(rook, shrikhande), shuffled(pair(shrikhande, rook), seed))).toBe(true);
    expect(isomorphic(pair(rook, shrikhande), shuffled(pair(rook, rook), seed))).toBe(false);
  }
});

test("Cai, Fürer and Immerman's graphs match when their twists have the same parity", () => {
  const base = [
    [0, 1],
    [0, 2],
    [0, 3],
    [1, 2],
    [1, 3],
    [2, 3],
  ];
  const twisted = (twists) => {
    const edges = [];
    for (let vertex = 0; vertex < 4; vertex++) {
      const own = base.flatMap((ends, edge) => (ends.includes(vertex) ? [edge] : []));
      [0b000, 0b011, 0b101, 0b110].forEach((even, middle) =>
        own.forEach((edge, bit) => {
          const twist = twists[edge] && base[edge][0] === vertex ? 1 : 0;
          edges.push([12 + 4 * vertex + middle, 2 * edge + (((even >> bit) & 1) ^ twist)]);
        }),
      );
    }
    return graph(28, edges);
  };
  fc.assert(
    fc.property(fc.array(fc.boolean(), { minLength: 6, maxLength: 6 }), fc.nat(), (twists, seed) => {
      expect(isomorphic(twisted([]), shuffled(twisted(twists), seed))).toBe(twists.filter(Boolean).length % 2 === 0);
    }),
    { numRuns: 40 },
  );
});

function memory(rows, columns, strengthAt = () => 2) {
  return network(() => {
    const words = inputVec("word", rows);
    for (const [column, bit] of inputVec("bit", columns).entries()) {
      words.forEach((word, row) => {
        const [q, qBar] = smallVec(`cell${row}.${column}`, 2);
        ntrans(strengthAt(row, column), word, bit, q);
        cmos.inv(q, qBar);
        cmos.inv(qBar, q);
      });
    }
  });
}

function exchange(netlist, ...names) {
  const [a, b] = names.map((name) => netlist.names.find(name));
  return findAutomorphism(netlist, [
    [a, b],
    [b, a],
  ]);
}

test("exchanging two rows of a memory moves their cells and nothing else", () => {
  const netlist = memory(8, 4);
  const { nodes } = exchange(netlist, "word[1]", "word[6]");
  const renamed = (name) => name.replace(/^(word\[|cell)([16])/, (_, kind, row) => kind + (7 - row));
  nodes.forEach((image, node) => expect(netlist.names.of(image)).toBe(renamed(netlist.names.of(node))));
});

test("one weak transistor breaks the symmetry, and the obstacle lies in the rows", () => {
  const netlist = memory(8, 4, (row, column) => (row === 6 && column === 2 ? 1 : 2));
  const { found, nodes } = exchange(netlist, "word[1]", "word[6]");
  expect(found).toBe(false);
  expect(nodes.map((node) => netlist.names.of(node)).join()).toMatch(/word\[[16]\]|cell[16]/);
  expect(exchange(netlist, "word[1]", "word[5]").found).toBe(true);
});

test("ports that are not moved stay fixed, and moves that contradict fail", () => {
  const netlist = network(() => ["a", "b"].forEach((name) => cmos.inv(input(name), output(`${name}Bar`))));
  expect(exchange(netlist, "a", "b").found).toBe(false);
  expect(
    findAutomorphism(netlist, [
      [2, 2],
      [2, 4],
      [4, 2],
    ]).found,
  ).toBe(false);
});

test("a block's pins keep their order", () => {
  const netlist = network(() => block("mux", "", [input("a"), input("b"), Gnd], [small("y")]));
  expect(exchange(netlist, "a", "b").found).toBe(false);
  expect(findIsomorphism(netlist, shuffled(netlist, 1)).found).toBe(true);
});
