// Questions about finished functions.
import { type Bdd, FALSE, not, TRUE } from "./bdd.ts";

/** The uncomplemented edges to the nodes of these functions, without the terminal. */
function nodesOf(bdd: Bdd, functions: Iterable<number>): Set<number> {
  const nodes = new Set([TRUE]);
  for (const f of functions) nodes.add(f & ~1);
  for (const f of nodes) if (f !== TRUE) nodes.add(bdd.low(f) & ~1).add(bdd.high(f));
  nodes.delete(TRUE);
  return nodes;
}

export function sizeOf(bdd: Bdd, functions: Iterable<number>): number {
  return nodesOf(bdd, functions).size;
}

/** The variables on which `f` depends, in rising order. */
export function supportOf(bdd: Bdd, f: number): number[] {
  return [...new Set([...nodesOf(bdd, [f])].map((node) => bdd.topVariable(node)))].sort((a, b) => a - b);
}

/** How many assignments to `variableCount` variables, which include its support, satisfy `f`. */
export function countOf(bdd: Bdd, f: number, variableCount: number): bigint {
  const all = 1n << BigInt(variableCount);
  const counts = new Map([[TRUE, all]]);
  const count = (g: number): bigint => {
    if ((g & 1) === 1) return all - count(not(g));
    if (!counts.has(g)) counts.set(g, (count(bdd.low(g)) + count(bdd.high(g))) / 2n);
    return counts.get(g) as bigint;
  };
  return count(f);
}

/** A conjunction: the value of each variable that it mentions. */
export type Cube = ReadonlyMap<number, boolean>;

function functionOf(bdd: Bdd, cube: Cube): number {
  let all = TRUE;
  for (const [variable, value] of cube) all = bdd.and(all, bdd.variable(variable) ^ Number(!value));
  return all;
}

/** Prime cubes that together equal `f` wherever `care` holds, or undefined if they need over `mostLiterals`. */
export function coverOf(bdd: Bdd, f: number, mostLiterals: number, care = TRUE): Cube[] | undefined {
  const allowed = bdd.or(f, not(care));
  const cubes: Cube[] = [];
  let literals = 0;
  for (let rest = bdd.and(f, care); rest !== FALSE;) {
    const cube = new Map<number, boolean>();
    for (let g = rest; g !== TRUE;) {
      const value = bdd.low(g) === FALSE;
      cube.set(bdd.topVariable(g), value);
      g = value ? bdd.high(g) : bdd.low(g);
    }
    if (cube.size > 4 * mostLiterals) return undefined;
    for (const [variable, value] of [...cube]) {
      cube.delete(variable);
      if (!bdd.implies(functionOf(bdd, cube), allowed)) cube.set(variable, value);
    }
    if ((literals += cube.size) > mostLiterals) return undefined;
    cubes.push(cube);
    rest = bdd.and(rest, not(functionOf(bdd, cube)));
  }
  return cubes;
}
