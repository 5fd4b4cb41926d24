import type { Job } from "./job.js";

/** The relative error that a dense solve and the sums after it leave, with a margin. */
const ROUNDING = 1e-14;

/** The relative error of the scattered waves if the cluster is known to absorb nothing, and otherwise zero. */
export function losslessNoise(job: Job): number {
  const lossless = job.cluster().members.every(({ body }) => body.sphere?.lossless);
  return lossless ? ROUNDING + 10 * (job.convergence()?.residual ?? 0) : 0;
}
