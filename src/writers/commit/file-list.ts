// Which of the result files in a folder are the latest run's, and which were left by others.
import * as fs from "node:fs";
import { basename, dirname, join, posix, resolve } from "node:path";
import type { Diagnostic } from "../../config/diagnostic.js";
import { entriesOf, statusOf } from "./disk.js";

export const LIST_NAME = ".scatterdeck-files";
const FORMAT = 1;
/** A message names no more files than this. */
const MOST_NAMED = 8;

/** What is known for a result by its name alone, as in a folder of TERMS's, which has no list. */
const RESULT_NAMES = [
  /^c[sd](?:Ext|Sca|Abs)(?:OA|1X|2Y|3R|4L)(?:_scat\d+coat\d+|_split_particle)?\.dat$/,
  /^(?:map_[EB]|normalised_ldoc|mapOaQuantity|Stokes_Sca_Vec|Stokes_phase_Mat|diff_Sca_CS)\.dat$/,
  /^(?:scaMatOA(?:_expansion)?|scaRatiosOA|standardErrors|convergence|diffractionOrders|sweep)\.dat$/,
  /^(?:halfSpaces|lattice)(?:1X|2Y|3R|4L)\.dat$/,
  /^(?:results\.h5|report\.html|(?:tmat_col|alpha_col|prestagedA|stagedA(?:_bal)?)\.txt|(?:Sca|Inc)_Coeff)$/,
];

/** Names are relative to the folder, with `/` between their parts. */
export interface FileList {
  readonly files: readonly string[];
  readonly stale: readonly string[];
}

interface DatedList extends FileList {
  /** When it was written, by the file system's clock. Undefined in a copy that has not kept the files' times. */
  readonly writtenMs?: number;
}

/** A list that is damaged, or of a later format, is as good as none. */
function readList(folder: string): DatedList | undefined {
  const path = join(folder, LIST_NAME);
  if (!fs.existsSync(path)) return undefined;
  try {
    const { format, writtenMs, files, stale } = JSON.parse(fs.readFileSync(path, "utf8"));
    const areNames = (names: unknown[]): boolean => names.every((name) => typeof name === "string");
    if (format !== FORMAT || !areNames(files) || !areNames(stale)) return undefined;
    const keptTime = Math.abs(fs.statSync(path).mtimeMs - writtenMs) < 1;
    return { files, stale, writtenMs: keptTime ? writtenMs : undefined };
  } catch {
    return undefined;
  }
}

/** The file is given the time that it records, by which a copy can be told from it. */
export function writeList(path: string, list: FileList): void {
  fs.writeFileSync(path, "");
  const writtenMs = Math.ceil(fs.statSync(path).mtimeMs);
  fs.writeFileSync(path, `${JSON.stringify({ format: FORMAT, writtenMs, ...list }, null, 1)}\n`);
  try {
    fs.utimesSync(path, writtenMs / 1000, writtenMs / 1000);
  } catch {
    // Where times cannot be set, the list counts as a copy.
  }
}

/** In a folder like /tmp, only its owner may replace a file. */
export function mayReplaceList(folder: string): boolean {
  const STICKY = 0o1000;
  const list = statusOf(join(folder, LIST_NAME));
  if (!list) return true;
  const { mode, uid } = fs.statSync(folder);
  return list.isFile() && ((mode & STICKY) === 0 || [0, uid, list.uid].includes(process.getuid?.() ?? 0));
}

/** The names that results have had in a folder, other than those of `files`. Some may be gone. */
export function earlierResults(folder: string, files: readonly string[]): string[] {
  const { files: listed = [], stale = [] } = readList(folder) ?? {};
  const ours = new Set(files);
  const known = [...new Set([".", ...files.map(posix.dirname)])].flatMap((part) =>
    entriesOf(join(folder, part))
      .map((name) => posix.join(part, name))
      .filter((name) => !ours.has(name) && RESULT_NAMES.some((form) => form.test(posix.basename(name)))),
  );
  return [...new Set([...listed, ...stale, ...known])].filter((name) => !ours.has(name)).sort();
}

/** The list of a folder; or, for one run of a sweep, its part of the list in the folder above. */
function listFor(folder: string): DatedList | undefined {
  const path = resolve(folder);
  const [own, above] = [path, dirname(path)].map(readList);
  const prefix = `${basename(path)}/`;
  const within = (names: readonly string[]): string[] =>
    names.filter((name) => name.startsWith(prefix)).map((name) => name.slice(prefix.length));
  if (!above || within(above.files).length === 0) return own;
  if (own && (own.writtenMs ?? Infinity) > (above.writtenMs ?? 0)) return own;
  return { ...above, files: within(above.files), stale: within(above.stale) };
}

/** Those of these files in a folder that are not of its latest run. Without a list, none is known to be. */
export function staleAmong(folder: string, names: readonly string[]): string[] {
  const list = listFor(folder);
  if (!list) return [];
  const { writtenMs = Infinity } = list;
  const [files, stale] = [new Set(list.files), new Set(list.stale)];
  const isLater = (name: string): boolean => fs.statSync(join(folder, name)).mtimeMs > writtenMs;
  // TERMS, or a release that keeps no list, has run here since.
  const overtaken = names.some((name) => name.endsWith(".dat") && !files.has(name) && isLater(name));
  return names.filter((name) => (overtaken || stale.has(name)) && !isLater(name));
}

export function staleNote(folder: string, names: readonly string[], remedy: string): Diagnostic {
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "";
  return {
    code: "stale-results",
    cause: `These files are left from an earlier run: ${names.slice(0, MOST_NAMED).join(", ")}${more}.`,
    remedy,
    location: { file: folder },
  };
}
