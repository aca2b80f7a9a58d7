// A control graph (Jain, Nelson and Bryant, section 2.2): states, which take time, and events, which do not.
import { memoized } from "../../collections/memo.ts";
import { type FilePosition, Refusal } from "../../diagnostics/finding.ts";
import type { Graph, Stretch } from "../specification.ts";

export interface Machine {
  readonly name: string;
  readonly position: FilePosition;
  /** One without a stretch is an event. Events alone form no cycle, and every vertex can be reached. */
  readonly vertices: readonly { readonly name: string; readonly stretch?: Stretch; readonly next: readonly number[] }[];
  readonly starts: readonly number[];
}

/** Where a machine is before its first state, and after a vertex that has no next. */
export const BEGIN = -1;
export const END = -2;

/** The way from one state to another, or to the end. */
export interface Move {
  readonly events: readonly string[];
  readonly to: number;
}

const knownMoves = memoized<Machine, Map<number, Move[]>>(() => new Map([[END, [{ events: [], to: END }]]]));

/** Events that branch and join again multiply the moves. */
const MOST_MOVES = 100_000;

export function movesOf(machine: Machine, from: number): Move[] {
  const known = knownMoves(machine);
  if (!known.has(from)) {
    const next = from === BEGIN ? machine.starts : machine.vertices[from].next;
    const moves = next.flatMap((to): Move[] => {
      const { name, stretch } = machine.vertices[to];
      if (stretch) return [{ events: [], to }];
      return movesOf(machine, to).map((move) => ({ ...move, events: [name, ...move.events] }));
    });
    if (moves.length > MOST_MOVES)
      throw new Refusal(
        "ste-limit",
        `the events of ${machine.name} can be passed in over ${MOST_MOVES} ways`,
        machine.position,
      );
    known.set(from, next.length === 0 ? [{ events: [], to: END }] : moves);
  }
  return known.get(from) as Move[];
}

/** A machine that runs alone, without its events. */
export function graphOf(machine: Machine): Graph<Stretch> {
  const kept = [...machine.vertices.keys()].filter((vertex) => machine.vertices[vertex].stretch);
  const numbers = new Map(kept.map((vertex, number) => [vertex, number]));
  const nextOf = (from: number): number[] => [
    ...new Set(movesOf(machine, from).flatMap(({ to }) => numbers.get(to) ?? [])),
  ];
  const states = kept.map((vertex) => {
    const { name, stretch } = machine.vertices[vertex];
    return { name, leaf: stretch as Stretch, next: nextOf(vertex) };
  });
  return { states, starts: nextOf(BEGIN) };
}
