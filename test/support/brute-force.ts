// The switch-level model from its definition, sharing no code with the engines.
const X = 2;
const INPUT_STRENGTH = 1000;
const TRANSISTOR_BASE = 500;

const merge = (a, b) => (a === undefined || a === b ? b : X);

/** With every transistor on or off: floods from the sources, strongest level first, never through a decided node. */
function flood({ nodes, transistors }, values, conducting) {
  const strength = values.map((_, node) => (nodes.flags[node] & 1 ? INPUT_STRENGTH : 0));
  const result = values.map((value, node) => (strength[node] ? value : undefined));
  const levels = new Set([...nodes.size, ...[...transistors.strength].map((rank) => TRANSISTOR_BASE + rank)]);
  for (const level of [...levels].sort((a, b) => b - a)) {
    const reach = (node, value) => {
      if (strength[node] > level) return;
      strength[node] = level;
      result[node] = merge(result[node], value);
    };
    values.forEach((value, node) => nodes.size[node] === level && reach(node, value));
    for (let round = 0; round < 2 * nodes.count; round++) {
      for (const t of conducting.filter((t) => TRANSISTOR_BASE + transistors.strength[t] >= level)) {
        const [a, b] = [transistors.source[t], transistors.drain[t]];
        if (strength[a] >= level) reach(b, result[a]);
        if (strength[b] >= level) reach(a, result[b]);
      }
    }
  }
  return result;
}

/** One unit step, trying each X transistor both on and off (thesis 3.20). */
export function bruteForceStep(netlist, values) {
  const { type, gate } = netlist.transistors;
  let choices = [[]];
  type.forEach((kind, t) => {
    const control = values[gate[t]];
    const withIt = choices.map((choice) => [...choice, t]);
    if (kind === 2 || control === 1 - kind) choices = withIt;
    else if (control === X) choices = [...choices, ...withIt];
  });
  return choices
    .map((conducting) => flood(netlist, values, conducting))
    .reduce((a, b) => a.map((value, node) => merge(value, b[node])));
}
