import { Worker } from "node:worker_threads";
import { CANNOT_RUN, refusalOf } from "../edge/io.ts";
import { packageFile } from "../edge/package-files.ts";
import type { StageRequest, StageResult, WorkerMessage } from "./stage.ts";

/** A cancelled stage gets this long to end by itself, since a new thread starts with cold code. */
const GRACE_MILLISECONDS = 150;

/** Runs stages one at a time in another thread, so that the display stays alive and any stage can be cancelled. */
export class StageThread {
  private worker? = this.start();

  /** Undefined if `signal` cancelled it. */
  run(
    request: StageRequest,
    signal: AbortSignal,
    onReading: (path: string, digest: string) => void,
  ): Promise<StageResult | undefined> {
    const worker = (this.worker ??= this.start());
    return new Promise((resolve) => {
      let timer: NodeJS.Timeout | undefined;
      const finish = (result?: StageResult): void => {
        clearTimeout(timer);
        signal.removeEventListener("abort", onAbort);
        worker.off("message", onMessage).off("error", onError).off("exit", onExit);
        resolve(result);
      };
      const abandon = (result?: StageResult): void => {
        void this.close();
        finish(result);
      };
      const onAbort = (): void => void (timer = setTimeout(abandon, GRACE_MILLISECONDS));
      const onError = (error: Error): void =>
        abandon({ status: CANNOT_RUN, summary: "cannot run", findings: [refusalOf(error).finding] });
      const onExit = (): void => onError(new Error("the stage ended its own thread"));
      const onMessage = (message: WorkerMessage): void =>
        message.kind === "reading" ? onReading(message.path, message.digest) : finish(message.result);
      signal.addEventListener("abort", onAbort);
      worker.on("message", onMessage).on("error", onError).on("exit", onExit).postMessage(request);
    });
  }

  async close(): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    await worker?.terminate();
  }

  private start(): Worker {
    // The task list owns the terminal: a dumb one gets no progress line, and what users' modules print goes to stderr.
    const worker = new Worker(packageFile("dist/stage-worker.js"), {
      env: { ...process.env, TERM: "dumb" },
      stdout: true,
    });
    worker.stdout.on("data", (data: Buffer) => process.stderr.write(data));
    return worker.on("error", () => undefined).on("exit", () => this.worker === worker && (this.worker = undefined));
  }
}
