// Node sizes and transistor strengths, which count in an exact comparison.
import { isInput } from "../netlist/netlist.ts";
import type { Circuit } from "./circuit.ts";
import type { Both } from "./columns.ts";
import type { Traits } from "./match.ts";

/** The size of an input, and the rank of the parts that stand for a block. */
export const UNRANKED = 0;

export function rankTraits(circuits: Both<Circuit>): Required<Traits> {
  return {
    ofNet(side, net) {
      const { netlist, nodeOf } = circuits[side];
      const node = nodeOf[net];
      return node >= netlist.nodes.count || isInput(netlist, node) ? UNRANKED : netlist.nodes.size[node];
    },
    ofDevice(side, device) {
      const { netlist, transistorOf } = circuits[side];
      const transistor = transistorOf[device];
      return transistor < netlist.transistors.count ? netlist.transistors.strength[transistor] : UNRANKED;
    },
  };
}
