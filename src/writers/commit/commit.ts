import * as fs from "node:fs";
import { dirname } from "node:path";
import { cannotWrite, writing } from "../write-failure.js";
import { appendContent, flushFile, flushFolder, move, statusOf } from "./disk.js";
import { Journal, type Move, stampOf } from "./journal.js";
import { type FolderLock, LockLost } from "./lock.js";
import { stuck } from "./settle.js";

/** A finished file that waits for its name. */
export interface StagedFile {
  /** As the user knows it. */
  readonly name: string;
  readonly staged: string;
  readonly target: string;
}

/** Puts the file on disk in front of a staged one. Under the lock, so that two runs that append both keep their text. */
export function prependEarlier({ name, staged, target }: StagedFile, lock: FolderLock): void {
  writing(name, () => {
    if (!statusOf(target)?.isFile()) return;
    const joined = `${staged}.joined`;
    fs.writeFileSync(joined, "");
    for (const part of [target, staged]) appendContent(part, joined, () => lock.keep());
    // However short this run was, the file holds the work of others.
    flushFile(joined);
    move(joined, staged);
  });
}

/** Looks at the target for the last time, and gives the new file its permissions. */
function planMove({ name, staged, target }: StagedFile): Move {
  return writing(name, () => {
    const earlier = statusOf(target);
    if (earlier?.isFile()) fs.chmodSync(staged, earlier.mode);
    else if (earlier && !earlier.isSymbolicLink())
      throw cannotWrite(name, "a folder or a device has this name");
    return { target, staged, stamp: stampOf(fs.statSync(staged)), earlier: earlier && stampOf(earlier) };
  });
}

/** One rename is whole by itself. */
export function commitAlone(file: StagedFile, durable: boolean): void {
  const { staged, target } = planMove(file);
  writing(file.name, () => {
    move(staged, target);
    if (durable) flushFolder(dirname(target));
  });
}

/** Gives all the files their names, or none. */
export function commitTogether(
  files: readonly StagedFile[],
  lock: FolderLock,
  draftFolder: string,
  durable: boolean,
): void {
  const moves = files.map((file) => {
    writing(file.name, () => lock.keep());
    return planMove(file);
  });
  const journal = new Journal(lock, moves, durable);
  try {
    journal.begin(draftFolder);
    journal.complete();
  } catch (error) {
    if (error instanceof LockLost) throw error;
    try {
      journal.undo();
      journal.close();
    } catch (again) {
      throw stuck(lock.folder, again);
    }
    throw error;
  }
  journal.close();
}
