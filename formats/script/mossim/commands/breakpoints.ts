// Breakpoints (manual, 5.8).
import { parseSetting, withRadix } from "../arguments.ts";
import { type CommandTable, type Context, onDesign } from "../command.ts";
import type { Breakpoint, Design } from "../design.ts";
import type { Signal } from "../symbols.ts";

const TIMES = new Map<string, Breakpoint["at"]>([
  ["/s", "step"],
  ["/p", "phase"],
  ["/c", "cycle"],
]);

function remove(design: Design, { nodes }: Signal): void {
  design.breakpoints = design.breakpoints.filter(({ signal }) => signal.nodes.join() !== nodes.join());
}

function setBreakpoints(design: Design, { session, words }: Context): void {
  let at: Breakpoint["at"] = "step";
  const added: Breakpoint[] = [];
  for (const [word, radix] of withRadix(words)) {
    const time = TIMES.get(word.text.toLowerCase());
    if (time) at = time;
    else if (word.text !== "?") {
      const setting = parseSetting(design, word, radix);
      added.push({ ...setting, at, matched: design.hasValues(setting) });
    }
  }
  for (const breakpoint of added) {
    remove(design, breakpoint.signal);
    design.breakpoints.push(breakpoint);
  }
  if (!words.some(({ text }) => text === "?")) return;
  const texts = design.breakpoints.map(
    (each) => `/${each.at[0]} ${each.signal.name}:${design.valueText(each.signal, each.values)}`,
  );
  session.transcript.list("breakpoints:", texts.length > 0 ? texts : ["none"]);
}

function unbreak(design: Design, { words }: Context): void {
  for (const word of words) {
    if (word.text === "*") design.breakpoints = [];
    else remove(design, design.symbols.signal(word));
  }
}

export const BREAKPOINT_COMMANDS: CommandTable = {
  break: onDesign(
    "{NAME:VALUE | /s | /p | /c | /FORMAT | ?}",
    "Stops a run when a value appears, after that step, phase or cycle.",
    setBreakpoints,
  ),
  unbreak: onDesign("{NAME | *}", "Removes breakpoints.", unbreak),
};
