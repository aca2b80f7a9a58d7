import { spawn } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";
import { createInterface } from "node:readline";

/** A running `moskit watch --json`. */
export function startWatch(words, cwd) {
  const child = spawn("node", [resolve("dist/moskit.js"), "watch", ...words, "--json"], {
    cwd,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const exited = once(child, "exit");
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  let stderr = "";
  child.stderr.on("data", (data) => (stderr = (stderr + data).slice(-10_000)));
  return {
    pid: child.pid,
    stderr: () => stderr,
    /** The next round that `wanted` accepts. A save that is not atomic may be seen half done, in a round of its own. */
    async round(wanted = () => true) {
      for (let line; !(line = await lines.next()).done;)
        if (wanted(JSON.parse(line.value))) return JSON.parse(line.value);
      throw new Error(`watch ended: ${stderr}`);
    },
    /** Ctrl-C; gives the exit status. */
    async stop() {
      child.kill("SIGINT");
      return (await exited)[0];
    },
  };
}
