import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Warn } from "../../config/diagnostic.js";
import type { Results } from "../../config/results.js";
import type { Engine, IterateSlot, SavedIterate } from "../../linalg/engine.js";
import type { Piece } from "../jobs.js";
import type { Header } from "./identity.js";
import { appendRecord, createRecordFile, readRecords } from "./record-file.js";

export const PIECES_PREFIX = "pieces-";
export const ITERATE_PREFIX = "iterate-";

/** Of a thread's time, for its results and again for its iterates. What does not fit is cheap to compute again. */
const SAVING_SHARE = 0.02;

/** How a job is to save its work, on whichever thread or rank it runs. */
export interface Saving {
  /** Absolute. It is made at the first write. */
  readonly folder: string;
  readonly header: Header;
  /** Nothing is saved of a younger run, nor is an iterate saved more often. At zero, everything is saved. */
  readonly intervalMs: number;
  /** An earlier attempt has shown that the run is long. */
  readonly resumed: boolean;
}

/** What a thread remembers from job to job. It has a file of its own, so no two writers ever meet. */
interface Ledger {
  readonly born: number;
  readonly spentMs: { pieces: number; iterates: number };
  file?: string;
  failed?: boolean;
}

const createLedgers = (): Map<string, Ledger> => new Map();

/** Saves one job's work as it is done, so that nothing is left to do when a signal comes. */
export class Keeper {
  readonly #began = performance.now();
  readonly #ledger: Ledger;
  #solves = 0;
  #savedAll = true;

  constructor(
    private readonly saving: Saving,
    private readonly job: number,
    engine: Engine,
    private readonly warn: Warn,
  ) {
    const ledgers = engine.keep(createLedgers);
    this.#ledger = ledgers.get(saving.folder) ?? { born: this.#began, spentMs: { pieces: 0, iterates: 0 } };
    ledgers.set(saving.folder, this.#ledger);
  }

  save(results: Results): void {
    const { folder, header, intervalMs, resumed } = this.saving;
    const ledger = this.#ledger;
    const due = resumed || performance.now() - ledger.born >= intervalMs;
    const write = (): void => {
      if (ledger.file === undefined) {
        ledger.file = join(folder, PIECES_PREFIX + randomUUID());
        createRecordFile(ledger.file, header);
      }
      appendRecord(ledger.file, { job: this.job, results } satisfies Piece);
    };
    if (!due || !this.#spend("pieces", write)) this.#savedAll = false;
  }

  /** Once all the job's results are saved, its iterates serve no purpose. */
  finish(): void {
    if (!this.#savedAll || this.#solves === 0) return;
    this.#attempt(() => {
      for (let solve = 0; solve < this.#solves; solve++) rmSync(this.#iteratePath(solve), { force: true });
    });
  }

  readonly nextIterateSlot = (): IterateSlot => {
    const path = this.#iteratePath(this.#solves++);
    const { intervalMs, resumed } = this.saving;
    let latestSave = performance.now();
    const [record] = resumed && existsSync(path) ? readRecords(path) : [];
    return {
      saved: record?.value as SavedIterate | undefined,
      offer: (latest, final) => {
        if (performance.now() - (final ? this.#began : latestSave) < intervalMs) return;
        const saved = this.#spend("iterates", () => {
          createRecordFile(`${path}.part`, latest());
          renameSync(`${path}.part`, path);
        });
        if (saved) latestSave = performance.now();
      },
    };
  };

  #iteratePath(solve: number): string {
    return join(this.saving.folder, `${ITERATE_PREFIX}${this.job}-${solve}`);
  }

  /** Writes, if that keeps within the share of time. */
  #spend(account: keyof Ledger["spentMs"], write: () => void): boolean {
    const { born, spentMs } = this.#ledger;
    const start = performance.now();
    if (this.saving.intervalMs > 0 && spentMs[account] > SAVING_SHARE * (start - born)) return false;
    const written = this.#attempt(() => {
      if (!existsSync(this.saving.folder)) mkdirSync(this.saving.folder, { recursive: true });
      write();
    });
    spentMs[account] += performance.now() - start;
    return written;
  }

  /** A checkpoint that cannot be written is no reason to give up the run. */
  #attempt(write: () => void): boolean {
    if (this.#ledger.failed) return false;
    try {
      write();
      return true;
    } catch (error) {
      const { code, syscall } = error as NodeJS.ErrnoException;
      if (syscall === undefined) throw error;
      this.#ledger.failed = true;
      this.warn({
        code: "checkpoint-failed",
        cause: `The checkpoint cannot be written (the system reports ${code}), so the run goes on without it.`,
        remedy:
          "See that the disk has room for the results. If the run is stopped, it resumes from the last save.",
        location: { file: this.saving.folder },
      });
      return false;
    }
  }
}
