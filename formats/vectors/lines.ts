import { Refusal } from "../../lib/diagnostics/finding.ts";
import { refuseIfForeign } from "../foreign.ts";
import { MAX_TEXT_BYTES, mebibytes } from "../limits.ts";
import { decodeText } from "../source.ts";
import { RULE } from "./header.ts";

export const NEWLINE = 10;
export const RETURN = 13;

const MAX_LINE_BYTES = 2 ** 24;
const UTF8_MARK = Buffer.of(0xef, 0xbb, 0xbf);
const HEAD_BYTES = 4;

/** The bytes without a byte-order mark. UTF-16 is rare enough to be decoded whole. */
function* withOneByteDigits(chunks: Iterable<Uint8Array>, file: string): Generator<Uint8Array> {
  let held: Uint8Array[] | undefined = [];
  let heldLength = 0;
  let wide = false;
  for (const chunk of chunks) {
    if (!held) {
      yield chunk;
      continue;
    }
    held.push(chunk);
    if ((heldLength += chunk.length) > MAX_TEXT_BYTES)
      throw new Refusal("too-large", `UTF-16 text is larger than ${mebibytes(MAX_TEXT_BYTES)}; save it as UTF-8`, {
        file,
      });
    if (wide) continue;
    let head = Buffer.concat(held);
    if (head.length < HEAD_BYTES) continue;
    refuseIfForeign(file, head);
    wide = head.subarray(0, HEAD_BYTES).includes(0);
    if (wide) continue;
    held = undefined;
    while (UTF8_MARK.equals(head.subarray(0, UTF8_MARK.length))) head = head.subarray(UTF8_MARK.length);
    yield head;
  }
  if (held) yield Buffer.from(decodeText(Buffer.concat(held)));
}

/** Recuts a stream so that each piece ends with a line end, and no CR LF is split. */
export function* wholeLines(chunks: Iterable<Uint8Array>, file: string): Generator<Buffer> {
  let rest: Uint8Array[] = [];
  let restLength = 0;
  for (const chunk of withOneByteDigits(chunks, file)) {
    const end = 1 + Math.max(chunk.lastIndexOf(NEWLINE), chunk.subarray(0, -1).lastIndexOf(RETURN));
    if (end > 0) {
      yield Buffer.concat([...rest, chunk.subarray(0, end)]);
      [rest, restLength] = [[], 0];
    }
    rest.push(chunk.subarray(end));
    if ((restLength += chunk.length - end) > MAX_LINE_BYTES)
      throw new Refusal(RULE, `a line is longer than ${MAX_LINE_BYTES / 2 ** 20} MiB`, { file });
  }
  if (restLength > 0) yield Buffer.concat([...rest, Buffer.of(NEWLINE)]);
}
