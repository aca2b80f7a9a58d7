// Moving an assertion by a product of powers of symmetries (Pandey and Bryant, theorem 2), with the side conditions of
// that.
import { type Bdd, FALSE, TRUE } from "../../bdd/bdd.ts";
import { constantWord, type Word } from "../../bdd/words.ts";
import { memoized } from "../../collections/memo.ts";
import { type FilePosition, Refusal } from "../../diagnostics/finding.ts";
import { isInput, type Netlist } from "../../netlist/netlist.ts";
import { integerOf, isConstant } from "../constants.ts";
import type { ExpressionEvaluator } from "../expression.ts";
import type { Obligation, Sequence, Task } from "../obligation.ts";
import type { Rails } from "../rails.ts";
import type { Symmetry } from "./check.ts";
import type { Power, SymmetryDeclaration } from "./declaration.ts";
import { fixes, inverseOf, movedWhen, type NodeMap, squareOf, type State, targetOf } from "./node-map.ts";
import { affectedBy } from "./split.ts";

export type SymmetryOf = (declaration: SymmetryDeclaration) => Symmetry;

/** A power, evaluated. */
interface Factor {
  readonly symmetry: Symmetry;
  readonly count: Word;
  readonly backward: boolean;
  readonly position: FilePosition;
}

/** Each bit of a count costs a map of the whole design. */
const MOST_COUNT_BITS = 64;

/** Marks a driven node in a state. An inversion leaves it as it is. */
const DRIVEN: Rails = { high: FALSE, low: FALSE };

/** The captured nodes whose gates do not follow them. */
const tornBy = ({ captured, image, gates }: Symmetry): number[] =>
  [...captured].filter((node) => image[node] !== gates[node]);

/** The nodes whose behaviour depends on what a torn node is joined to. */
const beyondPartition = memoized((design: Netlist) =>
  memoized((symmetry: Symmetry) => affectedBy(design, tornBy(symmetry), symmetry.image)),
);

const nodesIn = (sequences: readonly Sequence[]): number[] =>
  sequences.flatMap((sequence) => sequence.flatMap((state) => [...state.keys()]));

const expectationsOf = ({ consequents }: Task): Sequence[] =>
  consequents.flatMap(({ settled, throughout }) => [settled, throughout]);

function refusal({ symmetry, position }: Factor, cause: string): Refusal {
  return new Refusal("ste-symmetry", `${symmetry.name} ${cause}`, position);
}

export class Transfer {
  private constructor(
    private readonly design: Netlist,
    private readonly bdd: Bdd,
    private readonly factors: readonly Factor[],
  ) {}

  /** The powers apply in order. */
  static of(
    design: Netlist,
    bdd: Bdd,
    evaluator: ExpressionEvaluator,
    powers: readonly Power[],
    symmetryOf: SymmetryOf,
  ): Transfer {
    const factors = powers.map(({ symmetry, exponent, position }): Factor => {
      const factor = { symmetry: symmetryOf(symmetry), position };
      const value = isConstant(exponent) ? integerOf(exponent) : undefined;
      if (value === undefined) return { ...factor, count: evaluator.alone(exponent), backward: false };
      const size = value < 0n ? -value : value;
      return { ...factor, count: constantWord(size, size.toString(2).length), backward: value < 0n };
    });
    const vast = factors.find(({ count }) => count.slice(MOST_COUNT_BITS).some((bit) => bit !== FALSE));
    if (vast) throw refusal(vast, `has a count of over ${MOST_COUNT_BITS} bits`);
    return new Transfer(design, bdd, factors);
  }

  inverse(): Transfer {
    const factors = this.factors.map((factor) => ({ ...factor, backward: !factor.backward }));
    return new Transfer(this.design, this.bdd, factors.reverse());
  }

  /** What it is under the assignment in which exactly `ones` are 1. */
  under(ones: ReadonlySet<number>): Transfer {
    const constant = (f: number): number => (this.bdd.evaluate(f, ones) ? TRUE : FALSE);
    const factors = this.factors.map((factor) => ({ ...factor, count: factor.count.map(constant) }));
    return new Transfer(this.design, this.bdd, factors);
  }

  /** Moves the values of nodes, or those that their gates see. */
  state(state: State, side: "image" | "gates" = "image"): State {
    return this.factors.reduce((moved, factor) => this.raised(factor, factor.symmetry[side], moved), state);
  }

