import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { Bdd } from "../../lib/bdd/bdd.ts";
import { countOf } from "../../lib/bdd/queries.ts";
import { product, queens } from "../support/bdd-problems.ts";
import { measure, row } from "./measure.ts";

const PROBLEMS = [
  ["11 queens", ["queens", "11"], 121, (bdd) => queens(bdd, 11)],
  ["12 x 12 multiplier", ["product", "12"], 24, (bdd) => product(bdd, 12)[12]],
];

export default function (scratch) {
  const peer = join(scratch, "buddy");
  const hasPeer = spawnSync("cc", ["-O2", "test/bench/buddy.c", "-o", peer, "-lbdd", "-lm"]).status === 0;
  for (const [name, words, variables, solve] of PROBLEMS) {
    const start = process.cpuUsage();
    const bdd = new Bdd();
    const result = solve(bdd);
    const { user, system } = process.cpuUsage(start);
    const seconds = (user + system) / 1e6;
    const ours = `${seconds.toFixed(2)} s CPU`;
    if (!hasPeer) {
      row(`BDD, ${name}`, { ours, peer: "needs cc and libbdd-dev" });
      continue;
    }
    const [count, theirs] = measure([peer, ...words], { repeats: 1 }).stdout.split(" ");
    if (BigInt(count) !== countOf(bdd, result, variables)) throw new Error(`${name}: BuDDy counts ${count} solutions`);
    const ratio = seconds / Number(theirs);
    const target = "at most 1.5 times its time";
    row(`BDD, ${name}`, { ours, peer: `BuDDy ${Number(theirs).toFixed(2)} s CPU`, ratio, target, met: ratio <= 1.5 });
  }
}
