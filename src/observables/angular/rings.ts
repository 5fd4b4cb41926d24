import type { Backend } from "../../linalg/backend.js";
import { block, type ComplexMatrix, zeros } from "../../linalg/matrix.js";
import { minus, type Vector3 } from "../../math/geometry.js";
import { harmonicIndex } from "../../waves/modes.js";
import { CHANNELS } from "./helicity.js";
import { channelStart, highestOrder, type Source } from "./sources.js";
import { polarAngles, wignerTable } from "./wigner-ladder.js";

/** Directions on circles of latitude: `azimuths` (an even number) evenly spaced φ, from 0, at each polar angle. */
export interface Rings {
  readonly thetas: Float64Array;
  readonly azimuths: number;
}

/** exp(imφ), with a row for each azimuth and a column for each m = −order … order. */
export function fourierMatrix(azimuths: number, order: number): ComplexMatrix {
  const roots = new Float64Array(2 * azimuths);
  for (let j = 0; j < azimuths; j++) {
    roots[2 * j] = Math.cos((2 * Math.PI * j) / azimuths);
    roots[2 * j + 1] = Math.sin((2 * Math.PI * j) / azimuths);
  }
  const matrix = zeros(azimuths, 2 * order + 1);
  for (let m = -order, at = 0; m <= order; m++) {
    const step = ((m % azimuths) + azimuths) % azimuths;
    for (let j = 0; j < azimuths; j++, at += 2) {
      const root = 2 * ((j * step) % azimuths);
      matrix.data[at] = roots[root];
      matrix.data[at + 1] = roots[root + 1];
    }
  }
  return matrix;
}

/** dⁿ_mλ at [side][m + order], each as `wignerTable` lays it out; side 0 is λ = +1. */
function ringTables(thetas: Float64Array, order: number): Float64Array[][] {
  const angles = polarAngles(thetas);
  return [1, -1].map((helicity) =>
    Array.from({ length: 2 * order + 1 }, (_, i) => wignerTable(i - order, helicity, angles, order).values),
  );
}

/** Writes Σ_n A_nm dⁿ_mλ(θ) to `series`, as [m][channel][ring]. */
function sumOrders(
  series: Float64Array,
  { order, pattern }: Source,
  tables: Float64Array[][],
  rings: number,
): void {
  const { data } = pattern;
  const middle = (tables[0].length - 1) / 2;
  series.fill(0, 0, 2 * CHANNELS * rings * (2 * order + 1));
  for (let m = -order; m <= order; m++) {
    const first = Math.max(1, Math.abs(m));
    for (let side = 0; side < 2; side++) {
      const table = tables[side][m + middle];
      const start = 2 * rings * (CHANNELS * (m + order) + 2 * side);
      for (let n = first, at = 0; n <= order; n++) {
        const left = channelStart(2 * side, order) + 2 * harmonicIndex(n, m);
        const right = channelStart(2 * side + 1, order) + 2 * harmonicIndex(n, m);
        const leftRe = data[left];
        const leftIm = data[left + 1];
        const rightRe = data[right];
        const rightIm = data[right + 1];
        for (let to = start; to < start + 2 * rings; to += 2) {
          const value = table[at++];
          series[to] += value * leftRe;
          series[to + 1] += value * leftIm;
          series[to + 2 * rings] += value * rightRe;
          series[to + 2 * rings + 1] += value * rightIm;
        }
      }
    }
  }
}

/** Adds exp(−i r̂·x) times one source's own field. Opposite azimuths share a sine and a cosine. */
function addShifted(
  total: Float64Array,
  own: Float64Array,
  thetas: Float64Array,
  across: Float64Array,
  z: number,
): void {
  const opposite = 2 * across.length;
  const channelStride = 2 * opposite * thetas.length;
  for (let ring = 0; ring < thetas.length; ring++) {
    const sinTheta = Math.sin(thetas[ring]);
    const height = z * Math.cos(thetas[ring]);
    const heightCos = Math.cos(height);
    const heightSin = Math.sin(height);
    for (let j = 0; j < across.length; j++) {
      const cos = Math.cos(sinTheta * across[j]);
      const sin = Math.sin(sinTheta * across[j]);
      const nearCos = heightCos * cos - heightSin * sin;
      const nearSin = heightSin * cos + heightCos * sin;
      const farCos = heightCos * cos + heightSin * sin;
      const farSin = heightSin * cos - heightCos * sin;
      for (let near = 2 * (opposite * ring + j); near < total.length; near += channelStride) {
        const far = near + opposite;
        total[near] += own[near] * nearCos + own[near + 1] * nearSin;
        total[near + 1] += own[near + 1] * nearCos - own[near] * nearSin;
        total[far] += own[far] * farCos + own[far + 1] * farSin;
        total[far + 1] += own[far + 1] * farCos - own[far] * farSin;
      }
    }
  }
}

/**
 * The channels of many sources on rings, with phases that refer to `origin`: a row for each azimuth, and the
 * columns [channel][ring]. On a ring a source's own field is a short Fourier series.
 */
export function sampleRings(
  sources: readonly Source[],
  origin: Vector3,
  { thetas, azimuths }: Rings,
  backend: Backend,
): ComplexMatrix {
  const order = highestOrder(sources);
  const columns = CHANNELS * thetas.length;
  const tables = ringTables(thetas, order);
  const fourier = fourierMatrix(azimuths, order);
  const circle = fourier.data.subarray(2 * azimuths * (order + 1));
  const series = new Float64Array(2 * columns * (2 * order + 1));
  const across = new Float64Array(azimuths / 2);
  const own = zeros(azimuths, columns);
  const total = zeros(azimuths, columns);
  for (const source of sources) {
    const terms = 2 * source.order + 1;
    sumOrders(series, source, tables, thetas.length);
    backend.multiply(
      own,
      block(fourier, 0, order - source.order, azimuths, terms),
      { rows: columns, columns: terms, stride: columns, data: series.subarray(0, 2 * columns * terms) },
      { right: "transpose" },
    );
    const [x, y, z] = minus(source.position, origin);
    for (let j = 0; j < across.length; j++) across[j] = x * circle[2 * j] + y * circle[2 * j + 1];
    addShifted(total.data, own.data, thetas, across, z);
  }
  return total;
}
