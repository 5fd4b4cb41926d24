import type { Cluster } from "../schemes/cluster.js";
import type { Job } from "./job.js";

/** The relative error that a dense solve and the sums after it leave, with a margin. */
const ROUNDING = 1e-14;
/** The same for a cluster with containers, whose rounding alone can pass that bound. */
const NEST_ROUNDING = 1e-12;

/** A bound on the relative error of the scattered waves. */
export function solveNoise(job: Job): number {
  const isNested = job.config.scatterers.some(({ container }) => container !== undefined);
  return (isNested ? NEST_ROUNDING : ROUNDING) + 10 * (job.convergence()?.residual ?? 0);
}

/** For each member, whether it is a lossless sphere that holds none but such spheres. */
export function absorbNothing({ members }: Cluster): boolean[] {
  const clear = members.map(() => true);
  for (const [j, { body }] of members.entries()) {
    if (body.sphere?.lossless) continue;
    for (let at: number | undefined = j; at !== undefined; at = members[at].scatterer.container)
      clear[at] = false;
  }
  return clear;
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
