// States, events and their edges; and the statements that map an abstract assertion through machines.
import { didYouMean } from "../../../lib/diagnostics/wording.ts";
import type { Machine } from "../../../lib/ste/graphs/machine.ts";
import { stretchOf } from "../../../lib/ste/specification.ts";
import type { BlockReader } from "../claims.ts";
import { type Context, StagesDraft, type Statement } from "../draft.ts";
import { ExpressionParser } from "../expressions.ts";
import { bindArguments, isMacro, Scope } from "../scope.ts";
import { refuseToken, type Token } from "../tokens.ts";
import { eventsOf, type GraphDraft, MachineDraft, onlyStretch, type VertexDraft } from "./draft.ts";

/** "NAME[INDEX]...", as one token. */
export function readIndexedName({ tokens, scope }: Context, what: string): Token {
  const stem = tokens.name(what);
  let { text } = stem;
  for (; tokens.accept("["); tokens.expect("]"))
    text += `[${new ExpressionParser(tokens, scope).constant("an index")}]`;
  return { ...stem, text };
}

/** No edge has a time or a guard. */
function graphOf({ assertion, qualified, stages, vertex, machine }: Context, keyword: Token): GraphDraft {
  if (!assertion)
    throw refuseToken(keyword, `"${keyword.text}" belongs in an assertion, or a definition that one uses`);
  if (qualified) throw refuseToken(keyword, `"${keyword.text}" cannot stand under "at", "when" or "exists"`);
  if (vertex && keyword.text !== "next")
    throw refuseToken(keyword, `"${keyword.text}" cannot stand in a state or an event`);
  if (!vertex && stages?.repeated && !machine)
    throw refuseToken(keyword, `"${keyword.text}" cannot stand in a "repeat"`);
  return assertion.graph;
}

function machineOf(context: Context, keyword: Token): MachineDraft {
  const { machine } = graphOf(context, keyword);
  return context.machine ?? machine;
}

function readNext(context: Context, keyword: Token): void {
  const { first } = machineOf(context, keyword);
  for (const name of context.tokens.commaList(() => readIndexedName(context, "a state or an event")))
    (context.vertex?.next ?? first).push(name);
}

function mappingOf(context: Context, keyword: Token): GraphDraft {
  if (context.role || context.machine)
    throw refuseToken(keyword, `"${keyword.text}" cannot stand in a machine, or under "given" or "expect"`);
  return graphOf(context, keyword);
}

function readNever(context: Context, keyword: Token): void {
  const { tokens } = context;
  const graph = mappingOf(context, keyword);
  graph.mapping ??= keyword;
  const situations = tokens.commaList(() => {
    const machine = tokens.name("a machine");
    tokens.expect("in");
    return { machine, state: readIndexedName(context, "a state") };
  });
  graph.never.push(situations);
}

export function graphStatements(readBlock: BlockReader): [string, Statement][] {
  function readVertex(context: Context, keyword: Token): void {
    const machine = machineOf(context, keyword);
    const name = readIndexedName(context, `the ${keyword.text}'s name`);
    const vertex: VertexDraft = { name, next: [] };
    machine.add(vertex);
    const stages = new StagesDraft(true);
    if (context.tokens.peek().text === "{") readBlock({ ...context, scope: new Scope(context.scope), stages, vertex });
    const stretch = onlyStretch(stages.close(), name);
    if (keyword.text === "state") vertex.stretch = stretch ?? { ...stretchOf([], []), length: 1 };
    else if (stretch) throw refuseToken(name, `the event ${name.text} takes no time, so it can only have a "next"`);
  }

  /** "DEFINITION[(ARGUMENTS)]", and for a map machine "[when CONDITION]". */
  function readMachine(context: Context, role?: Context["role"]): Machine {
    const { tokens, scope } = context;
    const name = tokens.name("a definition");
    const macro = scope.get(name.text);
    if (!isMacro(macro) || macro.kind !== "statements")
      throw refuseToken(name, `${name.text} is not the name of a "define"${didYouMean(name.text, scope.keys())}`);
    const bound = bindArguments(name, macro, tokens, scope);
    const guard = role && tokens.accept("when") ? new ExpressionParser(tokens, scope).expression() : undefined;
    const [machine, stages] = [new MachineDraft(), new StagesDraft(true)];
    readBlock({ ...context, tokens: macro.body.fork(), scope: new Scope(bound), machine, stages, role, guard });
    return machine.finish(name, stages.close());
  }

  function readOperation(context: Context, keyword: Token): void {
    const { tokens } = context;
    const graph = mappingOf(context, keyword);
    if (graph.operation) throw refuseToken(keyword, 'an assertion has only one "operation"');
    const main = readMachine(context);
    const ends = tokens.accept("until") ? tokens.commaList(() => readIndexedName(context, "an event")) : [];
    const stray = ends.find(({ text }) => !eventsOf(main).includes(text));
    if (stray)
      throw refuseToken(stray, `${main.name} has no event ${stray.text}${didYouMean(stray.text, eventsOf(main))}`);
    graph.operation = { keyword, main, nominalEnd: ends.map(({ text }) => text) };
  }

  function readCondition(context: Context, keyword: Token): void {
    const graph = mappingOf(context, keyword);
    graph.mapping ??= keyword;
    const [machines, role] = keyword.text === "pre" ? [graph.pre, "given" as const] : [graph.post, "expect" as const];
    context.tokens.commaList(() => machines.push(readMachine(context, role)));
  }

  return [
    ["state", readVertex],
    ["event", readVertex],
    ["next", readNext],
    ["operation", readOperation],
    ["pre", readCondition],
    ["post", readCondition],
    ["never", readNever],
  ];
}
