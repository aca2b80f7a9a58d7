// Nodes, vectors, transistors and blocks (manual, sections 6.2, 6.3 and 6.5).
import { D_TYPE, INPUT, N_TYPE, P_TYPE, PORT } from "../netlist/netlist.ts";
import { checkedName, checkedRank, currentDesign, misuse, shown } from "./design.ts";
import { instanceName } from "./nets.ts";
import type { Node } from "./node.ts";

/** The manual's two strengths. Any whole number from 1 to 100 is one. */
export const WEAK = 1;
export const STRONG = 2;

const SMALL = 1;
const LARGE = 2;

/** A transistor's channel, in micrometres. */
export interface Channel {
  readonly width: number;
  readonly length: number;
}

function addNode(name: string, flags: number, size: number): Node {
  return currentDesign().addNode(checkedName(name, "a node's name"), flags, checkedRank(size, "a node's size"));
}

/** A node that is driven from outside. */
export function input(name: string): Node {
  return addNode(name, INPUT | PORT, SMALL);
}

/** A storage node of size 1 that is a port of the network. */
export function output(name: string): Node {
  return addNode(name, PORT, SMALL);
}

/** A node that holds charge. Of nodes that share it, the largest decide. */
export function storage(name: string, size: number): Node {
  return addNode(name, 0, size);
}

/** A storage node of size 1. */
export function small(name: string): Node {
  return storage(name, SMALL);
}

/** A storage node of size 2. */
export function large(name: string): Node {
  return storage(name, LARGE);
}

function addNodes(name: string, count: number, first: number, add: (name: string) => Node): Node[] {
  checkedName(name, "a vector's name");
  if (!Number.isInteger(count) || count < 0) throw misuse(`the length of ${name} cannot be ${shown(count)}`);
  if (!Number.isInteger(first)) throw misuse(`the first subscript of ${name} cannot be ${shown(first)}`);
  const nodes: Node[] = [];
  while (nodes.length < count) nodes.push(add(`${name}[${first + nodes.length}]`));
  return nodes;
}

/** `count` inputs, named name[first], name[first + 1] and so on. */
export function inputVec(name: string, count: number, first = 0): Node[] {
  return addNodes(name, count, first, input);
}

export function outputVec(name: string, count: number, first = 0): Node[] {
  return addNodes(name, count, first, output);
}

export function storageVec(name: string, size: number, count: number, first = 0): Node[] {
  return addNodes(name, count, first, (each) => storage(each, size));
}

export function smallVec(name: string, count: number, first = 0): Node[] {
  return addNodes(name, count, first, small);
}

export function largeVec(name: string, count: number, first = 0): Node[] {
  return addNodes(name, count, first, large);
}

/** Declares a vector in the netlist, with the first of `nodes` as its most significant bit. */
export function keepVec(name: string, nodes: readonly Node[]): void {
  const design = currentDesign();
  const indices = design.indicesOf(nodes, `vector ${checkedName(name, "a vector's name")}`);
  if (indices.length === 0) throw misuse(`vector ${name} has no node`);
  design.builder.vectors.push({ name: design.claim("vector", name), nodes: indices });
}

/** Declares a vector with the last of `nodes` as its most significant bit. */
export function keepVecRev(name: string, nodes: readonly Node[]): void {
  keepVec(name, Array.isArray(nodes) ? nodes.toReversed() : nodes);
}

function checkedMicrometres(value: number, what: string): number {
  if (Number.isFinite(value) && value > 0) return value;
  throw misuse(`a channel's ${what} must be a positive number, not ${shown(value)}`);
}

type AddTransistor = (strength: number, gate: Node, source: Node, drain: Node, channel?: Channel) => void;

function transistorOfType(type: number): AddTransistor {
  return (strength, gate, source, drain, channel) => {
    const design = currentDesign();
    const transistor = design.addTransistor(
      type,
      checkedRank(strength, "a transistor's strength"),
      design.indexOf(gate, "the gate"),
      design.indexOf(source, "the source"),
      design.indexOf(drain, "the drain"),
    );
    if (!channel) return;
    design.builder.transistors.width[transistor] = checkedMicrometres(channel.width, "width");
    design.builder.transistors.length[transistor] = checkedMicrometres(channel.length, "length");
  };
}

/** A transistor that conducts while its gate is 1. */
export const ntrans = transistorOfType(N_TYPE);
/** A transistor that conducts while its gate is 0. */
export const ptrans = transistorOfType(P_TYPE);
/** A depletion transistor, which always conducts. */
export const dtrans = transistorOfType(D_TYPE);

/** An instance of a functional block, named "prefix/module.instance". Its code is loaded by the simulator. */
export function block(
  module: string,
  argument: string,
  inputs: readonly Node[],
  outputs: readonly Node[],
  instance?: string | number,
): void {
  const design = currentDesign();
  checkedName(module, "a block's module");
  if (typeof argument !== "string") throw misuse(`a block's argument must be a string, not ${shown(argument)}`);
  design.builder.blocks.push({
    name: design.claim("block", instanceName(module, instance)),
    module,
    argument,
    inputs: design.indicesOf(inputs, "a block's inputs"),
    outputs: design.indicesOf(outputs, "a block's outputs"),
  });
}

/** Puts a comment at the head of the NTK file. */
export function comment(text: string): void {
  currentDesign().options.onComment?.(String(text));
}
