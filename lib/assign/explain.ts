// Why a node has its size, and the transistors on it their strengths.
import { members } from "../collections/groups.ts";
import { counted } from "../diagnostics/wording.ts";
import { channelsOf } from "../netlist/adjacency.ts";
import { isInput, isPort, isSupply, type Netlist, NONE, otherEnd, TYPE_LETTERS } from "../netlist/netlist.ts";
import { partitionOf } from "../netlist/partition.ts";
import type { Methods, Outcome } from "./assign.ts";
import { hasCapacitances } from "./automatic.ts";
import { pathText, twoDigits } from "./close-fights.ts";
import { CodeCache, Encoder } from "./encoding.ts";
import type { Fight } from "./fights.ts";
import { analyse, type Analysis, ratioOf } from "./plan.ts";
import type { Role } from "./roles.ts";
import type { Rule } from "./rules.ts";
import { BUS, INNER, isAlwaysDriven, loadOn, sizeClassOf, STORING } from "./sizes.ts";
import type { Switch } from "./stage.ts";
import { isHonoured } from "./strengths.ts";

const MOST_TRANSISTORS = 40;
const MOST_FIGHTS = 12;

const ROLE_TEXTS: Record<Role, string> = {
  sense: "half of a sense amplifier's pair, which must not join its inputs",
  "sense load": "a sense amplifier's pull-up",
  load: "a load, always on",
  follower: "a source follower",
  pass: "a pass transistor",
  driver: "a driver",
};

const CLASS_TEXTS: Record<number, string> = {
  [INNER]: "nothing reads it",
  [STORING]: "it can store a value that is read",
  [BUS]: "it is a bus, with four or more channels",
};

const ruleText = ({ label, reason }: Rule): string => `set by ${label}${reason ? ` (${reason})` : ""}`;

function methodText(method: Methods["strength"]): string {
  if (method === "keep") return "kept from the input";
  return `by the rule ${typeof method === "string" ? method : `ratio:${method.k1},${method.k2}`}`;
}

function shortened(lines: readonly string[], most: number, noun: string): string[] {
  return lines.length <= most
    ? [...lines]
    : [...lines.slice(0, most), `and ${counted(lines.length - most, `more ${noun}`)}`];
}

export class Explainer {
  private readonly netlist: Netlist;
  private readonly encoder: Encoder;
  private readonly analyses = new CodeCache(analyse);

  constructor(private readonly outcome: Outcome) {
    this.netlist = outcome.netlist;
    this.encoder = new Encoder(this.netlist);
  }

  /** A heading, and indented lines under it. */
  linesFor(node: number): string[] {
    const { netlist } = this;
    const name = netlist.names.of(node);
    if (isSupply(netlist, node)) return [`${name}: a supply`];
    const heading = isInput(netlist, node)
      ? `input, ${this.inputReason(node)}`
      : `size ${netlist.nodes.size[node]}, ${this.sizeReason(node)}`;
    const channels = members(channelsOf(netlist), node);
    const shown = Array.from(channels.subarray(0, MOST_TRANSISTORS), (t) => this.transistorLine(t, node));
    if (channels.length > shown.length) shown.push(`and ${counted(channels.length - shown.length, "more transistor")}`);
    const fights = shortened(this.fightLines(node), MOST_FIGHTS, "fight");
    return [`${name}: ${heading}`, ...[...shown, ...fights].map((line) => `  ${line}`)];
  }

  /** The analysis of a storage node's subnetwork. The encoder then holds its slots. */
  private analysisAround(node: number): Analysis & { slot: number } {
    this.encoder.encode(partitionOf(this.netlist).subnetworkOf[node]);
    const analysis = this.analyses.get(this.encoder);
    return { ...analysis, slot: analysis.stage.own.find((slot) => this.encoder.nodeIn[slot] === node) ?? NONE };
  }

  private lastRule(index: number, applies: (rule: Rule) => boolean): Rule | undefined {
    return this.outcome.matches.findLast(({ rule, selected }) => applies(rule) && selected.includes(index))?.rule;
  }

