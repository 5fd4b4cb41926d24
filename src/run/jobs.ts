import type { SizeNode } from "../config/angular.js";
import { type PointRange, pointCount } from "../config/points.js";
import type { Results } from "../config/results.js";
import type { RunConfig } from "../config/run-config.js";
import type { Sample } from "../config/samples.js";
import { configAt } from "./job-config.js";

/** A map of more fields than this (points × illuminations) is streamed, and never held whole by a thread. */
const STREAMED_FIELDS = 20_000;

/** One wavelength, sample and size of one of a deck's runs. */
export interface PlannedJob {
  /** Its place among all the deck's jobs, by which checkpoints and shards know it. */
  readonly index: number;
  readonly runIndex: number;
  readonly config: RunConfig;
  readonly wavelengthIndex: number;
  readonly sample?: Sample;
  /** Absent where the job chooses its own sizes, and gives their mean. */
  readonly scale?: number;
  /** The points of its map that are wanted. A job without a map counts as one point. */
  readonly range: PointRange;
}

/** The results of a job, or of a part of its map. */
export interface Piece {
  readonly job: number;
  readonly results: Results;
}

export function mapPoints({ requests }: RunConfig): number {
  return requests.nearField ? pointCount(requests.nearField.points) : 0;
}

export function streamsMap(config: RunConfig): boolean {
  return mapPoints(config) * config.incidences.length * config.polarisations.length > STREAMED_FIELDS;
}

/** The sizes of a run, if they are known in advance. Each is then a job. */
export function givenSizes({ sizes }: RunConfig): readonly SizeNode[] | undefined {
  return sizes?.[0].rule?.tolerance === undefined ? sizes : undefined;
}

/** The problem of a job's wavelength and sample, before a size scales it. */
export function unscaledConfig({ config, sample, wavelengthIndex }: PlannedJob): RunConfig {
  return configAt({ ...config, ...sample, samples: undefined }, wavelengthIndex);
}

/** By run, then by wavelength, then by sample, then by size. */
export function planJobs(runs: readonly RunConfig[]): PlannedJob[] {
  const jobs: PlannedJob[] = [];
  for (const [runIndex, config] of runs.entries()) {
    const range: PointRange = [0, Math.max(1, mapPoints(config))];
    const scales = givenSizes(config)?.map(({ scale }) => scale) ?? [undefined];
    for (const wavelengthIndex of config.wavelengths.keys()) {
      for (const sample of config.samples ?? [undefined]) {
        for (const scale of scales)
          jobs.push({ index: jobs.length, runIndex, config, wavelengthIndex, sample, scale, range });
      }
    }
  }
  return jobs;
}

export function rangeOf({ nearField }: Results): PointRange {
  return nearField ? [nearField.firstPoint, nearField.firstPoint + nearField.scatterer.length] : [0, 1];
}
