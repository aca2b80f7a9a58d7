// The words of --strength and --size, which are those of CONVERT's commands (manual, 7.1.3 and 7.1.4).
import type { Methods } from "../../lib/assign/assign.ts";
import type { Ratio } from "../../lib/assign/manual.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";

const RATIO = /^ratio:(\d+\.?\d*|\.\d+)(?:,(\d+\.?\d*|\.\d+))?$/;

function methodOf<const Name extends string>(flag: string, text: string, names: readonly Name[]): Name | Ratio {
  const word = text.toLowerCase();
  const name = names.find((name) => name === word);
  if (name) return name;
  const [, first, second = first] = RATIO.exec(word) ?? [];
  if (!first) throw new Refusal("usage", `--${flag} ${text}: expected ${names.join(", ")}, ratio:K1 or ratio:K1,K2`);
  const [k1, k2] = [Number(first), Number(second)];
  if (k1 !== 0 && Math.min(k1, k2) < 1) {
    throw new Refusal("usage", `--${flag} ${text}: a factor is at least 1, or the first is 0 to make all alike`);
  }
  return { k1, k2 };
}

export function readMethods({ strength = "auto", size = "auto" }: { strength?: string; size?: string }): Methods {
  return {
    strength: methodOf("strength", strength, ["auto", "keep", "nmos", "cmos"]),
    size: methodOf("size", size, ["auto", "keep"]),
  };
}
