import { UnionFind } from "../collections/union-find.ts";
import { D_TYPE, TYPE_LETTERS } from "../netlist/netlist.ts";
import { joinAbutting, type Nets } from "./nets.ts";
import { Region } from "./region.ts";
import type { DeviceRule } from "./technology.ts";

/** One connected channel, in database units. */
export interface Channel {
  type: number;
  gate: number;
  /** By net, the length of the edge that it shares with the channel. */
  readonly terminals: Map<number, number>;
  area: number;
  readonly x: number;
  readonly y: number;
}

export function findChannels(nets: Nets, rule: DeviceRule): Channel[] {
  const region = new Region(nets.area(rule));
  const implant = new Region(rule.depletion ? nets.area({ on: [rule.depletion] }) : []);
  const connected = new UnionFind(region.count);
  joinAbutting(region, connected);
  const { setOf } = connected.number();

  const channels: Channel[] = [];
  region.forEach((box, piece) => {
    const [x, y, right, top] = box;
    const gate = nets.pieces.find(nets.conductor(rule.gate).overlapping(box)[0].piece);
    const channel = (channels[setOf[piece]] ??= {
      type: TYPE_LETTERS.indexOf(rule.type),
      gate,
      terminals: new Map(),
      area: 0,
      x,
      y,
    });
    channel.area += (right - x) * (top - y);
    if (implant.overlapping(box).length > 0) channel.type = D_TYPE;
    for (const { piece, width, height } of nets.conductor(rule.diffusion).abutting(box)) {
      const net = nets.pieces.find(piece);
      channel.terminals.set(net, (channel.terminals.get(net) ?? 0) + width + height);
    }
  });
  return channels;
}
