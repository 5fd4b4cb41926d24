import type { CrossSections, OrientationAverage } from "../config/results.js";
import { block, type ComplexMatrix, copyInto, zeros } from "../linalg/matrix.js";
import { ORIGIN } from "../math/geometry.js";
import { realDot } from "../math/matrix-sums.js";
import type { Port } from "../schemes/cluster.js";
import { overlapMatrix } from "../schemes/coupling/stored.js";
import { spreadingMatrix } from "../schemes/origin.js";
import { applyOverlap } from "../schemes/overlap.js";
import { harmonicCount, orderOfMode } from "../waves/modes.js";
import { plainSite } from "../waves/site.js";
import { adjointOf } from "../waves/t-matrix.js";
import { requirePlainLight } from "./centred-average.js";
import type { Job } from "./job.js";
import { orientationAverage } from "./orientation-average.js";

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

const areaOf = (job: Job, swap: boolean): number => ((swap ? -4 : 2) * Math.PI) / job.wavenumber ** 2;

/** The mean extinction and scattering, or with `swap` their dichroism. A lone scatterer has them wherever it stands. */
function totalsOf(job: Job): (swap: boolean) => [extinction: number, scattering: number] {
  const lone = job.lone();
  if (lone) {
    const { mean, dichroism } = orientationAverage(job, lone.tMatrix);
    return (swap) => [(swap ? dichroism : mean).extinction[0], (swap ? dichroism : mean).scattering[0]];
  }
  const cluster = job.cluster();
  const overlap = overlapMatrix(cluster);
  const mixed = job.system().scatter(overlap, 3 * cluster.size);
  const lossless = cluster.members.every(({ body }) => body.sphere?.lossless);
  return (swap) => {
    const driven = swap ? swapColumns(mixed, cluster.domains[0].ports) : mixed;
    const twice = job.system().scatter(adjointOf(driven));
    const scattering = areaOf(job, swap) * realDot(twice.data, 0, overlap.data, 0, cluster.size ** 2);
    return [lossless ? scattering : -areaOf(job, swap) * realTrace(driven), scattering];
  };
}

/**
 * Orientation averages for a cluster that no affordable order about the origin would hold. The totals need no origin:
 * ext = −tr GJ and sca = tr JGJG†, times 2π/k². The share of incident wave l about the origin, with u = U e_l, is exact
 * at any cut-off too: ext = −u†Gu and sca = (Gu)†J(Gu). Dichroism has −2Σ beside the incident waves.
 */
export function exactAverage(job: Job): OrientationAverage {
  requirePlainLight(job, "Orientation averages far from the origin");
  const cluster = job.cluster();
  const origin = plainSite(ORIGIN, job.collectiveOrder());
  const totals = totalsOf(job);
  const spreading = spreadingMatrix(cluster, origin);
  const scattered = job.system().scatter(spreading);
  const overlapped = applyOverlap(cluster.domains[0], scattered, job.context);

  const average = (swap: boolean): CrossSections => {
    const area = areaOf(job, swap);
    const partners = swap ? swapColumns(scattered, [{ ...origin, offset: 0 }]) : scattered;
    const [extinction, scattering] = [0, 1].map(() => new Float64Array(origin.order + 1));
    for (let l = 0, at = 0; l < scattered.columns; l++, at += cluster.size) {
      const n = orderOfMode(l, origin.order);
      extinction[n] -= area * realDot(spreading.data, at, partners.data, at, cluster.size);
      scattering[n] += area * realDot(overlapped.data, at, partners.data, at, cluster.size);
    }
    [extinction[0], scattering[0]] = totals(swap);
    return { extinction, scattering, absorption: extinction.map((share, n) => share - scattering[n]) };
  };
  return { mean: average(false), dichroism: average(true) };
}
