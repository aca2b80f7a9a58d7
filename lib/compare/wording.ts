// Differences as findings, in the names and coordinates of the netlists.
import { groupSize } from "../collections/groups.ts";
import type { Finding, Place } from "../diagnostics/finding.ts";
import { counted } from "../diagnostics/wording.ts";
import { placeOf, TYPE_LETTERS } from "../netlist/netlist.ts";
import { type Circuit, isTransistorType, terminalsOf } from "./circuit.ts";
import { both, type Both, type Side } from "./columns.ts";
import type { Difference } from "./differences.ts";
import { dimensionsOf } from "./dimensions.ts";
import type { Pair } from "./match.ts";
import { rankTraits, UNRANKED } from "./ranks.ts";

const SIGNIFICANT_DIGITS = 6;
const rounded = (value: number): number => Number(value.toPrecision(SIGNIFICANT_DIGITS));

export class Narrator {
  constructor(
    private readonly circuits: Both<Circuit>,
    private readonly titles: Both<string>,
  ) {}

  finding(difference: Difference): Finding {
    const { titles } = this;
    const ranks = rankTraits(this.circuits);
    switch (difference.kind) {
      case "split":
        return this.split(difference);
      case "rewired":
        return this.rewired(difference);
      case "extra":
        return this.extra(difference);
      case "type":
        return this.unlikeDevices(
          "device-type",
          difference.devices,
          (side, device) => `is ${this.typeName(side, device)}`,
        );
      case "dimensions":
        return this.unlikeDevices(
          "device-size",
          difference.devices,
          (side, device) => `has ${this.dimensions(side, device)}`,
        );
      case "strength":
        return this.unlikeDevices(
          "device-strength",
          difference.devices,
          (side, device) => `has strength ${ranks.ofDevice(side, device)}`,
        );
      case "size":
        return this.unlikeNets("node-size", difference.nets, (names) => {
          const [a, b] = both((side) => {
            const size = ranks.ofNet(side, difference.nets[side]);
            return `${names[side]} ${size === UNRANKED ? "is an input" : `has size ${size}`} in ${titles[side]}`;
          });
          return `${a}, but ${b}`;
        });
      case "port":
        return this.unlikeNets(
          "port-name",
          difference.nets,
          ([a, b]) => `${a} of ${titles[0]} is wired as ${b} of ${titles[1]}`,
        );
    }
  }

  /** A short or an open is named from the side of A, the netlist under test. */
  private split({ side, main, stray, whole, devices }: Difference & { kind: "split" }): Finding {
    const other = (1 - side) as Side;
    const names = [this.netName(side, main), this.netName(side, stray), this.netName(other, whole)];
    const message = `${names[0]} and ${names[1]} are apart in ${this.titles[side]}, but are one net, ${names[2]}, in ${this.titles[other]}`;
    const place = (devices && this.pairPlace(devices)) ?? this.netPlace(side, stray) ?? this.netPlace(other, whole);
    return error(side === 0 ? "open" : "short", message, names, place);
  }

  /** If only the other netlist has coordinates, the place is on the smallest net that the device should touch there. */
  private extra({ side, device, counterparts }: Difference & { kind: "extra" }): Finding {
    const other = (1 - side) as Side;
    const own = this.terminalNames(side, device);
    const theirs = counterparts.map((net) => this.netName(other, net));
    const where = theirs.every((name) => own.includes(name))
      ? ""
      : `, where it would touch ${[...new Set(theirs)].join(", ")}`;
    const message = `${this.device(side, device)} of ${this.titles[side]} is not in ${this.titles[other]}${where}`;
    const terminals = terminalsOf(this.circuits[other]);
    const [smallest] = counterparts.toSorted((a, b) => groupSize(terminals, a) - groupSize(terminals, b));
    const place =
      this.devicePlace(side, device) ?? (smallest === undefined ? undefined : this.netPlace(other, smallest));
    return error("unmatched-device", message, [...own, ...theirs], place);
  }

  private rewired({ nets, devices, atGate }: Difference & { kind: "rewired" }): Finding {
    const [first] = devices;
    const names = both((side) => this.netName(side, nets[side]));
    const others = devices.length > 1 ? `; so too for ${counted(devices.length - 1, "more transistor")}` : "";
    const message =
      `${this.device(0, first[0])} has its ${atGate ? "gate" : "channel"} on ${names[0]} in ${this.titles[0]}, ` +
      `but on ${names[1]} in ${this.titles[1]}${others}`;
    return error("connection", message, [...names, ...this.terminalNames(0, first[0])], this.pairPlace(first));
  }

  private unlikeDevices(rule: string, devices: Pair, describe: (side: Side, device: number) => string): Finding {
    const [a, b] = both((side) => `${describe(side, devices[side])} in ${this.titles[side]}`);
    return error(
      rule,
      `${this.device(0, devices[0])} ${a}, but ${b}`,
      this.terminalNames(0, devices[0]),
      this.pairPlace(devices),
    );
  }

  private unlikeNets(rule: string, nets: Pair, describe: (names: Both<string>) => string): Finding {
    const names = both((side) => this.netName(side, nets[side]));
    return error(rule, describe(names), names, this.netPlace(0, nets[0]) ?? this.netPlace(1, nets[1]));
  }

  private netName(side: Side, net: number): string {
    const { netlist, nodeOf } = this.circuits[side];
    const node = nodeOf[net];
    return node < netlist.nodes.count ? netlist.names.of(node) : netlist.blocks[node - netlist.nodes.count].name;
  }

  private terminalNames(side: Side, device: number): string[] {
    const { gate, source, drain } = this.circuits[side];
    return [gate, source, drain].map((nets) => this.netName(side, nets[device]));
  }

  private typeName(side: Side, device: number): string {
    return `${TYPE_LETTERS[this.circuits[side].type[device]]}-type`;
  }

  private device(side: Side, device: number): string {
    const [gate, source, drain] = this.terminalNames(side, device);
    const circuit = this.circuits[side];
    if (isTransistorType(circuit.type[device]))
      return `the ${this.typeName(side, device)} transistor (gate ${gate}, between ${source} and ${drain})`;
    return circuit.gate[device] === circuit.source[device]
      ? `block ${source}`
      : `the pin on ${gate} of block ${source}`;
  }

  private dimensions(side: Side, device: number): string {
    const [width, shortest, longest] = dimensionsOf(this.circuits[side]).map((column) => rounded(column[device]));
    return `W ${width} and L ${shortest === longest ? shortest : `${shortest} to ${longest}`}`
      .replaceAll("NaN to ", "")
      .replaceAll("NaN", "unknown");
  }

  private netPlace(side: Side, net: number): Place | undefined {
    const { netlist, nodeOf } = this.circuits[side];
    return nodeOf[net] < netlist.nodes.count ? placeOf(netlist.nodes, nodeOf[net]) : undefined;
  }

  private devicePlace(side: Side, device: number): Place | undefined {
    const { netlist, type, transistorOf } = this.circuits[side];
    return isTransistorType(type[device]) ? placeOf(netlist.transistors, transistorOf[device]) : undefined;
  }

  private pairPlace(devices: Pair): Place | undefined {
    return this.devicePlace(0, devices[0]) ?? this.devicePlace(1, devices[1]);
  }
}

function error(rule: string, message: string, nodes: readonly string[], place: Place | undefined): Finding {
  return { rule, severity: "error", message, nodes: [...new Set(nodes)], place };
}
