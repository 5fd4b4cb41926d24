import { Refusal } from "../config/diagnostic.js";
import { createBackend } from "../linalg/dense/create-backend.js";
import { createKeep, type Engine, soloEngine } from "../linalg/engine.js";
import { BackendChoice, type BackendName } from "./backend-choice.js";
import { addressLimit, roomForThreads, threadsWithin } from "./threads/address-limit.js";
import { defaultThreadCount } from "./threads/thread-count.js";
import { ThreadTeam } from "./threads/thread-team.js";
import { WorkerPool } from "./threads/worker-pool.js";

export interface EngineOptions {
  readonly backend: BackendName;
  /** The calling thread counts as one. By default, as many as this process may use. */
  readonly threads?: number;
}

/**
 * Kernels, the BLAS library and workers are all loaded when work first repays them. `close` ends the workers.
 * @param workerScript Replaces bin/worker.js.
 * @param hasCores False while other threads of this process hold the cores, so that BLAS must start none.
 * @throws Refusal
 */
export function createEngine(
  { backend, threads: asked = defaultThreadCount() }: EngineOptions,
  workerScript?: string,
  hasCores = (): boolean => true,
): Engine & { close(): void } {
  if (!Number.isInteger(asked) || asked < 1) {
    throw new Refusal({
      code: "bad-thread-count",
      cause: `The number of threads is ${asked}.`,
      remedy: "Give a whole number from 1 up, or leave it out to use every core.",
    });
  }
  const addresses = addressLimit();
  const threads = Math.min(asked, threadsWithin(addresses));
  const keep = createKeep();
  const choice = new BackendChoice(backend, keep);
  const chooseAlone = choice.chooser();
  if (threads === 1) return { ...soloEngine(createBackend(chooseAlone), keep), close(): void {} };

  const pool = new WorkerPool(threads - 1, backend, workerScript);
  const team = new ThreadTeam(pool, () => ({ whole: engine, solo }));
  // A task's calls on the back end are the team's chance to notice that the task is long.
  const solo: Engine = soloEngine(
    createBackend((flops) => {
      team.hireIfRepaid();
      return chooseAlone(flops);
    }),
    keep,
  );
  const spareThreads = (): number =>
    pool.isIdle() && hasCores() ? Math.max(1, Math.min(threads, roomForThreads(addresses))) : 1;
  const engine: Engine = { backend: createBackend(choice.chooser({ team, spareThreads })), team, keep };
  return { ...engine, close: () => pool.close() };
}
