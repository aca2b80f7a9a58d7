// Advances a design in time, with its watches, future verifies, breakpoints and statistics.
import { counted } from "../../../lib/diagnostics/wording.ts";
import { BlockInstance } from "../../../lib/sim/blocks.ts";
import type { Milestone } from "../../../lib/sim/simulation.ts";
import type { Word } from "../lines.ts";
import { type Design, EVERY_PHASE, type Setting } from "./design.ts";
import { BINARY, type Radix } from "./radix.ts";
import type { Session } from "./session.ts";
import type { Signal } from "./symbols.ts";

const RANKS: Record<Milestone, number> = { step: 0, transition: 1, phase: 2, cycle: 3 };
/** A long phase looks for Ctrl-C after this many steps. */
const STEPS_PER_LOOK = 64;
const ADVICE = '; if it is only slow, raise "limit step", and for matched delays try "switch pseudo:1"';

export interface Run {
  readonly count: number;
  readonly unit: Milestone;
  readonly watchSteps?: boolean;
}

export function blockStatus({ declaration, behaviour }: BlockInstance, argument: string): string {
  return behaviour.status?.(argument) ?? `${declaration.name}: a ${declaration.module} block`;
}

export function watchedNow({ watches, currentPhase }: Design): (Signal | BlockInstance)[] {
  return watches.filter(({ phase }) => phase === EVERY_PHASE || phase === currentPhase).map(({ subject }) => subject);
}

/** Prints a line of values, and then what the blocks say. A constant comes as its name and its text. */
export function show(
  { host, transcript }: Session,
  design: Design,
  how: "watch" | "get",
  subjects: readonly (Signal | BlockInstance | [string, string])[],
): void {
  const values: [string, string][] = [];
  for (const subject of subjects) {
    if (Array.isArray(subject)) values.push(subject);
    else if (!(subject instanceof BlockInstance)) {
      values.push([subject.name, design.valueText(subject)]);
      for (const observer of host.observers) observer.inspected?.(how, subject);
    }
  }
  transcript.values(design.simulation, how === "get" || design.simulation.inPhase, values);
  for (const subject of subjects) if (subject instanceof BlockInstance) transcript.printLines(blockStatus(subject, ""));
}

export function verify(session: Session, design: Design, setting: Setting): void {
  const { word, signal, values } = setting;
  for (const observer of session.host.observers) observer.inspected?.("verify", signal, values);
  if (design.hasValues(setting)) return;
  const counterexample = design.variables?.counterexample(design.valuesOf(signal), values);
  const textsIn = (radix: Radix): string[] =>
    [counterexample?.actual, counterexample?.expected ?? values].map((shown) =>
      design.valueText({ ...signal, radix }, shown),
    );
  // An X digit can hide the difference.
  const [actual, expected] = textsIn(new Set(textsIn(signal.radix)).size > 1 ? signal.radix : BINARY);
  const when = counterexample ? `, when ${counterexample.assignment}` : "";
  const message = `at ${design.simulation.time()}, ${signal.name} is ${actual}, not ${expected}${when}`;
  session.fault({ rule: "verify", message, nodes: [signal.name], position: word.position });
}

function finishPhase(session: Session, design: Design, endsCycle: boolean): void {
  const { simulation } = design;
  if (design.watches.length > 0) show(session, design, "watch", watchedNow(design));
  session.cycleSteps += simulation.step;
  if (endsCycle) {
    if (session.settings.switches.statistics) printStatistics(session, design);
    session.cycleSteps = 0;
  }
  if (design.futureVerifies.length === 0) return;
  const due = design.futureVerifies.filter(({ phase }) => phase === simulation.phase);
  design.futureVerifies = design.futureVerifies.filter(({ phase }) => phase !== simulation.phase);
  for (const { setting } of due) verify(session, design, setting);
}

function printStatistics(session: Session, { simulation }: Design): void {
  const now = session.host.cpuMilliseconds();
  const cost = `${counted(session.cycleSteps, "step")}, ${(now - session.cycleStart).toFixed(1)} ms of CPU time`;
  session.transcript.print(`cycle ${simulation.cycle}: ${cost}`);
  session.cycleStart = now;
}

/** True if a signal has just taken its breakpoint value. */
function hitsBreakpoint(session: Session, design: Design, reached: Milestone): boolean {
  const hits: string[] = [];
  for (const breakpoint of design.breakpoints) {
    if (RANKS[breakpoint.at] > RANKS[reached]) continue;
    const matched = design.hasValues(breakpoint);
    if (matched && !breakpoint.matched) hits.push(`${breakpoint.signal.name}:${design.valueText(breakpoint.signal)}`);
    breakpoint.matched = matched;
  }
  if (hits.length === 0) return false;
  session.breakCount++;
  session.transcript.list(`break at ${design.simulation.time()}:`, hits);
  return true;
}

/** Completing the unit that is under way counts as one. */
export async function run(
  session: Session,
  design: Design,
  command: Word,
  { count, unit, watchSteps }: Run,
): Promise<void> {
  const { simulation } = design;
  const [wanted, phaseRank] = [RANKS[unit], RANKS.phase];
  if (session.settings.switches.statistics && session.cycleSteps === 0)
    session.cycleStart = session.host.cpuMilliseconds();
  for (let left = count; left > 0;) {
    const reached = simulation.advance();
    const rank = reached === "step" ? 0 : RANKS[reached];
    if (simulation.oscillating) session.reportOscillation(design, ADVICE, command.position);
    if (rank >= phaseRank) finishPhase(session, design, reached === "cycle");
    else if (watchSteps || (unit === "transition" && reached === "transition"))
      show(session, design, "watch", watchedNow(design));
    if (design.breakpoints.length > 0 && hitsBreakpoint(session, design, reached)) return;
    if (rank >= wanted) left--;
    if ((rank >= phaseRank || simulation.step % STEPS_PER_LOOK === 0) && session.needsBreath) await session.breathe();
  }
}