  /**
   * The task that holds if this one does. `alone` says that it is the only one of its assertion. Unless the captured
   * waveforms are `playedBack`, the task must not depend on them.
   */
  task(task: Task, setting: Pick<Obligation, "timing"> & { alone: boolean; playedBack: boolean }): Task {
    return this.factors.reduce((present, factor) => {
      if (factor.symmetry.keeps === "settled") this.requireSettled(factor, present, setting.timing, setting.alone);
      if (!setting.playedBack) this.requireWithinPart(factor, present);
      const moved = (sequence: Sequence): Sequence =>
        sequence.map((state) => new Map(this.raised(factor, factor.symmetry.image, state)));
      return {
        ...present,
        antecedent: moved(present.antecedent),
        driven: present.driven.map((nodes) => nodes && this.movedDrivers(factor, nodes)),
        consequents: present.consequents.map((each) => ({
          ...each,
          settled: moved(each.settled),
          throughout: moved(each.throughout),
        })),
      };
    }, task);
  }

  /** The nodes at which to split the circuit, so that every factor is a symmetry of the one split circuit. */
  boundary(): Set<number> {
    const boundary = new Set(this.factors.flatMap(({ symmetry }) => tornBy(symmetry)));
    const maps = this.factors.flatMap(({ symmetry }) => [symmetry.image, symmetry.gates]);
    for (const node of boundary) for (const map of maps) boundary.add(targetOf(map, node));
    // An isomorphism survives any further split that it maps onto itself. A simulated check need not.
    for (const factor of this.factors.filter(({ symmetry }) => symmetry.keeps !== "structure")) {
      const stray = [...boundary].find((node) => !factor.symmetry.captured.has(node));
      if (stray === undefined) continue;
      const name = this.design.names.of(stray);
      throw refusal(
        factor,
        factor.symmetry.keeps === "settled"
          ? `is settled, so it cannot go with a symmetry that captures ${name}`
          : `must capture ${name}, as another symmetry here does`,
      );
    }
    return boundary;
  }

  /** By repeated squaring. The highest bit goes first, as it is first in the BDD order. */
  private raised({ count, backward }: Factor, base: NodeMap, state: State): State {
    if ([...state.keys()].every((node) => fixes(base, node))) return state;
    const squares = [backward ? inverseOf(base) : base];
    const bits = count.slice(0, count.findLastIndex((bit) => bit !== FALSE) + 1);
    while (squares.length < bits.length) squares.push(squareOf(squares[squares.length - 1]));
    return bits.reduceRight(
      (moved, bit, at) => (bit === FALSE ? moved : movedWhen(this.bdd, bit, squares[at], moved)),
      state,
    );
  }

  private movedDrivers(factor: Factor, nodes: ReadonlySet<number>): Set<number> {
    if (factor.symmetry.keeps !== "structure")
      throw refusal(factor, 'was checked by simulation, which does not cover a "drive"');
    const moved = this.raised(factor, factor.symmetry.image, new Map([...nodes].map((node) => [node, DRIVEN])));
    if ([...moved.values()].some(({ high }) => high !== FALSE))
      throw refusal(factor, "would make it depend on a variable which nodes are driven");
    return new Set(moved.keys());
  }

  private requireSettled(factor: Factor, task: Task, timing: Obligation["timing"], alone: boolean): void {
    const { design } = this;
    const watches = task.consequents.some(({ throughout }) => throughout.length > 0);
    if (timing !== "phase" || !alone || task.length > 1 || watches)
      throw refusal(factor, 'is settled, so it moves only assertions of one phase, without "throughout"');
    const stored = nodesIn([task.antecedent]).find((node) => !isInput(design, node));
    if (stored !== undefined)
      throw refusal(factor, `is settled, so only inputs can be given, and ${design.names.of(stored)} is none`);
    const { domain } = factor.symmetry;
    const stray = nodesIn(expectationsOf(task)).find((node) => !isInput(design, node) && !domain?.has(node));
    if (stray !== undefined) throw refusal(factor, `is settled, and says nothing of ${design.names.of(stray)}`);
  }

  private requireWithinPart(factor: Factor, task: Task): void {
    const beyond = beyondPartition(this.design)(factor.symmetry);
    if (beyond.size === 0) return;
    const stray = nodesIn([task.antecedent, ...expectationsOf(task)]).find((node) => beyond.has(node));
    if (stray === undefined) return;
    const name = this.design.names.of(stray);
    throw refusal(factor, `cannot move a lemma about ${name}, which lies beyond the nodes that it captures`);
  }
}
