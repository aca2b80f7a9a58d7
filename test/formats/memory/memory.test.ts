import { expect, test } from "vitest";
import { inputs, simulator, storage } from "../../support/simulator.ts";

const BOARD = `${inputs("a1 a0 rw cs")} ${storage("d7 d6 d5 d4 d3 d2 d1 d0")}`;
const BUSES = "vector A a1:0 ;; vector /h D d7:0";
const withImage = (image) => simulator(BOARD, { files: { "my image.hex": image } });
const ROM = `${BUSES} ;; block rom "image=my image.hex" memory A ; D`;
const RAM = `${BUSES} ;; block ram "fill=0 enable=0" memory A D rw cs ; D`;

test.each([
  ["11 22\n33", "0: 11 22 33 XX"],
  ["# a listing\n0002: a_b 1 ; the end", "0: XX XX AB 01"],
  ["/* two\nlines */ @1 fx // readmemh\n@3 7", "0: XX FX XX 07"],
  [":02000100ABCD85\n:00000001FF", "0: XX AB CD XX"],
  [":02000100ABCD86\n:00000001FF", /my image.hex:1:1: error: .*wrong checksum/],
  [":02000100ABCD85", /no end record/],
  ["00\n 1g", /my image.hex:2:2: error: .*"1g" is not a hexadecimal word/],
  ["100", /not a hexadecimal word of 8 bits/],
  ["3: 1 2", /address 4 is past the end/],
])("the image %j", async (image, expected) => {
  const printed = await withImage(image)(`${ROM} ;; status memory 0 3`);
  if (typeof expected === "string") expect(printed).toBe(expected);
  else expect(printed).toMatch(expected);
});

test("a ROM gives the word at its address, or X", async () => {
  expect(await withImage("11 22 33").values(`${ROM} ;; watch D ;; set A:10 ;; phase ;; set A:X0 ;; phase`)).toBe(
    "D:33\nD:XX",
  );
});

test("a RAM writes and reads on one bus, and leaves it when it is not selected", async () => {
  const run = simulator(BOARD);
  await run(`${RAM} ;; set A:01 rw:0 cs:0 ;; force D:5A ;; phase ;; set cs:1 ;; phase ;; set D:FF rw:1`);
  expect(await run.values("watch D ;; phase ;; set cs:0 ;; phase ;; set cs:X ;; phase")).toBe("D:FF\nD:5A\nD:XX");
});

test("a doubtful write spoils only the bits that it could change", async () => {
  const write = (pins) => simulator(BOARD)(`${RAM} ;; set ${pins} ;; force D:0F ;; phase ;; status memory 0 3`);
  expect(await write("A:X1 rw:0 cs:0")).toBe("0: 00 0X 00 0X");
  expect(await write("A:10 rw:X cs:0")).toBe("0: 00 00 0X 00");
  expect(await write("A:XX rw:X cs:1")).toBe("0: 00 00 00 00");
});

test("two memories share a bus", async () => {
  const blocks = `${BUSES} ;; block rom "fill=11 enable=0" low a0 a1 ; D ;; block rom "fill=22 enable=1" high a0 a1 ; D`;
  expect(await simulator(BOARD).values(`${blocks} ;; watch D ;; set A:00 ;; phase ;; set A:10 ;; phase`)).toBe(
    "D:11\nD:22",
  );
});

test.each([
  ['block ram "" memory A ; D', /block memory: its 2 inputs must be the address/],
  ['block rom "size=4" memory A ; D', /expected enable=, image=, fill=, not "size=4"/],
  ['block rom "image=none" memory A ; D', /block memory: there is no file none/],
  ["block rom memory A ; D", /expected block MODULE/],
])("%s is refused", async (command, message) => {
  expect(await simulator(BOARD)(`${BUSES} ;; ${command}`)).toMatch(message);
});
