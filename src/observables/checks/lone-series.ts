import { PHASE_MATRIX_WIDTH, type RandomOrientation } from "../../config/angular.js";
import type { Results } from "../../config/results.js";
import type { TMatrix } from "../../config/t-matrix.js";
import { forEachEntry } from "../../waves/t-matrix.js";
import type { Job } from "../job.js";
import { WEAK_ABSORPTION } from "../probes/probe.js";
import { orderPowers, sumOf } from "./order-powers.js";
import { TOLERATED_ERROR, TOLERATED_ESTIMATE } from "./wording.js";

/** The terms, by order, of one result of a particle alone, and what their error is measured against. */
export interface Series {
  readonly name: string;
  readonly terms: Float64Array;
  readonly scale: number;
  readonly tolerated: number;
}

/** The amplitude against which those of the far field are measured, if any are asked for. */
export interface Brightest {
  readonly name: string;
  readonly amplitude: number;
}

/** For each order, Σ −Re T and Σ |T| over the diagonal. */
function diagonalSums(t: TMatrix): { removed: Float64Array; amplitudes: Float64Array } {
  const [removed, amplitudes] = [0, 1].map(() => new Float64Array(t.order + 1));
  const add = (n: number, copies: number, re: number, im: number): void => {
    removed[n] -= copies * re;
    amplitudes[n] += copies * Math.sqrt(re * re + im * im);
  };
  if (t.structure === "spherical") {
    for (let n = 1; n <= t.order; n++)
      for (const at of [8 * n - 8, 8 * n - 2]) add(n, 2 * n + 1, t.entries[at], t.entries[at + 1]);
  } else {
    forEachEntry(t, t.order, (row, column, re, im) => {
      if (row.n === column.n && row.m === column.m && row.type === column.type) add(row.n, 1, re, im);
    });
  }
  return { removed, amplitudes };
}

/**
 * An amplitude lacks the first power of the terms that are left out, where a clear particle's extinction lacks their
 * squares. Its square, an intensity, errs twice as much.
 */
export function seriesOf(t: TMatrix, isClearHost: boolean, brightest?: Brightest): Series[] {
  const { removed, amplitudes } = diagonalSums(t);
  const terms = removed.map(Math.abs);
  const series: Series[] = [
    { name: "its extinction", terms, scale: sumOf(terms), tolerated: TOLERATED_ERROR },
  ];
  if (isClearHost) {
    const absorbed = orderPowers(t).map((power, n) => removed[n] - power);
    const scale = Math.max(Math.abs(sumOf(absorbed)), WEAK_ABSORPTION * sumOf(terms));
    series.push({
      name: "its absorption",
      terms: absorbed.map(Math.abs),
      scale,
      tolerated: TOLERATED_ESTIMATE,
    });
  }
  if (brightest !== undefined) {
    const scale = Math.min(sumOf(amplitudes), 2 * brightest.amplitude) / 2;
    series.push({ name: brightest.name, terms: amplitudes, scale, tolerated: TOLERATED_ESTIMATE });
  }
  return series;
}

/** The backscattering of a mean over orientations: Z₁₁(π) = Σ (−1)ˢ cˢ₁₁. */
function backscatteringOf({ expansion }: RandomOrientation): number {
  let sum = 0;
  for (let s = 0; s * PHASE_MATRIX_WIDTH < expansion.length; s++)
    sum += (-1) ** s * expansion[s * PHASE_MATRIX_WIDTH];
  return sum;
}

/** Only a lone particle's own amplitudes can be told from the results. They are k √Z₁₁. */
export function brightestOf({ config, wavenumber }: Job, results: Partial<Results>): Brightest | undefined {
  const { requests, scatterers, surroundings, beam } = config;
  const { polarimetry, farField = [], randomOrientation } = results;
  const looksAround =
    randomOrientation || requests.collectiveTMatrix || requests.outgoingLight?.directions.length;
  if (!(looksAround || polarimetry || requests.farField)) return undefined;
  const isOwn = scatterers.length === 1 && !surroundings && !beam;
  const amplitudeOf = (intensity: number): number =>
    isOwn && intensity > 0 ? wavenumber * Math.sqrt(intensity) : Infinity;
  if (isOwn && randomOrientation)
    return { name: "its backscattering", amplitude: amplitudeOf(backscatteringOf(randomOrientation)) };
  let largest = 0;
  for (const { phaseMatrices } of polarimetry ? [polarimetry] : farField) {
    for (let i = 0; i < phaseMatrices.length; i += PHASE_MATRIX_WIDTH)
      largest = Math.max(largest, phaseMatrices[i]);
  }
  return { name: "its brightest intensity", amplitude: amplitudeOf(largest) };
}
