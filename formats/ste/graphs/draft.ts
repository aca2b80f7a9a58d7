// What has been read so far of a machine, and of an operation that composes several.
import { strongComponents } from "../../../lib/collections/strong-components.ts";
import { didYouMean } from "../../../lib/diagnostics/wording.ts";
import { graphOf, type Machine } from "../../../lib/ste/graphs/machine.ts";
import { compileOperation } from "../../../lib/ste/graphs/product.ts";
import type { Graph, Stages, Stretch } from "../../../lib/ste/specification.ts";
import { refuseToken, type Token } from "../tokens.ts";

/** A state, or without a stretch an event. */
export interface VertexDraft {
  readonly name: Token;
  stretch?: Stretch;
  readonly next: Token[];
}

/** The one stretch of a state, or of what stands outside all states. */
export function onlyStretch(stages: Stages<Stretch>, name: Token): Stretch | undefined {
  const [stretch, other] = stages;
  if (other || stretch?.kind === "repeat")
    throw refuseToken(name, `${name.text} cannot mix "then" or "repeat" with states; add a state and a "next"`);
  return stretch;
}

function requireSound(drafts: readonly VertexDraft[], { vertices, starts }: Machine): void {
  const reached = new Set(starts);
  for (const vertex of reached) for (const to of vertices[vertex].next) reached.add(to);
  const lost = drafts.find((_, vertex) => !reached.has(vertex));
  if (lost) throw refuseToken(lost.name, `no path leads to ${lost.name.text}; name it in a "next"`);
  const afterEvent = (vertex: number): readonly number[] => (vertices[vertex].stretch ? [] : vertices[vertex].next);
  for (const [vertex, other] of strongComponents(vertices.length, vertices.keys(), afterEvent)) {
    if (other === undefined && !afterEvent(vertex).includes(vertex)) continue;
    const { name } = drafts[vertex];
    throw refuseToken(name, `${name.text} can follow itself with no state between, in which time would pass`);
  }
}

export class MachineDraft {
  readonly vertices = new Map<string, VertexDraft>();
  /** From a `next` outside all states. */
  readonly first: Token[] = [];

  add(vertex: VertexDraft): void {
    const { name } = vertex;
    if (this.vertices.has(name.text)) throw refuseToken(name, `there is already a state or an event ${name.text}`);
    this.vertices.set(name.text, vertex);
  }

  /** `outside` holds the claims that stand in no state. They come first, as a state of their own. */
  finish(name: Token, outside: Stages<Stretch>): Machine {
    const drafts = [...this.vertices.values()];
    const numbers = new Map(drafts.map((vertex, number) => [vertex.name.text, number]));
    const numberOf = (token: Token): number => {
      const number = numbers.get(token.text);
      if (number !== undefined) return number;
      throw refuseToken(token, `there is no state or event ${token.text}${didYouMean(token.text, numbers.keys())}`);
    };
    const numbered = (tokens: readonly Token[]): number[] => [...new Set(tokens.map(numberOf))];
    const vertices = drafts.map(({ name, stretch, next }) => ({ name: name.text, stretch, next: numbered(next) }));
    let starts = numbered(this.first.length > 0 ? this.first : drafts.slice(0, 1).map((vertex) => vertex.name));
    const stretch = onlyStretch(outside, name);
    if (stretch) starts = [vertices.push({ name: "start", stretch, next: starts }) - 1];
    if (!vertices.some((vertex) => vertex.stretch)) throw refuseToken(name, `${name.text} has no state and no claim`);
    const machine = { name: name.text, position: name.position, vertices, starts };
    requireSound(drafts, machine);
    return machine;
  }
}

export class GraphDraft {
  /** The assertion's own states. */
  readonly machine = new MachineDraft();
  operation?: { readonly keyword: Token; readonly main: Machine; readonly nominalEnd: readonly string[] };
  readonly pre: Machine[] = [];
  readonly post: Machine[] = [];
  readonly never: { readonly machine: Token; readonly state: Token }[][] = [];
  /** The first `pre`, `post` or `never`. */
  mapping?: Token;

  finish(name: Token, outside: Stages<Stretch>): Graph<Stretch> | undefined {
    const { machine, operation, pre, post, mapping } = this;
    const hasStates = machine.vertices.size + machine.first.length > 0;
    if (!operation) {
      if (mapping) throw refuseToken(mapping, `"${mapping.text}" needs an "operation" that names the main machine`);
      return hasStates ? graphOf(machine.finish(name, outside)) : undefined;
    }
    const { keyword, main, nominalEnd } = operation;
    if (hasStates || outside.length > 0)
      throw refuseToken(keyword, 'with an "operation", claims and states belong in its machines');
    const machines = [main, ...pre, ...post];
    const never = this.never.map((situations) =>
      situations.map(({ machine, state }) => {
        const named = machines.filter((each) => each.name === machine.text);
        if (named.length === 0) throw refuseToken(machine, `${name.text} has no machine ${machine.text}`);
        const states = named.flatMap(({ vertices }) => vertices.flatMap((each) => (each.stretch ? [each.name] : [])));
        if (!states.includes(state.text))
          throw refuseToken(state, `${machine.text} has no state ${state.text}${didYouMean(state.text, states)}`);
        return { machine: machine.text, state: state.text };
      }),
    );
    for (const map of [...pre, ...post]) {
      const stray = map.vertices.find((vertex) => !vertex.stretch && !eventsOf(main).includes(vertex.name));
      if (stray) throw refuseToken(keyword, `${map.name} has an event ${stray.name}, but ${main.name} has none`);
    }
    return compileOperation({ position: keyword.position, main, nominalEnd, pre, post, never });
  }
}

export function eventsOf({ vertices }: Machine): string[] {
  return vertices.flatMap(({ name, stretch }) => (stretch ? [] : [name]));
}
