import type { ProofResult } from "../../lib/ste/prove.ts";
import { printable } from "../findings/text.ts";

export function resultText({ name, verdict, counterexample = {}, node, time, expected }: ProofResult): string {
  if (verdict === "proved") return `${name}: proved\n`;
  const values = Object.entries(counterexample).map(([variable, bits]) => `${variable} = ${bits}`);
  const actual = verdict === "unknown" ? "X" : expected === "1" ? "0" : "1";
  const cause =
    verdict === "vacuous"
      ? "the givens contradict each other or the circuit"
      : `at time ${time}, ${node} is ${actual}, not ${expected}`;
  return `${name}: ${verdict}: ${printable(cause)}${values.length > 0 ? `, when ${values.join(", ")}` : ""}\n`;
}
