import * as fs from "node:fs";
import { devNull } from "node:os";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { Refusal, type Warn } from "../config/diagnostic.js";
import { commitAlone, commitTogether, prependEarlier, type StagedFile } from "./commit/commit.js";
import { errorCode, flushFile, flushFiles, flushFolder } from "./commit/disk.js";
import { earlierResults, LIST_NAME, mayReplaceList, staleNote, writeList } from "./commit/file-list.js";
import { fingerprintOf } from "./commit/fingerprint.js";
import { FolderLock } from "./commit/lock.js";
import { keepOrphans } from "./commit/rescue.js";
import { recover, settleFolder } from "./commit/settle.js";
import { OutputFile } from "./output-file.js";
import {
  makeStagingFolder,
  pledgedTo,
  removeForeignStaging,
  removeLitter,
  removeStaging,
} from "./staging.js";
import { cannotWrite, diskFull, writing } from "./write-failure.js";

/** Bytes held back from the disk: by one file, and by all of them together. */
const FILE_BUFFER = 2 ** 20;
const FOLDER_BUFFER = 2 ** 25;

export interface WrittenFile {
  readonly name: string;
  readonly bytes: number;
}

export interface FolderOptions {
  /** Letters and digits that are the same for every attempt at this run. */
  readonly tag?: string;
  /** These are a deck's results, which make those of earlier runs stale. A shard or a page does not. */
  readonly listed?: boolean;
  /** Hears the notes. */
  readonly tell?: Warn;
}

/**
 * The files of one run. They take their names only at `commit`, so a run that fails or is killed leaves earlier
 * results as they were. Open every file before computing: what would stop it being written is found then.
 */
export class OutputFolder {
  /** By final path. */
  private readonly files = new Map<string, OutputFile>();
  /** Each destination has its own, because a rename cannot cross file systems. */
  private readonly stagingFolders = new Map<string, string>();
  private readonly writableFolders = new Set<string>();
  private readonly madeFolders: string[] = [];
  private readonly inputs: ReadonlySet<string>;
  /** By the path as given. Another run's commit may change what is on disk between two looks. */
  private readonly targets = new Map<string, string>();
  /** The targets whose content on disk stays in front of this run's. */
  private readonly continued = new Set<string>();
  private readonly root: string;
  private readonly openedMs = Date.now();
  private readonly tag: string;
  private readonly listed: boolean;
  private readonly tell: Warn;
  private opened = 0;
  private sealed = false;
  private durable = false;
  private committed = false;
  private lock?: FolderLock;

  /** @param inputPaths The files that the run has read, which no output may replace. */
  constructor(
    readonly path: string,
    inputPaths: Iterable<string> = [],
    { tag = "", listed = false, tell = () => {} }: FolderOptions = {},
  ) {
    this.tag = tag;
    this.listed = listed;
    this.tell = tell;
    this.root = this.realPath(resolve(path));
    settleFolder(this.root, tell);
    this.inputs = new Set([...inputPaths].flatMap((input) => identityOf(input) ?? []));
    this.checkWritable(this.root, path);
  }

  /** A new file. Two outputs with one name are refused. */
  create(name: string): OutputFile {
    if (this.files.has(this.targetOf(name))) {
      throw new Refusal({
        code: "output-name-clash",
        cause: "Two of this run's outputs have this name.",
        remedy: "Give one of them another name in the deck.",
        location: { file: name },
      });
    }
    return this.replace(name);
  }

  /** An empty file, in place of whatever this run has written under that name. */
  replace(name: string): OutputFile {
    const target = this.targetOf(name);
    this.checkReplaceable(name, target);
    const folder = target === devNull ? this.root : dirname(target);
    this.checkWritable(folder, name);
    if (!this.files.has(target)) this.tellIfOutside(name, target);
    const number = String(this.opened++);
    const limit = (): number => Math.min(FILE_BUFFER, FOLDER_BUFFER / this.files.size);
    const file = new OutputFile(name, () => join(this.stagingFolderFor(folder, name), number), limit);
    this.files.set(target, file);
    this.continued.delete(target);
    return file;
  }

  /** Continues the file that this run has under that name, or else the one on disk, if any. */
  append(name: string): OutputFile {
    const target = this.targetOf(name);
    const pending = this.files.get(target);
    if (pending) return pending;
    const file = this.replace(name);
    checkAccess(name, target, fs.constants.R_OK);
    this.continued.add(target);
    return file;
  }

