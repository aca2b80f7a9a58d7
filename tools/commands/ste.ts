import { readSpecification } from "../../formats/ste/read.ts";
import { resultText } from "../../formats/ste/report.ts";
import { ensureAssigned } from "../../lib/assign/automatic.ts";
import { prove } from "../../lib/ste/prove.ts";
import { defineCommand, JSON_FLAG, OUTPUT_FLAG } from "../edge/command.ts";
import { DESIGN_AT_FAULT } from "../edge/io.ts";
import { INPUT_FLAGS, loadNetlist } from "../edge/netlist-io.ts";

export default defineCommand({
  summary: "Prove assertions by symbolic trajectory evaluation",
  operands: ["[netlist]"],
  flags: {
    file: { alias: "f", type: "string", demandOption: true, describe: "The assertions to prove" },
    ...JSON_FLAG,
    ...INPUT_FLAGS,
    ...OUTPUT_FLAG,
  },
  examples: [["moskit ste chip.cif -f chip.ste", "Prove a layout"]],
  async run([path], flags, io) {
    const specification = readSpecification(io.read(flags.file));
    const netlist = ensureAssigned(await loadNetlist(path, flags, io));
    const assertions = specification.map((assertion) => prove(netlist, assertion));
    if (assertions.some(({ verdict }) => verdict !== "proved")) io.fail(DESIGN_AT_FAULT);
    await (flags.json
      ? io.writeJson(flags.output, { assertions })
      : io.write(flags.output, assertions.map(resultText)));
  },
});
