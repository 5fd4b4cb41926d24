import { Refusal } from "../config/diagnostic.js";
import type { CentredAverage } from "../config/results.js";
import type { TMatrix } from "../config/t-matrix.js";
import { columnOf } from "../linalg/matrix.js";
import { realDot } from "../math/matrix-sums.js";
import { powerOfTwo } from "../math/power-of-two.js";
import { couplingMatrix, overlapMatrix } from "../schemes/coupling/stored.js";
import { modeCount, orderOfMode } from "../waves/modes.js";
import { adjointOf } from "../waves/t-matrix.js";
import type { Job } from "./job.js";
import { orientationAverage } from "./orientation-average.js";

/** Averages that rest on ⟨a a†⟩ = 2π J hold for plane waves in a host that is not optically active. */
export function requirePlainLight({ config, medium }: Job, what: string): void {
  if (!config.beam && !medium.active) return;
  throw new Refusal({
    code: "average-needs-plane-waves",
    cause: `${what} need plane waves in a host that is not optically active.`,
    remedy: "Average over a grid of incidences instead.",
  });
}

function ofLoneScatterer(job: Job, tMatrix: TMatrix): CentredAverage {
  const { mean, dichroism } = orientationAverage(job, tMatrix);
  return {
    extinction: mean.extinction[0],
    scattering: mean.scattering[0],
    absorption: mean.absorption[0],
    extinctionDichroism: dichroism.extinction[0],
    absorptionByScatterer: mean.absorption.slice(0, 1),
  };
}

/**
 * Over all incident light, ⟨c a†⟩ = 2π GJ and ⟨c c†⟩ = 2π GJG†. Then ext = −Re⟨a†c⟩/k² and sca = ⟨c†Jc⟩/k², and a
 * scatterer absorbs −(Re⟨e†c⟩ + ⟨c†c⟩)/k², summed over its own rows, with e = a + Hc.
 */
export function centredAverage(job: Job): CentredAverage {
  requirePlainLight(job, "Orientation averages about each scatterer");
  const lone = job.lone();
  if (lone) return ofLoneScatterer(job, lone.tMatrix);
  const cluster = job.cluster();
  const { size, members } = cluster;
  const overlap = overlapMatrix(cluster);
  const mixed = job.system().scatter(overlap, 2 * size);
  const covariance = job.system().scatter(adjointOf(mixed));
  const coupling = adjointOf(couplingMatrix(cluster));
  const area = (2 * Math.PI) / job.wavenumber ** 2;

  let extinction = 0;
  let extinctionDichroism = 0;
  const absorptionByScatterer = Float64Array.from(members, ({ port, body }) => {
    const count = modeCount(port.order);
    let absorbed = 0;
    for (let mode = 0; mode < count; mode++) {
      const l = port.offset + mode;
      const partner = port.offset + ((mode + count / 2) % count);
      const own =
        covariance.data[2 * l * (size + 1)] * powerOfTwo(-2 * port.exponents[orderOfMode(mode, port.order)]);
      const driven = mixed.data[2 * l * (size + 1)];
      extinction -= area * driven;
      extinctionDichroism += 2 * area * mixed.data[2 * (partner + l * size)];
      absorbed -= area * (driven + realDot(columnOf(coupling, l), 0, columnOf(covariance, l), 0, size) + own);
    }
    return body.sphere?.lossless ? 0 : absorbed;
  });
  const scattering = area * realDot(covariance.data, 0, overlap.data, 0, size * size);
  if (members.every(({ body }) => body.sphere?.lossless)) extinction = scattering;
  return {
    extinction,
    scattering,
    absorption: extinction - scattering,
    extinctionDichroism,
    absorptionByScatterer,
  };
}
