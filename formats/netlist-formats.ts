import type { NetlistFormat, OutputFormat } from "./format.ts";

/** A declaration that ends in ";", perhaps after comments that do. */
const looksLikeNtk = (head: string): boolean =>
  !/^\s*(?:\|\s*units:|\*)/.test(head) &&
  (/^\s*\| moskit-ntk /.test(head) || /^[ \t]*(?:\|.*;[ \t]+)?[-+iscm]\s(?:.*\s)?;(?:\s|$)/im.test(head));

export const NTK: NetlistFormat = {
  name: "ntk",
  holds: "netlist",
  extensions: ["ntk"],
  recognises: looksLikeNtk,
  reader: async () => (await import("./ntk/read.ts")).readNtk,
  writer: async () => (await import("./ntk/write.ts")).writeNtk,
};

const SPICE_DIRECTIVE = /^[ \t]*\.(?:subckt|model|inc|include|lib|param|global|options?|end)\b/im;
const SPICE_DEVICE = /^[ \t]*(?:m\S+(?:[ \t]+\S+){4}|x\S+(?:[ \t]+\S+){2})/im;

/** Those whose first characters tell them come first. */
export const NETLIST_FORMATS: readonly NetlistFormat[] = [
  {
    name: "graphml",
    holds: "netlist",
    extensions: ["graphml"],
    recognises: (head) => /^\s*<[?!a-z]/.test(head),
    reader: async () => (await import("./graphml/read.ts")).readGraphml,
    writer: async () => (await import("./graphml/write.ts")).writeGraphml,
  },
  {
    name: "json",
    holds: "netlist",
    extensions: ["json"],
    recognises: (head) => /^\s*\{/.test(head),
    reader: async () => (await import("./json/read.ts")).readJson,
    writer: async () => (await import("./json/write.ts")).writeJson,
  },
  {
    name: "verilog",
    holds: "netlist",
    extensions: ["v", "vg", "sv"],
    recognises: (head) =>
      /^\s*(?:\/[/*]|`\w|\(\*|module\s)/.test(head) && !SPICE_DIRECTIVE.test(head.replace(/^[ \t]*\.\w+\s*\(/gm, "")),
    reader: async () => (await import("./verilog/read.ts")).readVerilog,
    writer: async () => (await import("./verilog/write.ts")).writeVerilog,
  },
  {
    name: "spice",
    holds: "netlist",
    extensions: ["sp", "spice", "spi", "cdl", "cir", "ckt", "spc"],
    recognises: (head) =>
      !/^\s*\|/.test(head) &&
      (/^\s*\*/.test(head) || SPICE_DIRECTIVE.test(head) || (SPICE_DEVICE.test(head) && !looksLikeNtk(head))),
    reader: async () => (await import("./spice/read.ts")).readSpice,
    writer: async () => (await import("./spice/write.ts")).writeSpice,
  },
  NTK,
  {
    name: "sim",
    holds: "netlist",
    extensions: ["sim"],
    recognises: (head) => /^\s*\|\s*units:/.test(head) || /^[ \t]*[nped](?:[ \t]+\S+){3}/m.test(head),
    reader: async () => (await import("./sim/read.ts")).readSim,
    writer: async () => (await import("./sim/write.ts")).writeSim,
  },
];

export const OUTPUT_FORMATS: readonly OutputFormat[] = [
  ...NETLIST_FORMATS,
  { name: "dot", extensions: ["dot", "gv"], writer: async () => (await import("./dot/write.ts")).writeDot },
];
