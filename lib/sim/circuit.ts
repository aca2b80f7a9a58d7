import type { Simulation } from "./simulation.ts";
import type { Circuit } from "./vectors.ts";

/** A simulation as a table of vectors drives it: each settling is a phase, with the blocks, switches and observers. */
export function circuitOf(simulation: Simulation): Circuit {
  return {
    value: (node) => simulation.network.value(node),
    force: (node, value) => simulation.force(node, value),
    release: (node) => simulation.release(node),
    changed: () => simulation.oscillating ?? [],
    settle(limit) {
      simulation.settings.limits.step = limit;
      return simulation.runPhase();
    },
  };
}
