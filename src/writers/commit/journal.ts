// A commit first moves all the earlier files aside, and then moves the new ones in, so at no moment does the folder
// show files of both. Its journal lists the moves. How far they have got is read from where the files are.
import * as fs from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { Refusal } from "../../config/diagnostic.js";
import {
  EARLIER_SUFFIX,
  isOrphan,
  JOURNAL_NAME,
  markComplete,
  NAMES_NAME,
  pledge,
  removeStaging,
  STAGING_PREFIX,
} from "../staging.js";
import { writing } from "../write-failure.js";
import { flushFile, flushFolder, move, statusOf } from "./disk.js";
import type { FolderLock } from "./lock.js";

const FORMAT = 1;

export interface Move {
  readonly target: string;
  /** In a staging folder beside the target. */
  readonly staged: string;
  /** The stamps of the new file, and of the one that it replaces. */
  readonly stamp: string;
  readonly earlier?: string;
}

/** Tells a file from another of the same name, and outlasts a rename. */
export const stampOf = (status: fs.Stats): string => `${status.size} ${status.mtimeMs}`;

function stampAt(path: string): string | undefined {
  const status = statusOf(path);
  return status && stampOf(status);
}

const asideOf = ({ staged }: Move): string => staged + EARLIER_SUFFIX;

/** The moves of one commit. Every method needs the folder's lock. */
export class Journal {
  readonly #path: string;
  readonly #stagingFolders: readonly string[];

  /** @param durable Whether each stage waits for the disk, so that a power cut cannot reorder them. */
  constructor(
    private readonly lock: FolderLock,
    private readonly moves: readonly Move[],
    private readonly durable: boolean,
  ) {
    this.#path = join(lock.folder, JOURNAL_NAME);
    this.#stagingFolders = [...new Set(moves.map(({ staged }) => dirname(staged)))];
  }

  /** The journal that a stopped commit has left. A damaged one has no moves. */
  static find(lock: FolderLock): Journal | undefined {
    const path = join(lock.folder, JOURNAL_NAME);
    if (!statusOf(path)) return undefined;
    return new Journal(lock, parseMoves(fs.readFileSync(path, "utf8"), path), true);
  }

  get isDamaged(): boolean {
    return this.moves.length === 0;
  }

  /**
   * From here on, the commit is finished by the next command if this one is killed.
   * @param draftFolder A staging folder beside the lock.
   */
  begin(draftFolder: string): void {
    const { folder } = this.lock;
    const moves = this.moves.map((one) => ({
      ...one,
      target: relative(folder, one.target),
      staged: [basename(dirname(one.staged)), basename(one.staged)],
    }));
    const draft = join(draftFolder, "journal");
    const names = new Map<string, string>();
    for (const { staged, target } of this.moves) {
      names.set(
        dirname(staged),
        `${names.get(dirname(staged)) ?? ""}${basename(staged)} ${basename(target)}\n`,
      );
    }
    for (const [staging, lines] of names) {
      this.#step(staging, () => {
        fs.writeFileSync(join(staging, NAMES_NAME), lines);
        pledge(staging, folder, this.durable);
      });
    }
    this.#step(this.#path, () => {
      fs.writeFileSync(draft, JSON.stringify({ format: FORMAT, moves }));
      if (this.durable) flushFile(draft);
    });
    this.#step(this.#path, () => move(draft, this.#path));
    this.#flush([folder]);
  }

  /** False if a file of the commit is lost, or if another program has since written one that it would replace. */
  canComplete(): boolean {
    const isSound = (one: Move): boolean => {
      this.lock.keep();
      const present = stampAt(one.target);
      if (statusOf(one.staged)) return present === undefined || present === one.earlier;
      // A copy of the folder has other stamps.
      const wasPlaced = statusOf(one.earlier ? asideOf(one) : dirname(one.staged));
      return present === one.stamp || (present !== undefined && wasPlaced !== undefined);
    };
    return this.moves.length > 0 && this.moves.every(isSound);
  }

  complete(): void {
    const waiting = this.moves.filter((one) => this.#step(one.target, () => statusOf(one.staged)));
    for (const one of waiting) {
      this.#step(one.target, () => one.earlier && statusOf(one.target) && move(one.target, asideOf(one)));
    }
    for (const one of waiting) this.#step(one.target, () => move(one.staged, one.target));
    this.#flush(this.#stagingFolders.map(dirname));
    for (const staging of this.#stagingFolders) this.#step(staging, () => markComplete(staging, true));
  }

  /** Retraces the moves, and spares what others have written since. True if all is then as it was. */
  undo(): boolean {
    for (const staging of this.#stagingFolders) this.#step(staging, () => markComplete(staging, false));
    const moves = this.moves.filter(({ staged }) => this.#step(staged, () => statusOf(dirname(staged))));
    for (const { target, staged, stamp } of moves) {
      this.#step(target, () => !statusOf(staged) && stampAt(target) === stamp && move(target, staged));
    }
    for (const one of moves) {
      const { target } = one;
      this.#step(target, () => statusOf(asideOf(one)) && !statusOf(target) && move(asideOf(one), target));
    }
    this.#flush(moves.map(({ target }) => dirname(target)));
    const isAsBefore = ({ target, earlier }: Move): boolean =>
      this.#step(target, () => stampAt(target) === earlier);
    return this.moves.length > 0 && this.moves.every(isAsBefore);
  }

  /** Ends a commit that is completed or undone. */
  close(): void {
    this.#step(this.#path, () => fs.rmSync(this.#path, { force: true }));
    this.#flush([this.lock.folder]);
  }

  /** Once the journal is closed: removes the staging folders, and gives those that hold earlier results still. */
  clear(completed: boolean): string[] {
    for (const staging of this.#stagingFolders) removeStaging(staging, completed);
    return completed ? [] : this.#stagingFolders.filter(isOrphan);
  }

  #step<Result>(path: string, step: () => Result): Result {
    return writing(path, () => {
      this.lock.keep();
      return step();
    });
  }

  #flush(folders: readonly string[]): void {
    if (this.durable) for (const folder of new Set(folders)) this.#step(folder, () => flushFolder(folder));
  }
}

/** Paths are relative, since machines mount a folder in different places. A move stays within its target's folder. */
function parseMoves(text: string, path: string): Move[] {
  try {
    const { format, moves } = JSON.parse(text);
    if (format > FORMAT) {
      throw new Refusal({
        code: "newer-format",
        cause: "A later release of scatterdeck was stopped while it was putting results in place here.",
        remedy: "Run any command of that release in this folder.",
        location: { file: path },
      });
    }
    return moves.map((one: Omit<Move, "staged"> & { staged: [string, string] }): Move => {
      const target = resolve(dirname(path), one.target);
      const [staging, number] = one.staged;
      if (!staging.startsWith(STAGING_PREFIX) || /[/\\]/.test(staging) || !/^\d+$/.test(number)) {
        throw new SyntaxError("not a staged file");
      }
      return { ...one, target, staged: join(dirname(target), staging, number) };
    });
  } catch (error) {
    if (error instanceof Refusal) throw error;
    return [];
  }
}
