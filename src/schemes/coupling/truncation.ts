// How far the expansions of cells must go. Lengths are in units of 1/|k|. These are estimates, which decide only the
// cost of an operator: its error is measured.
import {
  magnitudeExponents,
  type ScaledSeries,
  sphericalBessel,
  sphericalHankel,
} from "../../math/bessel.js";
import { complex } from "../../math/complex.js";
import { HIGHEST_ORDER } from "./plan.js";

/** Sizes are rounded to this many steps in a factor of e. */
const SIZE_STEPS = 40;
/** And the ratio of a size to a distance to this many steps in 1. */
const RATIO_STEPS = 64;
/** The balance of an expansion, 2^eₙ, must leave room in a double for the Hankel functions of two. */
const LARGEST_EXPONENT = 450;

function logarithmOf({ mantissas, exponents }: ScaledSeries, n: number): number {
  return Math.LN2 * exponents[n] + Math.log(Math.hypot(mantissas[2 * n], mantissas[2 * n + 1]));
}

/** The orders that the cells of one size need, by the distance at which their waves are wanted. */
export class OrderTable {
  /** Zero where not yet known. */
  readonly #orders = new Float64Array(RATIO_STEPS);
  readonly highest: number;
  readonly #bessel: ScaledSeries;

  constructor(
    private readonly size: number,
    private readonly error: number,
  ) {
    const useful = Math.min(HIGHEST_ORDER, Math.ceil(1.5 * size - 5 * Math.log(error)));
    const exponents = magnitudeExponents(sphericalHankel(complex(size), useful));
    this.highest = exponents.findLastIndex((exponent) => exponent < LARGEST_EXPONENT);
    this.#bessel = sphericalBessel(complex(size), this.highest + 1);
  }

  /** Infinity where no order serves. */
  at(distance: number): number {
    if (!(distance > this.size)) return Infinity;
    const step = Math.floor((RATIO_STEPS * this.size) / distance);
    this.#orders[step] ||= this.#orderFor((RATIO_STEPS * this.size) / (step + 0.5));
    return this.#orders[step];
  }

  /** The first order beyond kr with √(2n + 1) |jₙ(kr) hₙ₊₁(kD)| < error · |h₁(kD)|. */
  #orderFor(distance: number): number {
    const hankel = sphericalHankel(complex(distance), this.highest + 1);
    const bound = Math.log(this.error) + logarithmOf(hankel, 1);
    for (let n = Math.ceil(this.size) + 1; n <= this.highest; n++) {
      if (0.5 * Math.log(2 * n + 1) + logarithmOf(this.#bessel, n) + logarithmOf(hankel, n + 1) < bound)
        return n;
    }
    return Infinity;
  }
}

/** The cuts that leave each link with about the same relative error. */
export class Truncation {
  readonly #tables = new Map<number, OrderTable>();

  constructor(private readonly error: number) {}

  tableFor(size: number): OrderTable {
    const step = Math.round(SIZE_STEPS * Math.log(size));
    const table = this.#tables.get(step) ?? new OrderTable(Math.exp(step / SIZE_STEPS), this.error);
    this.#tables.set(step, table);
    return table;
  }

  /**
   * The highest |m| about their axis by which two balls interact. Each further m is weaker by the ratio of the two
   * balls' static coupling, and by that of the Bessel functions Jₘ(k r₁ r₂/d) of two coaxial rings.
   */
  width(first: number, second: number, distance: number, most: number): number {
    const inversive = (distance * distance - first * first - second * second) / (2 * first * second);
    const ratio = 1 / (inversive + Math.sqrt(inversive * inversive - 1));
    const fresnel = (first * second) / (2 * distance);
    let m = 1;
    for (let square = 1; m < most; m++) {
      square *= Math.min(1, ratio * ratio + (fresnel * fresnel) / (m * m));
      if (square < this.error * this.error) break;
    }
    return m;
  }
}
