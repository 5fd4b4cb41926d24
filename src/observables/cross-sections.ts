import type { CrossSections } from "../config/results.js";
import type { SphericalTMatrix } from "../config/t-matrix.js";
import { type ComplexMatrix, columnOf } from "../linalg/matrix.js";
import { complex, ONE } from "../math/complex.js";
import { length, ORIGIN } from "../math/geometry.js";
import { adjoint2, type Matrix2, mul2, scale2, trace2 } from "../math/matrix2.js";
import { highestOrder, rowsOf } from "../schemes/cluster.js";
import { beamProfile } from "../schemes/illumination.js";
import { collect } from "../schemes/origin.js";
import { applyOverlap } from "../schemes/overlap.js";
import { meanHelicity } from "../waves/plane-wave.js";
import { plainSite } from "../waves/site.js";
import { sphericalBlock } from "../waves/t-matrix-edits.js";
import type { Job } from "./job.js";
import { absoluteDot, solveNoise } from "./lossless.js";
import { addPowers, completeCrossSections, powerWeights } from "./power.js";
import { absorbedPower, lossWeights } from "./sphere-absorption.js";

/**
 * For one sphere at the centre of the light, as it is anywhere in a plane wave: Σ_m a a† of order n, for each illumination. It is 2π(2n+1)(I + hΣ) at the
 * mean helicity h, whatever the direction, so no coefficient need be formed even at order 10⁴.
 */
export function loneSphereCovariances(job: Job): ((n: number) => Matrix2)[] | undefined {
  const { incidences, polarisations, beam, particles, scatterers, scheme } = job.config;
  const isUniform = !beam && scheme !== "mackowski" && job.medium.left.im === 0 && job.medium.right.im === 0;
  const isFocused = job.centred() && (!beam || length(beam.focus) === 0);
  if (!(isUniform || isFocused) || !job.lone() || particles[scatterers[0].particle].kind !== "sphere")
    return undefined;
  const profile = beam ? beamProfile(beam, job.medium) : (): number => 1;
  return incidences.flatMap(() =>
    polarisations.map((polarisation) => {
      const helicity = complex(meanHelicity(polarisation));
      return (n: number): Matrix2 =>
        scale2([ONE, helicity, helicity, ONE], 2 * Math.PI * (2 * n + 1) * profile(n) ** 2);
    }),
  );
}

function loneSphere(job: Job, t: SphericalTMatrix, covariance: (n: number) => Matrix2): CrossSections {
  const { same, swapped } = powerWeights(job.medium);
  const weights: Matrix2 = [complex(same), complex(swapped), complex(swapped), complex(same)];
  const extinction = new Float64Array(t.order + 1);
  const scattering = new Float64Array(t.order + 1);
  for (let n = 1; n <= t.order; n++) {
    const response = sphericalBlock(t, n);
    const driven = mul2(weights, mul2(response, covariance(n)));
    extinction[n] = -trace2(driven).re;
    scattering[n] = trace2(mul2(driven, adjoint2(response))).re;
  }
  return completeCrossSections(extinction, scattering);
}

/** The incident and scattered waves about one or more centres, and what the latter overlap with. */
interface Centre {
  readonly order: number;
  readonly incident: ComplexMatrix;
  readonly scattered: ComplexMatrix;
  readonly overlapped: ComplexMatrix;
}

/** ext = −Re a†c/k² and sca = Re c†Jc/k², order by order. */
function sumOver(job: Job, centres: readonly Centre[], order: number): CrossSections[] {
  const weights = powerWeights(job.medium);
  const losses = lossWeights(job.cluster());
  const noise = losses ? solveNoise(job) * weights.same : 0;
  return Array.from({ length: centres[0].incident.columns }, (_, column) => {
    const extinction = new Float64Array(order + 1);
    const scattering = new Float64Array(order + 1);
    let size = 0;
    for (const centre of centres) {
      const [a, c] = [columnOf(centre.incident, column), columnOf(centre.scattered, column)];
      addPowers(extinction, a, c, centre.order, weights, -1);
      addPowers(scattering, c, columnOf(centre.overlapped, column), centre.order, weights, 1);
      if (noise > 0) size += absoluteDot(a, c);
    }
    const absorbed = losses ? absorbedPower(job.cluster(), losses, columnOf(job.scattered(), column)) : 0;
    return completeCrossSections(extinction, scattering, noise * size, weights.same * absorbed);
  });
}

function aboutOrigin(job: Job): CrossSections[] {
  const origin = plainSite(ORIGIN, job.collectiveOrder());
  const { backend } = job.engine;
  const incident = job.illumination().about(origin, backend);
  const scattered =
    job.centred() && origin.order === highestOrder(job.cluster())
      ? job.unbalanced(job.scattered())
      : collect(job.cluster(), origin, job.scattered(), backend);
  return sumOver(job, [{ order: origin.order, incident, scattered, overlapped: scattered }], origin.order);
}

function aboutScatterers(job: Job): CrossSections[] {
  const [host] = job.cluster().domains;
  const scattered = job.scattered();
  const overlapped = applyOverlap(host, scattered, job.context);
  const centres = host.ports.map((port) => ({
    order: port.order,
    incident: rowsOf(job.incident(), port),
    scattered: rowsOf(scattered, port),
    overlapped: rowsOf(overlapped, port),
  }));
  return sumOver(job, centres, highestOrder(job.cluster()));
}

/** One for each illumination. */
export function crossSections(job: Job, about: "origin" | "scatterers"): CrossSections[] {
  const covariances = loneSphereCovariances(job);
  const t =
    covariances &&
    (about === "scatterers" ? job.lone()?.tMatrix : job.centred() ? job.unorientedTMatrix() : undefined);
  if (covariances && t?.structure === "spherical")
    return covariances.map((covariance) => loneSphere(job, t, covariance));
  return about === "origin" ? aboutOrigin(job) : aboutScatterers(job);
}
