/**
 * The unevaluated sum hi + lo of two doubles, with |lo| at most half a unit of hi's last place: about 31 digits.
 * The operations rest on the exact sum and product of two doubles (Knuth's and Dekker's).
 */
export interface DoubleDouble {
  readonly hi: number;
  readonly lo: number;
}

/** 2²⁷ + 1 cuts a double into two halves whose products are exact. */
const SPLITTER = 134217729;

/** On |x| ≤ π/2, the first term of the sine's series that is left out is below 1e-34. */
const SINE_TERMS = 18;

export const of = (hi: number): DoubleDouble => ({ hi, lo: 0 });

export const HALF_PI: DoubleDouble = { hi: Math.PI / 2, lo: 6.123233995736766e-17 };

function normalised(large: number, small: number): DoubleDouble {
  const hi = large + small;
  return { hi, lo: small - (hi - large) };
}

function sumError(a: number, b: number, sum: number): number {
  const part = sum - a;
  return a - (sum - part) + (b - part);
}

function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

export function add(a: DoubleDouble, b: DoubleDouble): DoubleDouble {
  const sum = a.hi + b.hi;
  return normalised(sum, sumError(a.hi, b.hi, sum) + (a.lo + b.lo));
}

export function sub(a: DoubleDouble, b: DoubleDouble): DoubleDouble {
  const sum = a.hi - b.hi;
  return normalised(sum, sumError(a.hi, -b.hi, sum) + (a.lo - b.lo));
}

export function mul(a: DoubleDouble, b: DoubleDouble): DoubleDouble {
  const product = a.hi * b.hi;
  return normalised(product, productError(a.hi, b.hi, product) + (a.hi * b.lo + a.lo * b.hi));
}

export function scale(a: DoubleDouble, factor: number): DoubleDouble {
  const product = a.hi * factor;
  return normalised(product, productError(a.hi, factor, product) + a.lo * factor);
}

export function div(a: DoubleDouble, b: DoubleDouble): DoubleDouble {
  const first = a.hi / b.hi;
  return normalised(first, sub(a, scale(b, first)).hi / b.hi);
}

/** For a > 0. */
export function sqrt(a: DoubleDouble): DoubleDouble {
  const root = Math.sqrt(a.hi);
  return normalised(root, sub(a, scale(of(root), root)).hi / (2 * root));
}

/** Σ_j (sign·x²)ʲ x/(2j + 1)!, which is sin x or sinh x, for |x| ≤ π/2. */
function oddSeries(x: DoubleDouble, sign: number): DoubleDouble {
  const square = scale(mul(x, x), sign);
  let sum = of(1);
  for (let j = SINE_TERMS; j > 0; j--) sum = add(of(1), div(mul(sum, square), of(2 * j * (2 * j + 1))));
  return mul(sum, x);
}

export function sinCos(x: DoubleDouble): { sin: DoubleDouble; cos: DoubleDouble } {
  const quarters = Math.round(x.hi / HALF_PI.hi);
  const sin = oddSeries(sub(x, scale(HALF_PI, quarters)), -1);
  const cos = sqrt(sub(of(1), mul(sin, sin)));
  const cycle = [sin, cos, scale(sin, -1), scale(cos, -1)];
  return { sin: cycle[quarters & 3], cos: cycle[(quarters + 1) & 3] };
}

export function sinhCosh(x: DoubleDouble): { sinh: DoubleDouble; cosh: DoubleDouble } {
  if (Math.abs(x.hi) <= 1) {
    const sinh = oddSeries(x, 1);
    return { sinh, cosh: sqrt(add(of(1), mul(sinh, sinh))) };
  }
  const { sinh, cosh } = sinhCosh(scale(x, 0.5));
  return { sinh: scale(mul(sinh, cosh), 2), cosh: add(mul(sinh, sinh), mul(cosh, cosh)) };
}
