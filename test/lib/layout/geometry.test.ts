import fc from "fast-check";
import { expect, test } from "vitest";
import { outlineThrough } from "../../../lib/layout/convex.ts";
import { cutPolygon } from "../../../lib/layout/figures.ts";
import { Overlay } from "../../../lib/layout/overlay.ts";
import { Shapes } from "../../../lib/layout/shapes.ts";

const coordinate = fc.integer({ min: 0, max: 20 });
const polygon = (maxLength) =>
  fc.array(fc.tuple(coordinate, coordinate), { minLength: 3, maxLength }).map((points) => points.flat());
/** Points that lie on no line between grid points. */
const SAMPLES = Array.from({ length: 100 }, (_, at) => [((at + 1) * Math.PI * 3) % 20, ((at + 1) * Math.E * 5) % 20]);

function windsRound(points, [x, y]) {
  let angle = 0;
  for (let at = 0; at < points.length; at += 2) {
    const next = (at + 2) % points.length;
    const [ax, ay, bx, by] = [points[at] - x, points[at + 1] - y, points[next] - x, points[next + 1] - y];
    angle += Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
  }
  return Math.abs(angle) > Math.PI;
}

const tagsAt = (shapes, point) =>
  [...shapes.tags.subarray(0, shapes.count)].filter((_, shape) => windsRound(shapes.outline(shape), point));

test("a polygon's pieces cover once each point that it winds round, though it cross itself", () => {
  fc.assert(
    fc.property(polygon(9), (points) => {
      const pieces = new Shapes();
      cutPolygon(points, (corners) => pieces.addOutline(outlineThrough(corners), 0));
      expect(SAMPLES.map((point) => tagsAt(pieces, point).length)).toEqual(
        SAMPLES.map((point) => +windsRound(points, point)),
      );
    }),
  );
});

test("each piece of an overlay knows what covers it", () => {
  const box = fc.tuple(coordinate, coordinate, coordinate, coordinate).map(([a, b, c, d]) => [a, b, c, b, c, d, a, d]);
  fc.assert(
    fc.property(fc.array(fc.oneof(box, box, polygon(3)), { maxLength: 6 }), (covers) => {
      const [overlay, base] = [new Overlay(), new Shapes()];
      base.addBox(0, 0, 20, 20, 0);
      covers.forEach((corners, at) => overlay.covers.addOutline(outlineThrough(corners), 1 << (at % 3)));
      const pieces = overlay.cut(base, 0);
      const bitsAt = (point) =>
        covers.reduce((bits, corners, at) => bits | (+windsRound(corners, point) << (at % 3)), 0);
      expect(SAMPLES.map((point) => tagsAt(pieces, point))).toEqual(SAMPLES.map((point) => [bitsAt(point)]));
    }),
  );
});

test("a search finds once each box that meets its window, among pads, long wires and far clusters", () => {
  const place = fc.oneof({ arbitrary: fc.nat(200), weight: 30 }, { arbitrary: fc.integer(), weight: 1 });
  const size = fc.oneof({ arbitrary: fc.nat(5), weight: 9 }, { arbitrary: fc.nat(300), weight: 1 });
  const box = fc.tuple(place, place, size, size).map(([x, y, width, height]) => [x, y, x + width, y + height]);
  fc.assert(
    fc.property(fc.array(box, { maxLength: 500, size: "max" }), (boxes) => {
      const shapes = new Shapes();
      shapes.addBoxes(boxes.flat(), 0);
      for (const [left, bottom, right, top] of boxes.slice(0, 20)) {
        const hits = shapes.search(left, bottom, right, top);
        const meets = ([l, b, r, t]) => l <= right && r >= left && b <= top && t >= bottom;
        expect([...shapes.found.slice(0, hits).sort()]).toEqual([...boxes.keys()].filter((at) => meets(boxes[at])));
      }
    }),
    { numRuns: 40 },
  );
});
