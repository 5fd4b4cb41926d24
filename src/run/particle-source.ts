import type { ParticleAccuracy } from "../config/results.js";
import type { RunConfig } from "../config/run-config.js";
import type { TMatrix } from "../config/t-matrix.js";
import type { JobContext } from "../observables/job.js";
import { shapedTMatrix } from "../particles/shaped-particle.js";
import type { TMatrixSource } from "../schemes/cluster.js";
import { openTMatrixCache } from "./t-matrix-cache.js";

/** The T-matrices of a job's imported and shaped particles. Each shape is computed once for each medium, and adds to `accuracy`. */
export function particleSource(
  { particles, scatterers, orderTolerance, wavelengths: [wavelength] }: RunConfig,
  { engine, options, warn }: Pick<JobContext, "engine" | "options" | "warn">,
  accuracy: ParticleAccuracy[],
): TMatrixSource {
  const computed = new Map<string, TMatrix>();
  return (index, medium) => {
    const particle = particles[index];
    if (particle.kind === "imported") return particle.tMatrices[0];
    if (particle.kind === "sphere") throw new Error("A sphere's T-matrix depends on the medium around it.");
    const key = `${index} ${medium.index.re}`;
    const known = computed.get(key);
    if (known) return known;
    const order = scatterers.reduce(
      (most, one) => (one.particle === index ? Math.max(most, one.order) : most),
      0,
    );
    const optics = {
      wavelength,
      hostIndex: medium.index.re,
      outputOrder: Number.isFinite(order) && orderTolerance === undefined ? order : undefined,
    };
    const cache = options.cacheFolder === undefined ? undefined : openTMatrixCache(options.cacheFolder);
    const { tMatrix, method, error } = shapedTMatrix(particle, optics, { engine, warn, cache });
    accuracy.push({ particle: index, method, error });
    computed.set(key, tMatrix);
    return tMatrix;
  };
}
