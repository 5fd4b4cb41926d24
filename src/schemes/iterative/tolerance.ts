import { lengthOf } from "../../linalg/krylov/vectors.js";
import { type ComplexMatrix, columnOf, copyOf } from "../../linalg/matrix.js";
import { powerOfTwo } from "../../math/power-of-two.js";
import { divideByBalance } from "../../waves/site.js";
import { type Cluster, rowsOf } from "../cluster.js";
import type { SolverContext } from "../solver.js";

/** Relative residuals of c − THc = Ta, in balance. */
export interface Tolerance {
  /** Where the iteration stops. */
  readonly aim: number;
  /** The most that is accepted, when rounding or the iteration limit ends it before. */
  readonly bound: number;
}

/** Leaves eight digits in a circular dichroism or an absorption that is a thousandth of the whole. */
const FULL_RESIDUAL = 1e-11;
/** The error allowed in the extinction, where that is the small real part of a large imaginary number. */
const EXTINCTION_ERROR = 1e-9;
/** A product with H is no more accurate than this. */
const ROUNDING = 1e-14;
/**
 * A minimal residual lies in the slowest modes, and hides about twice the error of the same residual from MSTM's
 * BiCG. A solve goes below the deck's residual by these factors: the second from so many particles, where time counts.
 */
const SAFETY = 0.1;
const LARGE_SAFETY = 0.3;
const LARGE_COUNT = 1000;
/** A deck's residual is meant for particles whose extinction is at least this share of their response. */
const USUAL_SHARE = 0.05;

/** The residual that a run aims at, before anything is known of its right-hand sides. */
export function nominalResidual(particles: number, { limits }: SolverContext): number {
  if (!limits) return FULL_RESIDUAL;
  return Math.max(ROUNDING, (particles < LARGE_COUNT ? SAFETY : LARGE_SAFETY) * limits.residual);
}

/** |Re a†Ta| / Σ |a| |Ta|, for the column where it is least. */
function extinctionShare(incident: ComplexMatrix, driven: ComplexMatrix): number {
  let least = 1;
  for (let column = 0; column < incident.columns; column++) {
    const a = columnOf(incident, column);
    const c = columnOf(driven, column);
    let real = 0;
    let whole = 0;
    for (let i = 0; i < a.length; i += 2) {
      const re = a[i] * c[i] + a[i + 1] * c[i + 1];
      real += re;
      whole += Math.abs(re) + Math.abs(a[i] * c[i + 1] - a[i + 1] * c[i]);
    }
    if (whole > 0) least = Math.min(least, Math.abs(real) / whole);
  }
  return least;
}

/** A factor on the balanced residual that makes it a bound on the residual of the plain coefficients. */
function plainShare({ members }: Cluster, driven: ComplexMatrix): number {
  const plain = copyOf(driven);
  let lowest = Infinity;
  for (const { port, interior } of members) {
    divideByBalance(rowsOf(plain, port), port);
    lowest = Math.min(lowest, ...port.exponents.subarray(1));
    if (interior) return 1;
  }
  let least = 1;
  for (let column = 0; column < driven.columns; column++) {
    const ratio =
      (powerOfTwo(lowest) * lengthOf(columnOf(plain, column))) / lengthOf(columnOf(driven, column));
    if (ratio < least) least = ratio;
  }
  return least;
}

/** @param driven T · incident */
export function toleranceFor(
  cluster: Cluster,
  incident: ComplexMatrix,
  driven: ComplexMatrix,
  context: SolverContext,
): Tolerance {
  const nominal = nominalResidual(cluster.members.length, context);
  const share = extinctionShare(incident, driven);
  if (context.limits) {
    const bound = Math.max(ROUNDING, context.limits.residual * plainShare(cluster, driven));
    return { aim: Math.min(bound, Math.max(ROUNDING, nominal * Math.min(1, share / USUAL_SHARE))), bound };
  }
  const aim = Math.min(nominal, Math.max(ROUNDING, EXTINCTION_ERROR * share));
  return { aim, bound: nominal };
}
