// The shift along the axis, by the recurrences of src/waves/axial-translation.ts. A plane holds the symmetric scalar
// coefficients βᵐ(ν, n) · shrink^(ν + n) of one m, as (Re, Im), in rows n = m … narrow and for ν = n … top − n.
import {
  COSINE,
  INVERSE_COSINE,
  LOWER,
  NORM,
  RAISE,
  RECORD,
  recordOf,
  SINE_DOWN,
  SINE_UP,
} from "./constants";
import { butterfly, centreOf, difference, HARMONIC, plus, scaled, splat, sum, swapped } from "./lanes";

/** Bytes of an entry of the table of shifts: Re and Im for m, then for −m, with the helicities in the lanes. */
export const SHIFT: usize = 64;

/**
 * Fills the plane of m from that of m − 1; for m = 0, from the radial functions in its own first row.
 * @param ratio shrink²
 */
export function fillPlane(
  plane: usize,
  below: usize,
  constants: usize,
  m: i32,
  narrow: i32,
  top: i32,
  ratio: f64,
): void {
  const row = (<usize>(top + 1)) << 4;
  if (m == 0) {
    for (let p = 0; p <= top; p++) {
      const at = plane + ((<usize>p) << 4);
      v128.store(at, scaled(sqrt(<f64>(2 * p + 1)), v128.load(at)));
    }
  } else {
    const common = -sqrt(1 + 0.5 / <f64>m);
    const up = f64x2.splat(common);
    const down = f64x2.splat(common * ratio);
    let record = recordOf(constants, m, m);
    let to = plane + m * (row + 16);
    let from = below + m * (row + 16) - row - 16;
    let nu = m;
    do {
      const higher = f64x2.mul(up, splat(record + SINE_UP));
      const lower = f64x2.mul(down, splat(record + SINE_DOWN));
      v128.store(to, sum(higher, v128.load(from, 32), lower, v128.load(from)));
      to += 16;
      from += 16;
      record += ++nu * RECORD;
    } while (nu <= top - m);
  }
  const ratios = f64x2.splat(ratio);
  for (let n = m; n < narrow; n++) {
    let record = recordOf(constants, n + 1, m);
    const inverse = splat(record + INVERSE_COSINE);
    const own = splat(recordOf(constants, n, m) + COSINE);
    // At n = m the row before has the factor zero.
    const back = n > m ? row : 0;
    let cosine = splat(record + COSINE);
    let at = plane + n * row + ((<usize>n) << 4);
    let nu = n + 1;
    do {
      record += ++nu * RECORD;
      const next = splat(record + COSINE);
      const behind = difference(own, v128.load(at - back, 16), cosine, v128.load(at));
      v128.store(at + row, f64x2.mul(inverse, sum(next, v128.load(at, 32), ratios, behind)), 16);
      cosine = next;
      at += 16;
    } while (nu < top - n);
  }
}

/** Stores the complex numbers of the two helicities as Re and Im, in an entry and in its transpose. */
function storeShift(entry: usize, mirror: usize, left: v128, right: v128): void {
  const re = v128.shuffle<f64>(left, right, 0, 2);
  const im = v128.shuffle<f64>(left, right, 1, 3);
  v128.store(entry, re);
  v128.store(entry, im, 16);
  v128.store(mirror, re);
  v128.store(mirror, im, 16);
}

/**
 * The symmetric table (−1)^ν (A ± B) of ±m, with `wide` entries in a row, from the planes of m − 1, m and m + 1.
 * @param second How far the planes of helicity −1 lie beyond these; 0 if they are the same.
 */
