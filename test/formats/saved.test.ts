// Files as people save them: each gives the clean file's result, or a message that names the cause.
import { basename } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { commandRunner } from "../support/in-process.ts";
import { moskit, scratch } from "../support/cli.ts";
import { readerOf, READERS } from "./readers.ts";

const BOM = "\ufeff";
const eachLine = (text, change) => text.replace(/^.+$/gm, change);

const VARIANTS = {
  "a byte-order mark": (text) => BOM + text,
  "two byte-order marks": (text) => BOM + BOM + text,
  "UTF-16": (text) => Buffer.from(BOM + text.replaceAll("\n", "\r\n"), "utf16le"),
  "UTF-16, big end first": (text) => Buffer.from(BOM + text, "utf16le").swap16(),
  "UTF-16 without a mark": (text) => Buffer.from(text, "utf16le"),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "mixed line ends": (text) => text.replace(/\n(.+)\n/g, "\r\n$1\r"),
  "no last newline": (text) => text.trimEnd(),
  "an end-of-file mark": (text) => `${text}\x1a`,
  "blank lines": (text) => text.replace(/(?<!-)\n/g, "\n\n \t\n"),
  "a blank line first": (text) => `\n${text}`,
  "blanks at the ends of lines": (text) => eachLine(text, "$& \t"),
  "indented lines": (text) => eachLine(text, "\t $&"),
  "tabs for blanks": (text) => text.replace(/"[^"\n]*"|>[^<\n]+<| /g, (match) => (match === " " ? "\t" : match)),
  gzip: (text) => gzipSync(text),
};

/** Without the lines and columns, which a variant may move. */
const meaning = ({ status, stdout, stderr }) =>
  ({ status, text: (stdout + stderr).replace(/FILE[:\d]*/g, "FILE").replace(/[\t ]+/g, " ") }); // prettier-ignore

describe.each(READERS)("$name", (row) => {
  const cleanResult = async () => {
    const result = await (await readerOf(row))(row.bytes);
    expect(result.status, result.stderr).toBeLessThan(2);
    expect(result.stdout).not.toBe("");
    return meaning(result);
  };

  test("blanks, accents and capitals in the path change nothing", async () => {
    const read = await readerOf(
      row,
      `Mes données (2)/${basename(row.sample).replace(/\..*/, (end) => end.toUpperCase())}`,
    );
    expect(meaning(await read(row.bytes))).toEqual(await cleanResult());
  });

  if (row.binary) return;

  test("however it is saved, it reads alike", async () => {
    const [read, expected] = [await readerOf(row), await cleanResult()];
    for (const [variant, save] of Object.entries(VARIANTS)) {
      expect.soft(meaning(await read(save(row.bytes.toString()))), variant).toEqual(expected);
    }
  });

  test("a file of another kind is refused by name", async () => {
    const read = await readerOf(row);
    for (const [bytes, cause] of [
      ["version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9\n", "Git LFS pointer"],
      [Buffer.of(0xff, 0xfe, 0, 0, 35, 0, 0, 0), "UTF-32"],
      ["PK\x03\x04\x14\0\0\0", "unpack this archive"],
    ]) {
      expect.soft(await read(bytes)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
    }
  });
});

describe("bytes that are not UTF-8", () => {
  const converted = async (name, ...parts) => {
    const bytes = Buffer.concat(parts.map((part) => Buffer.from(part)));
    const { stdout, stderr } = await (await commandRunner(["convert", `${scratch({ [name]: bytes })}/${name}`]))();
    return { names: stdout.match(/(?<=^(?:i|s 1) )\S+/gm), stderr: stderr.replace(/^\S*\//, "") };
  };

  test("a name in a code page is read as Windows-1252, with a warning that shows it", async () => {
    expect(await converted("a.sim", "| units: 1\nn entr", [0xe9], "e ", [0x80], " y\n")).toEqual({
      names: ["entrée", "€", "y"],
      stderr:
        'a.sim:2:7: warning: this is not UTF-8, and is read as Windows-1252: "entrée"; if that is wrong, save the file as UTF-8 [encoding]\n',
    });
  });

  test("a stray byte changes no other name", async () => {
    const { names, stderr } = await converted("a.sim", "| ", [0xa9], " 1983\nn entrée 出力 😀\n");
    expect(names).toEqual(["entrée", "出力", "😀"]);
    expect(stderr).toContain('a.sim:1:3: warning: this is not UTF-8, and is read as Windows-1252: "©"');
  });

  test("the code page that XML declares is no guess", async () => {
    const graph = ['<graphml><graph><node id="', [0xb3], '"><data key="kind">net</data></node></graph></graphml>'];
    expect(await converted("a.graphml", '<?xml version="1.0" encoding="ISO-8859-2"?>', ...graph)).toEqual({
      names: ["ł"],
      stderr: "",
    });
  });
});

test("an include may hold blanks, a variable or Windows' slashes, and is also sought in the working folder", () => {
  const cell = (name) => `.subckt ${name} a\nM1 a a a a nfet\n.ends\n`;
  const cwd = scratch({
    "deck/top.sp":
      '* t\n.include "../mes données/a.sp"\n.inc $CELLS/b.sp $ why\n.inc lib\\c.sp\nX1 p a\nX2 q b\nX3 r c\n',
    "mes données/a.sp": cell("a"),
    "pdk/b.sp": cell("b"),
    "lib/c.sp": cell("c"),
  });
  process.env.CELLS = `${cwd}/pdk`;
  const { stdout, stderr } = moskit(["convert", "deck/top.sp"], { cwd });
  expect([stderr, stdout.match(/\/cell \w/g)]).toEqual(["", ["/cell a", "/cell b", "/cell c"]]);
});
