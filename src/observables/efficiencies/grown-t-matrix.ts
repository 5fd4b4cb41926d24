import { Refusal } from "../../config/diagnostic.js";
import type { GrownTMatrix, GrowthLimits, ScattererPowers } from "../../config/efficiencies.js";
import type { DenseTMatrix } from "../../config/t-matrix.js";
import { block, type ComplexMatrix, copyInto, zeros } from "../../linalg/matrix.js";
import { shiftedEntry, sphericalBessel } from "../../math/bessel.js";
import { complex } from "../../math/complex.js";
import { length, ORIGIN } from "../../math/geometry.js";
import { type Cluster, rowsOf } from "../../schemes/cluster.js";
import { beamProfile } from "../../schemes/illumination.js";
import { columnsOfType } from "../../schemes/origin.js";
import { harmonicCount, modeCount } from "../../waves/modes.js";
import { plainSite } from "../../waves/site.js";
import { Translation } from "../../waves/translation.js";
import type { Job } from "../job.js";
import { type ColumnPair, PowerMeter, solutionsOf } from "./power-meter.js";

/** The mean of |a|² for one regular wave, over all directions and polarisations of a unit plane wave. */
const MEAN_INTENSITY = 2 * Math.PI;

/** Orders that are sure to be needed are solved together, up to about this many columns at a time. */
const BATCH_COLUMNS = 512;

/** The matrix, the solutions behind it and the text of its file must all fit beside each other. */
const MOST_BYTES = 2 ** 32;

/** Below this share of the light at the farthest scatterer, the orders kept are too few. */
const LEAST_COVERAGE = 0.99;

/** The solutions for the regular waves of orders `first` … `last`: all M waves, then all N waves. */
interface Batch {
  readonly first: number;
  readonly last: number;
  readonly scattered: ComplexMatrix;
}

const harmonicsFrom = (first: number, last: number): number => harmonicCount(last) - harmonicCount(first - 1);

/** The columns of one type that belong to orders `first` … `last`, in a matrix whose columns are all modes. */
function columnsOfOrders(matrix: ComplexMatrix, type: number, first: number, last: number): ComplexMatrix {
  const start = (type * matrix.columns) / 2 + harmonicCount(first - 1);
  return block(matrix, 0, start, matrix.rows, harmonicsFrom(first, last));
}

function incidentWaves({ domains: [host], size }: Cluster, first: number, last: number): ComplexMatrix {
  const count = harmonicsFrom(first, last);
  const incident = zeros(size, 2 * count);
  for (const port of host.ports) {
    const translation = new Translation("regular", host.medium, port, plainSite(ORIGIN, last)).matrix();
    for (const type of [0, 1]) {
      copyInto(
        columnsOfType(rowsOf(incident, port), type, count),
        columnsOfOrders(translation, type, first, last),
      );
    }
  }
  return incident;
}

function pairsOfOrder(l: number, { first, last }: Batch): ColumnPair[] {
  const starts = [0, harmonicsFrom(first, last)].map((start) => start + harmonicsFrom(first, l - 1));
  return starts.flatMap((start) =>
    Array.from({ length: 2 * l + 1 }, (_, k): ColumnPair => [start + k, start + k, MEAN_INTENSITY]),
  );
}

/** T = Σ_j J(origin ← j) c_j, cut at `order` on both sides. */
function assemble(job: Job, batches: readonly Batch[], order: number): DenseTMatrix {
  const [host] = job.cluster().domains;
  const size = modeCount(order);
  const matrix = zeros(size, size);
  // Several ports make one product, which is far faster than as many thin ones.
  for (let next = 0; next < host.ports.length; ) {
    const ports = [];
    let rows = 0;
    for (; next < host.ports.length && rows < BATCH_COLUMNS; next++) {
      ports.push({ port: host.ports[next], row: rows });
      rows += modeCount(host.ports[next].order);
    }
    const [translations, solutions] = [zeros(size, rows), zeros(rows, size)];
    for (const { port, row } of ports) {
      const count = modeCount(port.order);
      new Translation("regular", host.medium, plainSite(ORIGIN, order), port).matrix(
        block(translations, 0, row, size, count),
      );
      for (const { first, last, scattered } of batches) {
        const top = Math.min(last, order);
        for (const type of [0, 1]) {
          const own = columnsOfType(rowsOf(scattered, port), type, harmonicsFrom(first, top));
          copyInto(columnsOfOrders(block(solutions, row, 0, count, size), type, first, top), own);
        }
      }
    }
    job.engine.backend.multiply(matrix, translations, solutions, { accumulate: true });
  }
  return { structure: "dense", order, matrix };
}

