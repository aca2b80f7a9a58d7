import { type Groups, packGroups } from "../collections/groups.ts";
import { memoized } from "../collections/memo.ts";
import type { Wiring } from "./circuit.ts";

export const EDGE_KINDS = 2;
const GATE_EDGE = 0;
const CHANNEL_EDGE = 1;

/** An undirected graph: group `EDGE_KINDS * vertex + kind` lists a vertex's neighbours along edges of one kind. */
export type Graph = Groups;

/** The vertices are the nets, then the devices. */
export const graphOf = memoized(({ netCount, gate, source, drain }: Wiring): Graph =>
  packGroups(EDGE_KINDS * (netCount + gate.length), (add) => {
    const link = (device: number, net: number, kind: number): void => {
      add(EDGE_KINDS * net + kind, netCount + device);
      add(EDGE_KINDS * (netCount + device) + kind, net);
    };
    for (let device = 0; device < gate.length; device++) {
      link(device, gate[device], GATE_EDGE);
      link(device, source[device], CHANNEL_EDGE);
      link(device, drain[device], CHANNEL_EDGE);
    }
  }),
);
