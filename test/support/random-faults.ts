import { FAULT_MODELS } from "../../lib/fault/models.ts";

/** Whole numbers below a bound, from a seed. */
export function dice(seed) {
  let state = seed >>> 0;
  const below = (bound) => ((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) >>> 8) % bound;
  return { below, pick: (items) => items[below(items.length)] };
}

/** Every fault of every model, then some shorts, opens, multiple faults and, given `patterns`, intermittent ones. */
export function faultsOfEveryKind({ netlist, observed }, { below, pick }, { patterns = 0, each = 8 } = {}) {
  const { nodes, transistors } = netlist;
  const faults = [...FAULT_MODELS.values()].flatMap((model) => model(netlist, observed));
  const some = (make) => faults.push(...Array.from({ length: each }, make));
  const strength = () => pick([undefined, 1, 2, 3]);
  some(() => {
    const node = below(nodes.count);
    const other = (node + 1 + below(nodes.count - 1)) % nodes.count;
    return { defects: [{ kind: "short", node, other, strength: strength() }] };
  });
  if (transistors.count > 0) {
    some(() => {
      const ends = (t) => [transistors.gate[t], transistors.source[t], transistors.drain[t]];
      const first = below(transistors.count);
      const node = pick(ends(first));
      const cut = [...transistors.type.keys()].filter((t) => t === first || (ends(t).includes(node) && below(2)));
      return { defects: [{ kind: "open", node, transistors: cut, strength: strength() }] };
    });
  }
  const singles = faults.map(({ defects }) => defects[0]);
  const siteOf = ({ kind, node, transistor }) => transistor ?? `${kind} ${node}`;
  some(() => ({ defects: [...new Map([0, 1, 2].map(() => pick(singles)).map((one) => [siteOf(one), one])).values()] }));
  const window = () => [below(patterns), below(patterns)].sort((a, b) => a - b);
  for (let round = 0; round < (patterns && 3); round++) some(() => ({ ...pick(faults), during: [window(), window()] }));
  return faults;
}
