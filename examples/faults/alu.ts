// The 74181 4-bit ALU in static CMOS, with the data sheet's gates drawn as complex gates. Data are active high.
import { Gnd, input, inputVec, net, type Node, ntrans, output, outputVec, ptrans, small, STRONG, Vdd } from "moskit";

type Term = Node | { readonly series: boolean; readonly terms: readonly Term[] };
const all = (...terms: Term[]): Term => ({ series: true, terms });
const any = (...terms: Term[]): Term => ({ series: false, terms });

/** Drives `out` with the complement of a term. */
const gate = net("gate", (term: Term, out: Node) => {
  let inner = 0;
  const connect = (part: Term, from: Node, to: Node, pullsDown: boolean): void => {
    if (!("terms" in part)) return (pullsDown ? ntrans : ptrans)(STRONG, part, from, to);
    const chained = part.series === pullsDown;
    part.terms.forEach((each, at) => {
      const next = chained && at < part.terms.length - 1 ? small(`m${++inner}`) : to;
      connect(each, from, next, pullsDown);
      if (chained) from = next;
    });
  };
  connect(term, out, Gnd, true);
  connect(term, out, Vdd, false);
});

function not(name: string, term: Term, out = small(name)): Node {
  gate.as(name)(term, out);
  return out;
}

export default net("alu", () => {
  const [a, b, s] = ["a", "b", "s"].map((name) => inputVec(name, 4));
  const [m, cn] = [input("m"), input("cn")];
  const f = outputVec("f", 4);
  const arithmetic = not("arithmetic", m);
  // While `kill` is 1 a stage gives no carry, and while `pass` is 1 it makes none of its own.
  const [kill, pass]: Node[][] = [[], []];
  let noCarry: Term = cn;
  f.forEach((sum, bit) => {
    const notB = not(`notB${bit}`, b[bit]);
    kill.push(not(`kill${bit}`, any(a[bit], all(b[bit], s[0]), all(notB, s[1]))));
    pass.push(not(`pass${bit}`, all(a[bit], any(all(notB, s[2]), all(b[bit], s[3])))));
    const carry = not(`carry${bit}`, all(arithmetic, noCarry));
    const half = not(`half${bit}`, any(kill[bit], not(`generate${bit}`, pass[bit])));
    not(`sum${bit}`, any(all(half, carry), not(`neither${bit}`, any(half, carry))), sum);
    noCarry = any(kill[bit], all(pass[bit], noCarry));
  });
  const killed = [1, 2, 3].reduce<Term>((below, bit) => any(kill[bit], all(pass[bit], below)), kill[0]);
  const y = not("y", killed, output("y"));
  not("x", all(...pass), output("x"));
  not("cn4", all(y, not("through", all(...pass, cn))), output("cn4"));
  not("equal", not("unequal", all(...f)), output("equal"));
});
