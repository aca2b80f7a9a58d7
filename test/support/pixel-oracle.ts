// Extraction by flood fill on a grid of one-micrometre pixels. It shares no code with the extractor.

// prettier-ignore
const STEPS = [[1, 0], [0, 1], [-1, 0], [0, -1]];

/** Sets of anything, by a plain map. */
class Sets {
  parent = new Map();
  find = (item) => {
    while (this.parent.has(item)) item = this.parent.get(item);
    return item;
  };
  join(a, b) {
    if (this.find(a) !== this.find(b)) this.parent.set(this.find(a), this.find(b));
  }
}

/** By "x,y", the masks and derived layers at each pixel of a flat cell. */
function paint({ top, unitsPerMicron }, { layers, derived = {} }) {
  const pixels = new Map();
  for (const [layer, boxes] of top.layers) {
    const mask = Object.keys(layers).find((name) => layers[name].includes(layer));
    for (let at = 0; at < boxes.length; at += 4) {
      const [left, bottom, right, upper] = boxes.slice(at, at + 4).map((units) => units / unitsPerMicron);
      for (let x = left; x < right; x++)
        for (let y = bottom; y < upper; y++) pixels.set(`${x},${y}`, (pixels.get(`${x},${y}`) ?? new Set()).add(mask));
    }
  }
  for (const here of pixels.values())
    for (const [name, rule] of Object.entries(derived)) if (holds(rule, here)) here.add(name);
  return pixels;
}

const holds = ({ on, without = [] }, here) =>
  !!here && on.every((name) => here.has(name)) && !without.some((name) => here.has(name));
const point = (pixel) => pixel.split(",").map(Number);
const beside = (pixel) => STEPS.map(([dx, dy]) => `${point(pixel)[0] + dx},${point(pixel)[1] + dy}`);

function wire(pixels, { conductors, cuts, taps = [] }) {
  const nets = new Sets();
  const rules = { ...conductors, ...Object.fromEntries(cuts.map((cut, at) => [`cut${at}`, cut])) };
  for (const pixel of pixels.keys()) {
    const join = (name, other, where) => {
      if (!holds(rules[name], pixels.get(pixel))) return;
      if (other === "substrate") nets.join(`${name} ${pixel}`, other);
      else if (holds(rules[other], pixels.get(where))) nets.join(`${name} ${pixel}`, `${other} ${where}`);
    };
    for (const next of [pixel, ...beside(pixel)]) {
      for (const name in rules) join(name, name, next);
      for (const { tap, abuts = [] } of taps) for (const other of abuts) join(tap, other, next);
    }
    cuts.forEach(({ joins }, at) => joins.forEach((other) => join(`cut${at}`, other, pixel)));
    for (const { tap, well } of taps) join(tap, well, pixel);
  }
  return nets;
}

function measure(region, rule, pixels, nets, technology) {
  const ends = new Set();
  const corners = new Sets();
  const edges = [];
  for (const pixel of region) {
    beside(pixel).forEach((next, side) => {
      if (!holds(technology.conductors[rule.diffusion], pixels.get(next))) return;
      ends.add(nets.find(`${rule.diffusion} ${next}`));
      const [[x, y], [dx, dy]] = [point(pixel), STEPS[side]];
      const [from, to] = [1, -1].map((way) => `${2 * x + dx + way * dy},${2 * y + dy + way * dx}`);
      corners.join(from, to);
      edges.push(from);
    });
  }
  if (ends.size < 2 && new Set(edges.map(corners.find)).size < 2) return [];
  const middle = (axis) => {
    const values = region.map((pixel) => point(pixel)[axis]);
    return (Math.min(...values) + Math.max(...values) + 1) / 2;
  };
  return {
    type: region.some((pixel) => pixels.get(pixel).has(rule.depletion)) ? "d" : rule.type,
    x: middle(0),
    y: middle(1),
    width: edges.length / 2,
    length: region.length / (edges.length / 2),
    gate: nets.find(`${rule.gate} ${region[0]}`),
    bulk: rule.bulk && nets.find(rule.bulk === "substrate" ? rule.bulk : `${rule.bulk} ${region[0]}`),
    ends,
  };
}

/** The channels of a flat layout, whose nets are strings, and the capacitance of each net. */
export function extractByPixels(layout, technology) {
  const pixels = paint(layout, technology);
  const nets = wire(pixels, technology);
  const capacitances = new Map();
  const charge = (name, pixel, picofarads) => {
    const net = nets.find(`${name} ${pixel}`);
    capacitances.set(net, (capacitances.get(net) ?? 0) + picofarads);
  };
  for (const [pixel, here] of pixels) {
    for (const [name, rule] of Object.entries(technology.conductors)) {
      const device = technology.devices.find((device) => device.gate === name && holds(device, here));
      if (holds(rule, here)) charge(name, pixel, (device ?? rule).capacitance ?? 0);
    }
  }
  const channels = technology.devices.flatMap((rule) => {
    const regions = new Sets();
    const own = [...pixels.keys()].filter((pixel) => holds(rule, pixels.get(pixel)));
    for (const pixel of own)
      for (const next of beside(pixel)) if (holds(rule, pixels.get(next))) regions.join(pixel, next);
    return [...new Set(own.map(regions.find))].flatMap((root) =>
      measure(
        own.filter((pixel) => regions.find(pixel) === root),
        rule,
        pixels,
        nets,
        technology,
      ),
    );
  });
  return { channels, capacitanceOf: (net) => capacitances.get(net) };
}