export function fillShifts(
  shifts: usize,
  below: usize,
  plane: usize,
  above: usize,
  second: usize,
  constants: usize,
  m: i32,
  narrow: i32,
  wide: i32,
  leftSize: v128,
  rightSize: v128,
): void {
  const row = (<usize>(narrow + wide + 1)) << 4;
  const degree = f64x2.splat(<f64>m);
  const sign = f64x2(-1, 1);
  // i kd z is turn · swapped(z) − loss · z.
  const leftTurn = f64x2.mul(sign, v128.shuffle<f64>(leftSize, leftSize, 0, 0));
  const leftLoss = v128.shuffle<f64>(leftSize, leftSize, 1, 1);
  let n = max(1, m);
  do {
    let record = recordOf(constants, n, m);
    const raise = splat(record + RAISE);
    const lower = splat(record + LOWER);
    const norm = f64x2.mul(degree, splat(record + NORM));
    // At n = m there is no row above, and its factor is zero.
    const upper = n > m ? above : plane;
    let at = n * row + ((<usize>n) << 4);
    let entry = shifts + <usize>((n - 1) * (wide + 1)) * SHIFT;
    let mirror = entry;
    let nu = n;
    do {
      const raised = f64x2.mul(raise, splat(record + RAISE));
      const lowered = f64x2.mul(lower, splat(record + LOWER));
      const level = f64x2.mul(norm, splat(record + NORM));
      const leftLevel = f64x2.mul(level, v128.load(plane + at));
      const leftA = plus(
        sum(raised, v128.load(upper + at), lowered, v128.load(below + at)),
        degree,
        leftLevel,
      );
      const leftB = difference(leftTurn, swapped(leftLevel), leftLoss, leftLevel);
      let rightA = leftA;
      let rightB = leftB;
      if (second > 0) {
        const far = at + second;
        const rightLevel = f64x2.mul(level, v128.load(plane + far));
        const turn = f64x2.mul(sign, v128.shuffle<f64>(rightSize, rightSize, 0, 0));
        rightA = plus(
          sum(raised, v128.load(upper + far), lowered, v128.load(below + far)),
          degree,
          rightLevel,
        );
        rightB = difference(
          turn,
          swapped(rightLevel),
          v128.shuffle<f64>(rightSize, rightSize, 1, 1),
          rightLevel,
        );
      }
      inline.always(storeShift(entry, mirror, f64x2.add(leftA, leftB), f64x2.sub(rightA, rightB)));
      inline.always(storeShift(entry + 32, mirror + 32, f64x2.sub(leftA, leftB), f64x2.add(rightA, rightB)));
      at += 16;
      entry += SHIFT;
      mirror += wide * SHIFT;
      record += ++nu * RECORD;
    } while (nu <= wide);
  } while (++n <= narrow);
}

/**
 * Shifts the harmonics ±m, from u and v to their sum and difference.
 * @param half 0 for the shift up the axis; 32 for the shift down, which exchanges the tables of m and −m.
 */
export function shift(
  to: usize,
  toOrder: i32,
  from: usize,
  fromOrder: i32,
  shifts: usize,
  m: i32,
  half: usize,
): void {
  const first = max(1, m);
  const reach = <usize>m * HARMONIC;
  const row = <usize>max(toOrder, fromOrder) * SHIFT;
  const start = from + centreOf(first);
  const firstStep = <usize>(2 * first) * HARMONIC;
  const lastStep = <usize>(2 * fromOrder) * HARMONIC;
  let entries = shifts + (first - 1) * (row + SHIFT);
  let nu = first;
  do {
    let u0 = f64x2.splat(0);
    let u1 = u0;
    let u2 = u0;
    let u3 = u0;
    let v0 = u0;
    let v1 = u0;
    let v2 = u0;
    let v3 = u0;
    let at = entries + half;
    let x = start + reach;
    let step = firstStep;
    do {
      const re = v128.load(at);
      const im = v128.load(at, 16);
      const x0 = v128.load(x);
      const x1 = v128.load(x, 16);
      const x2 = v128.load(x, 32);
      const x3 = v128.load(x, 48);
      u0 = f64x2.add(u0, difference(re, x0, im, x1));
      u1 = f64x2.add(u1, sum(re, x1, im, x0));
      u2 = f64x2.add(u2, difference(re, x2, im, x3));
      u3 = f64x2.add(u3, sum(re, x3, im, x2));
      at += SHIFT;
      step += 2 * HARMONIC;
      x += step;
    } while (step <= lastStep);
    if (m > 0) {
      at = entries + 32 - half;
      x = start - reach;
      step = firstStep;
      do {
        const re = v128.load(at);
        const im = v128.load(at, 16);
        const x0 = v128.load(x);
        const x1 = v128.load(x, 16);
        v0 = f64x2.add(v0, difference(re, x0, im, x1));
        v1 = f64x2.add(v1, sum(re, x1, im, x0));
        const x2 = v128.load(x, 32);
        const x3 = v128.load(x, 48);
        v2 = f64x2.add(v2, difference(re, x2, im, x3));
        v3 = f64x2.add(v3, sum(re, x3, im, x2));
        at += SHIFT;
        step += 2 * HARMONIC;
        x += step;
      } while (step <= lastStep);
    }
    const target = to + centreOf(nu);
    butterfly(target + reach, target - reach, u0, v0);
    butterfly(target + reach + 16, target - reach + 16, u1, v1);
    butterfly(target + reach + 32, target - reach + 32, u2, v2);
    butterfly(target + reach + 48, target - reach + 48, u3, v3);
    entries += row;
  } while (++nu <= toOrder);
}
