// The test runner cannot end a loop that never yields. A thread can: it names the work, and ends this process.
import { Worker } from "node:worker_threads";
import { onTestFinished } from "vitest";

const HANG_MILLISECONDS = 240_000;
const WATCHER = `
  let timer;
  require("node:worker_threads").parentPort.on("message", (work) => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      require("node:fs").writeSync(2, "This hangs: " + work + "\\n");
      process.kill(process.pid, "SIGKILL");
    }, ${HANG_MILLISECONDS});
  });`;

/** A function to call, until the test ends, with a description of each piece of work before it begins. */
export function watchdog() {
  const watcher = new Worker(WATCHER, { eval: true });
  onTestFinished(() => watcher.terminate());
  return (work) => watcher.postMessage(work);
}
