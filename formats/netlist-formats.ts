import type { NetlistFormat } from "./format.ts";

export const NTK: NetlistFormat = {
  name: "ntk",
  holds: "netlist",
  extensions: ["ntk"],
  // A statement that ends in ";", outside a .sim comment.
  recognises: (head) => /^\s*\| moskit-ntk /.test(head) || /^\s*(?:\|.*;\s+)?[isc]\s(?:.*\s)?;(?:\s|$)/im.test(head),
  reader: async () => (await import("./ntk/read.ts")).readNtk,
  writer: async () => (await import("./ntk/write.ts")).writeNtk,
};

export const NETLIST_FORMATS: readonly NetlistFormat[] = [
  NTK,
  {
    name: "spice",
    holds: "netlist",
    extensions: ["sp", "spice", "spi", "cdl", "cir", "ckt", "spc"],
    recognises: (head) =>
      /^[ \t]*(?:\.(?:subckt|model|include|lib|param|global|options?|end)\b|m\S*(?:[ \t]+\S+){4}.*(?<!;)$)/im.test(
        head,
      ) || /^\s*\*/.test(head),
    reader: async () => (await import("./spice/read.ts")).readSpice,
    writer: async () => (await import("./spice/write.ts")).writeSpice,
  },
  {
    name: "sim",
    holds: "netlist",
    extensions: ["sim"],
    recognises: (head) => /^\s*\|\s*units:/.test(head) || /^\s*[nped](?:[ \t]+\S+){3}/m.test(head),
    reader: async () => (await import("./sim/read.ts")).readSim,
    writer: async () => (await import("./sim/write.ts")).writeSim,
  },
];
