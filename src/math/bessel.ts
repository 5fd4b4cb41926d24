import { abs, type Complex, complex, div, entryAt, mul, scale, sub } from "./complex.js";
import { powerOfTwo } from "./power-of-two.js";

/** Complex numbers beyond the range of a double: entry n is mantissas[n] · 2^exponents[n]. */
export interface ScaledSeries {
  /** Interleaved. */
  readonly mantissas: Float64Array;
  readonly exponents: Int32Array;
}

/** Regular waves have the radial function jₙ, and outgoing waves hₙ⁽¹⁾. */
export type WaveKind = "regular" | "outgoing";

/** A mantissa is brought back by this many bits, so that products of a few still fit a double. */
const STEP = 128;
const LARGE = 2 ** STEP;

/** Orders beyond the turning point n = |z| that damp a wrong start below rounding. */
const settlingOrders = (size: number): number => 16 + Math.ceil(8 * Math.cbrt(size));

export function scaledSeries(maxOrder: number): ScaledSeries {
  return { mantissas: new Float64Array(2 * maxOrder + 2), exponents: new Int32Array(maxOrder + 1) };
}

/** Entry n, times 2^shift. */
export function shiftedEntry(series: ScaledSeries, n: number, shift: number): Complex {
  return scale(entryAt(series.mantissas, n), powerOfTwo(series.exponents[n] + shift));
}

/**
 * Runs fₙ₊ₛ = (2n + 1)/z · fₙ − fₙ₋ₛ from order `from` in the direction s of `to`, given f at `from` and one
 * step behind it, and stores the orders that `series` has room for.
 */
function recur(
  z: Complex,
  [from, to]: readonly [number, number],
  start: { current: Complex; behind: Complex; exponent: number },
  maxOrder: number,
  { mantissas, exponents }: ScaledSeries,
): void {
  const { re: inverseRe, im: inverseIm } = div(complex(1), z);
  const step = to >= from ? 1 : -1;
  let { re, im } = start.current;
  let { re: behindRe, im: behindIm } = start.behind;
  let { exponent } = start;
  for (let n = from; ; n += step) {
    while (Math.abs(re) + Math.abs(im) > LARGE && Number.isFinite(re + im)) {
      re /= LARGE;
      im /= LARGE;
      behindRe /= LARGE;
      behindIm /= LARGE;
      exponent += STEP;
    }
    if (n <= maxOrder) {
      mantissas[2 * n] = re;
      mantissas[2 * n + 1] = im;
      exponents[n] = exponent;
    }
    if (n === to) return;
    const nextRe = (2 * n + 1) * (inverseRe * re - inverseIm * im) - behindRe;
    const nextIm = (2 * n + 1) * (inverseRe * im + inverseIm * re) - behindIm;
    behindRe = re;
    behindIm = im;
    re = nextRe;
    im = nextIm;
  }
}

/** eˣ as a mantissa and a power of two. */
function scaledExp(x: number): { mantissa: number; exponent: number } {
  const exponent = Math.abs(x) < 40 ? 0 : Math.round(x / Math.LN2);
  return { mantissa: Math.exp(x - exponent * Math.LN2), exponent };
}

/** sin z and cos z, over 2^exponent. */
function scaledSinCos(z: Complex): { sin: Complex; cos: Complex; exponent: number } {
  const { mantissa, exponent } = scaledExp(Math.abs(z.im));
  const decay = Math.expm1(-2 * Math.abs(z.im));
  const cosh = (mantissa * (2 + decay)) / 2;
  const sinh = (-Math.sign(z.im) * mantissa * decay) / 2;
  const sin = Math.sin(z.re);
  const cos = Math.cos(z.re);
  return { sin: complex(sin * cosh, cos * sinh), cos: complex(cos * cosh, -sin * sinh), exponent };
}

