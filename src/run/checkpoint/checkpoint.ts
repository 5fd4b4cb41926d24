import { existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Diagnostic } from "../../config/diagnostic.js";
import { entriesOf } from "../../writers/commit/disk.js";
import { removeLitter } from "../../writers/staging.js";
import { writing } from "../../writers/write-failure.js";
import type { PlannedJob } from "../jobs.js";
import { type Header, runTag, TAG_DIGITS } from "./identity.js";
import { DEFAULT_INTERVAL_SECONDS, ITERATE_PREFIX, PIECES_PREFIX, type Saving } from "./keeper.js";
import { readRecords } from "./record-file.js";
import { StoredPieces } from "./stored-pieces.js";

/** In characters of up to four bytes: file systems allow 255 bytes in a name. */
const LONGEST_LABEL = 50;

export interface CheckpointOptions {
  /** Discards what earlier attempts have left. */
  readonly fresh?: boolean;
  /** If false, none is read or written. */
  readonly checkpoint?: boolean;
  /** In seconds. */
  readonly checkpointInterval?: number;
}

/**
 * The hidden folder, beside the results, in which a run saves its work. Its name holds the identity of the run,
 * so that runs of different input never share one.
 */
export class Checkpoint {
  readonly stored = new StoredPieces();
  readonly saving: Saving | undefined;
  readonly #out: string;
  readonly #prefix: string;
  readonly #name: string;
  #iterates = 0;

  /** @param label Tells this run from the others that write to `out`: the name of its deck, or of its shard. */
  constructor(out: string, label: string, header: Header, options: CheckpointOptions) {
    const { fresh, checkpoint = true, checkpointInterval = DEFAULT_INTERVAL_SECONDS } = options;
    this.#out = out;
    this.#prefix = `.scatterdeck-checkpoint-${[...label].slice(-LONGEST_LABEL).join("")}-`;
    this.#name = this.#prefix + runTag(label, header);
    if (fresh) this.remove();
    if (!checkpoint) return;
    const folder = resolve(out, this.#name);
    const resumed = existsSync(folder);
    if (resumed) writing(folder, () => this.#load(folder, header));
    this.saving = { folder, header, intervalMs: 1000 * checkpointInterval, resumed };
  }

  /** What the user should know before the run starts. */
  openingNotes(jobs: readonly PlannedJob[]): Diagnostic[] {
    if (!this.saving) return [];
    if (!this.saving.resumed) {
      return this.#namesakes().map((name) => ({
        code: "stale-checkpoint",
        cause: "This checkpoint was made from other input, or with other options, so the run starts afresh.",
        remedy: "It is removed when this run succeeds. To resume it, stop now and restore what was changed.",
        location: { file: join(this.#out, name) },
      }));
    }
    const percent = Math.floor((100 * this.stored.jobsHeld(jobs)) / Math.max(1, jobs.length));
    const solves = this.#iterates > 0 ? ", and the progress of an iterative solve" : "";
    return [
      {
        code: "resumed",
        cause: `The run resumes from this checkpoint, which holds ${percent}% of the results${solves}.`,
        remedy: "To start again instead, give --fresh.",
        location: { file: join(this.#out, this.#name) },
      },
    ];
  }

  /** Whether any work has been saved. */
  get exists(): boolean {
    return this.saving !== undefined && existsSync(this.saving.folder);
  }

  /** What the user should know of a run that has failed or been stopped. */
  partingNotes(): Diagnostic[] {
    if (!this.exists) return [];
    return [
      {
        code: "checkpoint-kept",
        cause: "The work done so far is kept in this checkpoint.",
        remedy: "The same command resumes from it.",
        location: { file: join(this.#out, this.#name) },
      },
    ];
  }

  /** Removes this checkpoint, and those of the deck's earlier versions. */
  remove(): void {
    for (const name of this.#namesakes()) removeLitter(join(this.#out, name));
  }

  #namesakes(): string[] {
    const length = this.#prefix.length + TAG_DIGITS;
    return entriesOf(this.#out).filter((name) => name.startsWith(this.#prefix) && name.length === length);
  }

  #load(folder: string, header: Header): void {
    const identity = runTag("", header);
    for (const name of readdirSync(folder)) {
      if (name.startsWith(ITERATE_PREFIX) && !name.endsWith(".part")) this.#iterates++;
      if (!name.startsWith(PIECES_PREFIX)) continue;
      const path = join(folder, name);
      let ours = false;
      for (const record of readRecords(path)) {
        if (ours) this.stored.add(path, record);
        else ours = runTag("", record.value as Header) === identity;
        if (!ours) break;
      }
    }
  }
}
