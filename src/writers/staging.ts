import * as fs from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { entriesOf, flushFile, flushFolder } from "./commit/disk.js";
import { hasEnded, isLocal, ownSignature } from "./commit/owner.js";

export const STAGING_PREFIX = ".scatterdeck-";
export const JOURNAL_NAME = ".scatterdeck-journal";
/** In a staging folder: the way to the folder that has its journal. */
const PLEDGE_NAME = "pledge";
const STAGING_NAME = /^\.scatterdeck-[\w.]*-\d+-\w+$/;

const signatureOf = (staging: string): string => basename(staging).slice(STAGING_PREFIX.length);

export const stagingFoldersIn = (folder: string): string[] =>
  entriesOf(folder)
    .filter((name) => STAGING_NAME.test(name) && !name.startsWith(`${STAGING_PREFIX}checkpoint-`))
    .map((name) => join(folder, name));

/** Makes a hidden folder for unfinished files inside `folder`, and removes those left by runs that were killed. */
export function makeStagingFolder(folder: string, tag: string): string {
  for (const other of stagingFoldersIn(folder)) {
    if (hasEnded(signatureOf(other)) && !pledgedTo(other)) removeLitter(other);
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
    if ([".", ...entriesOf(staging)].some((name) => isFresh(join(staging, name)))) continue;
    try {
      // Should its run be alive after all, that fails at its next write, and does not start a file anew.
      fs.renameSync(staging, `${staging}_`);
      removeLitter(`${staging}_`);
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

export function removeLitter(folder: string): void {
  try {
    fs.rmSync(folder, { recursive: true, force: true });
  } catch {
    // It may be another user's. Litter is no reason to fail a run, or to hide why one failed.
  }
}
