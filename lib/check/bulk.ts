import type { Finding } from "../diagnostics/finding.ts";
import { counted } from "../diagnostics/wording.ts";
import { isInput, isPort, isSupply, NONE, P_TYPE, placeOf } from "../netlist/netlist.ts";
import { aboutNode, aboutTransistor } from "./findings.ts";
import { hasChannels, type Survey } from "./survey.ts";

/** Wells and substrate. One that is tied to a signal, such as its transistor's source, is the designer's choice. */
export function* checkBulks({ netlist }: Survey): Generator<Finding> {
  const { type, bulk, source, drain, count } = netlist.transistors;
  const untied = new Map<number, number[]>();
  for (let t = 0; t < count; t++) {
    const well = bulk[t];
    if (well === NONE) continue;
    if (well === (type[t] === P_TYPE ? netlist.gnd : netlist.vdd)) {
      // With source and drain on the bulk as well there is no junction to turn on: it is a capacitor.
      if (source[t] === well && drain[t] === well) continue;
      yield aboutTransistor(netlist, "wrong-bulk", t, `has its bulk on ${netlist.names.of(well)}`);
    } else if (!isSupply(netlist, well) && !isInput(netlist, well) && !isPort(netlist, well)) {
      if (hasChannels(netlist, well)) continue;
      if (!untied.has(well)) untied.set(well, []);
      untied.get(well)?.push(t);
    }
  }
  for (const [well, held] of untied) {
    const evidence = `; it is the bulk of ${counted(held.length, "transistor")}`;
    const finding = aboutNode(netlist, "floating-well", well, "is tied to nothing", { evidence });
    yield { ...finding, place: placeOf(netlist.transistors, held[0]) };
  }
}
