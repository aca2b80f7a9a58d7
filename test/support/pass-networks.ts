// NTK statements for the networks that are hard on path enumeration; `circuit` makes the netlist.
const repeated = (count, statements) => Array.from({ length: count }, (_, index) => statements(index)).join(" ");

/** Mead and Conway's Tally circuit: of t{n}_0 to t{n}_n, the one for the count of inputs x0.. that are 1 is 1. */
export function tally(n) {
  const at = (stage, count) => (count < 0 || count > stage ? "Gnd" : stage === 0 ? "Vdd" : `t${stage}_${count}`);
  const stage = (k) =>
    `i x${k} ; s 1 y${k} ; d 1 y${k} y${k} Vdd ; n 2 x${k} y${k} Gnd ; ` +
    repeated(k + 2, (count) => {
      const node = at(k + 1, count);
      return `s 1 ${node} ; n 2 y${k} ${at(k, count)} ${node} ; n 2 x${k} ${at(k, count - 1)} ${node} ;`;
    });
  return repeated(n, stage);
}

/** Inverters from d0.. drive x0.., and select line s{j} joins x{i} to y{i + j}. */
export function barrelShifter(n) {
  const bit = (i) => `i s${i} ; i d${i} ; s 1 x${i} ; s 1 y${i} ; d 1 x${i} x${i} Vdd ; n 2 d${i} x${i} Gnd ;`;
  return `${repeated(n, bit)} ${repeated(n, (i) => repeated(n, (j) => `n 2 s${j} x${i} y${(i + j) % n} ;`))}`;
}

/** The same, with the select lines decoded from the amount a0.. by NOR gates. `n` is a power of 2. */
export function decodedShifter(n) {
  const bits = Math.log2(n);
  const literal = (b) => `i a${b} ; s 1 na${b} ; d 1 na${b} na${b} Vdd ; n 2 a${b} na${b} Gnd ;`;
  const decoder = (j) => repeated(bits, (b) => `n 2 ${(j >> b) & 1 ? "na" : "a"}${b} s${j} Gnd ;`);
  const shifter = barrelShifter(n).replace(/i (s\d+) ;/g, "s 1 $1 ; d 1 $1 $1 Vdd ;");
  return `${repeated(bits, literal)} ${shifter} ${repeated(n, decoder)}`;
}

/** Six-transistor cells a{k}, b{k} with word lines w{k}, on bit lines that `pre` precharges. */
export function sramColumn(cells) {
  const half = (k, own, other, line) =>
    `p 1 ${other}${k} Vdd ${own}${k} ; n 3 ${other}${k} Gnd ${own}${k} ; n 2 w${k} ${own}${k} ${line} ;`;
  const cell = (k) => `i w${k} ; s 1 a${k} ; s 1 b${k} ; ${half(k, "a", "b", "bl")} ${half(k, "b", "a", "br")}`;
  return `i pre ; s 2 bl ; s 2 br ; p 3 pre Vdd bl ; p 3 pre Vdd br ; ${repeated(cells, cell)}`;
}
