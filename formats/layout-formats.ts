import type { LayoutFormat } from "./format.ts";

export const LAYOUT_FORMATS: readonly LayoutFormat[] = [
  {
    name: "cif",
    holds: "layout",
    extensions: ["cif"],
    recognises: (head) => /^[\s;]*(?:\(|D\s*S[\s#]*\d|L\s*[A-Z0-9]+\s*;|\d[^;]*;)/.test(head),
    reader: async () => (await import("./cif/read.ts")).readCif,
  },
];
