import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import type { Warn } from "../../config/diagnostic.js";
import type { Results } from "../../config/results.js";
import type { Engine, IterateSlot, SavedIterate } from "../../linalg/engine.js";
import type { Piece } from "../jobs.js";
import { saveRequests } from "../threads/save-requests.js";
import type { Header } from "./identity.js";
import { appendRecord, createRecordFile, readRecords } from "./record-file.js";

export const PIECES_PREFIX = "pieces-";
export const ITERATE_PREFIX = "iterate-";

/** Of a thread's time, for its results and again for its iterates. What does not fit is cheap to compute again. */
const SAVING_SHARE = 0.02;
/** A shorter run is as soon repeated as resumed. */
export const DEFAULT_INTERVAL_SECONDS = 3;
/** The most that a thread keeps in memory of the results that it is not yet to save. */
const MOST_HELD_BYTES = 2 ** 24;

/** A record is read back into one buffer, which Node 20 limits to 4 GiB. Larger results are computed again. */
const LARGEST_RECORD = 4e9;

/** Of the matrices among a job's results, beside which all else is small. */
function matrixBytes({ collectiveTMatrix, systemMatrix, particleMatrix = [] }: Results): number {
  const matrices = [collectiveTMatrix?.matrix, systemMatrix, ...particleMatrix];
  return matrices.reduce((sum, matrix) => sum + (matrix?.data.byteLength ?? 0), 0);
}

/** Of all the arrays of numbers within a value: nearly the size of its copy, found without making one. */
function arrayBytes(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (typeof value !== "object" || value === null) return 0;
  return Object.values(value).reduce((sum: number, part) => sum + arrayBytes(part), 0);
}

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
  /** The requests for a save that this thread's results have answered. */
  answered: number;
  /** Copies of the pieces that came before the first save was due. */
  readonly held: { pieces: Buffer[]; bytes: number };
  file?: string;
  failed?: boolean;
}

const createLedgers = (): Map<string, Ledger> => new Map();

/** Saves one job's work as it is done, so that nothing is left to do when a signal comes. */
export class Keeper {
  readonly #began = performance.now();
  readonly #ledger: Ledger;
  /** So long an interval that the work within it is worth saving on request. */
  readonly #patient: boolean;
  #solves = 0;
  #savedAll = true;

  constructor(
    private readonly saving: Saving,
    private readonly job: number,
    engine: Engine,
    private readonly warn: Warn,
  ) {
    const ledgers = engine.keep(createLedgers);
    this.#ledger = ledgers.get(saving.folder) ?? {
      born: this.#began,
      spentMs: { pieces: 0, iterates: 0 },
      answered: 0,
      held: { pieces: [], bytes: 0 },
    };
    ledgers.set(saving.folder, this.#ledger);
    this.#patient = saving.intervalMs > 1000 * DEFAULT_INTERVAL_SECONDS;
    saveRequests(this.#patient);
  }

  save(results: Results): void {
    if (matrixBytes(results) > LARGEST_RECORD) {
      this.#savedAll = false;
      return;
    }
    const { intervalMs, resumed } = this.saving;
    const ledger = this.#ledger;
    const piece: Piece = { job: this.job, results };
    const requests = saveRequests();
    const asked = requests > ledger.answered;
    ledger.answered = requests;
    const due = resumed || requests > 0 || performance.now() - ledger.born >= intervalMs;
    if (!due && this.#patient) this.#hold(piece);
    if (!due || !this.#spend("pieces", asked, () => this.#append(piece))) this.#savedAll = false;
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
    let { answered } = this.#ledger;
    const [record] = resumed && existsSync(path) ? readRecords(path) : [];
    return {
      saved: record?.value as SavedIterate | undefined,
      offer: (latest, final) => {
        const requests = saveRequests();
        const asked = requests > answered;
        answered = requests;
        if (!asked && performance.now() - (final ? this.#began : latestSave) < intervalMs) return;
        if (this.#ledger.held.bytes > 0) this.#spend("pieces", true, () => this.#append());
        const saved = this.#spend("iterates", asked, () => {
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

  #hold(piece: Piece): void {
    const { held } = this.#ledger;
    const room = MOST_HELD_BYTES - held.bytes;
    if (arrayBytes(piece) > room) return;
    const copy = serialize(piece);
    if (copy.length > room) return;
    held.pieces.push(copy);
    held.bytes += copy.length;
  }

  /** Writes the pieces that were held back, and then these. */
  #append(...pieces: Piece[]): void {
    const ledger = this.#ledger;
    if (ledger.file === undefined) {
      ledger.file = join(this.saving.folder, PIECES_PREFIX + randomUUID());
      createRecordFile(ledger.file, this.saving.header);
    }
    ledger.held.bytes = 0;
    for (const copy of ledger.held.pieces.splice(0)) appendRecord(ledger.file, deserialize(copy));
    for (const piece of pieces) appendRecord(ledger.file, piece);
  }

  /** Writes, if that was asked for or keeps within the share of time. */
  #spend(account: keyof Ledger["spentMs"], asked: boolean, write: () => void): boolean {
    const { born, spentMs } = this.#ledger;
    const start = performance.now();
    if (!asked && this.saving.intervalMs > 0 && spentMs[account] > SAVING_SHARE * (start - born))
      return false;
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
