import type { BackendName } from "../backend-choice.js";
import { toFailure } from "../threads/protocol.js";
import { type Batch, WorkerPool } from "../threads/worker-pool.js";
import type { Finished, Work } from "./protocol.js";

/** Runs the whole tasks that fall to a rank on worker threads, which leaves its main thread free for messages. */
export class Desk {
  readonly #pool: WorkerPool;
  #open: { readonly ticket: number; readonly batch: Batch }[] = [];

  constructor(threads: number, backend: BackendName) {
    this.#pool = new WorkerPool(threads, backend);
  }

  take({ task, ticket, inputs }: Work): void {
    this.#open.push({ ticket, batch: this.#pool.offer(task, inputs) });
    this.#pool.hire(this.#open.reduce((sum, { batch }) => sum + batch.pending, 0));
  }

  /** What has been finished since the last call. */
  collect(): Finished[] {
    const finished: Finished[] = [];
    for (const { ticket, batch } of this.#open) {
      for (const [index, outcome] of batch.outcomes) {
        const result = "error" in outcome ? { failure: toFailure(outcome.error) } : outcome;
        finished.push({ ticket: ticket + index, ...result });
      }
      batch.outcomes.clear();
    }
    this.#open = this.#open.filter(({ batch }) => batch.pending > 0);
    return finished;
  }

  /** Sleeps for at most `ms`, and less if a task is finished. */
  readonly nap = (ms: number): void => void this.#pool.nap(ms);

  readonly isIdle = (): boolean => this.#pool.isIdle();

  close(): void {
    this.#pool.close();
  }
}
