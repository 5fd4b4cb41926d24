import { Refusal } from "../../config/diagnostic.js";
import type { Backend } from "../../linalg/backend.js";
import { block, type ComplexMatrix, zeros } from "../../linalg/matrix.js";
import { powerOfI } from "../../math/complex.js";
import { type EulerAngles, times, type Vector3 } from "../../math/geometry.js";
import { harmonicCount, harmonicIndex, orderOfMode } from "../../waves/modes.js";
import { CHANNELS_WIDTH } from "./helicity.js";
import { climbWignerLadder, HIGHEST_LADDER_ORDER, polarAngles } from "./wigner-ladder.js";

/** Outgoing waves about one point. The two columns answer incident light along 𝓡x̂ and along 𝓡ŷ. */
export interface Centre {
  readonly position: Vector3;
  readonly order: number;
  readonly coefficients: ComplexMatrix;
}

/** The far field of a centre: S_λλ′ = exp(−i r̂·x) Σ_nm A^λλ′_nm dⁿ_mλ(θ) exp(imφ). */
export interface Source {
  /** x: the position times the wavenumber. */
  readonly position: Vector3;
  readonly order: number;
  /** A, with the rows of λ = +1 above those of λ = −1, and the columns λ′ = +1, −1. It is not a block of a larger matrix. */
  readonly pattern: ComplexMatrix;
}

/** Where a channel starts in the data of a pattern. */
export const channelStart = (channel: number, order: number): number =>
  2 * harmonicCount(order) * ((channel >> 1) + 2 * (channel & 1));

/** A^λ_nm = −(−i)ⁿ √((2n+1)/8π) (c_M + λ c_N)/k, for each column of outgoing coefficients c. */
export function patternsOf(coefficients: ComplexMatrix, order: number, k: number): ComplexMatrix {
  if (order > HIGHEST_LADDER_ORDER) {
    throw new Refusal({
      code: "order-too-high",
      cause: `The far field of an expansion of order ${order} is out of reach; the limit is ${HIGHEST_LADDER_ORDER}.`,
      remedy: "Only a lone sphere in a plane wave has no limit: lower the order.",
    });
  }
  const { data, stride, columns } = coefficients;
  const half = 2 * harmonicCount(order);
  const patterns = zeros(half, columns);
  for (let i = 0; i < half; i += 2) {
    const n = orderOfMode(i / 2, order);
    const size = Math.sqrt((2 * n + 1) / (8 * Math.PI)) / k;
    const { re, im } = powerOfI(2 - n);
    for (let column = 0; column < columns; column++) {
      const from = i + 2 * column * stride;
      for (let helicity = 1, to = i + 2 * column * half; helicity >= -1; helicity -= 2, to += half) {
        const sumRe = size * (data[from] + helicity * data[from + half]);
        const sumIm = size * (data[from + 1] + helicity * data[from + half + 1]);
        patterns.data[to] = re * sumRe - im * sumIm;
        patterns.data[to + 1] = re * sumIm + im * sumRe;
      }
    }
  }
  return patterns;
}

export function sourceOf({ position, order, coefficients }: Centre, k: number): Source {
  const pattern = patternsOf(coefficients, order, k);
  const { data } = pattern;
  const second = 2 * pattern.rows;
  for (let i = 0; i < second; i += 2) {
    const xRe = Math.SQRT1_2 * data[i];
    const xIm = Math.SQRT1_2 * data[i + 1];
    const yRe = Math.SQRT1_2 * data[i + second];
    const yIm = Math.SQRT1_2 * data[i + second + 1];
    data[i] = xRe - yIm;
    data[i + 1] = xIm + yRe;
    data[i + second] = xRe + yIm;
    data[i + second + 1] = xIm - yRe;
  }
  return { position: times(position, k), order, pattern };
}

export const highestOrder = (sources: readonly Source[]): number =>
  sources.reduce((highest, { order }) => Math.max(highest, order), 0);

/** dⁿ_mλ(β) exp(imα + iλγ), with a row for each frame and a column for each (n, m): for λ = +1, then for λ = −1. */
export function harmonicsAt(frames: readonly EulerAngles[], order: number): ComplexMatrix[] {
  const count = frames.length;
  const angles = polarAngles(Float64Array.from(frames, ([, beta]) => beta));
  const cos = new Float64Array(count);
  const sin = new Float64Array(count);
  return [1, -1].map((helicity) => {
    const harmonics = zeros(count, harmonicCount(order));
    const { data } = harmonics;
    for (let m = -order; m <= order; m++) {
      frames.forEach(([alpha, , gamma], i) => {
        cos[i] = Math.cos(m * alpha + helicity * gamma);
        sin[i] = Math.sin(m * alpha + helicity * gamma);
      });
      climbWignerLadder(m, helicity, angles, order, (n, values) => {
        for (let i = 0, at = 2 * count * harmonicIndex(n, m); i < count; i++, at += 2) {
          data[at] = values[i] * cos[i];
          data[at + 1] = values[i] * sin[i];
        }
      });
    }
    return harmonics;
  });
}

/** Complex entries in the temporary matrices of one step: they stay in the cache, and products are still efficient. */
export const BATCH_ENTRIES = 2 ** 19;

/** Consecutive parts of at most `size` items, and at least one. */
export function batches<T>(items: readonly T[], size: number): T[][] {
  const step = Math.max(1, Math.floor(size));
  return Array.from({ length: Math.ceil(items.length / step) }, (_, i) =>
    items.slice(i * step, (i + 1) * step),
  );
}

/**
 * The channels of patterns that stand side by side, each about its own centre, as [pattern][frame][channel].
 * `harmonics` may be of a higher order than the patterns.
 */
export function radiate(patterns: ComplexMatrix, harmonics: ComplexMatrix[], backend: Backend): Float64Array {
  const count = harmonics[0].rows;
  const half = patterns.rows / 2;
  const channels = new Float64Array((CHANNELS_WIDTH * count * patterns.columns) / 2);
  const fields = zeros(count, patterns.columns);
  const { data } = fields;
  for (let side = 0; side < 2; side++) {
    const rows = block(patterns, side * half, 0, half, patterns.columns);
    backend.multiply(fields, block(harmonics[side], 0, 0, count, half), rows);
    for (let column = 0, from = 0; column < patterns.columns; column++) {
      let to = CHANNELS_WIDTH * count * (column >> 1) + 4 * side + 2 * (column & 1);
      for (let i = 0; i < count; i++, from += 2, to += CHANNELS_WIDTH) {
        channels[to] = data[from];
        channels[to + 1] = data[from + 1];
      }
    }
  }
  return channels;
}
