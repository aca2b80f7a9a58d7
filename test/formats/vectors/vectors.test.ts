import fc from "fast-check";
import { expect, test } from "vitest";
import { readVectors, VectorReader } from "../../../formats/vectors/read.ts";
import { writeVectors } from "../../../formats/vectors/write.ts";
import { Refusal } from "../../../lib/diagnostics/finding.ts";
import { circuit, refusalText, sourceOf } from "../../support/netlists.ts";

const NETLIST = circuit("i a[1] ; i a[0] ; i ck ; s 1 sum ; s 1 é ; v both sum é ;");
const HEADER = "# inputs: a[1] a[0]\n# outputs: sum é\n";
const CLEAN = `${HEADER}# clock: ck\n01 1X\nX0 XX\n11 00\n`;

function rewritten(chunks) {
  const reader = new VectorReader("test", chunks, NETLIST);
  const blocks = [...reader.blocks()].map(({ inputs, expected }) => [inputs, expected]);
  return Buffer.concat([...writeVectors(NETLIST, reader.ports, blocks)].map((piece) => Buffer.from(piece))).toString();
}

const SAVED_AS = {
  "clean text": Buffer.from(CLEAN),
  "CR LF": Buffer.from(CLEAN.replaceAll("\n", "\r\n")),
  CR: Buffer.from(CLEAN.replaceAll("\n", "\r")),
  "a byte-order mark": Buffer.from(`\ufeff${CLEAN}`),
  "UTF-16": Buffer.from(`\ufeff${CLEAN}`, "utf16le"),
  "big-endian UTF-16": Buffer.from(`\ufeff${CLEAN}`, "utf16le").swap16(),
  "Latin-1": Buffer.from(CLEAN, "latin1"),
  "tabs, blank lines and no last line end": Buffer.from(
    CLEAN.replaceAll(" ", "\t").replaceAll("\n", " \n\n").trimEnd(),
  ),
  "every shorthand": Buffer.from(
    "# A title\n#version: 1\n# Inputs: a[1:0]\n# outputs: both\n# clock: CK\n0 1 1- # why\nx0\n# more\n  1_1 0 0\n",
  ),
};

test.each(Object.entries(SAVED_AS))("a table with %s reads alike, however it is cut into chunks", (_, bytes) => {
  for (const size of [1, 2, 3, 7, bytes.length]) {
    const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, k) =>
      bytes.subarray(k * size, (k + 1) * size),
    );
    expect(rewritten(chunks)).toBe(CLEAN);
  }
});

test("long rows of any values survive a trip", () => {
  const names = Array.from({ length: 23 }, (_, k) => `n${k}`);
  const netlist = circuit(names.map((name) => `s 1 ${name} ;`).join(" "));
  const word = (length) => fc.string({ unit: fc.constantFrom(..."010101X"), minLength: length, maxLength: length });
  fc.assert(
    fc.property(fc.array(fc.tuple(word(13), word(10))), (table) => {
      const header = `# inputs: ${names.slice(0, 13).join(" ")}\n# outputs: ${names.slice(13).join(" ")}\n`;
      const text = header + table.map((row) => `${row.join(" ")}\n`).join("");
      const { ports, rows } = readVectors(sourceOf(text), netlist);
      expect([...rows.inputs].join("")).toBe(table.map(([inputs]) => inputs.replaceAll("X", "2")).join(""));
      const pieces = [...writeVectors(netlist, ports, [[rows.inputs, rows.expected]])];
      expect(pieces.map((piece) => Buffer.from(piece)).join("")).toBe(text);
    }),
  );
});

test.each([
  ["", /1.*"# inputs: NAME ..." line must come first/],
  ["# inputs: ck\n0\n", /test:2.*"# outputs: NAME ..." line must precede/],
  ["# inputs: ck sun\n", /test:1:14.*no node "sun"; did you mean sum/],
  ["# inputs: a[2:0]\n", /no node "a\[2\]"/],
  ["# inputs: ck\n# clock: ck\n", /test:2:10.*drives ck twice/],
  ["# inputs: Vdd\n", /Vdd is a supply/],
  ["# clock: a[1:0]\n", /one clock/],
  ["# version: 2\n", /reads version 1 of vector files, not 2/],
  [`${HEADER}0\n`, /test:3:2.*names 2 inputs, but the row gives 1/],
  [`${HEADER}011 0\n`, /test:3:3.*names 2 inputs, so a blank/],
  [`${HEADER}01 0`, /test:3:5.*names 2 outputs, but the row gives 1/],
  [`${HEADER}01 00 1\n`, /test:3:7.*goes on after its 2 outputs/],
  [`${HEADER}01\r\n0Z\r\n`, /test:4:2.*"Z" is not a value/],
  [`${HEADER}01\n# clock: ck\n`, /test:4.*must precede the first row/],
  ["0".repeat(2 ** 24 + 1), /longer than 16 MiB/],
])("bad table %# is refused", (text, message) => {
  expect(refusalText(() => readVectors(sourceOf(text), NETLIST))).toMatch(message);
});

test("a damaged table is read or refused, and nothing else", () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(CLEAN.length), fc.nat(255)), { minLength: 1 }), (damage) => {
      const bytes = Buffer.from(CLEAN);
      for (const [at, byte] of damage) bytes[at] = byte;
      try {
        expect(rewritten([bytes])).toMatch(/^# inputs:/);
      } catch (error) {
        expect(error).toBeInstanceOf(Refusal);
      }
    }),
  );
});