  /** Refuses now if the disk has no room for that many bytes. */
  expectBytes(bytes: number): void {
    // Of the free blocks, some are kept for the administrator.
    const { bavail, blocks, bsize } = writing(this.path, () => fs.statfsSync(this.path));
    // Some network file systems report no size at all.
    if (blocks === 0 || bytes <= bavail * bsize) return;
    const megabytes = (count: number): string => `${Math.round(count / 1e6)} MB`;
    throw diskFull(
      this.path,
      `The results need about ${megabytes(bytes)}, and the disk has ${megabytes(bavail * bsize)} free.`,
    );
  }

  /** Waits until the disk has the finished files, and makes the commit wait for it too. That would slow a short run. */
  async flushToDisk(signal: AbortSignal): Promise<void> {
    this.finishFiles();
    await flushFiles(this.files.values(), signal);
    for (const made of this.madeFolders) writing(made, () => flushFolder(dirname(made)));
    this.durable = true;
  }

  /** The part of a commit that may be interrupted: finishes the files, and waits for the folder's lock. */
  seal(): void {
    if (!this.durable) this.finishFiles();
    this.sealed = true;
    if (this.files.size <= 1 && !this.listed && this.continued.size === 0) return;
    this.stagingFolderFor(this.root, this.path);
    const lock = new FolderLock(this.root, this.tell);
    this.lock = lock;
    writing(this.path, () => lock.take());
  }

  /** Gives every file its name. If that fails, the earlier files are put back. */
  commit(): WrittenFile[] {
    if (!this.sealed) this.seal();
    const { lock, durable } = this;
    const files = [...this.files].map(([target, file]) => ({
      name: file.name,
      staged: file.temporaryPath,
      target,
    }));
    if (lock) {
      recover(lock, this.tell);
      for (const file of files) if (this.continued.has(file.target)) prependEarlier(file, lock);
    }
    const written = files.map(({ name, staged }) => ({
      name,
      bytes: writing(name, () => fs.statSync(staged).size),
    }));
    if (lock) {
      const { list, stale } = writing(this.path, () => this.stageList(files, durable));
      commitTogether([...files, ...list], lock, this.stagingFolderFor(this.root, this.path), durable);
      const remedy = `They may be another deck's results: move them elsewhere, or give each deck its own --out. ${LIST_NAME} lists them all.`;
      if (stale.length > 0) this.tell(staleNote(this.path, stale, remedy));
    } else for (const file of files) commitAlone(file, durable);
    this.madeFolders.length = 0;
    this.committed = true;
    this.discard();
    return written;
  }

  /** Removes the unfinished files of attempts that were killed on other machines, as a queue's jobs are. */
  clearEarlierAttempts(): void {
    for (const folder of this.writableFolders) removeForeignStaging(folder, this.tag, this.openedMs);
  }

  /** Removes all that is not committed, and the folders made for it. */
  discard(): void {
    // Asked under the lock, since the journal that is there after it may be another run's.
    const litter = [...this.stagingFolders.values()].filter((staging) => !pledgedTo(staging));
    this.lock?.release();
    for (const staging of litter) removeStaging(staging, this.committed);
    for (const folder of this.madeFolders.splice(0).reverse()) {
      try {
        fs.rmdirSync(folder);
      } catch {
        // It holds a checkpoint, or another run's files.
      }
    }
    this.stagingFolders.clear();
    this.files.clear();
    this.continued.clear();
    this.lock = undefined;
    this.sealed = false;
    this.durable = false;
    this.committed = false;
  }

  private finishFiles(): void {
    this.files.delete(devNull);
    for (const file of this.files.values()) file.flush();
  }

  /** The new list of the folder's results, and the stale ones to tell of: not those that this run has read. */
  private stageList(files: readonly StagedFile[], durable: boolean): { list: StagedFile[]; stale: string[] } {
    if (!this.listed) return { list: [], stale: [] };
    const { root } = this;
    const fingerprints = new Map<string, string | undefined>();
    const record = (name: string | undefined, path: string): void => {
      this.lock?.keep();
      if (name !== undefined) fingerprints.set(name, fingerprintOf(path));
    };
    for (const { name, staged, target } of files) record(this.nameWithin(name, target), staged);
    const names = [...fingerprints.keys()];
    const earlier = earlierResults(root, names).filter((name) => fs.existsSync(join(root, name)));
    // A link, or another letter case, may be a second name of one of this run's files.
    const replaced = new Set(earlier.length > 0 ? files.map(({ target }) => identityOf(target)) : []);
    const left = earlier.filter((name) => !replaced.has(identityOf(join(root, name))));
    const stale = left.filter((name) => !this.inputs.has(identityOf(join(root, name)) ?? ""));
    if (!mayReplaceList(root)) return { list: [], stale };
    const staged = join(this.stagingFolderFor(root, this.path), String(this.opened++));
    for (const name of left) record(name, join(root, name));
    writeList(staged, { files: names, stale: left, fingerprints });
    if (durable) flushFile(staged);
    return { list: [{ name: LIST_NAME, staged, target: join(root, LIST_NAME) }], stale };
  }

