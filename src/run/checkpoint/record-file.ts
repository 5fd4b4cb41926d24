// The container of checkpoints and shards: a line with the version, then records that each check themselves.
// docs/clusters.md describes it. Every later release must read what this one writes.
import { createHash } from "node:crypto";
import { closeSync, fstatSync, fsyncSync, openSync, readSync, writeSync } from "node:fs";
import { Refusal } from "../../config/diagnostic.js";
import { flatten, restore } from "./plain-data.js";

const FORMAT = 1;
const FIRST_LINE = /^scatterdeck records (\d+)\n/;
const LONGEST_FIRST_LINE = 32;
/** Two 64-bit lengths: of the JSON and of the arrays. */
const LENGTHS_BYTES = 16;
const CHECKSUM_BYTES = 32;
/** Node reads, writes and hashes less than 2 GB at a call. */
const SLICE_BYTES = 2 ** 30;
/** Up to this size a record is joined, and takes one write. */
const JOINED_BYTES = 2 ** 20;

export interface StoredRecord {
  readonly offset: number;
  readonly value: unknown;
}

function* slices(parts: readonly Uint8Array[]): Iterable<Uint8Array> {
  for (const part of parts) {
    for (let at = 0; at < part.length; at += SLICE_BYTES) yield part.subarray(at, at + SLICE_BYTES);
  }
}

function checksum(parts: readonly Uint8Array[]): Buffer {
  const hash = createHash("sha256");
  for (const slice of slices(parts)) hash.update(slice);
  return hash.digest();
}

function encode(value: unknown): Uint8Array[] {
  const { json, arrays } = flatten(value);
  const text = Buffer.from(json);
  const arrayBytes = arrays.reduce((sum, { length }) => sum + length, 0);
  const lengths = Buffer.alloc(LENGTHS_BYTES);
  lengths.writeBigUInt64LE(BigInt(text.length));
  lengths.writeBigUInt64LE(BigInt(arrayBytes), 8);
  const parts = [lengths, text, ...arrays];
  parts.push(checksum(parts));
  return arrayBytes < JOINED_BYTES ? [Buffer.concat(parts)] : parts;
}

function withFile<Result>(path: string, flags: string, use: (file: number) => Result): Result {
  const file = openSync(path, flags);
  try {
    return use(file);
  } finally {
    closeSync(file);
  }
}

function writeAll(file: number, parts: readonly Uint8Array[]): void {
  for (const slice of slices(parts)) {
    for (let done = 0; done < slice.length; ) done += writeSync(file, slice, done);
  }
}

/** Starts a file with its first record, and waits until the disk has it. */
export function createRecordFile(path: string, first: unknown): void {
  withFile(path, "w", (file) => {
    writeAll(file, [Buffer.from(`scatterdeck records ${FORMAT}\n`), ...encode(first)]);
    fsyncSync(file);
  });
}

export function appendRecord(path: string, value: unknown): void {
  withFile(path, "a", (file) => writeAll(file, encode(value)));
}

/** Zeros stand for whatever lies beyond the end of the file. */
function readBytes(file: number, offset: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  for (let done = 0, count = 1; done < length && count > 0; done += count) {
    count = readSync(file, bytes, done, Math.min(SLICE_BYTES, length - done), offset + done);
  }
  return bytes;
}

/** The record and its end; nothing if it is cut short or damaged. */
function decode(file: number, offset: number): { value: unknown; end: number } | undefined {
  const lengths = readBytes(file, offset, LENGTHS_BYTES);
  const textBytes = Number(lengths.readBigUInt64LE());
  const bodyBytes = textBytes + Number(lengths.readBigUInt64LE(8));
  const end = offset + LENGTHS_BYTES + bodyBytes + CHECKSUM_BYTES;
  if (end > fstatSync(file).size) return undefined;
  const rest = readBytes(file, offset + LENGTHS_BYTES, bodyBytes + CHECKSUM_BYTES);
  if (!checksum([lengths, rest.subarray(0, bodyBytes)]).equals(rest.subarray(bodyBytes))) return undefined;
  return { value: restore(rest.toString("utf8", 0, textBytes), rest.subarray(textBytes, bodyBytes)), end };
}

/**
 * The records of a file, up to the first that is torn or damaged. A file of another kind has none.
 * @throws Refusal if a later release wrote it in a newer format.
 */
export function* readRecords(path: string): Iterable<StoredRecord> {
  const file = openSync(path, "r");
  try {
    const line = FIRST_LINE.exec(readBytes(file, 0, LONGEST_FIRST_LINE).toString("latin1"));
    if (!line) return;
    if (Number(line[1]) > FORMAT) {
      throw new Refusal({
        code: "newer-format",
        cause: `This file is in format ${line[1]}, and this release of scatterdeck reads up to format ${FORMAT}.`,
        remedy: "Use the release that wrote it, or compute it again (with --fresh, if it is a checkpoint).",
        location: { file: path },
      });
    }
    let offset = line[0].length;
    for (let record = decode(file, offset); record; record = decode(file, offset)) {
      yield { offset, value: record.value };
      offset = record.end;
    }
  } finally {
    closeSync(file);
  }
}

/** A record that `readRecords` has found. @throws Refusal if it is no longer there. */
export function readRecordAt(path: string, offset: number): unknown {
  let record: { value: unknown } | undefined;
  try {
    record = withFile(path, "r", (file) => decode(file, offset));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall === undefined) throw error;
  }
  if (record) return record.value;
  throw new Refusal({
    code: "unreadable-file",
    cause: "This file was changed or removed while it was being read.",
    remedy: "See that no other run of this deck writes to the same folder, and run the command again.",
    location: { file: path },
  });
}
