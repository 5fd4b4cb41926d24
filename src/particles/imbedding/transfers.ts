import { riccatiBessel, sphericalBessel } from "../../math/bessel.js";
import { add, type Complex, complex, div, mul, ONE, scale, sqrt } from "../../math/complex.js";
import { ELECTRIC, MAGNETIC } from "../../waves/modes.js";
import { sharedArrays } from "./arrays.js";
import type { Body } from "./body.js";
import type { Shell } from "./shells.js";

/*
 * On a sphere of size x = kr, q is x times the tangential electric field and p its conjugate, which is proportional
 * to the tangential magnetic field. A free wave with the Riccati–Bessel function ζ has (q, p) = (ζ, ζ′) if it is
 * magnetic and (ζ′, −ζ) if it is electric. The admittance Y of p = Yq stays of moderate size at any order.
 *
 * A shell acts at once, as one implicit midpoint step of its whole permittivity. The "gaps" between shells hold
 * what makes an empty shell exact: free propagation, less the step of a shell of vacuum.
 */

/** (q, p) ↦ (aq + bp, cq + dp), with determinant 1. */
type Transfer = readonly [a: number, b: number, c: number, d: number];

/**
 * A gap maps Y to OFFSET − GAIN (Y + POLE)⁻¹ GAIN, each of them diagonal. The next shell starts a wave that is new to
 * it at the complex admittance FRESH, and has SHEAR = half the jump in q for a unit of x times the radial field.
 */
export const POLE = 0;
export const GAIN = 1;
export const OFFSET = 2;
export const FRESH = 3;
export const SHEAR = 5;
const ENTRIES = 6;

/** Where the entries of a wave start in the table of a gap. */
export const gapIndex = (type: number, n: number): number => ENTRIES * (2 * n + type);

/** A gap is made no stiffer than this. The error is of this size, and rounding is amplified by its inverse. */
const LEAST_COMPLIANCE = 1e-8;

function chain([a, b, c, d]: Transfer, [e, f, g, h]: Transfer): Transfer {
  return [a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h];
}

const inverse = ([a, b, c, d]: Transfer): Transfer => [d, -b, -c, a];

/** ζ and ζ′ at x(1 + t) from those at x, by the Taylor series of x²ζ″ = (n(n+1) − x²)ζ. For |t| well below 1. */
function continued(n: number, x: number, t: number, value: number, slope: number): [number, number] {
  let [fourth, third, second, last] = [0, 0, value, slope * x * t];
  let sum = second + last;
  let moment = last;
  const small = Number.EPSILON * t * t * Math.abs(sum);
  for (let j = 0; j < 2 || Math.abs(last) + Math.abs(second) > small; j++) {
    const restoring = (n * (n + 1) - j * (j - 1)) * second - x * x * (second + t * (2 * third + t * fourth));
    const next = (t * (t * restoring - 2 * j * (j + 1) * last)) / ((j + 1) * (j + 2));
    fourth = third;
    third = second;
    second = last;
    last = next;
    sum += next;
    moment += (j + 2) * next;
  }
  return [sum, moment / (x * t)];
}

const halfGrowth = ({ from, to }: Shell, n: number): number =>
  (Math.sqrt(n * (n + 1)) * (to - from)) / (to + from);

/**
 * From the variables of a shell to the true (q, p) on its outer (side 1) or inner (side −1) face. Those variables
 * carry the root of the shell's weight. For an electric wave the weight is the thickness times tanh(y)/y, with e^(2y)
 * the growth of a static wave across the shell, which makes the step exact for such waves however thick the shell.
 */
function toFace(shell: Shell, type: number, n: number, side: number): Transfer {
  const x = (shell.from + shell.to) / 2;
  const h = shell.to - shell.from;
  const [a, c] = continued(n, x, (side * h) / (2 * x), 1, 0);
  const [b, d] = continued(n, x, (side * h) / (2 * x), 0, 1);
  const unweigh = (weight: number): Transfer => [1 / Math.sqrt(weight), 0, 0, Math.sqrt(weight)];
  if (type === MAGNETIC) return chain([a, b, c, d], chain([1, 0, (side * h) / 2, 1], unweigh(h)));
  const y = halfGrowth(shell, n);
  const rate = (2 * y) / h;
  const sinh = side * Math.sinh(y);
  const undoVacuum: Transfer = [Math.cosh(y), rate * sinh, sinh / rate, Math.cosh(y)];
  return chain([d, -c, -b, a], chain(undoVacuum, unweigh((h * Math.tanh(y)) / y)));
}

/** The admittances of a homogeneous sphere, as a function of type and n. */
function sphereAdmittances(
  permittivity: Complex,
  size: number,
  order: number,
): (type: number, n: number) => Complex {
  const index = sqrt(permittivity);
  const z = scale(index, size);
  const series = sphericalBessel(z, order);
  return (type, n) => {
    const { value, slope } = riccatiBessel(series, z, n, -series.exponents[n]);
    return mul(index, type === MAGNETIC ? div(slope, value) : scale(div(value, slope), -1));
  };
}

function setGap(gap: Float64Array, at: number, [a, b, c]: Transfer, typicalCompliance: number): void {
  const compliance =
    Math.abs(b) < LEAST_COMPLIANCE * typicalCompliance ? LEAST_COMPLIANCE * typicalCompliance : b;
  gap[at + POLE] = a / compliance;
  gap[at + GAIN] = 1 / compliance;
  gap[at + OFFSET] = (1 / compliance + c) / a;
}

/** The table of the gap below each shell, and that of the gap above the last, which gives the true admittance. */
export function gapTables(body: Body, shells: readonly Shell[], order: number): Float64Array[] {
  const gaps = sharedArrays(shells.length + 1, gapIndex(0, order + 1));
  for (const [k, gap] of gaps.entries()) {
    const below: Shell | undefined = shells[k - 1];
    const above: Shell | undefined = shells[k];
    const size = below?.to ?? body.innerSize;
    const highest = above?.order ?? order;
    // A wave that joins further out is too steep to have met the material below.
    const admittances = sphereAdmittances(below ? ONE : body.innerPermittivity, size, highest);
    for (const type of [MAGNETIC, ELECTRIC]) {
      for (let n = 1; n <= highest; n++) {
        const at = gapIndex(type, n);
        const entry = above ? inverse(toFace(above, type, n, -1)) : ([1, 0, 0, 1] as const);
        const [a, b, c, d] = entry;
        const admittance = admittances(type, n);
        const fresh = div(add(complex(c), scale(admittance, d)), add(complex(a), scale(admittance, b)));
        gap[at + FRESH] = fresh.re;
        gap[at + FRESH + 1] = fresh.im;
        if (above) gap[at + SHEAR] = Math.tanh(halfGrowth(above, n));
        if (!below) continue;
        const thickness = below.to - below.from;
        const typical = thickness * (type === MAGNETIC ? thickness : 1 + n / size);
        setGap(gap, at, chain(entry, toFace(below, type, n, 1)), typical);
      }
    }
  }
  return gaps;
}
