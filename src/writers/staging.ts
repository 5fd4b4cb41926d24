import * as fs from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { entriesOf, flushFile, flushFolder } from "./commit/disk.js";
import { hasEnded, isLocal, ownSignature } from "./commit/owner.js";

export const STAGING_PREFIX = ".scatterdeck-";
export const JOURNAL_NAME = ".scatterdeck-journal";
/** In a staging folder: the way to the folder that has its journal. */
const PLEDGE_NAME = "pledge";
/** In a staging folder: the name that each numbered file is to have, for a user who has to sort them out. */
export const NAMES_NAME = "names.txt";
/** In a staging folder: all the files of its commit are in place. */
const COMPLETE_NAME = "complete";
/** Of a file that a commit has moved aside. */
export const EARLIER_SUFFIX = ".earlier";
const STAGING_NAME = /^\.scatterdeck-[\w.]*-\d+-\w+$/;

const signatureOf = (staging: string): string => basename(staging).slice(STAGING_PREFIX.length);

export const stagingFoldersIn = (folder: string): string[] =>
  entriesOf(folder)
    .filter((name) => STAGING_NAME.test(name) && !name.startsWith(`${STAGING_PREFIX}checkpoint-`))
    .map((name) => join(folder, name));

/** Makes a hidden folder for unfinished files inside `folder`, and removes those left by runs that were killed. */
export function makeStagingFolder(folder: string, tag: string): string {
  for (const other of stagingFoldersIn(folder)) {
    if (hasEnded(signatureOf(other)) && !pledgedTo(other)) removeStaging(other);
  }
  return fs.mkdtempSync(join(folder, `${STAGING_PREFIX}${ownSignature()}-${tag}`));
}

/**
 * Removes the folders that runs with this tag have left on other machines, where no process can be looked for.
 * One that has been written to since `sinceMs` belongs to a run that is alive.
 */
export function removeForeignStaging(folder: string, tag: string, sinceMs: number): void {
  const tagged = new RegExp(`-${tag}\\w{6,}$`);
  const isFresh = (path: string): boolean =>
    (fs.statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) >= sinceMs;
  for (const staging of stagingFoldersIn(folder)) {
    if (!tagged.test(staging) || isLocal(signatureOf(staging)) || pledgedTo(staging)) continue;
    if (isOrphan(staging)) continue;
    if ([".", ...entriesOf(staging)].some((name) => isFresh(join(staging, name)))) continue;
    try {
      // Should its run be alive after all, that fails at its next write, and does not start a file anew.
      fs.renameSync(staging, `${staging}_`);
      removeStaging(`${staging}_`);
    } catch {
      // It is another user's, or gone.
    }
  }
}

/** Ties a staging folder to the journal in `root`. While there is one, nobody takes the folder for litter. */
export function pledge(staging: string, root: string, durable: boolean): void {
  const path = join(staging, PLEDGE_NAME);
  fs.writeFileSync(path, relative(dirname(staging), root));
  if (!durable) return;
  flushFile(path);
  flushFolder(staging);
  flushFolder(dirname(staging));
}

/** The folder of the unfinished commit that needs this staging folder, if there is one. */
export function pledgedTo(staging: string): string | undefined {
  const path = join(staging, PLEDGE_NAME);
  if (!fs.existsSync(path)) return undefined;
  try {
    const root = resolve(fs.realpathSync(dirname(staging)), fs.readFileSync(path, "utf8"));
    return fs.existsSync(join(root, JOURNAL_NAME)) ? root : undefined;
  } catch {
    // Its run has just removed it.
    return undefined;
  }
}

const earlierFilesIn = (staging: string): string[] =>
  entriesOf(staging).filter((name) => name.endsWith(EARLIER_SUFFIX));

export const isComplete = (staging: string): boolean => fs.existsSync(join(staging, COMPLETE_NAME));

/** Says whether the earlier files in a staging folder are all replaced, and so may go. */
export function markComplete(staging: string, complete: boolean): void {
  const path = join(staging, COMPLETE_NAME);
  try {
    if (complete) fs.writeFileSync(path, "");
    else if (isComplete(staging)) fs.rmSync(path);
  } catch {
    // A full disk must not undo a commit that is done. Without the mark, the folder is at worst kept needlessly.
  }
}

/**
 * Whether it holds earlier results that no journal will put back, and that are not known to be replaced.
 * It looks for them twice, so that a commit that begins or ends meanwhile is not taken for such.
 */
export function isOrphan(staging: string): boolean {
  const holdsEarlier = (): boolean => earlierFilesIn(staging).length > 0;
  return holdsEarlier() && !pledgedTo(staging) && !isComplete(staging) && holdsEarlier();
}

/** Spares an orphan, unless the caller knows that its commit is complete. */
export function removeStaging(staging: string, knownComplete = false): void {
  if (!knownComplete && isOrphan(staging)) return;
  // These go before the mark, or a kill in between would leave an orphan.
  for (const name of earlierFilesIn(staging)) removeLitter(join(staging, name));
  removeLitter(staging);
}

export function removeLitter(folder: string): void {
  try {
    fs.rmSync(folder, { recursive: true, force: true });
  } catch {
    // It may be another user's. Litter is no reason to fail a run, or to hide why one failed.
  }
}
