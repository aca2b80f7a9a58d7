// Symbolic fault simulation within limits.
import { Bdd, FALSE, TRUE } from "../../bdd/bdd.ts";
import { NodeLimit } from "../../bdd/node-table.ts";
import type { Fault } from "../fault.ts";
import { packFaults } from "../packing.ts";
import { MOST_ENCODED_FAULTS } from "../symbolic.ts";
import type { Wirer } from "../wiring.ts";
import { compact } from "./compaction.ts";
import { type Dice, type Test, testFrom } from "./template.ts";
import { type Experiment, firstInputVariable, goalsOf, testFunctions, variableOrderFor } from "./test-functions.ts";

/** Sifting takes far longer for each node than simulation does. */
const MOST_SIFTED_NODES = 2 ** 17;
/** The good circuit may take this share of the nodes; beyond it, hardly a fault would fit. */
const GOOD_SHARE = 1 / 8;
/** The goals that wait for compaction may take this share. */
const GOALS_SHARE = 1 / 4;
/** A search gives up on what is left once it has made this many times the limit. */
const EFFORT_PER_LIMIT = 8;
const MOST_FAULTS_AT_ONCE = 1000;

/** What became of the faults that a search took up. */
export interface Attempt {
  /** Meant to detect those that are `testable`. */
  readonly tests: Test[];
  readonly testable: Fault[];
  /** It is proved that no test fits the experiment. */
  readonly untestable: Fault[];
  /** The limit was reached. */
  readonly abandoned: Fault[];
}

export class Search {
  private readonly bdd?: Bdd;
  private effortLeft: number;
  private batchSize = MOST_ENCODED_FAULTS;

  constructor(
    private readonly wirer: Wirer,
    private readonly experiment: Experiment,
    private readonly nodeLimit: number,
    private readonly dice: Dice,
  ) {
    this.effortLeft = EFFORT_PER_LIMIT * nodeLimit;
    const sound = wirer.wire([]);
    const order = variableOrderFor(sound, experiment, MOST_SIFTED_NODES);
    try {
      testFunctions(new Bdd({ nodeLimit: GOOD_SHARE * nodeLimit, order }), sound, experiment);
      this.bdd = new Bdd({ nodeLimit, order });
    } catch (error) {
      if (!(error instanceof NodeLimit)) throw error;
    }
  }

  /** Takes up as many of the faults, from the first on, as can be compacted together. */
  attempt(faults: readonly Fault[]): Attempt {
    const { bdd } = this;
    const attempt: Attempt = { tests: [], testable: [], untestable: [], abandoned: [] };
    if (!bdd || this.effortLeft <= 0) return { ...attempt, abandoned: [...faults] };
    const goals: number[] = [];
    const waiting = faults.slice(0, MOST_FAULTS_AT_ONCE).map((fault) => ({ fault }));
    const batches = packFaults(this.wirer.access.netlist, waiting, MOST_ENCODED_FAULTS);
    const work = (tidy: (now: boolean) => void): void => {
      for (let batch; (batch = batches.shift());) {
        if (batch.length > this.batchSize) batches.unshift(batch.splice(this.batchSize));
        const before = bdd.nodeCount;
        const fitted = this.addGoals(bdd, batch, goals, attempt);
        this.effortLeft -= bdd.nodeCount - before;
        if (!fitted && batch.length === 1) attempt.abandoned.push(batch[0].fault);
        else if (!fitted) batches.unshift(batch);
        if (!fitted) this.batchSize = Math.max(1, batch.length >> 2);
        else if (bdd.nodeCount - before < GOALS_SHARE * this.nodeLimit) this.batchSize *= 2;
        // Until then, what the good circuit left in the cache serves the next batch.
        if (bdd.nodeCount > GOALS_SHARE * this.nodeLimit) tidy(true);
        if (this.effortLeft <= 0 || bdd.nodeCount > GOALS_SHARE * this.nodeLimit) break;
      }
      tidy(true);
      if (!this.experiment.fromNothing)
        attempt.tests.push(...compact(bdd, goals, this.dice).map((tests) => this.oneOf(bdd, tests)));
      goals.length = 0;
      tidy(true);
    };
    bdd.collecting((keep) => goals.forEach((goal) => keep(goal)), work);
    return attempt;
  }

  /** False, and nothing is added, if the batch needs too many nodes. */
  private addGoals(bdd: Bdd, batch: readonly { fault: Fault }[], goals: number[], attempt: Attempt): boolean {
    const wiring = this.wirer.wire(batch.map(({ fault }) => fault));
    let found: number[][];
    try {
      found = testFunctions(bdd, wiring, this.experiment).map((f) => goalsOf(bdd, f, this.experiment));
    } catch (error) {
      if (error instanceof NodeLimit) return false;
      throw error;
    }
    batch.forEach(({ fault }, code) => {
      const isTestable = !found[code].includes(FALSE);
      attempt[isTestable ? "testable" : "untestable"].push(fault);
      if (isTestable) for (const goal of found[code]) goals.push(goal);
    });
    return true;
  }

  /** Whatever is free is left to chance, which may detect more faults. */
  private oneOf(bdd: Bdd, tests: number): Test {
    const { template } = this.experiment;
    const values = this.dice.bits(template.variableCount);
    for (let f = tests; f !== TRUE;) {
      const variable = bdd.topVariable(f) - firstInputVariable(this.experiment);
      const branches = [bdd.low(f), bdd.high(f)];
      if (branches[values[variable]] === FALSE) values[variable] ^= 1;
      f = branches[values[variable]];
    }
    return testFrom(template, values);
  }
}
