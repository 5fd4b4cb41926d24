import * as fs from "node:fs";
import { devNull } from "node:os";
import { dirname, join, resolve } from "node:path";
import { Refusal } from "../config/diagnostic.js";
import { OutputFile } from "./output-file.js";
import { makeStagingFolder, removeForeignStaging, removeLitter } from "./staging.js";
import { cannotWrite, diskFull, writing } from "./write-failure.js";

/** Bytes held back from the disk: by one file, and by all of them together. */
const FILE_BUFFER = 2 ** 20;
const FOLDER_BUFFER = 2 ** 25;

export interface WrittenFile {
  readonly name: string;
  readonly bytes: number;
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
  private opened = 0;

  /**
   * @param inputPaths The files that the run has read, which no output may replace.
   * @param tag Letters and digits that are the same for every attempt at this run.
   */
  constructor(
    readonly path: string,
    inputPaths: Iterable<string> = [],
    private readonly tag = "",
  ) {
    this.inputs = new Set([...inputPaths].flatMap((input) => identityOf(input) ?? []));
    this.checkWritable(resolve(path), path);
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
    const folder = target === devNull ? resolve(this.path) : dirname(target);
    this.checkWritable(folder, name);
    const number = String(this.opened++);
    const limit = (): number => Math.min(FILE_BUFFER, FOLDER_BUFFER / this.files.size);
    const file = new OutputFile(name, () => join(this.stagingFolderFor(folder, name), number), limit);
    this.files.set(target, file);
    return file;
  }

  /** Continues the file that this run has under that name, or else a copy of the one on disk, if any. */
  append(name: string): OutputFile {
    const target = this.targetOf(name);
    const pending = this.files.get(target);
    if (pending) return pending;
    const file = this.replace(name);
    if (target !== devNull && fs.existsSync(target)) {
      writing(name, () => fs.copyFileSync(target, file.temporaryPath));
    }
    return file;
  }

  /** Refuses now if the disk has no room for that many bytes. */
  expectBytes(bytes: number): void {
    const { bfree, blocks, bsize } = writing(this.path, () => fs.statfsSync(this.path));
    // Some network file systems report no size at all.
    if (blocks === 0 || bytes <= bfree * bsize) return;
    const megabytes = (count: number): string => `${Math.round(count / 1e6)} MB`;
    throw diskFull(
      this.path,
      `The results need about ${megabytes(bytes)}, and the disk has ${megabytes(bfree * bsize)} free.`,
    );
  }

  /** Gives every file its name. */
  commit(): WrittenFile[] {
    this.files.delete(devNull);
    for (const file of this.files.values()) file.flush();
    const written = [...this.files].map(([target, { name, temporaryPath }]) =>
      writing(name, () => {
        const bytes = fs.statSync(temporaryPath).size;
        const earlier = fs.statSync(target, { throwIfNoEntry: false });
        if (earlier) fs.chmodSync(temporaryPath, earlier.mode);
        fs.renameSync(temporaryPath, target);
        return { name, bytes };
      }),
    );
    this.madeFolders.length = 0;
    this.discard();
    return written;
  }

  /** Removes the unfinished files of attempts that were killed on other machines, as a queue's jobs are. */
  clearEarlierAttempts(): void {
    for (const folder of this.writableFolders) removeForeignStaging(folder, this.tag);
  }

  /** Removes all that is not committed, and the folders made for it. */
  discard(): void {
    for (const staging of this.stagingFolders.values()) removeLitter(staging);
    for (const folder of this.madeFolders.splice(0).reverse()) {
      if (fs.existsSync(folder) && fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
    }
    this.stagingFolders.clear();
    this.files.clear();
  }

  /** A symbolic link is written through, not replaced. */
  private targetOf(name: string): string {
    const path = resolve(this.path, name);
    return fs.existsSync(path) ? fs.realpathSync(path) : path;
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
    if (!fs.statSync(target).isFile()) throw cannotWrite(name, "a folder or a device has this name");
    writing(name, () => fs.accessSync(target, fs.constants.W_OK));
  }

  /** Tries it out, and leaves nothing: a run killed before its buffers fill then leaves no litter either. */
  private checkWritable(folder: string, shownName: string): void {
    if (this.writableFolders.has(folder)) return;
    writing(shownName, () => {
      this.makeFolder(folder);
      removeLitter(makeStagingFolder(folder, this.tag));
    });
    this.writableFolders.add(folder);
  }

  private stagingFolderFor(folder: string, shownName: string): string {
    const staging =
      this.stagingFolders.get(folder) ?? writing(shownName, () => makeStagingFolder(folder, this.tag));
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

/** The same for every name, link and letter case of one file; undefined if there is none. */
function identityOf(path: string): string | undefined {
  const stats = fs.statSync(path, { bigint: true, throwIfNoEntry: false });
  if (!stats) return undefined;
  return stats.ino === 0n ? fs.realpathSync(path) : `${stats.dev}:${stats.ino}`;
}
