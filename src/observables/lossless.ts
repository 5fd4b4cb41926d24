import type { Job } from "./job.js";

/** The relative error that a dense solve and the sums after it leave, with a margin. */
const ROUNDING = 1e-14;

/** A bound on the relative error of the scattered waves. */
export function solveNoise(job: Job): number {
  return ROUNDING + 10 * (job.convergence()?.residual ?? 0);
}

/** That bound if the cluster is known to absorb nothing, and otherwise zero. */
export function losslessNoise(job: Job): number {
  return job.cluster().members.every(({ body }) => body.sphere?.lossless) ? solveNoise(job) : 0;
}

/** Σ |x||y| over one column of each, which times the relative error of y bounds the error of x†y. */
export function absoluteDot(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i += 2)
    sum += Math.sqrt((x[i] ** 2 + x[i + 1] ** 2) * (y[i] ** 2 + y[i + 1] ** 2));
  return sum;
}
