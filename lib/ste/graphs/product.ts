// From an abstract assertion and its mapping to an assertion graph (Jain, Nelson and Bryant, section 2.3).
//
// The machines of the precondition run beside the main machine. Those of the postcondition run beside a second copy
// of it, the next operation, which begins at the nominal end of the first. Each passes an event that it shares with
// its main machine just when that does.
import { type FilePosition, Refusal } from "../../diagnostics/finding.ts";
import type { Graph, Stretch } from "../specification.ts";
import { BEGIN, END, type Machine, type Move, movesOf } from "./machine.ts";

/** A machine, by name, in one of its states. */
export interface Situation {
  readonly machine: string;
  readonly state: string;
}

export interface Operation {
  readonly position: FilePosition;
  readonly main: Machine;
  /** The events of the main machine at which the next operation begins. If there are none, it begins at the end. */
  readonly nominalEnd: readonly string[];
  readonly pre: readonly Machine[];
  readonly post: readonly Machine[];
  /** Each lists situations that never occur all at once. */
  readonly never: readonly (readonly Situation[])[];
}

const MOST_STATES = 10_000;
const MOST_EDGES = 500_000;

/** Where each machine is: the main machine, the precondition's, the next operation, the postcondition's. */
type Configuration = readonly number[];

/** Where a map machine can be after its main machine has passed some events. */
function following(machine: Machine, at: number, passed: readonly string[]): number[] {
  if (at === END) return [END];
  const events = passed.filter((name) => machine.vertices.some((vertex) => vertex.name === name && !vertex.stretch));
  const moves = movesOf(machine, at);
  const agrees = ({ events: own, to }: Move): boolean =>
    own.every((name, index) => name === events[index]) && (own.length === events.length || to === END);
  const reached = moves.filter(agrees).map(({ to }) => to);
  if (at !== BEGIN || moves.some((move) => move.events.length === 0)) return reached;
  // A machine that opens with an event waits for it.
  const first = events.findIndex((name) => moves.some((move) => move.events[0] === name));
  return first < 0 ? [BEGIN] : first === 0 ? reached : following(machine, at, events.slice(first));
}

class Product {
  readonly machines: readonly Machine[];
  /** The index of the next operation's main machine. */
  private readonly second: number;
  private edges = 0;

  constructor(private readonly operation: Operation) {
    const { main, pre, post } = operation;
    this.machines = post.length > 0 ? [main, ...pre, main, ...post] : [main, ...pre];
    this.second = 1 + pre.length;
  }

  /** The next operation need not end. */
  isComplete(configuration: Configuration): boolean {
    return configuration.every((at, member) => at === END || member === this.second);
  }

  successors(configuration: Configuration): Configuration[] {
    const { second, machines } = this;
    const [first, later] = [configuration.slice(0, second), configuration.slice(second)];
    const all = this.steps(machines.slice(0, second), first).flatMap(({ move, reached }) => {
      const begins = this.isNominalEnd(move, later[0] !== BEGIN);
      const waits = later.length === 0 || (later[0] === BEGIN && !begins);
      const tails = waits ? [later] : this.steps(machines.slice(second), later).flatMap(({ reached }) => reached);
      return this.combined([reached, tails]).map((parts) => parts.flat());
    });
    // Once the main machine is over, nothing can wake a machine that waits for an event.
    return all.filter((next) => this.isComplete(next) || this.occupied(next).length > 0);
  }

  /** The members that are in a state, with its vertex. */
  occupied(configuration: Configuration): [number, Machine["vertices"][number]][] {
    return configuration.flatMap((at, member) => (at >= 0 ? [[member, this.machines[member].vertices[at]]] : []));
  }

  isNextOperation(member: number): boolean {
    return member === this.second;
  }

  refusal(message: string, rule = "ste-mapping"): Refusal {
    return new Refusal(rule, message, this.operation.position);
  }

  /** Each move of a main machine, with where it and its map machines can then be. */
  private steps(machines: readonly Machine[], from: Configuration): { move: Move; reached: number[][] }[] {
    const [main, ...maps] = machines;
    return movesOf(main, from[0]).map((move) => {
      const choices = maps.map((machine, index) => following(machine, from[index + 1], move.events));
      return { move, reached: this.combined([[move.to], ...choices]).filter((to) => !this.isExcluded(machines, to)) };
    });
  }

  private combined<Item>(choices: readonly (readonly Item[])[]): Item[][] {
    if ((this.edges += choices.reduce((count, { length }) => count * length, 1)) > MOST_EDGES)
      throw this.refusal(`the machines combine in over ${MOST_EDGES} ways`, "ste-limit");
    return choices.reduce<Item[][]>(
      (heads, items) => heads.flatMap((head) => items.map((item) => [...head, item])),
      [[]],
    );
  }

