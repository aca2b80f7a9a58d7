import type { Finding } from "../diagnostics/finding.ts";
import { D_TYPE, isInput, isSupply, N_TYPE, NONE, P_TYPE } from "../netlist/netlist.ts";
import { FREE } from "./constants.ts";
import { aboutTransistor, inDummyCell } from "./findings.ts";
import type { Gates } from "./gates.ts";
import { harmlessKind, isHalfOfTransmissionGate } from "./harmless.ts";
import type { RuleName } from "./rules.ts";
import type { Survey } from "./survey.ts";

type Anomaly = readonly [rule: RuleName, complaint: string];

function wiringAnomaly({ netlist, live, process, constant }: Survey, t: number): Anomaly | undefined {
  const { type, gate, source, drain } = netlist.transistors;
  const [control, one, other] = [gate[t], source[t], drain[t]];
  if (one === other) {
    return isSupply(netlist, one)
      ? ["capacitor", "has its source and drain on one supply, and only loads its gate"]
      : ["shorted-channel", "has its source and drain on one node"];
  }
  if (isSupply(netlist, one) && isSupply(netlist, other)) return ["across-supplies", "joins Vdd to Gnd"];
  if (type[t] === D_TYPE) return undefined;
  const onVdd = one === netlist.vdd || other === netlist.vdd;
  const isLoad = onVdd && live[t] && (type[t] === P_TYPE || process === "nmos");
  if (isSupply(netlist, control)) return isLoad ? undefined : ["gate-on-supply", `is always ${live[t] ? "on" : "off"}`];
  if ((control === one || control === other) && constant[control] === FREE) {
    return ["gate-on-channel", "has its gate on its own source or drain"];
  }
  return undefined;
}

/** The manual's unusual cases of pull-up, pull-down and pass transistor. */
function useAnomaly(gates: Gates, t: number): Anomaly | undefined {
  const { netlist, process, live, partition } = gates.survey;
  const { type, gate, source, drain } = netlist.transistors;
  const onVdd = source[t] === netlist.vdd || drain[t] === netlist.vdd;
  const onGnd = source[t] === netlist.gnd || drain[t] === netlist.gnd;
  if (type[t] === D_TYPE) {
    if (process === "cmos") return ["unusual-transistor", "is a depletion transistor in a CMOS design"];
    if (onVdd || netlist.vdd === NONE) return undefined;
    return ["unusual-transistor", `is a depletion ${onGnd ? "pull-down" : "pass transistor"}`];
  }
  if (process === "nmos") return type[t] === P_TYPE ? ["unusual-transistor", "is p-type in an nMOS design"] : undefined;
  if (!(type[t] === N_TYPE ? onVdd : onGnd) || !live[t] || inDummyCell(netlist, t)) return undefined;
  const node = isSupply(netlist, source[t]) ? drain[t] : source[t];
  // A Schmitt trigger feeds its output back to such transistors.
  if (!isInput(netlist, node) && partition.subnetworkOf[gate[t]] === partition.subnetworkOf[node]) return undefined;
  if (!gates.kindAt(node)?.complementary && isHalfOfTransmissionGate(netlist, t, node)) return undefined;
  return ["unusual-transistor", onVdd ? "is an n-type pull-up" : "is a p-type pull-down"];
}

/** The manual's checks of single transistors. */
export function* checkTransistors(gates: Gates): Generator<Finding> {
  const { survey } = gates;
  for (let t = 0; t < survey.netlist.transistors.count; t++) {
    if (harmlessKind(survey, t)) continue;
    const anomaly = wiringAnomaly(survey, t) ?? useAnomaly(gates, t);
    if (anomaly) yield aboutTransistor(survey.netlist, anomaly[0], t, anomaly[1]);
  }
}
