import fc from "fast-check";
import { expect, test } from "vitest";
import { INPUT } from "../../../lib/netlist/netlist.ts";
import { DetailedEngine } from "../../../lib/sim/detailed-engine.ts";
import { ModeSolver } from "../../../lib/sim/mode-solver.ts";
import { PlainEngine } from "../../../lib/sim/plain-engine.ts";
import { initialSettings } from "../../../lib/sim/settings.ts";
import { circuit } from "../../support/netlists.ts";
import { networkInState, networkText, ternary } from "../../support/random-networks.ts";

const valuesOf = (engine, values) => values.map((_, node) => engine.value(node));

function stepped(text, values, switches) {
  const engine = new DetailedEngine(circuit(text), { ...initialSettings().switches, ...switches });
  values.forEach((value, node) => engine.set(node, value));
  engine.step();
  return valuesOf(engine, values);
}

test("with no mode on, it equals the reference step for step", () => {
  const actions = fc.array(
    fc.tuple(fc.constantFrom("set", "force", "release"), fc.integer({ min: 2, max: 8 }), ternary),
  );
  fc.assert(
    fc.property(networkInState(), actions, ({ text, values }, changes) => {
      const netlist = circuit(text);
      const engines = [new DetailedEngine(netlist, initialSettings().switches), new PlainEngine(netlist)];
      for (const engine of engines) values.forEach((value, node) => engine.set(node, value));
      for (const [action, node, value] of changes) {
        const [ours, reference] = engines.map((engine) => {
          engine[action](node, value);
          return [engine.step(), valuesOf(engine, values), engine.changed().sort()];
        });
        expect(ours).toEqual(reference);
      }
    }),
  );
});

test.each(["static", "restored"])("%s only ever turns values to X", (mode) => {
  fc.assert(
    fc.property(networkInState(), ({ text, values }) => {
      const plain = stepped(text, values, {});
      stepped(text, values, { [mode]: true }).forEach((value, node) => expect([2, plain[node]]).toContain(value));
    }),
  );
});

test("restored changes nothing where every transistor passes both values", () => {
  fc.assert(
    fc.property(networkInState(), ({ text, values }) => {
      const depleted = text.replace(/; [np] /g, "; d ");
      expect(stepped(depleted, values, { restored: true })).toEqual(stepped(depleted, values, {}));
    }),
  );
});

test("the solver's short cut gives the targets and the refreshed nodes that the equations give", () => {
  const modes = fc.record({ static: fc.boolean(), restored: fc.boolean() });
  const mostlyKnown = fc.array(fc.constantFrom(0, 1, 0, 1, 0, 1, 0, 1, 2), { minLength: 7, maxLength: 7 });
  fc.assert(
    fc.property(networkText(), mostlyKnown, modes, (text, state, switches) => {
      const netlist = circuit(text);
      const driven = netlist.nodes.flags.map((flags) => flags & INPUT);
      const solver = new ModeSolver(netlist, Uint8Array.of(1, 0, ...state), driven, switches);
      for (const origin of [...driven.keys()].filter((node) => driven[node] === 0)) {
        const [quick, full] = ["decide", "solve"].map((method) => {
          solver[method](origin);
          return solver.vicinity.toArray().map((node) => [node, solver.target(node), solver.isRefreshed(node)]);
        });
        expect(quick).toEqual(full);
      }
    }),
  );
});
