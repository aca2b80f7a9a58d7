/** A node of the network being described. */
export class Node {
  constructor(
    /** Its full name, with the prefix of the net that made it. */
    readonly name: string,
    /** Its number in the netlist. */
    readonly index: number,
  ) {}
}

/** The supplies, which every network has. */
export const Vdd = new Node("Vdd", 0);
export const Gnd = new Node("Gnd", 1);
