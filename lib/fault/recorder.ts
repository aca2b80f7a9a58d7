import { Refusal } from "../diagnostics/finding.ts";
import { withInputs } from "../netlist/edit.ts";
import { isInput, isSupply, type Netlist, type NodeVector } from "../netlist/netlist.ts";
import type { RunObserver } from "../sim/observer.ts";
import type { Simulation } from "../sim/simulation.ts";
import { X } from "../sim/values.ts";
import type { Bench, Stimulus } from "./stimulus.ts";

const ACTIONS = ["set", "force", "release", "reset", "settle", "observe"] as const satisfies (keyof Bench)[];
type Action = (typeof ACTIONS)[number];
/** An entry of the record is an action, a node and a value. */
const ENTRY = 3;

/**
 * Turns a run of a script into a Stimulus. Whatever drove the good circuit, functional blocks included, is replayed as
 * a tester would replay it, without regard to the faulty circuit's answers.
 */
export class StimulusRecorder implements RunObserver {
  private simulation?: Simulation;
  private readonly record: number[] = [];
  /** Where each pattern's entries begin. */
  private readonly starts: number[] = [];
  /** Until something is applied, what the script looks at belongs to the phase that has ended. */
  private phaseIsOver = true;
  private phases = 0;
  private settledAtStep = 0;
  private chosen?: readonly number[];

  /** `choose` may give the nodes to observe after every phase, in place of those that the script looks at. */
  constructor(private readonly choose: (netlist: Netlist) => readonly number[] | undefined) {}

  started(simulation: Simulation): void {
    if (this.phases === 0) this.record.length = this.starts.length = 0;
    else if (simulation.netlist !== this.simulation?.netlist)
      throw new Refusal("fault-script", "the script goes on to another network; grade each with a script of its own");
    this.phaseIsOver = true;
    this.simulation = simulation;
    this.chosen = this.choose(simulation.netlist);
    if (this.phases > 0) this.act("reset");
  }

  applied(action: "set" | "force" | "release", node: number, value: number): void {
    const { netlist, step, inPhase } = this.simulation as Simulation;
    if (isSupply(netlist, node)) {
      if (value === Number(node === netlist.vdd)) return;
      throw new Refusal("fault-script", `the script changes ${netlist.names.of(node)}; faults need steady supplies`);
    }
    // The middle of a phase is at another step in each faulty circuit, so they all come to rest first.
    if (inPhase && step > this.settledAtStep) this.settle(step);
    this.act(action, node, value);
  }

  transitionEnded({ step }: Simulation): void {
    this.settle(step);
  }

  phaseEnded(): void {
    this.settle(0);
    this.phases++;
    this.phaseIsOver = true;
    for (const node of this.chosen ?? []) this.observe(node);
  }

  inspected(_how: "watch" | "get" | "verify", { nodes }: NodeVector): void {
    if (this.chosen || this.phases === 0 || this.simulation?.inPhase) return;
    for (const node of nodes) this.observe(node);
  }

  /** Undefined if the script simulated nothing. Each observation expects what the script's run gave, if not X. */
  finish(): Stimulus | undefined {
    if (!this.simulation || this.phases === 0) return undefined;
    const { record } = this;
    const starts = [...this.starts.slice(0, this.phases), record.length];
    const { netlist } = this.simulation;
    const [early, forced, freed, observed] = [1, 2, 3, 4].map(() => new Set<number>());
    let hasSettled = false;
    let wasReset = false;
    for (let at = 0; at < record.length; at += ENTRY) {
      const [action, node] = [ACTIONS[record[at]], record[at + 1]];
      if (action === "settle") hasSettled = true;
      else if (action === "reset") wasReset = true;
      else if (action === "observe") observed.add(node);
      else if (action !== "force") freed.add(node);
      else if (!isInput(netlist, node)) for (const set of hasSettled ? [forced] : [forced, early]) set.add(node);
    }
    const inputs = new Set(wasReset ? [] : [...early].filter((node) => !freed.has(node)));
    return {
      netlist: withInputs(netlist, inputs),
      forced: [...forced].filter((node) => !inputs.has(node)),
      observed: [...observed],
      patternCount: this.phases,
      apply(pattern, bench) {
        for (let at = starts[pattern]; at < starts[pattern + 1]; at += ENTRY) {
          const action = ACTIONS[record[at]];
          if (action !== "observe" || record[at + 2] !== X) bench[action](record[at + 1], record[at + 2]);
        }
      },
    };
  }

  private settle(step: number): void {
    this.act("settle");
    this.settledAtStep = step;
  }

  private observe(node: number): void {
    this.record.push(ACTIONS.indexOf("observe"), node, (this.simulation as Simulation).network.value(node));
  }

  private act(action: Action, node = 0, value = X): void {
    if (this.phaseIsOver) this.starts.push(this.record.length);
    this.phaseIsOver = false;
    this.record.push(ACTIONS.indexOf(action), node, value);
  }
}
