import fc from "fast-check";
import { expect, test } from "vitest";
import { combine } from "../../../lib/extract/scanline.ts";

const GRID = 12;
const side = fc.integer({ min: 1, max: 6 });
const boxes = fc
  .array(fc.tuple(fc.nat(6), fc.nat(6), side, side), { maxLength: 5 })
  .map((list) => list.flatMap(([x, y, w, h]) => [x, y, x + w, y + h]));

function pixels(list) {
  const depth = Array(GRID * GRID).fill(0);
  for (let at = 0; at < list.length; at += 4) {
    for (let x = list[at]; x < list[at + 2]; x++)
      for (let y = list[at + 1]; y < list[at + 3]; y++) depth[GRID * y + x]++;
  }
  return depth;
}

test("the scanline covers exactly the right pixels, each once", () => {
  fc.assert(
    fc.property(boxes, boxes, boxes, (a, b, c) => {
      const [inA, inB, inC] = [a, b, c].map(pixels);
      expect(pixels(combine([a, b], [c]))).toEqual(
        inA.map((depth, at) => Number(depth > 0 && inB[at] > 0 && inC[at] === 0)),
      );
    }),
  );
});
