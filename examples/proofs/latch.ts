// An nMOS latch with the nodes of figure 5 of Seger and Bryant, "Formal Verification by Symbolic Evaluation of
// Partially-Ordered Trajectories". With "broken", its pass transistor is always on.
import { input, net, nmos, ntrans, output, small, STRONG, Vdd } from "moskit";

export default net("latch", (fault?: string) => {
  const [n1, n3] = ["n1", "n3"].map(input);
  const [n2, n4, n5] = [small("n2"), small("n4"), output("n5")];
  nmos.inv.as(1)(n1, n2);
  ntrans(STRONG, fault ? Vdd : n3, n2, n4);
  nmos.inv.as(2)(n4, n5);
});
