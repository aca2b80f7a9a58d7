import fc from "fast-check";
import { expect, test } from "vitest";
import { Coverage } from "../../../formats/page/browser/coverage.ts";
import { drawingOf } from "../../../formats/page/drawing.ts";

const SIDE = 16;

/** The shares of a square of pixels, a micron each, under boxes [left, bottom, right, top] and longer outlines. */
function sharesOf(shapes) {
  const sides = (shape, axis) => shape.filter((_, at) => at % 2 === axis);
  const bounds = shapes.flatMap((shape) =>
    [Math.min, Math.max].flatMap((pick) => [pick(...sides(shape, 0)), pick(...sides(shape, 1))]),
  );
  const outlines = new Map([...shapes.entries()].filter(([, shape]) => shape.length > 4));
  const node = new Int32Array(shapes.length);
  const geometry = { name: "metal", kind: "conductor", count: shapes.length, bounds, outlines, node };
  const { layers, micronsPerUnit } = drawingOf([geometry]);
  const coverage = Object.assign(new Coverage(SIDE, SIDE), { scale: micronsPerUnit, dy: SIDE });
  shapes.forEach((_, shape) => coverage.add(layers[0], shape));
  return [...coverage.share];
}

const coordinate = fc.integer({ min: -4000, max: 20_000 }).map((nanometres) => nanometres / 1000);
const range = fc.uniqueArray(coordinate, { minLength: 2, maxLength: 2 }).map((ends) => ends.sort((a, b) => a - b));

test("a box covers each pixel by the area that they share", () => {
  fc.assert(
    fc.property(range, range, ([left, right], [bottom, top]) => {
      const overlap = (from, to, pixel) => Math.max(0, Math.min(to, pixel + 1) - Math.max(from, pixel));
      const errors = sharesOf([[left, bottom, right, top]]).map((share, at) =>
        Math.abs(share - overlap(left, right, at % SIDE) * overlap(bottom, top, SIDE - 1 - Math.floor(at / SIDE))),
      );
      expect(Math.max(...errors)).toBeLessThan(1e-4);
    }),
  );
});

test("two triangles leave no seam in the box that they make", () => {
  fc.assert(
    fc.property(range, range, ([left, right], [bottom, top]) => {
      const whole = sharesOf([[left, bottom, right, top]]);
      const halves = sharesOf([
        [left, bottom, right, bottom, right, top],
        [left, bottom, right, top, left, top],
      ]);
      expect(Math.max(...halves.map((share, at) => Math.abs(share - whole[at])))).toBeLessThan(1e-4);
    }),
  );
});

test("a triangle covers its area, on its own side of the diagonal", () => {
  const shares = sharesOf([[2, 2, 14, 2, 14, 14]]);
  expect(shares.reduce((sum, share) => sum + share)).toBeCloseTo(72, 3);
  expect([shares[12 * SIDE + 12], shares[3 * SIDE + 3]].map(Math.round)).toEqual([1, 0]);
});

test("a layout of any size fits the drawing's integers", () => {
  const bounds = [-3e9, 0, 3e9, 5e8];
  const { layers, micronsPerUnit } = drawingOf([{ kind: "cut", count: 1, bounds, outlines: new Map(), node: [0] }]);
  expect((layers[0].right[0] - layers[0].left[0]) * micronsPerUnit).toBeCloseTo(6e9);
});
