// A static memory array in scmos, of any size, in CIF. One unit is 0.1 um.

const [PITCH_X, PITCH_Y] = [64, 96];
export const TRANSISTORS_PER_BIT = 6;

const boxes = (layer, ...list) =>
  `L ${layer}; ${list.map(([l, b, r, t]) => `B ${2 * (r - l)} ${2 * (t - b)} ${l + r} ${b + t};`).join(" ")}`;
/** A box of the cell's left half, and its twin in the right. */
const both = (...list) => list.flatMap(([l, b, r, t]) => [[l, b, r, t], [PITCH_X - r, b, PITCH_X - l, t]]); // prettier-ignore
const cut = (x, y) => [x - 1, y - 1, x + 1, y + 1];
const label = (text, x, y, layer) => `94 ${text} ${2 * x} ${2 * y} ${layer};`;

/** Rails and wells run past the cell's edges, so neighbours overlap, as in real arrays. */
const BIT = [
  boxes("CWN", [-4, 56, 68, 100]),
  boxes("CSP", [-2, 60, 66, 84], [26, 40, 38, 50]),
  boxes("CSN", [-2, 2, 66, 38], [26, 88, 38, 100]),
  boxes("CAA", [12, 24, 52, 32], ...both([12, 4, 18, 24]), [12, 68, 52, 74], [29, 42, 35, 48], [29, 93, 35, 99]),
  boxes("CPG", [-2, 14, 66, 16], ...both([22, 20, 24, 78]), [22, 52, 28, 56], [36, 60, 42, 64]),
  boxes("CCA", ...both(cut(15, 7), cut(15, 28), cut(15, 71)), cut(32, 28), cut(32, 71), cut(32, 45), cut(32, 96)),
  boxes("CCP", cut(26, 54), cut(38, 62)),
  boxes("CM1", [-2, 93, 66, 99], [30, 69, 34, 96], [30, 26, 34, 47], ...both([13, 5, 17, 9], [13, 26, 17, 73])),
  boxes("CM1", [24, 52, 49, 56], [15, 60, 40, 64]),
  boxes("CV1", ...both(cut(15, 7)), cut(32, 36)),
  boxes("CM2", ...both([13, -2, 17, 98]), [30, -2, 34, 98]),
  label("q", 15, 40, "CM1"),
  label("qb", 49, 40, "CM1"),
  label("vdd", 5, 96, "CM1"),
  label("gnd", 32, 80, "CM2"),
].join("\n");

/** Every bit is its own call, and every other row is mirrored. */
export function memoryCif(rows, columns) {
  const [right, top] = [columns * PITCH_X, rows * PITCH_Y];
  const lines = [`DS 1 5 1; 9 bit;\n${BIT}\nDF;`, "DS 2 5 1; 9 memory;"];
  for (let row = 0; row < rows; row++) {
    const isMirrored = row % 2 === 1;
    const y = (isMirrored ? row + 1 : row) * PITCH_Y;
    for (let column = 0; column < columns; column++)
      lines.push(`C 1${isMirrored ? " MY" : ""} T ${2 * column * PITCH_X} ${2 * y};`);
    lines.push(label(`word${row}`, 0, isMirrored ? y - 15 : y + 15, "CPG"));
  }
  for (let column = 0; column < columns; column++)
    lines.push(
      label(`bit${column}`, column * PITCH_X + 15, 0, "CM2"),
      label(`bitb${column}`, column * PITCH_X + 49, 0, "CM2"),
    );
  lines.push(
    boxes("CM1", [right, 0, right + 6, top + 3]),
    label("vdd", right + 3, 0, "CM1"),
    label("gnd", 32, 0, "CM2"),
  );
  return `${lines.join("\n")}\nDF;\nC 2;\nE\n`;
}