  /** The name of an output from this folder, or undefined if it lies outside. */
  private nameWithin(name: string, target: string): string | undefined {
    return pathWithin(resolve(this.path), resolve(this.path, name)) ?? pathWithin(this.root, target);
  }

  private tellIfOutside(name: string, target: string): void {
    if (target === devNull || this.nameWithin(name, target) !== undefined) return;
    const fate = fs.existsSync(target) ? "changes the file" : "makes the file";
    this.tell({
      code: "output-outside-folder",
      cause: `This output lies outside the folder of the results, and ${fate} ${target}.`,
      remedy: "If that is not meant, give it a name without a leading / or ../.",
      location: { file: name },
    });
  }

  /** A symbolic link is written through, not replaced. */
  private targetOf(name: string): string {
    return this.realPath(resolve(this.path, name));
  }

  /** With its links followed, as far as the path exists. */
  private realPath(path: string): string {
    const parent = dirname(path);
    const real =
      this.targets.get(path) ??
      existingRealPath(path) ??
      (parent === path ? path : join(this.realPath(parent), basename(path)));
    this.targets.set(path, real);
    return real;
  }

  private checkReplaceable(name: string, target: string): void {
    const identity = writing(name, () => identityOf(target));
    if (identity === undefined || target === devNull) return;
    if (this.inputs.has(identity)) {
      throw new Refusal({
        code: "output-overwrites-input",
        cause: "This file is one of the run's inputs, and an output would replace it.",
        remedy: "Rename one of the two, or write elsewhere with --out.",
        location: { file: name },
      });
    }
    if (fs.statSync(target, { throwIfNoEntry: false })?.isFile() === false) {
      throw cannotWrite(name, "a folder or a device has this name");
    }
    checkAccess(name, target, fs.constants.W_OK);
  }

  /** Tries it out, and leaves nothing: a run killed before its buffers fill then leaves no litter either. */
  private checkWritable(folder: string, shownName: string): void {
    if (this.writableFolders.has(folder)) return;
    writing(shownName, () => {
      this.makeFolder(folder);
      removeLitter(makeStagingFolder(folder, this.tag));
    });
    if (folder !== this.root) keepOrphans(folder, this.tell);
    this.writableFolders.add(folder);
  }

  private stagingFolderFor(folder: string, shownName: string): string {
    const staging =
      this.stagingFolders.get(folder) ??
      writing(shownName, () => {
        // A run beside this one may have made the folder, failed, and removed it.
        this.makeFolder(folder);
        return makeStagingFolder(folder, this.tag);
      });
    this.stagingFolders.set(folder, staging);
    return staging;
  }

  private makeFolder(folder: string): void {
    if (fs.existsSync(folder) || dirname(folder) === folder) return;
    this.makeFolder(dirname(folder));
    // Recursive, so that a run beside this one may make it first.
    fs.mkdirSync(folder, { recursive: true });
    this.madeFolders.push(folder);
  }
}

function existingRealPath(path: string): string | undefined {
  try {
    return fs.existsSync(path) ? fs.realpathSync(path) : undefined;
  } catch {
    // Another run's commit has just moved it aside.
    return undefined;
  }
}

/** With `/` between its parts; undefined if `path` is not inside `folder`. */
function pathWithin(folder: string, path: string): string | undefined {
  const way = relative(folder, path);
  const parts = way.split(sep);
  return parts[0] === ".." || isAbsolute(way) ? undefined : parts.join("/");
}

/** Refuses a file that is there, and may not be used so. */
function checkAccess(name: string, path: string, mode: number): void {
  writing(name, () => {
    try {
      if (fs.existsSync(path)) fs.accessSync(path, mode);
    } catch (error) {
      if (errorCode(error) !== "ENOENT") throw error;
    }
  });
}

/** The same for every name, link and letter case of one file; undefined if there is none. */
function identityOf(path: string): string | undefined {
  const stats = fs.statSync(path, { bigint: true, throwIfNoEntry: false });
  if (!stats) return undefined;
  return stats.ino === 0n ? existingRealPath(path) : `${stats.dev}:${stats.ino}`;
}
