import { expect, test } from "vitest";
import { inputNodes, withPortInputs } from "../../../lib/netlist/ports.ts";
import { gate, inverter, sized } from "../assign/circuits.ts";

function inputsOf(ports, ...devices) {
  const netlist = withPortInputs(sized({ ports, devices }));
  return inputNodes(netlist)
    .map((node) => netlist.names.of(node))
    .join(" ");
}

const clock = inverter("c", "cb");
const pass = (a, b) => gate("c", "cb", a, b);
const block = (a, b) => gate("cb", "c", a, b);

test("a port that only drives gates is an input, and a gate's output is not", () => {
  expect(inputsOf("a y", inverter("a", "y"))).toBe("a");
  expect(inputsOf("a b y", "n a y m", "n b m Gnd")).toBe("a b");
});

test("a data pin that enters through a transmission gate is an input", () => {
  const front = [clock, pass("d", "x"), inverter("x", "q")];
  expect(inputsOf("d c q", ...front)).toBe("d c");
  expect(inputsOf("d c q", ...front, inverter("q", "x"))).toBe("d c");
  expect(inputsOf("d c q", ...front, inverter("q", "z"), block("z", "x"))).toBe("d c");
  expect(inputsOf("d c q x", ...front)).toBe("d c");
});

test("so is one that feeds several latches", () => {
  const latch = (x, q) => [pass("d", x), inverter(x, q), inverter(q, x)].flat();
  expect(inputsOf("d c q r", clock, latch("x", "q"), latch("y", "r"))).toBe("d c");
});

test("the legs of a multiplexer are inputs, and its root is not", () => {
  expect(inputsOf("a b c y", clock, pass("a", "y"), block("b", "y"))).toBe("a b c");
  expect(inputsOf("a b c y", clock, pass("a", "m"), block("b", "m"), inverter("m", "y"))).toBe("a b c");
});

test("both pins of a transmission-gate XOR are inputs", () => {
  expect(inputsOf("b c y", clock, block("b", "y"), "p b c y", "n b cb y")).toBe("b c");
});

test("an output behind a transmission gate stays an output, as do bit lines", () => {
  expect(inputsOf("a c y", clock, inverter("a", "m"), pass("m", "y"))).toBe("a c");
  expect(inputsOf("w b bb", "n w b q", "n w bb r", inverter("q", "r"), inverter("r", "q"))).toBe("w");
});

test("a labelled dynamic node is no input", () => {
  expect(inputsOf("a c m x y", "d m Vdd m", "n a m Gnd", "n c m x", "d y Vdd y", "n x y Gnd")).toBe("a c");
});

test("the foot of a precharged chain is an input", () => {
  expect(inputsOf("hold c a y", "p c Vdd m", "n a m hold", inverter("hold", "y"), inverter("m", "z"))).toBe("hold c a");
});
