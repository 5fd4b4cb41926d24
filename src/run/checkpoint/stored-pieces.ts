import type { PointRange } from "../../config/points.js";
import { type Piece, type PlannedJob, rangeOf } from "../jobs.js";
import { readRecordAt, type StoredRecord } from "./record-file.js";

/** Where a piece lies on disk. */
interface Place {
  readonly path: string;
  readonly offset: number;
  readonly range: PointRange;
}

/** What is stored of a job, and what is not. Together they cover its range, once and in order. */
export interface Holding {
  readonly places: readonly Place[];
  readonly missing: readonly PointRange[];
}

/** An index of the results in the files of a checkpoint, or in shards. It holds none of them in memory. */
export class StoredPieces {
  readonly #byJob = new Map<number, Place[]>();

  add(path: string, { offset, value }: StoredRecord): void {
    const { job, results } = value as Piece;
    const places = this.#byJob.get(job) ?? [];
    places.push({ path, offset, range: rangeOf(results) });
    this.#byJob.set(job, places);
  }

  holding({ index, range: [first, end] }: PlannedJob): Holding {
    const places: Place[] = [];
    const missing: PointRange[] = [];
    let next = first;
    for (const place of this.#byJob.get(index)?.sort((a, b) => a.range[0] - b.range[0]) ?? []) {
      const [from, to] = place.range;
      if (from < next || to > end) continue;
      if (from > next) missing.push([next, from]);
      places.push(place);
      next = to;
    }
    if (next < end) missing.push([next, end]);
    return { places, missing };
  }

  /** How many of these jobs are stored, with part of a map as a fraction. */
  jobsHeld(jobs: readonly PlannedJob[]): number {
    const count = ([first, end]: PointRange): number => end - first;
    return jobs.reduce(
      (sum, job) =>
        sum +
        this.holding(job).places.reduce((points, { range }) => points + count(range), 0) / count(job.range),
      0,
    );
  }

  read({ path, offset }: Place): Piece {
    return readRecordAt(path, offset) as Piece;
  }
}
