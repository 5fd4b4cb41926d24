import { existsSync, readdirSync, readFileSync, type Stats, statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { Refusal, type SourceLocation } from "../config/diagnostic.js";
import { decodeText } from "./decode-text.js";
import { didYouMean } from "./did-you-mean.js";

/** A file's text as `decodeText` leaves it, under the name by which the user knows it. */
export interface SourceText {
  readonly name: string;
  readonly text: string;
}

export interface InputRecord {
  readonly name: string;
  /** Absolute. */
  readonly path: string;
  readonly bytes: Buffer;
}

/** The longest string that V8 holds is just under 2²⁹ characters, and the largest file that Node reads is 2³¹. */
const LARGEST_TEXT = 500e6;
const LARGEST_FILE = 2e9;

function statusOf(path: string): Stats | undefined {
  return existsSync(path) ? statSync(path) : undefined;
}

function neighbours(path: string): string[] {
  try {
    return readdirSync(dirname(path));
  } catch {
    return [];
  }
}

function unreadable(name: string, reason: string, remedy: string, from?: SourceLocation): Refusal {
  return new Refusal({
    code: "unreadable-file",
    cause: `The file ${name} cannot be read: ${reason}.`,
    remedy,
    location: from ?? { file: name },
  });
}

/** Reads the decks and side files of a run, and remembers them. `from` is the line that names a file. */
export class InputFiles {
  readonly folder: string;
  private readonly read = new Map<string, InputRecord>();

  /** Names are sought in `folder`, the working one, and then in `fallbackFolder`. */
  constructor(
    folder: string,
    private readonly fallbackFolder = folder,
  ) {
    this.folder = resolve(folder);
  }

  /** Every file read so far, in order. */
  get records(): readonly InputRecord[] {
    return [...this.read.values()];
  }

  exists(name: string): boolean {
    return existsSync(this.locate(name));
  }

  /** SHA-256 of the contents of every file read so far, in hexadecimal. */
  async digest(): Promise<string> {
    const hash = (await import("node:crypto")).createHash("sha256");
    for (const { bytes } of this.read.values()) hash.update(`${bytes.length}:`).update(bytes);
    return hash.digest("hex");
  }

  readFile(name: string, from?: SourceLocation): InputRecord {
    return this.record(name, LARGEST_FILE, from);
  }

  readText(name: string, from?: SourceLocation): SourceText {
    const text = decodeText(this.record(name, LARGEST_TEXT, from).bytes);
    if (text !== undefined) return { name, text };
    throw unreadable(name, "it is not text", "Unpack it, or save it as plain text or CSV.", from);
  }

  /** A deck written on Windows may part folders with backslashes. */
  private locate(name: string): string {
    const spellings = [name, name.replaceAll("\\", "/")];
    const folders = [this.folder, this.fallbackFolder];
    const paths = folders.flatMap((folder) => spellings.map((spelling) => resolve(folder, spelling)));
    return paths.find((path) => existsSync(path)) ?? paths[0];
  }

  private record(name: string, largest: number, from?: SourceLocation): InputRecord {
    const path = this.locate(name);
    const known = this.read.get(path);
    if (known) return known;
    const status = statusOf(path);
    if (!status) {
      throw new Refusal({
        code: "missing-file",
        cause: `There is no file ${name}.`,
        remedy: didYouMean(
          basename(path),
          neighbours(path),
          `Check the name; files are sought in ${this.folder}.`,
        ),
        location: from ?? { file: name },
      });
    }
    // The deck itself may come down a pipe. One that a deck names could wait for ever.
    if (!status.isFile() && !(status.isFIFO() && from === undefined)) {
      const reason = status.isDirectory() ? "it is a folder" : "it is not an ordinary file";
      throw unreadable(name, reason, "Name a file.", from);
    }
    if (status.size > largest) throw unreadable(name, `it is over ${largest / 1e6} MB`, "Split it.", from);
    try {
      const record = { name, path, bytes: readFileSync(path) };
      this.read.set(path, record);
      return record;
    } catch (thrown) {
      throw unreadable(
        name,
        `the system reports ${(thrown as NodeJS.ErrnoException).code}`,
        "Check its permissions.",
        from,
      );
    }
  }
}
