import { Refusal } from "../config/diagnostic.js";
import type { CentredAverage } from "../config/results.js";
import type { TMatrix } from "../config/t-matrix.js";
import { type ComplexMatrix, columnOf, zeros } from "../linalg/matrix.js";
import { realDot } from "../math/matrix-sums.js";
import { powerOfTwo } from "../math/power-of-two.js";
import { modeCount } from "../waves/modes.js";
import { adjointOf } from "../waves/t-matrix.js";
import { coupledBlocks } from "./centred-blocks.js";
import { PowerMeter, solutionsOf } from "./efficiencies/power-meter.js";
import type { Job } from "./job.js";
import { orientationAverage } from "./orientation-average.js";
import { lossWeights } from "./sphere-absorption.js";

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
 * What each scatterer absorbs where some lie in others, whose material may absorb too. A flux is bilinear in the incident
 * waves, and ⟨a a†⟩ = 2π J: so its mean is 2π times its sum between the solutions for the columns of I and those of J.
 */
function absorptionInNests(job: Job, overlap: ComplexMatrix): Float64Array {
  const cluster = job.cluster();
  const lit = cluster.domains[0].ports.flatMap(({ offset, order }) =>
    Array.from({ length: modeCount(order) }, (_, mode) => offset + mode),
  );
  const incident = zeros(cluster.size, 2 * lit.length);
  for (const [j, row] of lit.entries()) {
    columnOf(incident, 2 * j)[2 * row] = 1;
    columnOf(incident, 2 * j + 1).set(columnOf(overlap, row));
  }
  return new PowerMeter(cluster).measure(
    solutionsOf(job, incident, job.system().scatter(incident)),
    lit.map((_, j) => [2 * j, 2 * j + 1, 2 * Math.PI]),
  ).absorption;
}

/**
 * Over all incident light, ⟨c a†⟩ = 2π GJ and ⟨c c†⟩ = 2π GJG†. Then ext = −Re⟨a†c⟩/k² and sca = ⟨c†Jc⟩/k², and a
 * scatterer absorbs −(Re⟨e†c⟩ + ⟨c†c⟩)/k², summed over its own rows, with e = a + Hc. Spheres have a better way.
 */
export function centredAverage(job: Job): CentredAverage {
  requirePlainLight(job, "Orientation averages about each scatterer");
  const lone = job.lone();
  if (lone) return ofLoneScatterer(job, lone.tMatrix);
  const { members, domains } = job.cluster();
  const { blocks, scatter } = coupledBlocks(job);
  const mixed = scatter(blocks.map(({ overlap }) => overlap));
  const covariances = scatter(mixed.map(adjointOf));
  let [extinction, scattering, extinctionDichroism] = [0, 0, 0];
  const losses = lossWeights(job.cluster());
  const isNested = domains.length > 1;
  const absorptionByScatterer =
    isNested && !losses ? absorptionInNests(job, blocks[0].overlap) : new Float64Array(members.length);
  for (const [b, { modes, overlap, coupling, mirrored }] of blocks.entries()) {
    const area = ((mirrored ? 4 : 2) * Math.PI) / job.wavenumber ** 2;
    const [size, driven, covariance] = [overlap.rows, mixed[b].data, covariances[b]];
    const arriving = losses || isNested ? undefined : adjointOf(coupling());
    scattering += area * realDot(covariance.data, 0, overlap.data, 0, size * size);
    let first = 0;
    for (const [j, { port, body }] of members.entries()) {
      const count = modes[j].length;
      for (const [mode, { type, n }] of modes[j].entries()) {
        const [l, partner] = [first + mode, first + ((mode + count / 2) % count)];
        const [removed, square] = [-driven[2 * l * (size + 1)], covariance.data[2 * l * (size + 1)]];
        extinction += area * removed;
        if (!mirrored) extinctionDichroism += 2 * area * driven[2 * (partner + l * size)];
        if (losses) absorptionByScatterer[j] += area * losses[j][2 * n + type] * square;
        if (!arriving || body.sphere?.lossless) continue;
        const others = realDot(columnOf(arriving, l), 0, columnOf(covariance, l), 0, size);
        absorptionByScatterer[j] += area * (removed - others - square * powerOfTwo(-2 * port.exponents[n]));
      }
      first += count;
    }
  }
  if (losses) extinction = absorptionByScatterer.reduce((sum, absorbed) => sum + absorbed, scattering);
  return {
    extinction,
    scattering,
    absorption: extinction - scattering,
    extinctionDichroism,
    absorptionByScatterer,
  };
}
