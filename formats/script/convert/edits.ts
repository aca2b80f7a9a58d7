// The commands that change the network (manual, 7.1.3 to 7.1.8). Each checks its whole line before it changes anything.
import { listed } from "../../../lib/diagnostics/wording.ts";
import { isSupply, NONE } from "../../../lib/netlist/netlist.ts";
import { type CommandLine, expandAbbreviation, refuseWord, type Word } from "../lines.ts";
import {
  abbreviates,
  halves,
  isTransistorName,
  nodeAt,
  nodeTypeAt,
  rankAt,
  ratioAt,
  transistorAt,
  transistorName,
  transistorTypeOf,
  withCommasClosed,
} from "./arguments.ts";
import type { Draft } from "./draft.ts";

type Edit = () => void;

const TERMINAL_SWITCHES = new Map([
  ["/g", "gate"],
  ["/s", "source"],
  ["/d", "drain"],
] as const);

function applyAll(edits: readonly Edit[]): void {
  for (const edit of edits) edit();
}

function nodeTypeEdit(draft: Draft, name: Word, value: Word): Edit {
  const node = nodeAt(draft, name);
  const type = nodeTypeAt(value);
  if (type !== "input" && isSupply(draft.original, node))
    throw refuseWord(name, `${name.text} is a supply, so it is always an input`);
  return () => draft.setNodeType(node, type);
}

export function strength(draft: Draft, { words }: CommandLine): void {
  const editFor = (word: Word): Edit => {
    if (!word.text.includes(":") && !isTransistorName(word.text)) {
      const rule = expandAbbreviation(word, ["nmos", "cmos", "ratio"], "strength rule");
      if (rule !== "ratio") return () => draft.assignStrengths(rule);
    }
    const [subject, value] = halves(word, "ratio:FACTOR or $TRANSISTOR:STRENGTH");
    if (abbreviates(subject.text, "ratio")) {
      const ratio = ratioAt(value);
      return () => draft.assignStrengths(ratio);
    }
    const [transistor, rank] = [transistorAt(draft, subject), rankAt(value, "a strength")];
    return () => draft.setStrength(transistor, rank);
  };
  applyAll(withCommasClosed(words).map(editFor));
}

export function size(draft: Draft, { words }: CommandLine): void {
  const editFor = (word: Word): Edit => {
    const [subject, value] = halves(word, "ratio:FACTOR, NODE:SIZE or NODE:input");
    // A node named r is meant before the abbreviation. One named ratio can be reached by `type`.
    const isRatio =
      subject.text.toLowerCase() === "ratio" ||
      (abbreviates(subject.text, "ratio") && draft.find(subject.text) === NONE);
    if (!isRatio) return nodeTypeEdit(draft, subject, value);
    const ratio = ratioAt(value);
    return () => draft.assignSizes(ratio);
  };
  applyAll(withCommasClosed(words).map(editFor));
}

export function type(draft: Draft, { words }: CommandLine): void {
  const editFor = (word: Word): Edit => {
    const [subject, value] = halves(word, "NODE:SIZE, NODE:input or $TRANSISTOR:TYPE");
    if (!isTransistorName(subject.text)) return nodeTypeEdit(draft, subject, value);
    const [transistor, kind] = [transistorAt(draft, subject), transistorTypeOf(value)];
    if (kind === NONE) throw refuseWord(value, `expected n, p or d, not "${value.text}"`);
    return () => void (draft.parts.transistors.type[transistor] = kind);
  };
  applyAll(words.map(editFor));
}

export function node(draft: Draft, { words }: CommandLine): void {
  const edits: Edit[] = [];
  let chosen: "gate" | "source" | "drain" | undefined;
  for (const word of words) {
    const switched = TERMINAL_SWITCHES.get(word.text.toLowerCase() as "/g");
    const terminal = (chosen = switched ?? chosen);
    if (switched) continue;
    if (!terminal) throw refuseWord(word, "say first which terminal to change: /g, /s or /d");
    const exists = (name: string): boolean => draft.find(name) !== NONE;
    const [subject, value] = halves(
      word,
      "$TRANSISTOR:NODE or OLD:NEW",
      (left, right) => (isTransistorName(left) || exists(left)) && exists(right),
    );
    const isSingle = isTransistorName(subject.text);
    const old = isSingle ? transistorAt(draft, subject) : nodeAt(draft, subject);
    const target = nodeAt(draft, value);
    edits.push(() => {
      const transistors = isSingle ? [old] : draft.transistorsOn(old, [terminal]);
      for (const transistor of transistors) draft.parts.transistors[terminal][transistor] = target;
      if (transistors.length > 0) return;
      const message = `no transistor has its ${terminal} on ${subject.text}`;
      draft.report({ rule: "no-change", severity: "warning", message, nodes: [subject.text], position: word.position });
    });
  }
  applyAll(edits);
}

function insertNode(draft: Draft, [kind, ...names]: readonly Word[]): void {
  const nodeType = nodeTypeAt(kind);
  for (const name of names) {
    if (draft.hasName(name.text)) throw refuseWord(name, `there is already a node ${name.text}`);
    if (isTransistorName(name.text)) throw refuseWord(name, `${name.text} would be taken for a transistor`);
  }
  draft.setNodeType(draft.addNode([...new Set(names.map(({ text }) => text))]), nodeType);
}

export function insert(draft: Draft, { command, words }: CommandLine): void {
  const kind = transistorTypeOf(words[0]);
  if (kind === NONE) return insertNode(draft, words);
  const [, rank, ...terminals] = words;
  if (terminals.length !== 3)
    throw refuseWord(terminals[3] ?? command, "a transistor takes a strength, a gate, a source and a drain");
  const given = rankAt(rank, "a strength");
  const [gate, source, drain] = terminals.map((word) => nodeAt(draft, word));
  draft.setStrength(draft.parts.addTransistor(kind, gate, source, drain), given);
}

/** A node may go in the same line as the last of its transistors. */
export function remove(draft: Draft, { words }: CommandLine): void {
  const transistors = new Set(
    words.filter(({ text }) => isTransistorName(text)).map((word) => transistorAt(draft, word)),
  );
  const nodes = new Map(words.filter(({ text }) => !isTransistorName(text)).map((word) => [nodeAt(draft, word), word]));
  for (const [each, word] of nodes) {
    const users = [
      ...draft
        .transistorsOn(each, ["gate", "source", "drain"])
        .filter((user) => !transistors.has(user))
        .map(transistorName),
      ...draft.original.blocks
        .filter(({ inputs, outputs }) => inputs.includes(each) || outputs.includes(each))
        .map(({ name }) => `block ${name}`),
    ];
    if (users.length > 0) throw refuseWord(word, `cannot delete ${word.text}, which is connected to ${listed(users)}`);
  }
  for (const transistor of transistors) draft.deletedTransistors.add(transistor);
  for (const [each, { text, position }] of nodes) {
    for (const { name, nodes: bits } of draft.original.vectors) {
      if (!bits.includes(each) || bits.some((bit) => draft.deletedNodes.has(bit))) continue;
      draft.report({
        rule: "vector-deleted",
        severity: "warning",
        message: `vector ${name} is deleted with its node ${text}`,
        nodes: [text],
        position,
      });
    }
    draft.deletedNodes.add(each);
  }
}
