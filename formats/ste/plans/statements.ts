// The statements that declare symmetries, and those that say how an assertion is to be proved.
import { didYouMean } from "../../../lib/diagnostics/wording.ts";
import { unsized } from "../../../lib/ste/constants.ts";
import type { Assertion, Expression, NodeName, Variable } from "../../../lib/ste/specification.ts";
import type { Power } from "../../../lib/ste/symmetry/declaration.ts";
import { type BlockReader, readQualifiers } from "../claims.ts";
import { type Context, requirePlain, type Statement } from "../draft.ts";
import { ExpressionParser } from "../expressions.ts";
import { readIndexedName } from "../graphs/statements.ts";
import { readNodes } from "../nodes.ts";
import { Scope } from "../scope.ts";
import { refuseToken, type Token } from "../tokens.ts";
import type { PlanDraft, SymmetryDraft } from "./draft.ts";

function readEarlier(context: Context, what: "symmetry" | "assertion"): [Token, Assertion] {
  const name = readIndexedName(context, `the ${what}'s name`);
  const { assertions } = context.specification;
  const fits = (each?: Assertion): each is Assertion =>
    each !== undefined && (each.plan?.kind === "symmetry") === (what === "symmetry");
  const found = assertions.get(name.text);
  if (fits(found)) return [name, found];
  const candidates = [...assertions.values()].filter(fits).map((each) => each.name);
  throw refuseToken(name, `there is no ${what} ${name.text} before this${didYouMean(name.text, candidates)}`);
}

/** Nodes between commas, whose indices are constant. */
function readFixedNodes({ tokens, scope }: Context, keyword: Token): NodeName[] {
  const nodes = tokens.commaList(() => readNodes(tokens, scope)).flat();
  if (nodes.some(({ parts }) => parts.some((part) => typeof part !== "string")))
    throw refuseToken(keyword, `the nodes of "${keyword.text}" cannot depend on a variable`);
  return nodes;
}

function symmetryOf(context: Context, keyword: Token): SymmetryDraft {
  if (!context.symmetry) throw refuseToken(keyword, `"${keyword.text}" belongs in a symmetry`);
  requirePlain(context, keyword);
  return context.symmetry;
}

function readSymmetry(context: Context, keyword: Token, readBlock: BlockReader): void {
  const { assertions } = context.specification;
  if (context.assertion || context.symmetry)
    throw refuseToken(keyword, 'a symmetry belongs outside assertions and other symmetries; is a "}" missing?');
  requirePlain(context, keyword);
  const token = readIndexedName(context, "the symmetry's name");
  const { text: name, position } = token;
  const symmetry: SymmetryDraft = { moves: [], captured: [], settled: false };
  readBlock({ ...context, scope: new Scope(context.scope), symmetry });
  if (assertions.has(name)) throw refuseToken(token, `there is already an assertion or a symmetry ${name}`);
  if (symmetry.moves.length === 0) throw refuseToken(token, `symmetry ${name} swaps, rotates and inverts nothing`);
  const plan = { kind: "symmetry", declaration: { name, position, ...symmetry } } as const;
  assertions.set(name, { name, position, timing: "phase", variables: [], assumptions: [], stages: [], plan });
}

function readSwap(context: Context, keyword: Token): void {
  const { moves } = symmetryOf(context, keyword);
  const nodes = readFixedNodes(context, keyword);
  context.tokens.expect("with");
  moves.push({ kind: "swap", nodes, others: readFixedNodes(context, keyword) });
}

function readMove(context: Context, keyword: Token): void {
  const { moves } = symmetryOf(context, keyword);
  moves.push({ kind: keyword.text as "rotate" | "invert", nodes: readFixedNodes(context, keyword) });
}

function readCapture(context: Context, keyword: Token): void {
  const { captured } = symmetryOf(context, keyword);
  for (const node of readFixedNodes(context, keyword)) captured.push(node);
}

/** "SYMMETRY [** COUNT], ...". */
function readPowers(context: Context): Power[] {
  const { tokens, scope } = context;
  return tokens.commaList(() => {
    const [{ position }, { plan }] = readEarlier(context, "symmetry");
    const exponent = tokens.accept("**") ? new ExpressionParser(tokens, scope).expression() : unsized(1n);
    return { symmetry: (plan as Extract<typeof plan, { kind: "symmetry" }>).declaration, exponent, position };
  });
}

function planOf({ assertion }: Context, keyword: Token): PlanDraft {
  if (!assertion) throw refuseToken(keyword, `"${keyword.text}" belongs in an assertion`);
  const { plan } = assertion;
  if (keyword.text === "use" ? plan.reduces : plan.uses.length > 0)
    throw refuseToken(keyword, 'an assertion with "use" is not run, so it can have no "cut" or "by" of its own');
  return plan;
}

function readCut(context: Context, keyword: Token): void {
  const { cuts } = planOf(context, keyword);
  requirePlain(context, keyword);
  for (const node of readFixedNodes(context, keyword)) cuts.push(node);
}

function readBy(context: Context, keyword: Token): void {
  const { powers } = planOf(context, keyword);
  requirePlain(context, keyword);
  powers.push(...readPowers(context));
}

/** "VARIABLE = VALUE, ...". */
function readBindings({ tokens, scope }: Context, lemma: Assertion): Map<Variable, Expression> {
  const bindings = new Map<Variable, Expression>();
  tokens.commaList(() => {
    const name = tokens.name("a variable of the lemma");
    const variable = lemma.variables.find((each) => each.name === name.text);
    if (!variable) {
      const names = lemma.variables.map((each) => each.name);
      throw refuseToken(name, `${lemma.name} has no variable ${name.text}${didYouMean(name.text, names)}`);
    }
    if (bindings.has(variable)) throw refuseToken(name, `${name.text} is given a value twice`);
    tokens.expect("=");
    bindings.set(variable, new ExpressionParser(tokens, scope).expression());
  });
  return bindings;
}

function readUse(context: Context, keyword: Token): void {
  const { tokens, role, stages } = context;
  const { uses } = planOf(context, keyword);
  if (role) throw refuseToken(keyword, '"use" cannot stand under "given" or "expect"');
  const [name, lemma] = readEarlier(context, "assertion");
  if (lemma.graph) throw refuseToken(name, `${lemma.name} is a graph, so it cannot be a lemma`);
  const bindings = tokens.accept("with") ? readBindings(context, lemma) : new Map<Variable, Expression>();
  const powers = tokens.accept("by") ? readPowers(context) : [];
  const { times, guard } = readQualifiers(context);
  const start = stages?.elapsed ?? 0;
  for (const [from, to] of times) {
    tokens.spend(to - from);
    for (let time = start + from; time <= start + to; time++)
      uses.push({ position: keyword.position, lemma, bindings, powers, time, guard });
  }
}

export function planStatements(readBlock: BlockReader): [string, Statement][] {
  return [
    ["symmetry", (context, keyword) => readSymmetry(context, keyword, readBlock)],
    ["swap", readSwap],
    ["rotate", readMove],
    ["invert", readMove],
    ["capture", readCapture],
    ["settled", (context, keyword) => void (symmetryOf(context, keyword).settled = true)],
    ["cut", readCut],
    ["by", readBy],
    ["use", readUse],
  ];
}
