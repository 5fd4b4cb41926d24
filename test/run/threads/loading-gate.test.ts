import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { closeGate, createGate } from "../../../src/run/threads/loading-gate.js";

const contents = `
  import { parentPort, workerData } from "node:worker_threads";
  import { whileLoading } from "./src/run/threads/loading-gate.ts";
  whileLoading(workerData.gate, () => {
    parentPort.postMessage("loading");
    Atomics.wait(workerData.done, 0, 0, 300);
    Atomics.store(workerData.done, 0, 1);
  });`;
const [script] = buildSync({
  stdin: { contents, resolveDir: "." },
  bundle: true,
  platform: "node",
  write: false,
}).outputFiles;

test("a worker is not ended in the middle of loading a library", async () => {
  const workerData = { gate: createGate(), done: new Int32Array(new SharedArrayBuffer(4)) };
  const worker = new Worker(script.text, { eval: true, workerData });
  await once(worker, "message");
  closeGate(workerData.gate);
  expect(Atomics.load(workerData.done, 0)).toBe(1);
  await worker.terminate();
});