  private isExcluded(machines: readonly Machine[], positions: Configuration): boolean {
    const present = positions.map((at, member) => `${machines[member].name} ${machines[member].vertices[at]?.name}`);
    const countIn = (list: readonly string[], item: string): number => list.filter((each) => each === item).length;
    return this.operation.never.some((situations) => {
      const wanted = situations.map(({ machine, state }) => `${machine} ${state}`);
      return wanted.every((each) => countIn(present, each) >= countIn(wanted, each));
    });
  }

  /** The nominal end must cut every path of the main machine exactly once. */
  private isNominalEnd({ events, to }: Move, hasBegun: boolean): boolean {
    const { nominalEnd, main, post } = this.operation;
    if (nominalEnd.length === 0 || post.length === 0) return to === END;
    const crossings = events.filter((name) => nominalEnd.includes(name)).length + Number(hasBegun);
    if (crossings > 1) throw this.refusal(`${main.name} can pass its nominal end twice`);
    if (crossings === 0 && to === END) throw this.refusal(`${main.name} can finish without passing its nominal end`);
    return crossings === 1;
  }
}

interface Vertex {
  readonly configuration: Configuration;
  readonly next: Set<Vertex>;
  readonly previous: Vertex[];
}

/** The vertices that lie between the beginning, which comes first, and a complete configuration. */
function usefulVertices(product: Product): Vertex[] {
  const vertices = new Map<string, Vertex>();
  const vertexOf = (configuration: Configuration): Vertex => {
    const key = configuration.join();
    if (!vertices.has(key)) vertices.set(key, { configuration, next: new Set(), previous: [] });
    if (vertices.size > MOST_STATES) throw product.refusal(`the machines make over ${MOST_STATES} states`, "ste-limit");
    return vertices.get(key) as Vertex;
  };
  vertexOf(product.machines.map(() => BEGIN));
  const useful = new Set<Vertex>();
  for (const vertex of vertices.values()) {
    for (const configuration of product.successors(vertex.configuration)) {
      if (product.isComplete(configuration)) useful.add(vertex);
      else {
        vertex.next.add(vertexOf(configuration));
        vertexOf(configuration).previous.push(vertex);
      }
    }
  }
  for (const { previous } of useful) for (const vertex of previous) useful.add(vertex);
  return [...vertices.values()].filter((vertex) => useful.has(vertex));
}

/** A state that no path takes would be a claim that nothing checks. A precondition's only assumes, so it may go. */
function requireEveryStateUsed(product: Product, { main, post }: Operation, vertices: readonly Vertex[]): void {
  if (vertices.length === 0) throw product.refusal("the machines can never all finish; do their events agree?");
  const occupants = vertices.flatMap(({ configuration }) => product.occupied(configuration));
  const used = new Set(occupants.flatMap(([member, vertex]) => (product.isNextOperation(member) ? [] : [vertex])));
  for (const { name, vertices: own } of [main, ...post]) {
    const unused = own.find((vertex) => vertex.stretch && !used.has(vertex));
    if (unused) throw product.refusal(`no path on which the machines all finish takes state ${unused.name} of ${name}`);
  }
}

export function compileOperation(operation: Operation): Graph<Stretch> {
  const product = new Product(operation);
  const all = usefulVertices(product);
  requireEveryStateUsed(product, operation, all);
  const [beginning, ...vertices] = all;
  const numbers = new Map(vertices.map((vertex, number) => [vertex, number]));
  const nextOf = ({ next }: Vertex): number[] => [...next].flatMap((vertex) => numbers.get(vertex) ?? []);
  const states = vertices.map((vertex) => {
    const occupants = product.occupied(vertex.configuration);
    const stretches = occupants.map(([, { stretch }]) => stretch as Stretch);
    const named = occupants.filter(([member]) => !product.isNextOperation(member));
    const leaf: Stretch = {
      kind: "stretch",
      length: Math.max(...stretches.map(({ length }) => length)),
      givens: stretches.flatMap(({ givens }) => givens),
      expects: named.flatMap(([, { stretch }]) => (stretch as Stretch).expects),
    };
    const names = named.map(([member, { name }]) => (member === 0 ? name : `${product.machines[member].name}.${name}`));
    return { name: names.join("+") || `next.${occupants[0][1].name}`, leaf, next: nextOf(vertex) };
  });
  return { states, starts: nextOf(beginning) };
}
