// The thread in which `run` and `watch` do their stages. It is no program of its own.
import { parentPort } from "node:worker_threads";
import { fileDigest } from "../pipeline/digest.ts";
import { executeStage } from "../pipeline/execute.ts";
import type { StageRequest, WorkerMessage } from "../pipeline/stage.ts";

const post = (message: WorkerMessage): void => parentPort?.postMessage(message);

parentPort?.on("message", async (request: StageRequest) => {
  const result = await executeStage(request, (path) => post({ kind: "reading", path, digest: fileDigest(path) }));
  post({ kind: "done", result });
});