  private inputReason(node: number): string {
    const rule = this.lastRule(node, (rule) => "nodes" in rule && rule.input === true);
    if (rule) return ruleText(rule);
    return isPort(this.netlist, node) ? "a port that the circuit does not drive" : "as the netlist declares";
  }

  private sizeReason(node: number): string {
    const rule = this.lastRule(node, (rule) => "nodes" in rule && rule.size !== undefined);
    if (rule) return ruleText(rule);
    if (this.outcome.methods.size !== "auto") return methodText(this.outcome.methods.size);
    const { stage, slot } = this.analysisAround(node);
    if (stage.own.length <= 1) return "as it shares charge with no other node";
    if (isAlwaysDriven(stage)) return "as the outputs of its subnetwork are always driven";
    const reason = `as ${CLASS_TEXTS[sizeClassOf(stage, slot)]}`;
    if (!hasCapacitances(this.netlist, stage.own, this.encoder.nodeIn)) return reason;
    return `${reason}, and by its load of about ${twoDigits(1000 * loadOn(this.netlist, node))} fF`;
  }

  private transistorLine(t: number, node: number): string {
    const { transistors, names } = this.netlist;
    const { type, gate, width, length, strength } = transistors;
    const other = otherEnd(transistors, t, node);
    const geometry = width[t] / length[t] > 0 ? `, W/L ${twoDigits(width[t] / length[t])}` : "";
    const device = `${TYPE_LETTERS[type[t]]} to ${names.of(other)}, gate ${names.of(gate[t])}${geometry}`;
    return `${device}: strength ${strength[t]}, ${this.strengthReason(t, isInput(this.netlist, node) ? other : node)}`;
  }

  private strengthReason(t: number, end: number): string {
    const rule = this.lastRule(t, (rule) => "transistors" in rule);
    if (rule) return ruleText(rule);
    if (this.outcome.methods.strength !== "auto") return methodText(this.outcome.methods.strength);
    if (isInput(this.netlist, end)) return "between two inputs";
    const { stage, roles, fights } = this.analysisAround(end);
    const link = stage.switches.find((link) =>
      link.transistors.some((at) => this.encoder.transistorAt(at) === t),
    ) as Switch;
    const role =
      link.held !== NONE && roles[link.index] === "driver"
        ? "a driver in a feedback loop"
        : ROLE_TEXTS[roles[link.index]];
    const lost = fights.find((fight) => fight.verdict !== "even" && fight.loser.path.includes(link));
    return lost ? `${role}, on a path that loses at ${this.netlist.names.of(this.encoder.nodeIn[lost.slot])}` : role;
  }

  private fightLines(node: number): string[] {
    if (this.outcome.methods.strength !== "auto" || isInput(this.netlist, node)) return [];
    const { stage, fights, strengths, slot } = this.analysisAround(node);
    const lineOf = (fight: Fight): string => {
      const [winner, loser] = [fight.winner, fight.loser].map((drive) =>
        pathText(this.netlist, this.encoder.nodeIn, drive),
      );
      const verb = { clear: "beats", close: "is taken to beat", even: "ties with" }[fight.verdict];
      const basis = stage.measured
        ? `conductance ${twoDigits(ratioOf(fight))} to 1`
        : "by their jobs, without geometry";
      const isOverridden = [...fight.winner.path, ...fight.loser.path]
        .flatMap((link) => link.transistors)
        .some((at) => this.lastRule(this.encoder.transistorAt(at), (rule) => "transistors" in rule));
      const caveat = isOverridden
        ? ", but a rule decides"
        : isHonoured(fight, strengths)
          ? ""
          : ", but other fights prevail";
      return `${winner} ${verb} ${loser} (${basis})${caveat}`;
    };
    const here = fights.filter((fight) => fight.slot === slot);
    return here.sort((x, y) => Number(y.ratioed) - Number(x.ratioed) || ratioOf(x) - ratioOf(y)).map(lineOf);
  }
}
