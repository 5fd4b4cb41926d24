import { existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { type Diagnostic, Refusal, type Warn } from "../../config/diagnostic.js";
import { JOURNAL_NAME, pledgedTo, stagingFoldersIn } from "../staging.js";
import { writing } from "../write-failure.js";
import { entriesOf, statusOf } from "./disk.js";
import { LIST_NAME } from "./file-list.js";
import { Journal } from "./journal.js";
import { FolderLock, LockLost } from "./lock.js";
import { keepFolders, keepOrphans, unfinishedStaging } from "./rescue.js";

const STOPPED = "A run was stopped while it was putting its results in place here.";

const OUTCOMES = {
  completed: {
    code: "results-recovered",
    cause: `${STOPPED} They are now all in place.`,
    remedy: "Nothing needs doing.",
  },
  undone: {
    code: "results-recovered",
    cause: `${STOPPED} That could not be finished, so the earlier results are back as they were.`,
    remedy: "For that run's results, run it again.",
  },
  disturbed: {
    code: "results-disturbed",
    cause: `${STOPPED} Files have been changed or removed since, so the results here may not be whole.`,
    remedy: "Run the deck again before you use them.",
  },
  damaged: {
    code: "results-disturbed",
    cause: `${STOPPED} Its journal is damaged, so nothing is moved in or put back, and the results here may not be whole.`,
    remedy: "Run the deck again before you use them.",
  },
} satisfies Record<string, Diagnostic>;

/** For a commit that can go neither forwards nor back. Its journal stays. */
export function stuck(folder: string, error: unknown): unknown {
  if (!(error instanceof Refusal) || error instanceof LockLost) return error;
  if (error.diagnostics[0].code === "newer-format") return error;
  return new Refusal(...error.diagnostics, {
    code: "results-unfinished",
    cause: "Only a part of a run's results is in place here, and that can be neither finished nor undone.",
    remedy: "Put the cause right. The next command in this folder then makes the results whole.",
    location: { file: folder },
  });
}

function completeOrUndo(journal: Journal): keyof typeof OUTCOMES {
  if (journal.isDamaged) return "damaged";
  try {
    if (journal.canComplete()) {
      journal.complete();
      return "completed";
    }
  } catch (error) {
    if (!(error instanceof Refusal) || error instanceof LockLost) throw error;
  }
  return journal.undo() ? "undone" : "disturbed";
}

/** With the lock in hand, any journal is that of a commit that was stopped. */
export function recover(lock: FolderLock, tell: Warn): void {
  try {
    const journal = writing(lock.folder, () => Journal.find(lock));
    if (!journal) return;
    const outcome = writing(lock.folder, () => completeOrUndo(journal));
    const root = writing(lock.folder, () => realpathSync(lock.folder));
    // Without a journal, a folder of new files alone would pass for litter.
    const rescued = outcome === "damaged" ? keepFolders(root, unfinishedStaging(root)) : undefined;
    journal.close();
    const kept = rescued ?? keepFolders(lock.folder, journal.clear(outcome === "completed"));
    tell({ ...OUTCOMES[outcome], location: { file: lock.folder } });
    if (kept) tell(kept);
  } catch (error) {
    throw stuck(lock.folder, error);
  }
}

/** The folders whose unfinished commits write to this one: itself, or that of the sweep that it is a part of. */
function openCommits(folder: string): string[] {
  const own = existsSync(join(folder, JOURNAL_NAME)) ? [realpathSync(folder)] : [];
  return [...new Set([...own, ...stagingFoldersIn(folder).flatMap((staging) => pledgedTo(staging) ?? [])])];
}

/** Waits for a commit that is under way in a folder, and completes or undoes one that was stopped. */
export function settleFolder(folder: string, tell: Warn): void {
  for (const root of openCommits(folder)) {
    const lock = new FolderLock(root, tell);
    try {
      try {
        writing(root, () => lock.take());
      } catch (error) {
        throw stuck(root, error);
      }
      recover(lock, tell);
    } finally {
      lock.release();
    }
  }
  keepOrphans(folder, tell);
}

/** A reader that commits have overtaken this often gives up. */
const MOST_READS = 10;

/**
 * Reads from a folder between two commits: if one came meanwhile, it reads again. It takes no lock, so the folder may
 * be read-only, and a slow reader holds up no run.
 * @param matters Picks the files that may be read.
 */
export async function readSettled<Result>(
  folder: string,
  matters: (name: string) => boolean,
  tell: Warn,
  read: () => Promise<Result>,
): Promise<Result> {
  const state = (): string =>
    writing(folder, () => {
      const files = entriesOf(folder).filter(matters).sort();
      const inodes = files.map((name) => `${name} ${statusOf(join(folder, name))?.ino}`);
      return [
        ...inodes,
        existsSync(join(folder, LIST_NAME)) && statusOf(join(folder, LIST_NAME))?.mtimeMs,
      ].join("/");
    });
  for (let reads = 0; reads < MOST_READS; reads++) {
    settleFolder(folder, tell);
    const before = state();
    const [outcome] = await Promise.allSettled([read()]);
    if (openCommits(folder).length > 0 || state() !== before) continue;
    if (outcome.status === "rejected") throw outcome.reason;
    return outcome.value;
  }
  throw new Refusal({
    code: "unreadable-file",
    cause: "Other runs keep replacing the results here while they are being read.",
    remedy: "Wait until they have ended, and run the command again.",
    location: { file: folder },
  });
}
