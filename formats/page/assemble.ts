// Joins a netlist and what each stage found into one page, in the netlist's numbering.
import { members, packGroups } from "../../lib/collections/groups.ts";
import type { Finding } from "../../lib/diagnostics/finding.ts";
import { type Netlist, NONE } from "../../lib/netlist/netlist.ts";
import { positionText } from "../findings/text.ts";
import type { Drawing, Exhibit, Named, Page, PageGroup, StageHeading, Trace } from "./model.ts";

const MOST_OF_A_GROUP = 1000;

export interface StageOutcome extends StageHeading {
  readonly exhibit: Exhibit;
}

function renumberedDrawing({ names: own, micronsPerUnit, layers }: Named<Drawing>, { names }: Netlist): Drawing {
  const nodeOf = own.map((name) => names.find(name));
  return {
    micronsPerUnit,
    layers: layers.map((layer) => ({ ...layer, node: layer.node.map((node) => nodeOf[node] ?? NONE) })),
  };
}

function renumberedTrace({ names: own, changes, signals, ...rest }: Named<Trace>, { names, nodes }: Netlist): Trace {
  const nodeOf = own.map((name) => names.find(name));
  // In a network that a script read, two nodes may have names that are one node's here.
  const ownOf = new Map(nodeOf.map((node, index) => [node, index]));
  return {
    ...rest,
    changes: packGroups(nodes.count, (add) => {
      for (const [node, index] of ownOf) for (const change of members(changes, index)) add(node, change);
    }),
    signals: signals
      .map(({ name, nodes }) => ({ name, nodes: nodes.map((node) => nodeOf[node]) }))
      .filter(({ nodes }) => !nodes.includes(NONE)),
  };
}

function pageGroup(group: Exhibit["groups"][number], firstTrace: number, { names }: Netlist): PageGroup {
  const [{ rule, severity }] = group;
  const findings = group.slice(0, MOST_OF_A_GROUP).map(({ message, position, cell, nodes, place, when }) => ({
    message,
    source: position ? positionText(position) : cell ? `in ${cell}` : undefined,
    nodes: nodes.map((name) => names.find(name)).filter((node) => node !== NONE),
    place,
    when: when && { ...when, trace: firstTrace + when.trace },
  }));
  return { rule, severity, count: group.length, findings };
}

const identity = ({ rule, message, place }: Finding): string => JSON.stringify([rule, message, place]);

export function pageOf(title: string, netlist: Netlist, outcomes: readonly StageOutcome[]): Page {
  const { names, nodes, transistors, vdd, gnd } = netlist;
  const traces: Trace[] = [];
  // An error that travels with the netlist is reported by every later stage; show it once.
  const earlier = new Set<string>();
  const stages = outcomes.map(({ exhibit, ...heading }) => {
    const fresh = exhibit.groups.map((group) => group.filter((each) => !earlier.has(identity(each))));
    if (heading.name === "extract" || heading.name === "assign")
      for (const finding of fresh.flat()) earlier.add(identity(finding));
    const groups = fresh.filter(({ length }) => length > 0).map((group) => pageGroup(group, traces.length, netlist));
    traces.push(...exhibit.traces.map((trace) => renumberedTrace(trace, netlist)));
    return { ...heading, groups };
  });
  const drawing = outcomes.find(({ exhibit }) => exhibit.drawing)?.exhibit.drawing;
  const { type, strength, gate, source, drain } = transistors;
  return {
    title,
    names: Array.from(nodes.flags, (_, node) => names.allOf(node)),
    nodes: {
      flags: nodes.flags,
      size: nodes.size,
      capacitance: new Float32Array(nodes.capacitance),
      x: new Float32Array(nodes.x),
      y: new Float32Array(nodes.y),
    },
    transistors: {
      ...{ type, strength, gate, source, drain },
      width: new Float32Array(transistors.width),
      length: new Float32Array(transistors.length),
      x: new Float32Array(transistors.x),
      y: new Float32Array(transistors.y),
    },
    vdd,
    gnd,
    drawing: drawing && renumberedDrawing(drawing, netlist),
    traces,
    stages,
  };
}
