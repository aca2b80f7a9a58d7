import { expect, test } from "vitest";
import { network } from "../../../lib/ndl/design.ts";
import * as ndl from "../../../lib/ndl/language.ts";
import { isInput, isPort } from "../../../lib/netlist/netlist.ts";
import { circuit, refusalText, transistorLines } from "../../support/netlists.ts";

const {
  block,
  cmos,
  Gnd,
  include,
  input,
  inputVec,
  keepVec,
  keepVecRev,
  large,
  net,
  nmos,
  ntrans,
  output,
  small,
  smallVec,
} = ndl;

const namesOf = (netlist) => [...netlist.names].slice(2);

test("a node's name holds the calls that led to it", () => {
  const inner = net("inner", (name) => small(name));
  const outer = net("outer", () => [inner("a"), inner.as("x")("a"), inner.as(0)("a"), inner.inline("a")]);
  expect(namesOf(network(() => [outer(), small("a")]))).toEqual([
    "outer/inner/a",
    "outer/inner.x/a",
    "outer/inner.0/a",
    "outer/a",
    "a",
  ]);
});

test("nodes have their types and sizes", () => {
  const netlist = network(() => [
    input("a"),
    output("y"),
    small("s"),
    large("l"),
    ndl.storage("k", 5),
    ndl.largeVec("v", 1),
  ]);
  const rows = namesOf(netlist).map((_, at) =>
    [isInput(netlist, at + 2), isPort(netlist, at + 2), netlist.nodes.size[at + 2]].map(Number).join(""),
  );
  expect(rows).toEqual(["111", "011", "001", "002", "005", "002"]);
});

test("the shift register of figure II-2 has its vector and blocks", () => {
  const { vectors, blocks, names } = network(() => {
    const phases = [input("phi1"), input("phi2")];
    const outs = [input("in"), ...smallVec("outs", 2, 1)];
    keepVec("outs", outs);
    keepVecRev("back", outs);
    for (const i of [1, 2]) block("qreg", "", [outs[i - 1], ...(i % 2 ? phases : phases.toReversed())], [outs[i]], i);
  });
  const spelled = (nodes) => nodes.map((node) => names.of(node)).join(" ");
  expect(vectors.map(({ nodes }) => spelled(nodes))).toEqual(["in outs[1] outs[2]", "outs[2] outs[1] in"]);
  expect(blocks.map(({ name, inputs, outputs }) => `${name}: ${spelled([...inputs, ...outputs])}`)).toEqual([
    "qreg.1: in phi1 phi2 outs[1]",
    "qreg.2: outs[1] phi2 phi1 outs[2]",
  ]);
});

test.each([
  [nmos.nand, ["d y y Vdd", "n a[0] y nand/middle[1]", "n a[1] nand/middle[1] Gnd"]],
  [nmos.nor, ["d y y Vdd", "n a[0] y Gnd", "n a[1] y Gnd"]],
  [cmos.nand, ["p a[0] y Vdd", "p a[1] y Vdd", "n a[0] y nand/middle[1]", "n a[1] nand/middle[1] Gnd"]],
  [cmos.nor, ["p a[0] y nor/middle[1]", "p a[1] nor/middle[1] Vdd", "n a[0] y Gnd", "n a[1] y Gnd"]],
])("gate %# has the textbook's transistors", (gate, expected) => {
  expect(transistorLines(network(() => gate(inputVec("a", 2), small("y"))))).toEqual(expected);
});

test("a gate takes a strength and channels", () => {
  const options = { strength: 3, n: { width: 4, length: 2 }, load: { width: 2, length: 8 } };
  const { strength, width, length } = network(() => nmos.inv(input("a"), small("y"), options)).transistors;
  expect([...strength, ...width, ...length]).toEqual([1, 3, 2, 4, 8, 2]);
});

test("an included network is connected by name, and the rest of it prefixed", () => {
  const readNetwork = () =>
    circuit("i in ; s 2 mid also ; s 1 out ; n 3 in mid Gnd ; p 1 mid out Vdd ; v pair mid out ;");
  const netlist = network(
    () => {
      const [a, y] = [input("a"), small("y")];
      include("cells/buf.ntk", { in: a, out: y }, { as: 1 });
      include("buf", { in: y, Vdd: a }, { inline: true });
    },
    { readNetwork },
  );
  expect(transistorLines(netlist)).toEqual(["n a buf.1/mid Gnd", "p buf.1/mid y Vdd", "n y mid Gnd", "p mid out a"]);
  expect([netlist.nodes.size[netlist.names.find("buf.1/also")], netlist.transistors.strength[0]]).toEqual([2, 3]);
  expect(netlist.vectors.map(({ name }) => name)).toEqual(["buf.1/pair", "pair"]);
  expect(refusalText(() => network(() => include("buf", { mod: Gnd }), { readNetwork }))).toContain(
    "buf has no node mod; did you mean mid?",
  );
});

test.each([
  [
    () => [1, 2].map(() => cmos.nand([Gnd, Gnd], Gnd)),
    'there is already a node named nand/middle[1]; tell the calls of a net apart with .as("instance")',
  ],
  [() => small("a b"), 'a node\'s name must be a word without blanks, not "a b"'],
  [() => ntrans(Gnd, Gnd, Gnd), "a transistor's strength must be a whole number from 1 to 100, not the node Gnd"],
  [() => ntrans(1, Gnd, Gnd, smallVec("v", 2)[2]), "the drain must be a node, not undefined"],
  [() => ntrans(1, Gnd, Gnd, Gnd, { width: 1 }), "a channel's length must be a positive number, not undefined"],
  [() => cmos.nor(Gnd, Gnd), "a gate's inputs must be an array of nodes, not the node Gnd"],
  [() => [1, 2].map(() => block("rom", "", [], [])), "there is already a block named rom"],
  [async () => undefined, "a description cannot be async: await what it needs at the top of the file"],
])("misuse %# is refused", (program, message) => {
  expect(refusalText(() => network(program))).toBe(`error: ${message} [ndl]`);
});
