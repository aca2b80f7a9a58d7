// Files that people pass by mistake, known by their first bytes.
import { Refusal } from "../lib/diagnostics/finding.ts";
import { bufferOf } from "./encoding.ts";

const HEAD_BYTES = 64;
const FOREIGN: readonly (readonly [start: RegExp, advice: string])[] = [
  [/^version https:\/\/git-lfs/, "this is a Git LFS pointer; run git lfs pull to get the file"],
  [/^%SEMI-OASIS/, "OASIS is not read; save the layout as GDSII"],
  [/^magic\r?\n(?:tech|magscale|timestamp) /, "Magic's own cells are not read; write the layout with gds or cif"],
  [/^(?:PK\cC\cD|\xfd7zXZ|BZh\d1AY|\(\xb5\/\xfd|7z\xbc\xaf)/, "only gzip is undone; unpack this archive first"],
  [/^\xff\xfe\0\0|^\0\0\xfe\xff/, "UTF-32 is not read; save the file as UTF-8"],
  [/^\s*```/, "this is Markdown; take the lines of ``` away"],
  [/^\{\\rtf/, "this is rich text; save the file as plain text"],
  [/^\s*<(?:!doctype )?html/i, "this is a web page; download the raw file"],
];

export function refuseIfForeign(file: string, bytes: Uint8Array): void {
  const head = bufferOf(bytes).toString("latin1", 0, HEAD_BYTES);
  const advice = FOREIGN.find(([start]) => start.test(head))?.[1];
  if (advice) throw new Refusal("unknown-format", advice, { file });
}
