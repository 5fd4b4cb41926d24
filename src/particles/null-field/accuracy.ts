import type { ComplexMatrix } from "../../linalg/matrix.js";
import { sphericalHankel } from "../../math/bessel.js";
import { complex } from "../../math/complex.js";
import type { Body, NullFieldProblem } from "./body.js";
import { lowestOrder } from "./wave-classes.js";

/** What is asked of the relative change between successive orders. */
export interface Demand {
  /** A result that changes by more than this is refused. */
  readonly tolerance: number;
  /** A result that changes by no more than this is not worth a costlier method. */
  readonly enough: number;
  /** The change at which to stop raising the order. */
  readonly aim: number;
}

export const SMOOTH_TOLERANCE = 1e-7;
export const EDGED_TOLERANCE = 1e-3;

/** At an edge the error falls only as a power of the order, and is this many times the last change or more. */
export const EDGE_LAG = 10;

/** A few orders more are cheap, so the search aims this far below the tolerance. */
const EDGE_MARGIN = 40;

/** The change that leaves an edged body within its default tolerance. Less than this is dearly bought. */
const EDGED_ENOUGH = EDGED_TOLERANCE / EDGE_LAG;

export function demandOf({ profile }: Body, asked: NullFieldProblem["tolerance"]): Demand {
  if (profile.edges.length === 0) {
    const tolerance = asked ?? SMOOTH_TOLERANCE;
    return { tolerance, enough: tolerance, aim: tolerance };
  }
  const tolerance = asked ?? EDGED_TOLERANCE;
  const enough = Math.min(tolerance, Math.max(tolerance / EDGE_LAG, EDGED_ENOUGH));
  return { tolerance, enough, aim: tolerance / EDGE_MARGIN };
}

/**
 * The error that a change between orders stands for. At an edge it falls no faster than 1/order, of which the change
 * over two orders is the share 2/order.
 */
export function estimatedError({ profile }: Body, change: number, order: number): number {
  return profile.edges.length > 0 ? change * Math.max(EDGE_LAG, order / 2) : change;
}

/** Sums over blocks, with m and −m both counted. The squares are of weighted entries. */
export interface Tally {
  readonly squares: number;
  readonly changeSquares: number;
  /** Of the part that breaks reciprocity. */
  readonly skewSquares: number;
  /** Σ|T|² and −Re tr T − Σ|T|²: the averaged cross-sections, in the unit 2π/k². */
  readonly scattering: number;
  readonly absorption: number;
  readonly absorptionChange: number;
}

export function sumOf(tallies: readonly Tally[]): Tally {
  const sum = (key: keyof Tally): number => tallies.reduce((total, tally) => total + tally[key], 0);
  return {
    squares: sum("squares"),
    changeSquares: sum("changeSquares"),
    skewSquares: sum("skewSquares"),
    scattering: sum("scattering"),
    absorption: sum("absorption"),
    absorptionChange: sum("absorptionChange"),
  };
}

/** A block that has been made reciprocal. */
export interface MeasuredBlock extends Omit<Tally, "changeSquares" | "absorptionChange"> {
  readonly m: number;
  readonly matrix: ComplexMatrix;
}

/** Absorption is a difference. Below this share of the scattering, its change is set against that share. */
const WEAK_ABSORPTION = { smooth: 0.01, edged: 0.3 };

/** A weight above this is cut off, so that products with it stay finite. Such an order has underflowed in T. */
const LARGEST_WEIGHT = 1e140;

/** Measures how far blocks of a T-matrix have converged. */
export class Gauge {
  readonly #weights: Float64Array;
  #rowWeights = new Float64Array(0);
  readonly #lossless: boolean;
  readonly #weakAbsorption: number;

