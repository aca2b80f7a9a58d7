// Seeds manufacturing and drawing faults into a CIF file of boxes, one command a line, as KLayout writes it.
// Its last symbol is the top, and calls the others.

const CONTACT_LAYERS = /^CC[ACP]$/;
const VIA_LAYERS = /^CV\d$/;
const WIRE_LAYERS = /^C(?:PG|M\d)$/;
const FIRST_METAL = "CM1";
/** A wire is a box at least this many times longer than wide. */
const WIRE_ASPECT = 3;
/** The cuts of one contact lie at most this many of their widths apart, from centre to centre. */
const CUT_PITCH = 3;

function parseSymbols(lines) {
  const symbols = new Map();
  let [symbol, layer] = [undefined, ""];
  lines.forEach((line, index) => {
    const [word, ...rest] = line.replace(/;$/, "").split(" ");
    if (word === "DS") symbols.set(rest[0], (symbol = { first: index, boxes: [], calls: [], rails: [] }));
    else if (word === "DF") [symbol.last, symbol] = [index, undefined];
    else if (word === "L") layer = rest[0];
    else if (word === "B")
      symbol.boxes.push({ index, layer, size: rest.slice(0, 2).map(Number), centre: rest.slice(2).map(Number) });
    else if (word === "94" && /^(?:vdd|gnd)$/.test(rest[0])) symbol.rails.push(Number(rest[2]));
    else if (symbol && /^C\d/.test(word)) symbol.calls.push({ index, number: word.slice(1) });
  });
  return symbols;
}

const boxLine = (size, centre) => `B ${size.join(" ")} ${centre.join(" ")};`;

/** Two boxes, with a gap as long as the wire is wide in the middle. */
function severed({ size, centre }) {
  const axis = size[0] > size[1] ? 0 : 1;
  const piece = (size[axis] - size[1 - axis]) / 2;
  const offset = (size[axis] - piece) / 2;
  return [-offset, offset]
    .map((shift) => boxLine(size.with(axis, piece), centre.with(axis, centre[axis] + shift)))
    .join("\n");
}

/** The box, and a sliver of its metal from its centre to the nearer of its cell's supply rails. */
function bridged({ size, centre: [x, y] }, { rails }) {
  const [rail] = rails.toSorted((a, b) => Math.abs(a - y) - Math.abs(b - y));
  return `${boxLine(size, [x, y])}\n${boxLine([Math.min(...size), Math.abs(rail - y)], [x, (rail + y) / 2])}`;
}

const offRails = ({ size, centre }, { rails }) =>
  rails.length > 0 && rails.every((y) => Math.abs(y - centre[1]) > size[1] / 2);

/** The cuts of the array that a cut belongs to. One of several would not be missed. */
function cutsWith(cut, { boxes }) {
  const cuts = new Set([cut]);
  const adjoin = (one, other) => {
    const [near, far] = one.centre.map((at, axis) => Math.abs(at - other.centre[axis])).sort((a, b) => a - b);
    return one.layer === other.layer && near === 0 && far <= CUT_PITCH * one.size[0];
  };
  for (const one of cuts) for (const other of boxes) if (adjoin(one, other)) cuts.add(other);
  return [...cuts];
}

const alone = (box) => [box];

/** Each kind picks a box that `fits`, and puts what `replace` gives for each box of its `extent`. */
export const FAULT_KINDS = {
  "removed contact": { fits: ({ layer }) => CONTACT_LAYERS.test(layer), extent: cutsWith, replace: () => "" },
  "removed via": { fits: ({ layer }) => VIA_LAYERS.test(layer), extent: cutsWith, replace: () => "" },
  "cut wire": {
    fits: ({ layer, size }) => WIRE_LAYERS.test(layer) && Math.max(...size) >= WIRE_ASPECT * Math.min(...size),
    replace: severed,
  },
  "bridge to a supply": { fits: (box, symbol) => box.layer === FIRST_METAL && offRails(box, symbol), replace: bridged },
};

/**
 * A function from a number in [0, 1) to the CIF with one fault of a kind; every placed box that fits is equally likely.
 */
export function faultSeeder(cif, { fits, extent = alone, replace }) {
  const lines = cif.split("\n");
  const symbols = parseSymbols(lines);
  const top = [...symbols.values()].at(-1);
  const sitesIn = (symbol, call) =>
    symbol.boxes.filter((box) => fits(box, symbol)).map((box) => ({ box, symbol, call }));
  const sites = [...sitesIn(top), ...top.calls.flatMap((call) => sitesIn(symbols.get(call.number), call))];
  const spare = Math.max(...[...symbols.keys()].map(Number)) + 1;

  return (chance) => {
    const { box, symbol, call } = sites[Math.floor(chance * sites.length)];
    const damaged = [...lines];
    for (const each of extent(box, symbol)) damaged[each.index] = replace(each, symbol);
    if (!call) return damaged.join("\n");
    // Only this instance is damaged, so it calls a copy of its cell.
    const copy = damaged.slice(symbol.first, symbol.last + 1).join("\n");
    const renamed = copy.replace(/^DS \d+/, `DS ${spare}`).replace(/^9 (.*);/m, "9 $1_damaged;");
    const redirected = lines.with(call.index, lines[call.index].replace(/^C\d+/, `C${spare}`));
    return redirected.toSpliced(top.first, 0, renamed).join("\n");
  };
}
