import fc from "fast-check";

const upTo = (min, max) => fc.integer({ min, max });
export const ternary = upTo(0, 2);

/** The NTK statements of a random network with inputs i0.. and storage nodes s0..; `circuit` makes the netlist. */
export function networkText({ inputs = 3, storage = 4, transistors = 8 } = {}) {
  const named = (prefix, count) => Array.from({ length: count }, (_, index) => `${prefix}${index}`);
  const node = fc.constantFrom(...named("s", storage), ...named("i", inputs), "Vdd", "Gnd");
  const transistor = fc.tuple(
    fc.constantFrom("n", "n", "p", "p", "d"),
    upTo(1, 3),
    node,
    fc.constantFrom(...named("s", storage)),
    node,
  );
  const sizes = fc.array(upTo(1, 2), { minLength: storage, maxLength: storage });
  return fc
    .tuple(sizes, fc.array(transistor, { maxLength: transistors, size: "max" }))
    .map(([sizes, devices]) =>
      [
        ...named("i i", inputs),
        ...sizes.map((size, index) => `s ${size} s${index}`),
        ...devices.map((fields) => fields.join(" ")),
      ]
        .map((statement) => `${statement} ;`)
        .join(" "),
    );
}

/** A random network, with a value for each node; the supplies, nodes 0 and 1, have their own. */
export function networkInState({ inputs = 3, storage = 4, transistors = 8 } = {}) {
  const state = fc.array(ternary, { minLength: inputs + storage, maxLength: inputs + storage });
  return fc.record({
    text: networkText({ inputs, storage, transistors }),
    values: state.map((values) => [1, 0, ...values]),
  });
}
