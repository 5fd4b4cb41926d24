// Which of the result files in a folder are the latest run's, and which were left by others.
import * as fs from "node:fs";
import { basename, dirname, join, posix, resolve } from "node:path";
import type { Diagnostic } from "../../config/diagnostic.js";
import { entriesOf, statusOf } from "./disk.js";
import { fingerprintOf } from "./fingerprint.js";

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
  /** Of both kinds of file, by name. One that has none is known by its name alone. */
  readonly fingerprints: ReadonlyMap<string, string | undefined>;
}

interface DatedList extends FileList {
  /** When it was written, by the file system's clock. */
  readonly writtenMs: number;
}

/** A list that is damaged, or of a later format, is as good as none. */
function readList(folder: string): DatedList | undefined {
  const path = join(folder, LIST_NAME);
  if (!fs.existsSync(path)) return undefined;
  try {
    const { format, writtenMs, files, stale, fingerprints = {} } = JSON.parse(fs.readFileSync(path, "utf8"));
    const areNames = (names: unknown[]): boolean => names.every((name) => typeof name === "string");
    if (format !== FORMAT || !areNames(files) || !areNames(stale)) return undefined;
    return { files, stale, writtenMs, fingerprints: new Map(Object.entries<string>(fingerprints)) };
  } catch {
    return undefined;
  }
}

export function writeList(path: string, { files, stale, fingerprints }: FileList): void {
  fs.writeFileSync(path, "");
  const writtenMs = fs.statSync(path).mtimeMs;
  const list = { format: FORMAT, writtenMs, files, stale, fingerprints: Object.fromEntries(fingerprints) };
  fs.writeFileSync(path, `${JSON.stringify(list, null, 1)}\n`);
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
  if (!above) return own;
  if (within(above.files).length === 0) {
    // A point of earlier sweeps only: nothing says which of them wrote which file.
    const isLeftOver = within(above.stale).length > 0;
    return own ?? (isLeftOver ? { ...above, files: [], stale: [] } : undefined);
  }
  if (own && own.writtenMs > above.writtenMs) return own;
  const [files, stale] = [above.files, above.stale].map(within);
  const fingerprints = new Map(
    [...files, ...stale].map((name) => [name, above.fingerprints.get(prefix + name)]),
  );
  return { ...above, files, stale, fingerprints };
}

export interface Origins {
  /** As the latest run wrote them. */
  readonly latest: string[];
  /** As the latest run found them. */
  readonly stale: string[];
  /** Changed since, or not in the list. */
  readonly unknown: string[];
}

/** Sorts files by their content, since times change with `touch` or a copy. Undefined in a folder without a list. */
export function originsOf(folder: string, names: readonly string[]): Origins | undefined {
  const list = listFor(folder);
  if (!list && !statusOf(join(folder, LIST_NAME))) return undefined;
  const [files, stale] = [new Set(list?.files), new Set(list?.stale)];
  const origins: Origins = { latest: [], stale: [], unknown: [] };
  for (const name of names) {
    const recorded = list?.fingerprints.get(name);
    const changed = recorded !== undefined && recorded !== fingerprintOf(join(folder, name));
    const listedAs = files.has(name) ? "latest" : stale.has(name) ? "stale" : "unknown";
    origins[changed ? "unknown" : listedAs].push(name);
  }
  return origins;
}

export function someOf(names: readonly string[]): string {
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "";
  return names.slice(0, MOST_NAMED).join(", ") + more;
}

export function staleNote(folder: string, names: readonly string[], remedy: string): Diagnostic {
  return {
    code: "stale-results",
    cause: `These files are left from an earlier run: ${someOf(names)}.`,
    remedy,
    location: { file: folder },
  };
}
