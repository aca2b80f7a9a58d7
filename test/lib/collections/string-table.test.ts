import fc from "fast-check";
import { expect, test } from "vitest";
import { StringTable } from "../../../lib/collections/string-table.ts";

const key = fc.string({ unit: fc.constantFrom(..."aAzZ@`[{0\x10"), maxLength: 3 });

test.each([false, true])("a table, case-blind: %s, behaves as a Map", (caseBlind) => {
  fc.assert(
    fc.property(fc.array(fc.tuple(key, fc.integer({ min: -1, max: 9 })), { size: "medium" }), (entries) => {
      const [table, map] = [new StringTable({ caseBlind }), new Map()];
      for (const [text, value] of entries) {
        const folded = caseBlind ? text.toLowerCase() : text;
        expect(table.get(text)).toBe(map.get(folded) ?? -1);
        expect(table.getAscii(Buffer.from(`<${text}>`), 1, text.length + 1)).toBe(map.get(folded) ?? -1);
        table.reserve(3 * value);
        expect(table.set(text, value)).toBe(map.get(folded) ?? -1);
        map.set(folded, value);
      }
    }),
  );
});
