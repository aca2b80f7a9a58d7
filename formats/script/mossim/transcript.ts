import type { Simulation } from "../../../lib/sim/simulation.ts";
import { printable } from "../../findings/text.ts";
import type { Sample, SimulatorHost, TextFile } from "./host.ts";

const TIME_WIDTH = 7;

/** What a session prints, and the copy that `copy` keeps of it. */
export class Transcript {
  private copy?: TextFile;

  constructor(
    private readonly host: SimulatorHost,
    private readonly limits: { readonly pagewidth: number },
  ) {}

  /** One line, even if a name in it holds a line break. */
  print(line: string): void {
    const safe = printable(line.replaceAll("\t", " "));
    this.host.print(safe);
    this.copyOnly(safe);
  }

  /** What a block or a driver says, in as many lines as it likes. */
  printLines(text: string): void {
    for (const line of text.split("\n")) this.print(line);
  }

  echo(command: string): void {
    if (this.host.record) this.copyOnly(`>${command}`);
    else this.print(`>${command}`);
  }

  /** For what the user sees by another way: typed commands, and messages. */
  copyOnly(line: string): void {
    this.copy?.write(`${line}\n`);
  }

  /** Items in lines no wider than the page, each beginning with `head`. */
  list(head: string, items: readonly string[]): void {
    for (const line of this.wrapped(head, items)) this.print(line);
  }

  values(simulation: Simulation, withStep: boolean, values: Sample["values"]): void {
    const head = `${simulation.time(withStep).padStart(TIME_WIDTH)}|`;
    const items = values.map(([name, value]) => `${name}:${value}`);
    this.sample(simulation, values, this.wrapped(head, items));
  }

  /** Values, and the lines that show them. */
  sample({ cycle, phase, step }: Simulation, values: Sample["values"], lines: readonly string[]): void {
    if (values.length > 0) this.host.record?.({ cycle, phase, step, values });
    for (const line of lines) {
      if (this.host.record) this.copyOnly(line);
      else this.print(line);
    }
  }

  /** Ends the present copy, and begins another if there is a file. */
  copyTo(file: TextFile | undefined): void {
    const old = this.copy;
    this.copy = file;
    try {
      old?.commit();
    } finally {
      old?.discard();
    }
  }

  wrapped(head: string, items: readonly string[]): string[] {
    const lines: string[] = [];
    let line = "";
    for (const item of items) {
      if (line !== "" && line.length + 1 + item.length > this.limits.pagewidth) {
        lines.push(line);
        line = "";
      }
      line = line === "" && head === "" ? item : `${line || head} ${item}`;
    }
    return line === "" ? lines : [...lines, line];
  }
}
