import { HIGH_RAIL, LOW_RAIL } from "../analysis/program.ts";
import { isInput } from "../netlist/netlist.ts";
import { HIGH, LOW, X } from "../sim/values.ts";
import { FaultyCircuits } from "./faulty-circuits.ts";
import type { GoodState, Stretch } from "./good-run.ts";
import { type Machine, settle, WORD_BITS } from "./machine.ts";
import type { Bench, Stimulus } from "./stimulus.ts";
import type { Trial } from "./trial.ts";
import type { Wiring } from "./wiring.ts";

const wordOf = (lane: number): number => Math.floor(lane / WORD_BITS);
const bitOf = (lane: number): number => 1 << (lane % WORD_BITS);
const selectLane = (lane: number, word: number): number => (word === wordOf(lane) ? bitOf(lane) : 0);

function forEachLane(bits: number, word: number, visit: (lane: number) => void): void {
  for (; bits !== 0; bits &= bits - 1) visit(word * WORD_BITS + (WORD_BITS - 1 - Math.clz32(bits & -bits)));
}

/** Takes some trials through a stretch, one in each lane of a machine. */
export class LaneGroup extends FaultyCircuits implements Bench {
  /** By word, the lanes whose faults are still undetected. */
  private readonly live: Int32Array;
  /** By observed node and word: the lanes in which it was X when last compared, and the good node's toggles then. */
  private readonly unknown = new Map<number, { lanes: Int32Array; toggles?: number }>();
  private pattern = 0;
  private settlings = 0;
  private observations = 0;

  constructor(
    machine: Machine,
    wiring: Wiring,
    private readonly trials: readonly Trial[],
    private readonly stretch: Stretch,
    private readonly softLimit: number,
  ) {
    super(machine, wiring, selectLane, Math.max(0, stretch.first - 1));
    this.live = new Int32Array(machine.words);
    trials.forEach(({ unknownSince }, lane) => {
      this.live[wordOf(lane)] |= bitOf(lane);
      for (const node of unknownSince?.keys() ?? []) this.unknownAt(node).lanes[wordOf(lane)] |= bitOf(lane);
    });
    if (stretch.first > 0) this.restore(stretch.before);
  }

  run(stimulus: Stimulus): void {
    const { first, end, after } = this.stretch;
    for (this.pattern = first; this.pattern < end; this.pattern++) {
      this.enter(this.pattern);
      stimulus.apply(this.pattern, this);
      if (this.live.every((lanes) => lanes === 0)) return;
    }
    if (end < stimulus.patternCount) this.save(after);
  }

  settle(): void {
    settle(this.machine, this.stretch.usualSteps[this.settlings++]);
  }

  observe(node: number): void {
    const { machine, live, trials } = this;
    const good = this.stretch.values[this.observations];
    const toggles = this.stretch.toggles[this.observations++];
    if (good === X) return;
    const seen = this.unknownAt(node);
    for (let word = 0; word < machine.words; word++) {
      const detected = this.opposing(node, good, word) & live[word];
      if (detected !== 0) {
        live[word] &= ~detected;
        forEachLane(detected, word, (lane) =>
          Object.assign(trials[lane], { status: "detected", pattern: this.pattern }),
        );
      }
      const unknown = machine.rail(node, HIGH_RAIL, word) & machine.rail(node, LOW_RAIL, word) & live[word];
      const changed = (unknown ^ seen.lanes[word]) & live[word];
      seen.lanes[word] = unknown;
      const due = changed | (toggles === seen.toggles ? 0 : unknown);
      if (due !== 0) forEachLane(due, word, (lane) => this.note(trials[lane], node, unknown & bitOf(lane), toggles));
    }
    seen.toggles = toggles;
  }

  private note(trial: Trial, node: number, isUnknown: number, toggles: number): void {
    if (trial.status === "soft") return;
    const since = (trial.unknownSince ??= new Map());
    if (isUnknown === 0) return void since.delete(node);
    if (!since.has(node)) since.set(node, toggles);
    const valuesTaken = 1 + toggles - since.get(node);
    trial.status = valuesTaken >= 2 * this.softLimit ? "soft" : "potential";
  }

  private unknownAt(node: number): { lanes: Int32Array; toggles?: number } {
    let seen = this.unknown.get(node);
    if (!seen) this.unknown.set(node, (seen = { lanes: new Int32Array(this.machine.words) }));
    return seen;
  }

  private restore({ values, forced }: GoodState): void {
    const { machine } = this;
    const { netlist, units, splitNodes } = this.wiring;
    for (let node = 0; node < values.length; node++) if (isInput(netlist, node)) this.set(node, values[node]);
    for (const { kept } of units)
      for (const node of kept) if (node < values.length && values[node] !== X) this.set(node, values[node]);
    for (const node of forced) this.force(node, values[node]);
    this.trials.forEach(({ differences }, lane) => {
      const [word, bit] = [wordOf(lane), bitOf(lane)];
      for (let at = 0; at < differences.length; at += 2) {
        const node = differences[at] < 0 ? splitNodes[lane][~differences[at]].node : differences[at];
        const high = (machine.rail(node, HIGH_RAIL, word) & ~bit) | (differences[at + 1] === LOW ? 0 : bit);
        const low = (machine.rail(node, LOW_RAIL, word) & ~bit) | (differences[at + 1] === HIGH ? 0 : bit);
        machine.set(node, word, high, low);
      }
    });
  }

  private save({ values }: GoodState): void {
    const { machine, live, trials } = this;
    const valueIn = (lane: number, node: number): number => {
      const has = (rail: number): boolean => (machine.rail(node, rail, wordOf(lane)) & bitOf(lane)) !== 0;
      return !has(HIGH_RAIL) ? LOW : has(LOW_RAIL) ? X : HIGH;
    };
    trials.forEach((trial, lane) => {
      trial.differences = this.wiring.splitNodes[lane].flatMap(({ node }, index) => [~index, valueIn(lane, node)]);
    });
    for (const { kept } of this.wiring.units) {
      for (const node of kept) {
        if (node >= values.length) continue;
        const high = values[node] === LOW ? 0 : -1;
        const low = values[node] === HIGH ? 0 : -1;
        for (let word = 0; word < machine.words; word++) {
          const differing = (machine.rail(node, HIGH_RAIL, word) ^ high) | (machine.rail(node, LOW_RAIL, word) ^ low);
          if ((differing & live[word]) === 0) continue;
          forEachLane(differing & live[word], word, (lane) => trials[lane].differences.push(node, valueIn(lane, node)));
        }
      }
    }
  }
}
