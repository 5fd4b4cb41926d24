import { constants } from "node:buffer";
import { Refusal, type SourceLocation } from "../../config/diagnostic.js";
import { checkJobCount } from "../../config/job-count.js";
import type { Scatterer } from "../../config/particle.js";
import type { RunConfig } from "../../config/run-config.js";
import type { SolverOptions } from "../../config/solver-options.js";
import { describeDuration } from "../../particles/imbedding/cost.js";
import type { Shard } from "../shards/shard.js";
import { type Census, takeCensus } from "./census.js";
import { dumpedBytes } from "./dumped-bytes.js";
import { estimateRun, type RunEstimate } from "./estimate.js";
import { usableMemory } from "./memory.js";
import { checkShapeReach } from "./shape-reach.js";
import type { Stage } from "./stage.js";

export { estimateRun, type RunEstimate };

/** Thirty years on one core, or twelve days on a thousand. */
const MOST_SECONDS = 1e9;

/** Messages are copied, several may be under way, and one of 4 GiB cannot be sent. A job with more stays where it is. */
const MOST_SENT_BYTES = 2.5e8;

export function describeBytes(bytes: number): string {
  if (bytes < 1e9) return `${Math.round(bytes / 1e6)} MB`;
  return `${bytes < 1e14 ? Number((bytes / 1e9).toPrecision(2)) : (bytes / 1e9).toExponential(1)} GB`;
}

function tooLarge(cause: string, remedy: string, location?: SourceLocation): Refusal {
  return new Refusal({ code: "too-large", cause, remedy, location });
}

const largest = (stages: readonly Stage[], cost: "bytes" | "seconds"): Stage =>
  stages.reduce((most, stage) => (stage[cost] > most[cost] ? stage : most));

/** A job's results are one record of its shard, and are read back into one buffer: of 4 GiB at most, in Node 20. */
function checkShardRecord(config: RunConfig, location?: SourceLocation): void {
  const bytes = dumpedBytes(config);
  if (bytes < constants.MAX_LENGTH) return;
  throw tooLarge(
    `The dumped matrices of one job take ${describeBytes(bytes)}, and a shard holds at most ${describeBytes(constants.MAX_LENGTH)} for each job.`,
    "Run the deck without --shard, or lower the order of the matrices, or leave their dump out.",
    location,
  );
}

/**
 * Refuses a deck that cannot fit in memory or in its shard, or could never end. Otherwise returns the estimate of its
 * runs together.
 * @throws Refusal
 */
export function checkLimits(
  runs: readonly RunConfig[],
  options: SolverOptions & { readonly shard?: Shard },
  memory: number = usableMemory(),
): Omit<RunEstimate, "stages"> {
  const total = { bytes: 0, seconds: 0, jobs: 0, unknowns: 0 };
  // The passes of a loop often share one cluster.
  const censuses = new Map<readonly Scatterer[], Census>();
  for (const config of runs) {
    const census = censuses.get(config.scatterers) ?? takeCensus(config);
    censuses.set(config.scatterers, census);
    const { bytes, seconds, jobs, unknowns, stages } = estimateRun(config, options, census);
    total.bytes = Math.max(total.bytes, bytes);
    total.unknowns = Math.max(total.unknowns, unknowns);
    total.seconds += seconds;
    total.jobs += jobs;
    if (!(bytes <= memory)) {
      const { name, remedy } = largest(stages, "bytes");
      const cause = `The run needs about ${describeBytes(bytes)} of memory, most of it for ${name}, and can have ${describeBytes(memory)}.`;
      throw tooLarge(cause, remedy, census.location);
    }
    if (options.shard) checkShardRecord(config, census.location);
    checkJobCount(total.jobs, census.location);
    if (total.seconds > MOST_SECONDS) {
      const { name, remedy } = largest(stages, "seconds");
      const cause = `The deck would take ${describeDuration(total.seconds)} on one core, most of it for ${name}${total.jobs > 1 ? `, ${total.jobs} times over` : ""}; the limit is 30 years.`;
      throw tooLarge(cause, remedy, census.location);
    }
  }
  // A lone job finds this out as soon. Of many runs, the first and the last have the extremes of a sweep.
  if (total.jobs > 1) for (const config of new Set([runs[0], runs[runs.length - 1]])) checkShapeReach(config);
  return total;
}

/** How many of a run's jobs fit in memory side by side. At least one. */
export function jobsThatFit(
  config: RunConfig,
  options: SolverOptions,
  memory: number = usableMemory(),
): number {
  const { bytes, stages } = estimateRun(config, options);
  const sent = stages.reduce((sum, { sentBytes = 0 }) => sum + sentBytes, 0);
  return sent > MOST_SENT_BYTES ? 1 : Math.max(1, Math.floor(memory / bytes));
}
