import { closeSync, openSync, readdirSync, readSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { compareSparse, compareText } from "./compare-text.js";
import { type CompareOptions, type FileComparison, Tally } from "./tally.js";
import { unreadable } from "./unreadable.js";

export interface Comparison {
  /** One for each file of the reference. */
  readonly files: readonly FileComparison[];
  /** Files that only ours has. A working folder holds decks and logs too, so they are no difference. */
  readonly extra: readonly string[];
}

const HDF5_SIGNATURE = Buffer.from("\x89HDF\r\n\x1a\n", "latin1");
const SPARSE_DUMP = /^(?:prestagedA\.txt|stagedA(?:_bal)?\.txt|(?:Sca|Inc)_Coeff)$/;
/** Hidden files, and the note that says how a folder under reference/ was made. */
const NOT_A_RESULT = /^\.|^case\.json$/;

/** Compares two files, or each file in the folder `reference` with its namesake in `ours`. */
export async function comparePaths(
  ours: string,
  reference: string,
  options: CompareOptions,
): Promise<Comparison> {
  try {
    const inFolders = statSync(reference).isDirectory();
    if (statSync(ours).isDirectory() !== inFolders)
      throw unreadable(ours, "one is a file and the other a folder");
    if (inFolders) return await compareFolders(ours, reference, options);
    return { files: [await compareFiles(ours, ours, reference, options)], extra: [] };
  } catch (error) {
    const { code, path, syscall } = error as NodeJS.ErrnoException;
    if (syscall === undefined) throw error;
    throw unreadable(path ?? ours, code === "ENOENT" ? "it does not exist" : `the system reports ${code}`);
  }
}

async function compareFolders(ours: string, reference: string, options: CompareOptions): Promise<Comparison> {
  const names = filesUnder(reference);
  if (names.length === 0) throw unreadable(reference, "the folder holds no results");
  const present = new Set(filesUnder(ours));
  const files: FileComparison[] = [];
  for (const name of names) {
    if (present.delete(name))
      files.push(await compareFiles(name, join(ours, name), join(reference, name), options));
    else {
      const tally = new Tally(options);
      tally.mismatch("the file is missing");
      files.push(tally.result(name));
    }
  }
  return { files, extra: [...present] };
}

/** A link to a file counts as that file. Links to folders are not followed, since they may form a loop. */
function filesUnder(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !NOT_A_RESULT.test(name))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return filesUnder(path).map((name) => `${entry.name}/${name}`);
      return statSync(path, { throwIfNoEntry: false })?.isFile() ? [entry.name] : [];
    })
    .sort();
}

async function compareFiles(
  name: string,
  ours: string,
  reference: string,
  options: CompareOptions,
): Promise<FileComparison> {
  const tally = new Tally(options);
  const inHdf5 = isHdf5(reference);
  if (isHdf5(ours) !== inHdf5) tally.mismatch("only one of the two is an HDF5 file");
  else if (inHdf5) await (await import("./compare-hdf5.js")).compareHdf5(ours, reference, tally);
  else if (SPARSE_DUMP.test(basename(reference))) compareSparse(ours, reference, tally);
  else compareText(ours, reference, tally);
  return tally.result(name);
}

function isHdf5(path: string): boolean {
  // Looking into a pipe would consume its start.
  if (!statSync(path).isFile()) return false;
  const descriptor = openSync(path, "r");
  try {
    const start = Buffer.alloc(HDF5_SIGNATURE.length);
    readSync(descriptor, start);
    return start.equals(HDF5_SIGNATURE);
  } finally {
    closeSync(descriptor);
  }
}
