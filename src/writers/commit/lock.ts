// The lock is a folder that holds one file, named for its owner. It is taken by renaming such a folder into place,
// which fails while another is there, on network file systems too, where flock may not reach other machines.
// It is broken by removing that one file, so of two who break a dead lock, neither can remove the other's new one.
import * as fs from "node:fs";
import { join } from "node:path";
import { Refusal, type Warn } from "../../config/diagnostic.js";
import { removeLitter, STAGING_PREFIX } from "../staging.js";
import { entriesOf, errorCode, sleep, statusOf, withOpen } from "./disk.js";
import { hasEnded, ownSignature } from "./owner.js";

export const LOCK_NAME = ".scatterdeck-lock";

export interface LockTimes {
  /** The owner rewrites its file this often. */
  readonly beatMs: number;
  /** An owner that cannot be looked for is given up when it has been watched for so long without a beat. */
  readonly patienceMs: number;
}

const TIMES: LockTimes = { beatMs: 1000, patienceMs: 30_000 };
/** A lock this old needs no watching: the clocks of two machines differ by less. */
const ANCIENT_MS = 600_000;
const POLL_MS = 20;
/** A rename that fails this often with no lock in its way fails for another reason. */
const MOST_BLIND_FAILURES = 100;

export class LockLost extends Refusal {}

/** The right to give files their names in a folder. It is held only for that, so runs may compute side by side. */
export class FolderLock {
  readonly #name = `${ownSignature()}-${Math.random().toString(36).slice(2)}`;
  readonly #path: string;
  /** Named like a staging folder, so that it is cleared away like one. */
  readonly #candidate: string;
  #beats = 0;
  #lastBeat = 0;

  constructor(
    readonly folder: string,
    private readonly tell: Warn,
    private readonly times = TIMES,
  ) {
    this.#path = join(folder, LOCK_NAME);
    this.#candidate = join(folder, STAGING_PREFIX + this.#name);
  }

  /** Waits for the lock. */
  take(): void {
    fs.mkdirSync(this.#candidate);
    // Whoever may write in the folder may break the lock.
    passOver(() => fs.chmodSync(this.#candidate, fs.statSync(this.folder).mode));
    const began = performance.now();
    let watched = { sign: "", since: began };
    let told = false;
    for (let blindFailures = 0; ; sleep(POLL_MS)) {
      const failure = this.#tryToTake();
      if (!failure) return;
      const owner = this.#owner();
      if (!owner) {
        if (++blindFailures > MOST_BLIND_FAILURES) throw failure;
        // Windows does not rename a folder over an empty one.
        passOver(() => fs.rmdirSync(this.#path));
        continue;
      }
      const now = performance.now();
      if (owner.sign !== watched.sign) watched = { sign: owner.sign, since: now };
      if (hasEnded(owner.name) || owner.ageMs > ANCIENT_MS || now - watched.since > this.times.patienceMs) {
        fs.rmSync(join(this.#path, owner.name), { force: true });
      } else if (!told && now - began > 2 * this.times.beatMs) {
        told = true;
        this.#tellOfWait(owner.name);
      }
    }
  }

  /** Call before each step under the lock. @throws LockLost if this process stood still until it was given up. */
  keep(): void {
    if (performance.now() - this.#lastBeat < this.times.beatMs) return;
    try {
      this.#beat(this.#path, "r+");
    } catch (error) {
      if (!["ENOENT", "ESTALE"].includes(errorCode(error))) throw error;
      throw new LockLost({
        code: "lock-lost",
        cause:
          "This command stood still while it was putting results in place, and another took the folder over.",
        remedy: "The folder may hold either's results. Run this command again.",
        location: { file: this.folder },
      });
    }
  }

  /** Harmless if the lock is not held, or is another's by now. */
  release(): void {
    passOver(() => {
      fs.unlinkSync(join(this.#path, this.#name));
      fs.rmdirSync(this.#path);
    });
    removeLitter(this.#candidate);
  }

  #beat(folder: string, flags: string): void {
    const now = performance.now();
    withOpen(join(folder, this.#name), flags, (file) => fs.writeSync(file, `${++this.#beats}\n`));
    this.#lastBeat = now;
  }

  /** Gives the error if it fails. */
  #tryToTake(): unknown {
    this.#beat(this.#candidate, "w");
    try {
      fs.renameSync(this.#candidate, this.#path);
      return undefined;
    } catch (error) {
      // NFS can report the failure of a rename that it has carried out.
      return fs.existsSync(join(this.#path, this.#name)) ? undefined : error;
    }
  }

  /** Opening the file makes NFS ask the server. Its age is by the clock that has just stamped our own. */
  #owner(): { name: string; sign: string; ageMs: number } | undefined {
    const [name] = entriesOf(this.#path);
    if (name === undefined) return undefined;
    const path = join(this.#path, name);
    const beats = passOver(() => fs.readFileSync(path, "latin1"));
    const status = statusOf(path);
    if (!status) return undefined;
    const ageMs = fs.statSync(join(this.#candidate, this.#name)).mtimeMs - status.mtimeMs;
    return { name, sign: `${name} ${beats} ${status.mtimeMs}`, ageMs };
  }

  #tellOfWait(owner: string): void {
    const [place, pid] = owner.split("-");
    this.tell({
      code: "folder-locked",
      cause: `Process ${pid} on ${place.split(".")[0]} is putting its results in place here, so this command waits.`,
      remedy: `If that process shows no sign of life for ${this.times.patienceMs / 1000} s, this one takes over.`,
      location: { file: this.#path },
    });
  }
}

/** For steps that another process may have made needless. */
function passOver<Result>(step: () => Result): Result | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}
