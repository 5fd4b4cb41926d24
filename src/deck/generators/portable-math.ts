/**
 * Math.exp, Math.log and `**` may differ in their last bit between platforms and releases of Node, and a generator
 * would magnify that bit into another cluster. These use only + − × ÷, which IEEE 754 fixes, and are good to a few
 * units in the last place.
 */

/** Enough for either series to reach rounding on its reduced range. */
const SERIES_TERMS = 18;

/** For a finite x > 0: ln x = 2 artanh((x − 1)/(x + 1)), after halving or doubling x to near 1. */
export function logarithm(x: number): number {
  let [reduced, halvings] = [x, 0];
  for (; reduced > 1.5; halvings++) reduced /= 2;
  for (; reduced < 0.75; halvings--) reduced *= 2;
  const t = (reduced - 1) / (reduced + 1);
  let sum = 0;
  for (let n = SERIES_TERMS; n >= 0; n--) sum = 1 / (2 * n + 1) + t * t * sum;
  return 2 * t * sum + halvings * Math.LN2;
}

export function exponential(x: number): number {
  const doublings = Math.round(x / Math.LN2);
  const rest = x - doublings * Math.LN2;
  let value = 1;
  for (let n = SERIES_TERMS; n > 0; n--) value = 1 + (rest / n) * value;
  for (let n = Math.abs(doublings); n > 0; n--) value *= doublings > 0 ? 2 : 0.5;
  return value;
}

export const power = (base: number, exponent: number): number => exponential(exponent * logarithm(base));

export const cubeRoot = (x: number): number => power(x, 1 / 3);
