// One line on stderr that shows how long work is going. It appears on a terminal only, and leaves nothing behind.
import { NO_PROGRESS, type Progress } from "../../lib/diagnostics/progress.ts";
import { isTerminal, STDERR, writeStderr } from "./streams.ts";

/** Work that ends sooner than this shows nothing. */
const QUIET_MILLISECONDS = 700;
const REDRAW_MILLISECONDS = 100;
const DEFAULT_COLUMNS = 80;
const ERASE_LINE = "\r\x1b[K";

export interface Terminal {
  readonly columns: number;
  write(text: string): void;
  /** Milliseconds. */
  now(): number;
}

export class ProgressLine {
  private readonly start: number;
  private nextDraw: number;
  private shown = false;

  constructor(private readonly terminal: Terminal) {
    this.start = terminal.now();
    this.nextDraw = this.start + QUIET_MILLISECONDS;
  }

  readonly update: Progress = (stage, done, total) => {
    const now = this.terminal.now();
    if (now < this.nextDraw) return;
    this.nextDraw = now + REDRAW_MILLISECONDS;
    const count = done === undefined ? "" : total ? ` ${done}/${total}` : ` ${done}`;
    const tail = `${count} (${Math.floor((now - this.start) / 1000)} s)`;
    // A stage may hold a user's name, and a line that wraps cannot be erased.
    const head = stage.replace(/\p{Cc}/gu, "?").slice(0, Math.max(0, this.terminal.columns - 1 - tail.length));
    this.terminal.write(ERASE_LINE + head + tail);
    this.shown = true;
  };

  erase(): void {
    if (this.shown) this.terminal.write(ERASE_LINE);
    this.shown = false;
  }
}

let current: ProgressLine | undefined;

/** Clears the way for a message or a result. The line returns with the next update. */
export function eraseProgress(): void {
  current?.erase();
}

/** Runs `work` with a callback to hand to `lib`, and erases the line however the work ends. */
export async function withProgress<Result>(work: (progress: Progress) => Result | Promise<Result>): Promise<Result> {
  if (!isTerminal(STDERR) || process.env.TERM === "dumb") return work(NO_PROGRESS);
  if (current) return work(current.update);
  current = new ProgressLine({
    columns: process.stderr.columns || DEFAULT_COLUMNS,
    write: writeStderr,
    now: () => performance.now(),
  });
  try {
    return await work(current.update);
  } finally {
    eraseProgress();
    current = undefined;
  }
}
