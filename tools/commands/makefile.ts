import { defineCommand } from "../edge/command.ts";
import { packageFile } from "../edge/package-files.ts";

export default defineCommand({
  summary: "Print the path of the shipped make rules",
  operands: [],
  flags: {},
  examples: [["include $(shell moskit makefile)", "In a Makefile: rules for X.ntk, X.chk, X.log and X.proof"]],
  // `include` splits at blanks that have no backslash.
  run: (_operands, _flags, io) => io.write("-", `${packageFile("tools/make/rules.mk").replaceAll(" ", "\\ ")}\n`),
});