  /**
   * With an `outputOrder` the particle may have neighbours, whose waves of order n are as strong as |ξₙ| at the
   * distance between centres. Rows and columns are then weighted by that, for a twin at the nearest distance.
   */
  constructor({ profile, s }: Body, outputOrder = 0) {
    const x = 2 * profile.circumscribedRadius;
    const { mantissas, exponents } = sphericalHankel(complex(x), outputOrder);
    this.#weights = new Float64Array(outputOrder + 1).map((_, n) =>
      Math.min(LARGEST_WEIGHT, x * Math.hypot(mantissas[2 * n], mantissas[2 * n + 1]) * 2 ** exponents[n]),
    );
    this.#lossless = s.re === 0 || s.im === 0;
    this.#weakAbsorption = profile.edges.length > 0 ? WEAK_ABSORPTION.edged : WEAK_ABSORPTION.smooth;
  }

  /** The weight of each row, until the next call. */
  #weightsOf(m: number, { rows }: ComplexMatrix): Float64Array {
    if (this.#rowWeights.length < rows) this.#rowWeights = new Float64Array(2 * rows);
    const weights = this.#rowWeights;
    const last = this.#weights.length - 1;
    for (let i = 0; i < rows; i++)
      weights[i] = this.#weights[Math.min(last, lowestOrder(m) + (i % (rows / 2)))];
    return weights;
  }

  /**
   * Replaces the block, in place, by its mean with its reciprocal: T^MM and T^NN symmetric, T^NM = −(T^MN)ᵀ. That
   * also takes the first-order error out of the energy balance.
   */
  measure(m: number, matrix: ComplexMatrix): MeasuredBlock {
    const { rows, data } = matrix;
    const weights = this.#weightsOf(m, matrix);
    let squares = 0;
    let skewSquares = 0;
    let scattering = 0;
    let extinction = 0;
    for (let j = 0; j < rows; j++) {
      extinction -= data[2 * j * (rows + 1)];
      for (let i = 0; i <= j; i++) {
        const upper = 2 * (i + j * rows);
        const lower = 2 * (j + i * rows);
        const sign = 2 * i < rows && 2 * j >= rows ? -1 : 1;
        const re = (data[upper] + sign * data[lower]) / 2;
        const im = (data[upper + 1] + sign * data[lower + 1]) / 2;
        if (re === 0 && im === 0) continue;
        const weight = weights[i] * weights[j];
        const copies = i === j ? 1 : 2;
        skewSquares += copies * ((weight * (data[upper] - re)) ** 2 + (weight * (data[upper + 1] - im)) ** 2);
        squares += copies * ((weight * re) ** 2 + (weight * im) ** 2);
        scattering += copies * (re * re + im * im);
        data[upper] = re;
        data[upper + 1] = im;
        data[lower] = sign * re;
        data[lower + 1] = sign * im;
      }
    }
    const twins = m === 0 ? 1 : 2;
    return {
      m,
      matrix,
      squares: twins * squares,
      skewSquares: twins * skewSquares,
      scattering: twins * scattering,
      absorption: twins * (extinction - scattering),
    };
  }

  /** The tally of `fine`, with its change from `coarse`, which is of no higher order. */
  compare({ m, matrix, ...sums }: MeasuredBlock, coarse: MeasuredBlock): Tally {
    const { rows, data } = matrix;
    const other = coarse.matrix.data;
    const otherRows = coarse.matrix.rows;
    const weights = this.#weightsOf(m, matrix);
    const half = rows / 2;
    const otherHalf = otherRows / 2;
    let squares = 0;
    for (let j = 0; j < rows; j++) {
      const otherColumn = j < half ? j : j - half + otherHalf;
      // Rows of the other block that this column can be compared with, in each of its halves.
      const shared = (j < half ? j : j - half) < otherHalf ? otherHalf : 0;
      for (let i = 0; i <= j; i++) {
        let re = data[2 * (i + j * rows)];
        let im = data[2 * (i + j * rows) + 1];
        if ((i < half ? i : i - half) < shared) {
          const at = 2 * ((i < half ? i : i - half + otherHalf) + otherColumn * otherRows);
          re -= other[at];
          im -= other[at + 1];
        }
        const weight = weights[i] * weights[j];
        squares += (i === j ? 1 : 2) * ((weight * re) ** 2 + (weight * im) ** 2);
      }
    }
    const absorptionChange = Math.abs(sums.absorption - coarse.absorption);
    return { ...sums, changeSquares: (m === 0 ? 1 : 2) * squares, absorptionChange };
  }

  /** The larger of the relative changes of T, in Frobenius's norm, and of the absorption. */
  changeOf({ squares, changeSquares, scattering, absorption, absorptionChange }: Tally): number {
    const scale = this.#lossless ? scattering : Math.abs(absorption) + this.#weakAbsorption * scattering;
    return worst(Math.sqrt(changeSquares / squares), absorptionChange / scale);
  }

  /** The largest of the change, the energy balance of a lossless body and, if asked for, the breach of reciprocity. */
  errorOf(tally: Tally, reciprocity: boolean): number {
    return worst(
      this.changeOf(tally),
      this.#lossless ? Math.abs(tally.absorption) / tally.scattering : 0,
      reciprocity ? Math.sqrt(tally.skewSquares / tally.squares) : 0,
    );
  }
}

/** An error that has overflowed counts as infinite. */
function worst(...errors: number[]): number {
  const error = Math.max(...errors);
  return Number.isNaN(error) ? Number.POSITIVE_INFINITY : error;
}
