// Bytes to text: encodings, byte-order marks and line ends.
import { isAscii, isUtf8 } from "node:buffer";

const [NEWLINE, RETURN] = [10, 13];
const BYTE_ORDER_MARK = "\ufeff";
const END_OF_FILE_MARK = "\x1a";
/** What Windows-1252 has from 0x80 to 0x9f, where Latin-1 has control characters. */
const WINDOWS_EXTRAS = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const FIRST_HIGH_BYTE = 0x80;
const HEAD_BYTES = 200;
/** A replacement lists all its matches first, so a large text is changed a piece at a time. */
const PIECE_LENGTH = 1 << 16;

export interface Decoded {
  /** It has no byte-order mark, and "\n" ends every line. */
  readonly text: string;
  /** Where the first character stands that is only a guess, since its bytes are not UTF-8. */
  readonly guessAt?: number;
}

export const bufferOf = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** UTF-16 shows in a byte-order mark or, since our formats begin with ASCII, in alternate zero bytes. */
function utf16Encoding([a, b, c, d]: Uint8Array): string | undefined {
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return "utf-16be";
  return undefined;
}

/** The code page that an XML declaration names, if Node knows it. */
function declaredCodePage(bytes: Buffer): string | undefined {
  const label = /^<\?xml[^>]*\sencoding\s*=\s*["']([\w-]+)/.exec(bytes.toString("latin1", 0, HEAD_BYTES))?.[1];
  try {
    const { encoding } = new TextDecoder(label);
    return encoding.startsWith("utf-") ? undefined : encoding;
  } catch {
    return undefined;
  }
}

export function withUnixLineEnds(bytes: Buffer): Buffer {
  if (!bytes.includes(RETURN)) return bytes;
  const plain = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] !== RETURN) plain[length++] = bytes[at];
    else if (bytes[at + 1] !== NEWLINE) plain[length++] = NEWLINE;
  }
  return plain.subarray(0, length);
}

/** `text.replaceAll(character, replacement)`, in bounded memory however many there are. */
export function withEach(text: string, character: string, replacement: string): string {
  if (!text.includes(character)) return text;
  const pieces: string[] = [];
  for (let at = 0; at < text.length; at += PIECE_LENGTH)
    pieces.push(text.slice(at, at + PIECE_LENGTH).split(character).join(replacement)); // prettier-ignore
  return pieces.join("");
}

/** The length of the UTF-8 sequence that begins with the high byte at `at`, or 0 if none does. */
function sequenceLength(bytes: Buffer, at: number): number {
  const length = bytes[at] < 0xe0 ? 2 : bytes[at] < 0xf0 ? 3 : 4;
  return bytes[at] >= 0xc2 && (bytes[at + 1] & 0xc0) === 0x80 && isUtf8(bytes.subarray(at, at + length)) ? length : 0;
}

/** UTF-8 wherever it can be, so that one stray byte changes no other name; each other byte as Windows-1252. */
function mixedText(bytes: Buffer, useUtf8: boolean): Decoded {
  const units = new Uint16Array(bytes.length);
  let length = 0;
  let guessAt: number | undefined;
  for (let at = 0; at < bytes.length;) {
    const size = useUtf8 && bytes[at] >= FIRST_HIGH_BYTE ? sequenceLength(bytes, at) : 0;
    if (size > 0) {
      const character = bytes.toString("utf8", at, (at += size));
      if (character === BYTE_ORDER_MARK) continue;
      for (let unit = 0; unit < character.length; unit++) units[length++] = character.charCodeAt(unit);
      continue;
    }
    const byte = bytes[at++];
    if (useUtf8 && byte >= FIRST_HIGH_BYTE) guessAt ??= length;
    const extra = byte - FIRST_HIGH_BYTE;
    units[length++] = extra >= 0 && extra < WINDOWS_EXTRAS.length ? WINDOWS_EXTRAS.charCodeAt(extra) : byte;
  }
  return { text: Buffer.from(units.buffer, 0, 2 * length).toString("utf16le"), guessAt };
}

function decodedWhole(given: Buffer): Decoded {
  const utf16 = utf16Encoding(given);
  const bytes = withUnixLineEnds(utf16 ? Buffer.from(new TextDecoder(utf16).decode(given)) : given);
  // ASCII is Latin-1, which takes one copy of a large file where the decoder takes two.
  if (isAscii(bytes)) return { text: bytes.toString("latin1") };
  // Files that were joined end to end have marks within.
  if (isUtf8(bytes)) return { text: withEach(new TextDecoder().decode(bytes), BYTE_ORDER_MARK, "") };
  const codePage = declaredCodePage(bytes);
  // Node 20 takes Windows-1252 for Latin-1.
  if (codePage && codePage !== "windows-1252") return { text: new TextDecoder(codePage).decode(bytes) };
  return mixedText(bytes, codePage === undefined);
}

export function decoded(bytes: Uint8Array): Decoded {
  const { text, guessAt } = decodedWhole(bufferOf(bytes));
  return { text: text.endsWith(END_OF_FILE_MARK) ? text.slice(0, -1) : text, guessAt };
}
