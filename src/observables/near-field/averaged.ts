import { AVERAGE_WIDTH } from "../../config/results.js";
import type { Backend } from "../../linalg/backend.js";
import { block, type ComplexMatrix, copyInto, identity, sharedZeros, zeros } from "../../linalg/matrix.js";
import type { Vector3 } from "../../math/geometry.js";
import { COMPONENTS } from "../../particles/null-field/surface-fields/channels.js";
import type { Port } from "../../schemes/cluster.js";
import { couplingMatrix, overlapMatrix } from "../../schemes/coupling/stored.js";
import type { Medium } from "../../waves/medium.js";
import { modeCount } from "../../waves/modes.js";
import { modesUpTo } from "../../waves/t-matrix.js";
import { familiesIn, type WaveFamily, WaveField } from "../../waves/wave-field.js";
import { requirePlainLight } from "../centred-average.js";
import type { Job } from "../job.js";
import { OUTSIDE, type Place } from "./locate.js";
import { highestInnerOrder, outsideBut, type Sources, sourcesOf } from "./sources.js";
import { radiatorsOf } from "./spheroids.js";

/** The response to each incident wave about each port, and the covariance of those waves. */
export interface AveragedModel {
  readonly sources: Sources;
  readonly overlap: ComplexMatrix;
  readonly medium: Medium;
  readonly ports: readonly Port[];
  readonly maxOrder: number;
}

export function averagedModel(
  job: Job,
  highestOrder: number,
  nearSpheroids: readonly number[],
): AveragedModel {
  requirePlainLight(job, "Orientation-averaged near fields");
  const cluster = job.cluster();
  const scattered = job.system().scatter(identity(cluster.size));
  const exciting = identity(cluster.size);
  job.engine.backend.multiply(exciting, couplingMatrix(cluster), scattered, { accumulate: true });
  const overlap = sharedZeros(cluster.size, cluster.size);
  copyInto(overlap, overlapMatrix(cluster));
  const [{ medium, ports }] = cluster.domains;
  const sources = sourcesOf(job, scattered, () => exciting, nearSpheroids);
  return { sources, overlap, medium, ports, maxOrder: Math.max(highestOrder, highestInnerOrder(sources)) };
}

/** Writes the field of each mode (a row) at each point (six columns). */
function writeModeFields(
  into: ComplexMatrix,
  waves: WaveField,
  family: WaveFamily,
  points: readonly Vector3[],
): void {
  const modes = modesUpTo(family.order);
  const field = new Float64Array(2 * COMPONENTS);
  for (const [p, point] of points.entries()) {
    waves.moveTo(family, point);
    for (let row = 0; row < modes.length; row++) {
      waves.addMode(modes[row].type, modes[row].n, modes[row].m, field.fill(0), 0);
      for (let c = 0; c < COMPONENTS; c++) {
        const at = 2 * (row + (COMPONENTS * p + c) * into.stride);
        into.data[at] = field[2 * c];
        into.data[at + 1] = field[2 * c + 1];
      }
    }
  }
}

/** Σ x conj(y) over three columns of each, from the given ones. With `swap`, the M and N rows of y are exchanged. */
function correlate(
  ports: readonly Port[],
  [x, xColumn]: readonly [ComplexMatrix, number],
  [y, yColumn]: readonly [ComplexMatrix, number],
  swap: boolean,
): { re: number; im: number } {
  let re = 0;
  let im = 0;
  for (let c = 0; c < 3; c++) {
    for (const { offset, order } of ports) {
      const count = modeCount(order);
      for (let l = 0; l < count; l++) {
        const i = 2 * (offset + l + (xColumn + c) * x.stride);
        const j = 2 * (offset + (swap ? (l + count / 2) % count : l) + (yColumn + c) * y.stride);
        re += x.data[i] * y.data[j] + x.data[i + 1] * y.data[j + 1];
        im += x.data[i + 1] * y.data[j] - x.data[i] * y.data[j + 1];
      }
    }
  }
  return { re, im };
}

/**
 * ⟨|E|²⟩, ⟨|H|²⟩ and the two averaged chiralities at points that share their sources. Let the sources' field be F a.
 * For light of helicity h from all directions ⟨a a†⟩ = 2π J (I + hΣ), where Σ exchanges M and N; and outside, where
 * the incident field is added, its covariance with a is 2π V (I + hΣ), with V the regular waves about the ports.
 */
export function averageFields(
  { sources: all, overlap, medium, ports, maxOrder }: AveragedModel,
  { scatterer, region, nearSpheroids }: Place,
  points: readonly Vector3[],
  backend: Backend,
): Float64Array {
  const outside = scatterer === OUTSIDE;
  const sources = outside ? outsideBut(all, nearSpheroids) : (all.inside[scatterer][region] ?? []);
  const waves = new WaveField(maxOrder);
  const columns = COMPONENTS * points.length;
  // The transposes of F, F J and V.
  const [response, spread, regular] = [0, 1, 2].map(() => zeros(overlap.rows, columns));
  for (const { family, coefficients } of sources) {
    const modeFields = zeros(coefficients.rows, columns);
    writeModeFields(modeFields, waves, family, points);
    backend.multiply(response, coefficients, modeFields, { left: "transpose", accumulate: true });
  }
  for (const radiator of nearSpheroids.map(radiatorsOf(all.spheroids, backend))) {
    for (const [p, point] of points.entries()) {
      radiator.addField(point, block(response, 0, COMPONENTS * p, response.rows, COMPONENTS));
    }
  }
  backend.multiply(spread, overlap, response, { left: "transpose" });
  for (const port of outside ? ports : []) {
    const [family] = familiesIn(medium, {
      ...port,
      kind: "regular",
      exponents: port.exponents.map((e) => -e),
    });
    writeModeFields(block(regular, port.offset, 0, modeCount(port.order), columns), waves, family, points);
  }

  const index = medium.index.re;
  const incident = outside ? 1 : 0;
  const averages = new Float64Array(AVERAGE_WIDTH * points.length);
  for (let p = 0; p < points.length; p++) {
    const [e, h] = [COMPONENTS * p, COMPONENTS * p + 3];
    const square = (at: number): number =>
      correlate(ports, [spread, at], [response, at], false).re +
      2 * correlate(ports, [regular, at], [response, at], false).re;
    const [even, odd] = [false, true].map(
      (swap) =>
        correlate(ports, [regular, e], [response, h], swap).im -
        correlate(ports, [spread, h], [response, e], swap).im -
        correlate(ports, [regular, h], [response, e], swap).im,
    );
    const [mean, helical] = [(2 * Math.PI * even) / index, incident + (2 * Math.PI * odd) / index];
    const [electric, magnetic] = [
      incident + 2 * Math.PI * square(e),
      incident * index ** 2 + 2 * Math.PI * square(h),
    ];
    averages.set([electric, magnetic, mean - helical, mean + helical], AVERAGE_WIDTH * p);
  }
  return averages;
}
