// The unit of Jain, Nelson and Bryant, "Verifying Nondeterministic Implementations of Deterministic Systems", section
// 3, built here from its description. Each operand comes with a valid signal, and their OR appears in the cycle after
// the later of them. With "broken", B is kept for one cycle only.
import { input, inputVec, net, type Node, outputVec, small } from "moskit";
import { and, latch, latched, nand, not } from "./parts.ts";

const WIDTH = 32;

const or = net("or", (a: Node, b: Node) => nand(not.as("a")(a), not.as("b")(b)));

/** Stores `next` in phase 2, and shows it on `out` from the following phase 1. */
const register = net("register", (phi1: Node, phi2: Node, next: Node, store: Node, out: Node) => {
  const between = small("between");
  latch.as(2)(phi2, next, store, between);
  latch.as(1)(phi1, between, small("second"), out);
});

/** The operand that has just arrived, or else the one that was kept. */
const operand = net("operand", (phi1: Node, phi2: Node, valid: Node, pin: Node, forgets: boolean) => {
  const [arriving, kept] = [latched(phi1, pin), small("kept")];
  const value = nand(nand.as("new")(valid, arriving), nand.as("old")(not(valid), kept));
  register(phi1, phi2, forgets ? arriving : value, small("store"), kept);
  return value;
});

export default net("unit", (fault?: string) => {
  const [phi1, phi2] = ["Phi1", "Phi2"].map(input);
  const [a, b] = ["A", "B"].map((name) => {
    const [valid, had] = [latched.as(name)(phi1, input(`valid${name}`)), small(`had${name}`)];
    const forgets = fault !== undefined && name === "B";
    const bits = inputVec(name, WIDTH).map((pin, at) => operand.as(name + at)(phi1, phi2, valid, pin, forgets));
    return { name, bits, had, here: or.as(name)(valid, had) };
  });
  for (const [own, other] of [
    [a, b],
    [b, a],
  ]) {
    const waits = and.as(own.name)(own.here, not.as(own.name)(other.here));
    register.as(own.name)(phi1, phi2, waits, small(`have${own.name}`), own.had);
  }
  outputVec("T", WIDTH).forEach((out, at) =>
    latch.as(at)(phi2, or.as(at)(a.bits[at], b.bits[at]), small(`result[${at}]`), out),
  );
});
