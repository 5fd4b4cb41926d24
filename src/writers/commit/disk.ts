import * as fs from "node:fs";
import { writing } from "../write-failure.js";

/** How a system says that it cannot flush this kind of thing. Windows cannot flush a folder. */
const CANNOT_FLUSH = ["EINVAL", "ENOTSUP", "ENOSYS", "EISDIR", "EPERM", "EACCES", "EBADF"];
/** On Windows a virus scanner or an indexer holds a new file open for a moment. */
const WINDOWS_RETRIES = 20;
const RETRY_MS = 50;
/** A disk answers flushes that come together in about the time of one. */
const FLUSHES_AT_ONCE = 8;

export const errorCode = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? "";

/** Unlike `existsSync`, it does not take a folder that cannot be read for an empty one. */
export const statusOf = (path: string): fs.Stats | undefined => fs.lstatSync(path, { throwIfNoEntry: false });

/** A folder that cannot be listed has none. */
export function entriesOf(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch {
    return [];
  }
}

export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

export function withOpen<Result>(path: string, flags: string, use: (file: number) => Result): Result {
  const file = fs.openSync(path, flags);
  try {
    return use(file);
  } finally {
    fs.closeSync(file);
  }
}

function flush(path: string, flags: string): void {
  try {
    withOpen(path, flags, fs.fsyncSync);
  } catch (error) {
    if (!CANNOT_FLUSH.includes(errorCode(error))) throw error;
  }
}

/** Waits until the disk has a file's content. Windows flushes only what is open for writing. */
export const flushFile = (path: string): void => flush(path, "r+");

/** As `flushFile` for each, and three times as fast for a sweep's thousands. It gives up early if `signal` says so. */
export async function flushFiles(
  files: Iterable<{ readonly name: string; readonly temporaryPath: string }>,
  signal: AbortSignal,
): Promise<void> {
  const waiting = [...files].values();
  const flushRest = async (): Promise<void> => {
    for (const { name, temporaryPath } of waiting) {
      signal.throwIfAborted();
      const file = writing(name, () => fs.openSync(temporaryPath, "r+"));
      const failure = await new Promise((done) => fs.fsync(file, done));
      writing(name, () => {
        fs.closeSync(file);
        if (failure && !CANNOT_FLUSH.includes(errorCode(failure))) throw failure;
      });
    }
  };
  for (const outcome of await Promise.allSettled(Array.from({ length: FLUSHES_AT_ONCE }, flushRest))) {
    if (outcome.status === "rejected") throw outcome.reason;
  }
}

/** Waits until the disk has the names in a folder. */
export const flushFolder = (path: string): void => flush(path, "r");

export function move(from: string, to: string): void {
  for (let retries = process.platform === "win32" ? WINDOWS_RETRIES : 0; ; retries--) {
    try {
      fs.renameSync(from, to);
      return;
    } catch (error) {
      const code = errorCode(error);
      // NFS repeats a request whose answer was lost, and then reports that the repeat failed.
      if (code === "ENOENT" && !statusOf(from) && statusOf(to)) return;
      if (retries === 0 || !["EPERM", "EACCES", "EBUSY"].includes(code)) throw error;
      sleep(RETRY_MS);
    }
  }
}

/** Adds the content of one file to the end of another, and calls `onProgress` as it goes. */
export function appendContent(from: string, to: string, onProgress: () => void): void {
  const chunk = Buffer.allocUnsafe(2 ** 20);
  withOpen(from, "r", (source) => {
    for (let count = fs.readSync(source, chunk); count > 0; count = fs.readSync(source, chunk)) {
      fs.appendFileSync(to, chunk.subarray(0, count));
      onProgress();
    }
  });
}
