import fc from "fast-check";
import { expect, test } from "vitest";
import { bridgeFaults } from "../../../lib/fault/bridges.ts";
import { circuit } from "../../support/netlists.ts";

const NETLIST = circuit("s 1 a ; s 1 b ; s 1 c ; s 1 d ; i e ;");

const layerOf = (shapes, outlines = new Map(), kind = "conductor") => ({
  kind,
  outlines,
  count: shapes.length,
  bounds: Float64Array.from(shapes.flatMap(([, ...box]) => box)),
  node: Int32Array.from(shapes, ([name]) => NETLIST.names.find(name)),
});

const bridges = (layers, distance) =>
  bridgeFaults(NETLIST, NETLIST, layers, distance).map(
    ({ defects: [{ node, other }], place }) =>
      `${NETLIST.names.of(node)}-${NETLIST.names.of(other)} ${place.x},${place.y}`,
  );

test("by default, wires are neighbours if they are within twice the layer's least gap", () => {
  const wires = [
    ["a", 0, 0, 10, 1],
    ["b", 0, 2, 10, 3],
    ["c", 0, 5, 4, 6],
    ["d", 0, 9, 10, 10],
  ];
  expect(bridges([layerOf(wires)])).toEqual(["a-b 5,1.5", "b-c 2,4"]);
  expect(bridges([layerOf(wires)], 3)).toEqual(["a-b 5,1.5", "b-c 2,4", "c-d 2,7.5"]);
});

test("there is no bridge between layers, cuts or inputs", () => {
  const [below, above] = [
    [0, 0, 10, 1],
    [0, 2, 10, 3],
  ];
  const layers = [
    layerOf([["a", ...below]]),
    layerOf([["b", ...above]]),
    layerOf(
      [
        ["c", ...below],
        ["d", ...above],
      ],
      new Map(),
      "cut",
    ),
    layerOf([
      ["e", ...below],
      ["Gnd", ...above],
    ]),
  ];
  expect(bridges(layers, 5)).toEqual([]);
});

test("a slanted wire counts by its outline, not its bounds", () => {
  const layer = layerOf(
    [
      ["a", 0, 0, 10, 10],
      ["b", 8, 0, 10, 2],
    ],
    new Map([[0, [0, 0, 10, 10, 0, 10]]]),
  );
  expect([bridges([layer], 4), bridges([layer], 4.5)]).toEqual([[], ["a-b 6.5,3.5"]]);
});

test("the pairs are those that comparing every two points finds", () => {
  const point = fc.tuple(fc.constantFrom("a", "b", "c", "d"), fc.nat(30), fc.nat(30));
  fc.assert(
    fc.property(
      fc.array(point, { minLength: 1, maxLength: 20 }),
      fc.integer({ min: 1, max: 9 }),
      (points, distance) => {
        const near = points.flatMap(([one, x, y]) =>
          points.flatMap(([other, u, v]) =>
            one < other && Math.hypot(x - u, y - v) <= distance ? `${one}-${other}` : [],
          ),
        );
        const found = bridges([layerOf(points.map(([name, x, y]) => [name, x, y, x, y]))], distance);
        expect(found.map((text) => text.slice(0, 3))).toEqual([...new Set(near)].sort());
      },
    ),
  );
});
