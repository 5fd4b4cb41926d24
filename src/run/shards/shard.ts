import { basename } from "node:path";
import type { OutputFolder } from "../../writers/output-folder.js";
import { writing } from "../../writers/write-failure.js";
import type { Header } from "../checkpoint/identity.js";
import { appendRecord, createRecordFile } from "../checkpoint/record-file.js";
import { type Piece, type PlannedJob, streamsMap } from "../jobs.js";

/** Part `index`, from 1, of `count`. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export interface ShardHeader extends Header {
  readonly shard: Shard;
}

export const shardPrefix = (deckName: string): string => `${basename(deckName)}.shard-`;

export const shardName = (deckName: string, { index, count }: Shard): string =>
  `${shardPrefix(deckName)}${index}-of-${count}`;

/**
 * Jobs are dealt in turn, so that costly neighbours fall to different shards. With fewer jobs than shards, each
 * large map is cut into equal runs of points instead, and every shard repeats its solve.
 */
export function jobsOfShard(jobs: readonly PlannedJob[], { index, count }: Shard): PlannedJob[] {
  return jobs.flatMap((job) => {
    if (jobs.length >= count || !streamsMap(job.config)) return job.index % count === index - 1 ? [job] : [];
    const [first, end] = [index - 1, index].map((part) => Math.floor((job.range[1] * part) / count));
    return first < end ? [{ ...job, range: [first, end] }] : [];
  });
}

/** Opens a shard's file, which like any output takes its name only when the run succeeds. Returns how to add to it. */
export function openShardFile(
  folder: OutputFolder,
  deckName: string,
  header: ShardHeader,
): (piece: Piece) => void {
  const name = shardName(deckName, header.shard);
  const { temporaryPath } = folder.create(name);
  writing(name, () => createRecordFile(temporaryPath, header));
  return (piece) => writing(name, () => appendRecord(temporaryPath, piece));
}
