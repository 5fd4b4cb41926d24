import type { CrossSections, OrientationAverage } from "../config/results.js";
import { block, type ComplexMatrix, copyInto, zeros } from "../linalg/matrix.js";
import { ORIGIN } from "../math/geometry.js";
import { realDot } from "../math/matrix-sums.js";
import type { Port } from "../schemes/cluster.js";
import { overlapMatrix } from "../schemes/coupling/stored.js";
import { spreadingMatrix } from "../schemes/origin.js";
import { harmonicCount, orderOfMode } from "../waves/modes.js";
import { plainSite } from "../waves/site.js";
import { adjointOf } from "../waves/t-matrix.js";
import { requirePlainLight } from "./centred-average.js";
import type { Job } from "./job.js";

/** The matrix times Σ, which exchanges the M and N columns of each port. */
function swapColumns(matrix: ComplexMatrix, ports: readonly Pick<Port, "order" | "offset">[]): ComplexMatrix {
  const swapped = zeros(matrix.rows, matrix.columns);
  for (const { order, offset: start } of ports) {
    const half = harmonicCount(order);
    for (const [to, from] of [
      [start, start + half],
      [start + half, start],
    ]) {
      copyInto(block(swapped, 0, to, matrix.rows, half), block(matrix, 0, from, matrix.rows, half));
    }
  }
  return swapped;
}

function realTrace({ rows, stride, data }: ComplexMatrix): number {
  let trace = 0;
  for (let i = 0; i < rows; i++) trace += data[2 * i * (stride + 1)];
  return trace;
}

/**
 * Orientation averages for a cluster that no affordable order about the origin would hold. The totals need no origin:
 * ext = −tr GJ and sca = tr JGJG†, times 2π/k². The share of incident wave l about the origin, with u = U e_l, is exact
 * at any cut-off too: ext = −u†Gu and sca = (Gu)†J(Gu). Dichroism has −2Σ beside the incident waves.
 */
export function exactAverage(job: Job): OrientationAverage {
  requirePlainLight(job, "Orientation averages far from the origin");
  const cluster = job.cluster();
  const { ports } = cluster.domains[0];
  const origin = plainSite(ORIGIN, job.collectiveOrder());
  const overlap = overlapMatrix(cluster);
  const mixed = job.system().scatter(overlap, 3 * cluster.size);
  const spreading = spreadingMatrix(cluster, origin);
  const scattered = job.system().scatter(spreading);
  const overlapped = zeros(scattered.rows, scattered.columns);
  job.engine.backend.multiply(overlapped, overlap, scattered);
  const lossless = cluster.members.every(({ body }) => body.sphere?.lossless);

  const average = (swap: boolean): CrossSections => {
    const area = ((swap ? -4 : 2) * Math.PI) / job.wavenumber ** 2;
    const [driven, partners] = swap
      ? [swapColumns(mixed, ports), swapColumns(scattered, [{ ...origin, offset: 0 }])]
      : [mixed, scattered];
    const [extinction, scattering] = [0, 1].map(() => new Float64Array(origin.order + 1));
    for (let l = 0, at = 0; l < scattered.columns; l++, at += cluster.size) {
      const n = orderOfMode(l, origin.order);
      extinction[n] -= area * realDot(spreading.data, at, partners.data, at, cluster.size);
      scattering[n] += area * realDot(overlapped.data, at, partners.data, at, cluster.size);
    }
    scattering[0] =
      area * realDot(job.system().scatter(adjointOf(driven)).data, 0, overlap.data, 0, cluster.size ** 2);
    extinction[0] = lossless ? scattering[0] : -area * realTrace(driven);
    return { extinction, scattering, absorption: extinction.map((share, n) => share - scattering[n]) };
  };
  return { mean: average(false), dichroism: average(true) };
}
