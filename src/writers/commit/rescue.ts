// A commit that has lost its journal can be neither completed nor undone. Its staging folders may hold the only copies
// of two runs' results, so they are handed to the user.
import { basename, dirname, join, relative } from "node:path";
import type { Diagnostic, Warn } from "../../config/diagnostic.js";
import { isComplete, isOrphan, NAMES_NAME, pledgedTo, stagingFoldersIn } from "../staging.js";
import { entriesOf, move } from "./disk.js";
import { someOf } from "./file-list.js";

const KEPT_PREFIX = "scatterdeck-kept-";

/** Gives a staging folder a visible name. If that fails, it stays where it is. */
function keep(staging: string): string {
  const kept = join(dirname(staging), KEPT_PREFIX + basename(staging).split("-").slice(-2).join("-"));
  try {
    move(staging, kept);
    return kept;
  } catch {
    return staging;
  }
}

/** Keeps these staging folders, and gives the note that names them, if there are any. */
export function keepFolders(folder: string, stagingFolders: readonly string[]): Diagnostic | undefined {
  if (stagingFolders.length === 0) return undefined;
  const kept = stagingFolders.map((staging) => relative(folder, keep(staging)));
  return {
    code: "results-kept",
    cause: `A run did not finish putting its results in place here. The files that are not in place are kept in ${someOf(kept)}.`,
    remedy: `Run the deck again, or take what you need: N.earlier is an earlier result, N is that run's, and ${NAMES_NAME} gives the name for each number N. Then remove what is kept.`,
    location: { file: folder },
  };
}

/** The staging folders of an unfinished commit, without its journal's help: in its folder, and in those of a sweep. */
export function unfinishedStaging(root: string): string[] {
  return [root, ...entriesOf(root).map((name) => join(root, name))]
    .flatMap(stagingFoldersIn)
    .filter((staging) => pledgedTo(staging) === root && !isComplete(staging));
}

export function keepOrphans(folder: string, tell: Warn): void {
  const note = keepFolders(folder, stagingFoldersIn(folder).filter(isOrphan));
  if (note) tell(note);
}
