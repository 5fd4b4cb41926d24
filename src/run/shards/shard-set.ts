import { readdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { Refusal } from "../../config/diagnostic.js";
import { describeSettings, type Identity, type Settings } from "../checkpoint/identity.js";
import { readRecords } from "../checkpoint/record-file.js";
import { StoredPieces } from "../checkpoint/stored-pieces.js";
import type { PlannedJob } from "../jobs.js";
import { jobsOfShard, type ShardHeader, shardPrefix } from "./shard.js";

/** A message lists no more missing shards than this. */
const MOST_LISTED = 20;

interface ShardFile extends ShardHeader {
  readonly path: string;
}

function reading<Result>(path: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (syscall === undefined) throw error;
    throw new Refusal({
      code: "unreadable-file",
      cause: `Shards cannot be read from here: ${code === "ENOENT" ? "there is nothing of this name" : `the system reports ${code}`}.`,
      remedy: "Name the shards, or the folder that holds them, after the deck.",
      location: { file: path },
    });
  }
}

function shardPaths(deckName: string, place: string): string[] {
  if (!statSync(place).isDirectory()) return [place];
  const prefix = shardPrefix(deckName);
  return readdirSync(place)
    .filter((name) => name.startsWith(prefix) && /^\d+-of-\d+$/.test(name.slice(prefix.length)))
    .map((name) => join(place, name));
}

function damaged(path: string, cause: string): Refusal {
  return new Refusal({
    code: "damaged-shard",
    cause,
    remedy: "Copy or compute that shard again.",
    location: { file: path },
  });
}

function foreign({ path }: ShardFile, cause: string): Refusal {
  return new Refusal({
    code: "foreign-shard",
    cause,
    remedy:
      "Merge only the shards of one deck, made with the same options. Remove this one, or compute it again.",
    location: { file: path },
  });
}

/** The shards that a merge is given: one of each number, all made alike. */
export class ShardSet {
  readonly stored = new StoredPieces();
  readonly files: readonly ShardFile[];

  /**
   * @param places Shards, and folders in which to look for those of the deck.
   * @throws Refusal
   */
  constructor(deckName: string, places: readonly string[]) {
    const paths = places.flatMap((place) => reading(place, () => shardPaths(deckName, place)));
    const distinct = new Map(paths.map((path) => [resolve(path), path]));
    this.files = [...distinct.values()].map((path) => reading(path, () => this.#load(path)));
    if (this.files.length > 0) return;
    throw new Refusal({
      code: "missing-shard",
      cause: `There is no file ${shardPrefix(deckName)}<i>-of-<n> in ${places.join(", ")}.`,
      remedy: "Run the deck with --shard first, or name the shards or their folder after the deck.",
    });
  }

  /** The options with which the shards were computed. */
  get settings(): Settings {
    return this.files[0].settings;
  }

  /** @throws Refusal unless the shards hold all the results of these jobs, and nothing else. */
  verify({ input, plan }: Identity, jobs: readonly PlannedJob[]): void {
    const stranger = this.files.find((file) => file.input !== input);
    if (stranger) throw foreign(stranger, "This shard comes from another deck, or from other side files.");
    this.#verifyAlike();
    const other = this.files.find((file) => file.plan !== plan);
    if (other) {
      const cause = `Release ${other.release} computed this shard for other results than are now asked for.`;
      throw foreign(other, cause);
    }
    this.#verifyNumbers();
    const lacking = jobs.find((job) => this.stored.holding(job).missing.length > 0);
    if (!lacking) return;
    const isShort = ({ shard }: ShardFile): boolean =>
      jobsOfShard(jobs, shard).some((job) => this.stored.holding(job).missing.length > 0);
    throw damaged((this.files.find(isShort) ?? this.files[0]).path, "This shard is cut short or damaged.");
  }

  #verifyAlike(): void {
    const [first] = this.files;
    const describe = ({ shard, settings }: ShardFile): string =>
      `one of ${shard.count}, with ${describeSettings(settings)}`;
    const odd = this.files.find((file) => describe(file) !== describe(first));
    if (odd) throw foreign(odd, `This shard is ${describe(odd)}, but ${first.path} is ${describe(first)}.`);
  }

  #verifyNumbers(): void {
    const byIndex = new Map<number, ShardFile>();
    for (const file of this.files) {
      const twin = byIndex.get(file.shard.index);
      if (twin) throw foreign(file, `Shard ${file.shard.index} is given twice: here, and as ${twin.path}.`);
      byIndex.set(file.shard.index, file);
    }
    const { count } = this.files[0].shard;
    const missing = Array.from({ length: count }, (_, i) => i + 1).filter((index) => !byIndex.has(index));
    if (missing.length === 0) return;
    const more = missing.length > MOST_LISTED ? ` and ${missing.length - MOST_LISTED} more` : "";
    throw new Refusal({
      code: "missing-shard",
      cause: `Of the ${count} shards, these are missing: ${missing.slice(0, MOST_LISTED).join(",")}${more}.`,
      remedy: `Compute them, as with --shard ${missing[0]}/${count}, and merge again.`,
    });
  }

  #load(path: string): ShardFile {
    let header: ShardHeader | undefined;
    for (const record of readRecords(path)) {
      if (header) this.stored.add(path, record);
      else header = record.value as ShardHeader;
      if (header.kind !== "shard") break;
    }
    if (header?.kind !== "shard") throw damaged(path, "This file is not a shard, or its start is damaged.");
    return { ...header, path };
  }
}
