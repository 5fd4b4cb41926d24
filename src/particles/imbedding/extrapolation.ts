import type { Backend } from "../../linalg/backend.js";
import { type ComplexMatrix, copyOf, zeros } from "../../linalg/matrix.js";
import { adjointOf } from "../../waves/t-matrix.js";
import { addScaled } from "./arrays.js";

/** Each correction squares the excess, so after one from below this nothing is left. */
const SMALL_EXCESS = 1e-7;
/** A wave that is wholly absorbed is corrected only slowly, but has little excess. It gets this many steps. */
const FINE_CORRECTIONS = 6;
/**
 * Above this, the two runs lie on either side of a narrow resonance. The first step can then take an amplitude
 * of I + 2T from 5/3 to 0.19, whence it grows by only half at each step.
 */
const LARGE_EXCESS = 1e-3;
const MOST_CORRECTIONS = 30;

/** (4·fine − coarse)/3 */
function richardson(fine: ComplexMatrix, coarse: ComplexMatrix): ComplexMatrix {
  const limit = zeros(fine.rows, fine.columns);
  addScaled(limit.data, fine.data, 4 / 3);
  addScaled(limit.data, coarse.data, -1 / 3);
  return limit;
}

/** (T + T†)/2 + T†T: its quadratic form is the power that the body gives off, the opposite of its absorption. */
function gainOf(backend: Backend, t: ComplexMatrix): ComplexMatrix {
  const gain = zeros(t.rows, t.columns);
  backend.multiply(gain, t, t, { left: "adjoint" });
  addScaled(gain.data, t.data, 0.5);
  addScaled(gain.data, adjointOf(t).data, 0.5);
  return gain;
}

/** Reciprocity: on real harmonics T is symmetric. */
function symmetrise({ rows, data }: ComplexMatrix): void {
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < 2 * j; i++) {
      const upper = 2 * j * rows + i;
      const lower = 2 * (j + (i >> 1) * rows) + (i & 1);
      data[upper] = (data[upper] + data[lower]) / 2;
      data[lower] = data[upper];
    }
  }
}

/**
 * The limit of thin shells, from two runs whose errors go as the square of the thickness. Extrapolating T alone
 * would create energy in proportion to |fine − coarse|², which would swamp a weak absorption. So the absorption is
 * extrapolated too, and Newton's steps T ← T − (I + 2T)·(excess of gain) make T agree with it.
 */
export function extrapolated(backend: Backend, fine: ComplexMatrix, coarse: ComplexMatrix): ComplexMatrix {
  const wanted = richardson(gainOf(backend, fine), gainOf(backend, coarse));
  const limit = richardson(fine, coarse);
  for (let step = 0, fineSteps = 0; step < MOST_CORRECTIONS && fineSteps < FINE_CORRECTIONS; step++) {
    const excess = gainOf(backend, limit);
    addScaled(excess.data, wanted.data, -1);
    backend.multiply(limit, copyOf(limit), excess, { scale: -2, accumulate: true });
    addScaled(limit.data, excess.data, -1);
    const isBelow = (bound: number): boolean => excess.data.every((entry) => Math.abs(entry) < bound);
    if (isBelow(SMALL_EXCESS)) break;
    if (isBelow(LARGE_EXCESS)) fineSteps++;
  }
  symmetrise(limit);
  return limit;
}
