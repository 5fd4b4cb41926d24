import { columnOf } from "../linalg/matrix.js";
import { complex } from "../math/complex.js";
import { realDot } from "../math/matrix-sums.js";
import { type Matrix2, mul2, scale2, trace2 } from "../math/matrix2.js";
import { powerOfTwo } from "../math/power-of-two.js";
import { type Member, type Port, rowsOf } from "../schemes/cluster.js";
import { harmonicCount } from "../waves/modes.js";
import { loneSphereCovariances } from "./cross-sections.js";
import { PowerMeter } from "./efficiencies/power-meter.js";
import type { Job } from "./job.js";

/** Σ_m e e† over the two types of order n. */
function covariance(e: Float64Array, order: number, n: number): Matrix2 {
  const magnetic = harmonicCount(n - 1);
  const electric = magnetic + harmonicCount(order);
  const count = 2 * n + 1;
  const re = realDot(e, magnetic, e, electric, count);
  let im = 0;
  for (let i = 2 * magnetic, j = 2 * electric; i < 2 * (magnetic + count); i += 2, j += 2) {
    im += e[i] * e[j + 1] - e[i + 1] * e[j];
  }
  return [
    complex(realDot(e, magnetic, e, magnetic, count)),
    complex(re, im),
    complex(re, -im),
    complex(realDot(e, electric, e, electric, count)),
  ];
}

function excitingCovariances(job: Job, port: Port): ((n: number) => Matrix2)[] {
  const lone = loneSphereCovariances(job);
  if (lone) return lone.map((plain) => (n) => scale2(plain(n), powerOfTwo(-2 * port.exponents[n])));
  const exciting = rowsOf(job.exciting(), port);
  return Array.from(
    { length: exciting.columns },
    (_, j) => (n) => covariance(columnOf(exciting, j), port.order, n),
  );
}

/** [illumination][scatterer]: the flux of the exciting and scattered waves into each circumscribing sphere. */
function inwardFluxes(job: Job): Float64Array[] {
  const meter = new PowerMeter(job.cluster());
  const exciting = job.exciting();
  const settled = { exciting, response: job.system().response.apply(exciting) };
  const solutions = { incident: job.incident(), scattered: job.scattered(), settled: () => settled };
  return Array.from({ length: exciting.columns }, (_, j) => meter.measure(solutions, [[j, j, 1]]).absorption);
}

/**
 * [scatterer][region][illumination]: the area absorbed within the outer surface of each region, for a unit wave in the
 * host. Mie theory gives it for a sphere with nothing inside. Any other scatterer counts as one region.
 */
export function regionAbsorption(job: Job): Float64Array[][] {
  const { members } = job.cluster();
  const isMie = ({ body, interior }: Member): boolean => body.sphere !== undefined && !interior;
  const fluxes = members.every(isMie) ? [] : inwardFluxes(job);
  return members.map((member, j) => {
    if (!isMie(member)) return [Float64Array.from(fluxes, (areas) => areas[j])];
    return job
      .interior(member)
      .map(({ absorption }) =>
        Float64Array.from(
          excitingCovariances(job, member.port),
          (covarianceOf) =>
            absorption.reduce((sum, form, i) => sum + trace2(mul2(form, covarianceOf(i + 1))).re, 0) /
            job.medium.index.re,
        ),
      );
  });
}
