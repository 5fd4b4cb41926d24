import {
  closeSync,
  createReadStream,
  existsSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  type Stats,
  statSync,
} from "node:fs";
import { totalmem } from "node:os";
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
  /** Absent for a file that its reader opens for itself. */
  readonly bytes?: Buffer;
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

function reading<Result>(name: string, from: SourceLocation | undefined, read: () => Result): Result {
  try {
    return read();
  } catch (thrown) {
    const reason = `the system reports ${(thrown as NodeJS.ErrnoException).code}`;
    throw unreadable(name, reason, "Check its permissions.", from);
  }
}

/** Reads the decks and side files of a run, and remembers them. `from` is the line that names a file. */
export class InputFiles {
  readonly folder: string;
  private readonly read = new Map<string, InputRecord>();

  /**
   * Names are sought in `folder`, the working one, and then in `fallbackFolder`.
   * @param memory The bytes that a run may use, and so the most that is made of its files.
   */
  constructor(
    folder: string,
    private readonly fallbackFolder = folder,
    readonly memory: () => number = totalmem,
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
    for (const { path, bytes } of this.read.values()) {
      hash.update(`${bytes?.length ?? statSync(path).size}:`);
      for await (const piece of bytes ? [bytes] : createReadStream(path)) hash.update(piece);
    }
    return hash.digest("hex");
  }

  readBytes(name: string, from?: SourceLocation): Buffer {
    return this.load(name, LARGEST_FILE, from);
  }

  /** The absolute path of a file of any size, which counts as read although it is not held. */
  pathOf(name: string, from?: SourceLocation): string {
    const path = this.locate(name);
    if (this.read.has(path)) return path;
    this.check(name, path, Infinity, from ?? { file: name });
    reading(name, from, () => closeSync(openSync(path, "r")));
    this.read.set(path, { name, path });
    return path;
  }

  /** Whether a file begins with these Latin-1 characters. A pipe is left unread, and does not. */
  startsWith(name: string, signature: string): boolean {
    const path = this.locate(name);
    if (!statusOf(path)?.isFile()) return false;
    const head = Buffer.alloc(signature.length);
    reading(name, undefined, () => {
      const file = openSync(path, "r");
      try {
        readSync(file, head);
      } finally {
        closeSync(file);
      }
    });
    return head.toString("latin1") === signature;
  }

  readText(name: string, from?: SourceLocation): SourceText {
    const text = decodeText(this.load(name, LARGEST_TEXT, from));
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

  private load(name: string, largest: number, from?: SourceLocation): Buffer {
    const path = this.locate(name);
    const known = this.read.get(path)?.bytes;
    if (known) return known;
    this.check(name, path, largest, from);
    const bytes = reading(name, from, () => readFileSync(path));
    this.read.set(path, { name, path, bytes });
    return bytes;
  }

  private check(name: string, path: string, largest: number, from?: SourceLocation): void {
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
  }
}
