import { type Policy, requireRule, type Setting, SETTINGS, type Waiver } from "../../lib/check/policy.ts";
import { Refusal } from "../../lib/diagnostics/finding.ts";
import { type CommandLine, commandLines, refuseWord } from "../script/lines.ts";
import { type Source, textOf } from "../source.ts";

const HEADER_WORD = "moskit-waivers";
const VERSION = 1;
const WAIVE_FORM = "write waive RULE [node GLOB]... [cell GLOB]... because REASON";

function checkHeader(source: Source, line: CommandLine | undefined): void {
  const version = line?.command.text === HEADER_WORD && line.words.length === 1 ? line.words[0] : undefined;
  if (!version || !/^[1-9]\d*$/.test(version.text)) {
    const position = line?.command.position ?? { file: source.name };
    throw new Refusal("script", `a waiver file begins with the line "${HEADER_WORD} ${VERSION}"`, position);
  }
  if (Number(version.text) > VERSION) {
    throw refuseWord(version, `this release reads waiver files up to version ${VERSION}; install a newer moskit`);
  }
}

function readWaiver({ command, words: [rule, ...words] }: CommandLine): Waiver {
  if (!rule) throw refuseWord(command, `the rule is missing; ${WAIVE_FORM}`);
  const scope = { rule: requireRule(rule.text, rule.position), nodes: [] as string[], cells: [] as string[] };
  let at = 0;
  for (; at < words.length && words[at].text.toLowerCase() !== "because"; at += 2) {
    const key = words[at].text.toLowerCase();
    if (key !== "node" && key !== "cell") throw refuseWord(words[at], `unexpected "${words[at].text}"; ${WAIVE_FORM}`);
    if (!words[at + 1]) throw refuseWord(words[at], `a name must follow "${key}"`);
    scope[`${key}s`].push(words[at + 1].text);
  }
  const reason = words.slice(at + 1).map(({ text }) => text);
  if (reason.length === 0) throw refuseWord(command, `a waiver needs a reason; ${WAIVE_FORM}`);
  return { ...scope, reason: reason.join(" "), position: command.position };
}

function readSeverity({ command, words }: CommandLine): [string, Setting] {
  const setting = SETTINGS.find((each) => each === words[1]?.text.toLowerCase());
  if (!setting || words.length > 2) throw refuseWord(words[1] ?? command, `write severity RULE ${SETTINGS.join("|")}`);
  return [requireRule(words[0].text, words[0].position), setting];
}

export function readWaivers(source: Source): Policy {
  const [header, ...lines] = commandLines(textOf(source), source.name);
  checkHeader(source, header);
  const severities = new Map<string, Setting>();
  const waivers: Waiver[] = [];
  for (const line of lines) {
    const keyword = line.command.text.toLowerCase();
    if (keyword === "waive") waivers.push(readWaiver(line));
    else if (keyword === "severity") severities.set(...readSeverity(line));
    else throw refuseWord(line.command, `a line begins with "waive" or "severity", not "${line.command.text}"`);
  }
  return { severities, waivers };
}
