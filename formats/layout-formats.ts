import type { LayoutFormat } from "./format.ts";

/** A HEADER record: six bytes long, of type 0, holding a two-byte integer. */
const GDS_MAGIC = [0, 6, 0, 2];
/** A comment, a definition, a layer or an extension. */
const CIF_START = /^[\s;]*(?:\(|D\s*[SD][\s#]*\d|L\s*[A-Z0-9]\w*\s*;|\d[^;]*;)/;

export const LAYOUT_FORMATS: readonly LayoutFormat[] = [
  {
    name: "gds",
    holds: "layout",
    extensions: ["gds", "gds2", "gdsii"],
    recognises: (_head, bytes) => GDS_MAGIC.every((byte, at) => bytes[at] === byte),
    reader: async () => (await import("./gds/read.ts")).readGds,
  },
  {
    name: "cif",
    holds: "layout",
    extensions: ["cif"],
    recognises: (head) => CIF_START.test(head),
    reader: async () => (await import("./cif/read.ts")).readCif,
  },
];
