import fc from "fast-check";
import { expect, test } from "vitest";
import { ByteWriter, PackedTexts } from "../../formats/byte-writer.ts";
import { decimal } from "../../formats/numbers.ts";

test("numbers and texts of any length come out as strings would", () => {
  const number = fc.oneof(
    fc.double({ noNaN: true }),
    fc.integer().map((thousandths) => thousandths / 1000),
  );
  const text = fc.oneof(fc.string({ unit: "binary" }), fc.string(), fc.constant("x".repeat(600_000)));
  fc.assert(
    fc.property(number, fc.nat(), fc.array(text, { maxLength: 2 }), (real, whole, texts) => {
      const [out, packed] = [new ByteWriter(), new PackedTexts(texts)];
      texts.forEach((_, index) => out.packed(packed, index));
      out.decimal(real);
      out.ascii(" ");
      out.integer(whole);
      out.text(texts.join());
      expect(out.take().toString()).toBe(`${texts.join("")}${decimal(real)} ${whole}${texts.join()}`);
    }),
  );
});
