// Undoes what a layout does to fit wide transistors: fingers in parallel, and series stacks drawn several times over.
import { classify, mix } from "../collections/classify.ts";
import { groupSize, members } from "../collections/groups.ts";
import { UnionFind } from "../collections/union-find.ts";
import { NONE } from "../netlist/netlist.ts";
import { type Circuit, deviceAt, deviceRows, GATE, netAcross, TERMINALS, terminalsOf } from "./circuit.ts";
import { indicesWhere, tabulate } from "./columns.ts";

/** Joins nets, drops those that `keep` rejects, and on request merges the devices that then lie in parallel. */
function quotient(circuit: Circuit, joined: UnionFind, keep: (net: number) => boolean, merge: boolean): Circuit {
  const { setOf, count: netCount } = joined.number(keep);
  const nodeOf = new Int32Array(netCount);
  for (let net = circuit.netCount - 1; net >= 0; net--)
    if (setOf[net] !== NONE) nodeOf[setOf[net]] = circuit.nodeOf[net];
  const rows = deviceRows(circuit, setOf);
  const { classOf, firstRow } = classify(merge ? rows : [circuit.transistorOf]);
  const [type, gate, source, drain, transistorOf] = [...rows, circuit.transistorOf].map((column) =>
    tabulate(firstRow.length, (device) => column[firstRow[device]]),
  );
  const { netlist, netOf, deviceOf } = circuit;
  return {
    netlist,
    netCount,
    type,
    gate,
    source,
    drain,
    netOf: tabulate(netOf.length, (node) => (netOf[node] === NONE ? NONE : setOf[netOf[node]])),
    nodeOf,
    deviceOf: tabulate(deviceOf.length, (transistor) => classOf[deviceOf[transistor]]),
    transistorOf,
  };
}

/** Marks the nets inside stacks: unnamed, gating nothing, and between two or more transistors of one type. */
function innerNets(circuit: Circuit, named: readonly number[]): Int32Array {
  const { start, items } = terminalsOf(circuit);
  const inner = tabulate(circuit.netCount, (net) => {
    if (start[net + 1] - start[net] < 2) return 0;
    const type = circuit.type[deviceAt(items[start[net]])];
    for (let at = start[net]; at < start[net + 1]; at++) {
      const terminal = items[at];
      if (terminal % TERMINALS === GATE || circuit.type[deviceAt(terminal)] !== type) return 0;
      if (netAcross(circuit, terminal) === net) return 0;
    }
    return 1;
  });
  for (const node of named) inner[circuit.netOf[node]] = 0;
  return inner;
}

/** The inner nets that resemble another. It spares most nets the exact tests. */
function lookalikes(circuit: Circuit, inner: Int32Array): Int32Array {
  const { start, items } = terminalsOf(circuit);
  const nets = indicesWhere(circuit.netCount, (net) => inner[net] === 1);
  const hashes = tabulate(nets.length, (index) => {
    let sum = 0;
    for (let at = start[nets[index]]; at < start[nets[index] + 1]; at++) {
      const across = netAcross(circuit, items[at]);
      sum = (sum + mix(mix(0, circuit.gate[deviceAt(items[at])]), inner[across] ? NONE : across)) | 0;
    }
    return sum;
  });
  const { classOf, count } = classify([hashes]);
  const sizes = new Int32Array(count);
  for (const each of classOf) sizes[each]++;
  return nets.filter((_, index) => sizes[classOf[index]] > 1);
}

/** Some inner nets, and a key that is equal for those that can be laid over them, net for net. */
interface Strand {
  readonly key: string;
  readonly nets: readonly number[];
}

function switchKey({ type, gate }: Circuit, terminal: number): string {
  return `${type[deviceAt(terminal)]}:${gate[deviceAt(terminal)]}`;
}

/** A net where a stack branches. */
function junctionAt(circuit: Circuit, net: number): Strand {
  const terminals = Array.from(members(terminalsOf(circuit), net));
  const branches = terminals.map((terminal) => `${switchKey(circuit, terminal)}>${netAcross(circuit, terminal)}`);
  return { key: branches.sort().join(), nets: [net] };
}

/** The longest unbranched run through a net, read from the end that gives the lesser key. A ring has none. */
function chainThrough(circuit: Circuit, first: number, isLink: (net: number) => boolean): Strand {
  const terminals = terminalsOf(circuit);
  const [left, right] = Array.from(members(terminals, first), (terminal) => {
    const nets: number[] = [];
    const steps = [switchKey(circuit, terminal)];
    let net = netAcross(circuit, terminal);
    for (; net !== first && isLink(net); net = netAcross(circuit, terminal)) {
      const [one, other] = members(terminals, net);
      terminal = deviceAt(one) === deviceAt(terminal) ? other : one;
      nets.push(net);
      steps.push(switchKey(circuit, terminal));
    }
    return { nets, steps: [...steps, String(net)], isRing: net === first };
  });
  const nets = [...left.nets.reverse(), first, ...right.nets];
  if (left.isRing) return { key: `ring ${first}`, nets };
  const steps = [...left.steps.reverse(), ...right.steps];
  const [forward, backward] = [steps.join(), steps.toReversed().join()];
  return forward <= backward ? { key: forward, nets } : { key: backward, nets: nets.reverse() };
}

/** The nets to join so that copies of a stack become parallel transistors, or undefined if there are no copies. */
function splitStacks(circuit: Circuit, named: readonly number[]): UnionFind | undefined {
  const inner = innerNets(circuit, named);
  const terminals = terminalsOf(circuit);
  const isLink = (net: number): boolean => inner[net] === 1 && groupSize(terminals, net) === 2;
  const seen = new Uint8Array(circuit.netCount);
  const strands = new Map<string, readonly number[]>();
  let joined: UnionFind | undefined;
  for (const net of lookalikes(circuit, inner)) {
    if (seen[net]) continue;
    const { key, nets } = isLink(net) ? chainThrough(circuit, net, isLink) : junctionAt(circuit, net);
    for (const each of nets) seen[each] = 1;
    const twin = strands.get(key);
    if (twin) nets.forEach((each, at) => (joined ??= new UnionFind(circuit.netCount)).join(each, twin[at]));
    else strands.set(key, nets);
  }
  return joined;
}

/** Leaves out the nodes that touch no device, but for the `named` ones; `merge` also merges parallel devices. */
export function trimmed(circuit: Circuit, named: readonly number[], merge = false): Circuit {
  const used = new Uint8Array(circuit.netCount);
  for (const nets of [circuit.gate, circuit.source, circuit.drain])
    for (let at = 0; at < nets.length; at++) used[nets[at]] = 1;
  for (const node of named) used[circuit.netOf[node]] = 1;
  return quotient(circuit, new UnionFind(circuit.netCount), (net) => used[net] === 1, merge);
}

/** Merges parallel devices and split stacks until none is left. The `named` nodes keep nets of their own. */
export function reduced(original: Circuit, named: readonly number[]): Circuit {
  let circuit = trimmed(original, named, true);
  for (let joined; (joined = splitStacks(circuit, named));) circuit = quotient(circuit, joined, () => true, true);
  return circuit;
}