/** jₙ(z) for n = 0 … maxOrder, with maxOrder ≥ 1 and z ≠ 0. */
export function sphericalBessel(z: Complex, maxOrder: number, series = scaledSeries(maxOrder)): ScaledSeries {
  const size = abs(z);
  const { sin, cos, exponent } = scaledSinCos(z);
  const zeroth = div(sin, z);
  // Upward, errors grow as exp(n² |Im z| / |z|²) below the turning point.
  if (size > maxOrder + 1 && maxOrder ** 2 * Math.abs(z.im) < size ** 2) {
    recur(z, [0, maxOrder], { current: zeroth, behind: div(cos, z), exponent }, maxOrder, series);
    return series;
  }
  // Miller's method: downward from an arbitrary start, then scaled to the larger of j₀ and j₁.
  const top = Math.max(maxOrder, Math.ceil(size)) + settlingOrders(size);
  recur(z, [top, 0], { current: complex(1), behind: complex(0), exponent: 0 }, maxOrder, series);
  const first = div(sub(zeroth, cos), z);
  const anchor = size > 1 && abs(first) > abs(zeroth) ? 1 : 0;
  const { mantissas, exponents } = series;
  const factor = div(anchor === 1 ? first : zeroth, entryAt(mantissas, anchor));
  const shift = exponent - exponents[anchor];
  for (let n = 0; n <= maxOrder; n++) {
    const re = mantissas[2 * n];
    const im = mantissas[2 * n + 1];
    mantissas[2 * n] = re * factor.re - im * factor.im;
    mantissas[2 * n + 1] = re * factor.im + im * factor.re;
    exponents[n] += shift;
  }
  return series;
}

/**
 * hₙ⁽¹⁾(z) for n = 0 … maxOrder and z ≠ 0, upward from h₋₁ = e^(iz)/z and h₀ = −i h₋₁. Errors are small beside
 * |hₙ|, but not beside its real part jₙ: for that see `radialFunctions`.
 */
export function sphericalHankel(z: Complex, maxOrder: number, series = scaledSeries(maxOrder)): ScaledSeries {
  const { mantissa, exponent } = scaledExp(-z.im);
  const behind = div(complex(mantissa * Math.cos(z.re), mantissa * Math.sin(z.re)), z);
  recur(z, [0, maxOrder], { current: mul(complex(0, -1), behind), behind, exponent }, maxOrder, series);
  return series;
}

/** jₙ or hₙ⁽¹⁾. At a real argument Re hₙ is jₙ to its last digit: the extinction of a small particle lies in it. */
export function radialFunctions(kind: WaveKind, z: Complex, maxOrder: number): ScaledSeries {
  if (kind === "regular") return sphericalBessel(z, maxOrder);
  const hankel = sphericalHankel(z, maxOrder);
  if (z.im === 0) {
    const { mantissas, exponents } = sphericalBessel(z, maxOrder);
    for (let n = 0; n <= maxOrder; n++) {
      hankel.mantissas[2 * n] = mantissas[2 * n] * powerOfTwo(exponents[n] - hankel.exponents[n]);
    }
  }
  return hankel;
}

/** The nearest power of two to |factor · entry n|, for each n. */
export function magnitudeExponents({ mantissas, exponents }: ScaledSeries, factor = 1): Int32Array {
  return exponents.map(
    (exponent, n) =>
      exponent + Math.round(Math.log2(factor * Math.hypot(mantissas[2 * n], mantissas[2 * n + 1]))),
  );
}

/** ζₙ = z fₙ(z) and ζₙ′ = z fₙ₋₁ − n fₙ, both times 2^shift, from the series of fₙ = jₙ or hₙ. For n ≥ 1. */
export function riccatiBessel(
  series: ScaledSeries,
  z: Complex,
  n: number,
  shift: number,
): { value: Complex; slope: Complex } {
  const entry = shiftedEntry(series, n, shift);
  return { value: mul(z, entry), slope: sub(mul(z, shiftedEntry(series, n - 1, shift)), scale(entry, n)) };
}