function isLast(
  { extinction, absorption }: ScattererPowers,
  { tolerance, watchScattering }: GrowthLimits,
): boolean {
  const [removed, absorbed] = [extinction, absorption].map((areas) =>
    areas.reduce((sum, area) => sum + area, 0),
  );
  return Math.max(removed, watchScattering ? removed - absorbed : removed) <= tolerance;
}

function checkMemory(order: number, unknowns: number): void {
  const bytes = 16 * modeCount(order) * (modeCount(order) + unknowns);
  if (bytes <= MOST_BYTES) return;
  throw new Refusal({
    code: "too-large",
    cause: `The cluster's T-matrix needs order ${order} or more, and with it ${(bytes / 1e9).toPrecision(2)} GB; the limit is ${(MOST_BYTES / 1e9).toPrecision(2)} GB.`,
    remedy: "Average over fixed orientations instead, or make the cluster smaller.",
  });
}

/** A dipole at a distance d draws the share (2l + 1) jₗ²(kd) of its light from the orders near l. */
function coverageOf(job: Job, order: number, kd: number): number {
  const { beam } = job.config;
  if (kd < 1 - LEAST_COVERAGE || (beam && beamProfile(beam, job.medium)(order) ** 2 < 1 - LEAST_COVERAGE))
    return 1;
  const bessel = sphericalBessel(complex(kd), order);
  let coverage = 0;
  for (let l = 0; l <= order; l++) coverage += (2 * l + 1) * shiftedEntry(bessel, l, 0).re ** 2;
  return coverage;
}

function warnIfCutShort(job: Job, order: number, kd: number): void {
  const coverage = coverageOf(job, order, kd);
  if (coverage >= LEAST_COVERAGE) return;
  job.context.warn({
    code: "t-matrix-cut-short",
    cause: `The cluster's T-matrix ends at order ${order}, which is too low for its extent: the farthest particle gets only ${Math.round(100 * coverage)}% of the light.`,
    remedy: "Raise max_t_matrix_order, or lower translation_epsilon.",
  });
}

/** Solves for the regular waves about the origin, order after order, until one adds next to nothing. */
export function growTMatrix(job: Job, limits: GrowthLimits): GrownTMatrix {
  const cluster = job.cluster();
  const outer = job.config.scatterers.filter(({ container }) => container === undefined);
  const size = (extent: (position: number, radius: number) => number): number =>
    job.wavenumber *
    outer.reduce((most, { position, radius }) => Math.max(most, extent(length(position), radius)), 0);
  const sure = Math.min(limits.maxOrder, Math.ceil(size((distance, radius) => distance + radius)));
  checkMemory(sure, cluster.size);
  const expectedColumns = modeCount(Math.min(limits.maxOrder, sure + 3));
  const meter = new PowerMeter(cluster);
  const batches: Batch[] = [];
  const shares: ScattererPowers[] = [];
  const farthest = size((distance) => distance);
  // Weak scatterers meet the tolerance at any order, so it says nothing of them.
  let isWeak = false;
  for (let isDone = false; !isDone; ) {
    const first = shares.length + 1;
    let last = first;
    while (last < sure && 2 * harmonicsFrom(first, last + 1) <= BATCH_COLUMNS) last++;
    checkMemory(last, cluster.size);
    const incident = incidentWaves(cluster, first, last);
    const batch = { first, last, scattered: job.system().scatter(incident, expectedColumns) };
    const solutions = solutionsOf(job, incident, batch.scattered);
    batches.push(batch);
    for (let l = first; l <= last && !isDone; l++) {
      shares.push(meter.measure(solutions, pairsOfOrder(l, batch)));
      const isSmall = isLast(shares[l - 1], limits);
      isWeak ||= isSmall && coverageOf(job, l, farthest) < LEAST_COVERAGE;
      isDone = l === limits.maxOrder || (isSmall && !isWeak);
    }
  }
  warnIfCutShort(job, shares.length, farthest);
  return { tMatrix: assemble(job, batches, shares.length), shares };
}
