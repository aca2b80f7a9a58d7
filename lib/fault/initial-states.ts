// Cho and Bryant, section 7: a fault that leaves a node uninitialised is still detected if it is for either start of
// it.
import { Bdd, FALSE, TRUE } from "../bdd/bdd.ts";
import { NodeLimit } from "../bdd/node-table.ts";
import { Refusal } from "../diagnostics/finding.ts";
import type { Progress } from "../diagnostics/progress.ts";
import { X } from "../sim/values.ts";
import { GoodRun, type Stretch } from "./good-run.ts";
import { settle } from "./machine.ts";
import { packFaults } from "./packing.ts";
import type { Bench, Stimulus } from "./stimulus.ts";
import { inCircuit, MOST_ENCODED_FAULTS, SymbolicCircuits } from "./symbolic.ts";
import type { Trial } from "./trial.ts";
import type { Wirer, Wiring } from "./wiring.ts";

class InitialisedGroup extends SymbolicCircuits implements Bench {
  /** The faults and initial states that have been told from the good circuit. */
  private told = FALSE;
  private settlings = 0;
  private observations = 0;

  constructor(
    wiring: Wiring,
    private readonly good: Stretch,
  ) {
    super(new Bdd(), wiring);
  }

  run(stimulus: Stimulus, trials: readonly Trial[]): void {
    for (let pattern = 0; pattern < stimulus.patternCount; pattern++) {
      this.enter(pattern);
      stimulus.apply(pattern, this);
      trials.forEach((trial, code) => {
        if (trial.status !== "detected" && inCircuit(this.bdd, this.told, code) === TRUE)
          Object.assign(trial, { status: "detected", pattern });
      });
      if (trials.every(({ status }) => status === "detected")) return;
    }
  }

  settle(): void {
    settle(this.machine, this.good.usualSteps[this.settlings++]);
  }

  observe(node: number): void {
    const good = this.good.values[this.observations++];
    if (good !== X) this.told = this.bdd.or(this.told, this.opposing(node, good, 0));
  }
}

/** Tries again the trials that an X kept from a verdict, with a variable for the first value of each of `nodes`. */
export function withInitialStates(
  wirer: Wirer,
  stimulus: Stimulus,
  trials: readonly Trial[],
  nodes: readonly number[],
  progress: Progress,
): void {
  const doubtful = trials.filter(({ status }) => status === "soft" || status === "potential");
  if (doubtful.length === 0) return;
  const good = new GoodRun(stimulus).advance(stimulus.patternCount);
  const groups = packFaults(stimulus.netlist, doubtful, MOST_ENCODED_FAULTS);
  groups.forEach((group, done) => {
    progress("trying initial states", done, groups.length);
    try {
      const circuits = new InitialisedGroup(wirer.wire(group.map(({ fault }) => fault)), good);
      circuits.initialise(nodes);
      circuits.run(stimulus, group);
    } catch (error) {
      if (!(error instanceof NodeLimit)) throw error;
      throw new Refusal("bdd-limit", "the initial states need too many BDD nodes; name fewer nodes with --init");
    }
  });
}
