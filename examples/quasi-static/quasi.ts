// The circuit of figure 9-1 in the MOSSIM II manual: a quasi-static register, whose output B is compared with A.
import { input, net, nmos, type Node, ntrans, small, STRONG } from "moskit";

const { inv, nand } = nmos;

const reg = net("reg", (data: Node, out: Node, store: Node, load: Node, hold: Node) => {
  const storebar = small("storebar");
  ntrans(STRONG, load, data, store);
  inv(store, storebar);
  inv(storebar, out);
  ntrans(STRONG, hold, out, store);
});

const and2 = net("and2", (a: Node, b: Node, out: Node) => {
  const outBar = small("outBar");
  nand([a, b], outBar);
  inv(outBar, out);
});

const equiv = net("equiv", (a: Node, b: Node, out: Node) => {
  const [abar, bbar] = ["abar", "bbar"].map(small);
  inv(a, abar);
  inv(b, bbar);
  ntrans(STRONG, a, b, out);
  ntrans(STRONG, abar, bbar, out);
});

export default net("quasi", () => {
  const [phil, load, D, A] = ["phil", "load", "D", "A"].map(input);
  const [S, OUT, B, loadbar, cload, cloadbar] = ["S", "OUT", "B", "loadbar", "cload", "cloadbar"].map(small);
  inv(load, loadbar);
  and2.as(1)(phil, loadbar, cloadbar);
  and2.as(2)(phil, load, cload);
  reg(D, B, S, cload, cloadbar);
  equiv(A, B, OUT);
});
