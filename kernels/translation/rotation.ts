// Rotations split into an even and an odd real half. With u = x(m), v = (−1)ᵐ x(−m) and d̄(m, k) = (−1)ᵏ d(m, −k),
// E = (d + d̄)/2 acts on u + v and O = (d − d̄)/2 on u − v; the sum and difference of the two are the new u and v.
// A vector holds u, or u + v, in the place of m, and v, or u − v, in that of −m.
import { EDGE, INVERSE_ROOT, RECORD, ROOT, recordOf } from "./constants";
import { butterfly, centreOf, difference, HARMONIC, plus, scaled, splat, sum, swapped } from "./lanes";

function layerOf(wigner: usize, n: i32, row: usize): usize {
  return wigner + <usize>((n * (n + 1)) >> 1) * row;
}

/** (E, O) from (d, d̄). */
function halves(pair: v128): v128 {
  return sum(f64x2(0.5, -0.5), pair, f64x2.splat(0.5), swapped(pair));
}

/** Completes a square of the table by d(k, m) = (−1)^(m − k) d(m, k). */
function mirror(layer: usize, row: usize, side: i32): void {
  let m = 1;
  do {
    let sign = f64x2.splat(m & 1 ? -1 : 1);
    let from = layer + m * row;
    let to = layer + ((<usize>m) << 4);
    const end = from + ((<usize>m) << 4);
    do {
      v128.store(to, f64x2.mul(sign, v128.load(from)));
      sign = f64x2.neg(sign);
      from += 16;
      to += row;
    } while (from < end);
  } while (++m <= side);
}

/**
 * The lanes (E, O) for n ≤ order, 0 ≤ m ≤ n and 0 ≤ k ≤ min(n, width); a row holds one m. The recurrence runs upward
 * in n on (d, d̄), which may start many decades apart, in two further layers behind the table.
 */
export function fillWigner(
  wigner: usize,
  constants: usize,
  order: i32,
  width: i32,
  cos: f64,
  sin: f64,
): void {
  const row = (<usize>(width + 1)) << 4;
  const column = (<usize>(order + 1)) << 4;
  let last = layerOf(wigner, order + 1, row);
  let next = last + (order + 1) * row;
  const cornerStep = f64x2(0.5 * (cos + 1), 0.5 * (cos - 1));
  let corner = f64x2.splat(1);
  v128.store(last, corner);
  for (let n = 1; n <= order; n++) {
    const layer = layerOf(wigner, n, row);
    const records = recordOf(constants, n, 0);
    const back = <usize>n * RECORD;
    const diagonal = f64x2.splat(<f64>(n * (2 * n - 1)) * cos);
    const inverse = 1 / <f64>max(1, n - 1);
    const cross = scaled(<f64>(2 * n - 1) * inverse, f64x2(1, -1));
    let k = 0;
    do {
      let record = records + k * RECORD;
      const norm = splat(record + INVERSE_ROOT);
      const behind = scaled(<f64>n * inverse, splat(record - back + ROOT));
      const edge = scaled(-sin, splat(record + EDGE));
      const step = scaled(<f64>k, cross);
      const end = k * column + ((<usize>n) << 4);
      let factor = f64x2.sub(diagonal, scaled(<f64>k, step));
      let at = k * column + ((<usize>k) << 4);
      let entry = layer + k * (row + 16);
      let pair: v128;
      // There is no m = n − 1 two orders back.
      v128.store(next + end - 16, f64x2.splat(0));
      do {
        pair = v128.load(last + at);
        const earlier = f64x2.mul(behind, splat(record - back + ROOT));
        const raw = f64x2.mul(
          difference(factor, pair, earlier, v128.load(next + at)),
          f64x2.mul(norm, splat(record + INVERSE_ROOT)),
        );
        v128.store(next + at, raw);
        v128.store(entry, halves(raw));
        factor = f64x2.sub(factor, step);
        record += RECORD;
        entry += row;
        at += 16;
      } while (at < end);
      pair = f64x2.mul(edge, pair);
      v128.store(next + at, pair);
      v128.store(entry, halves(pair));
    } while (++k <= min(n - 1, width));
    if (n <= width) {
      corner = f64x2.mul(corner, cornerStep);
      v128.store(next + n * (column + 16), corner);
      v128.store(layer + n * (row + 16), halves(corner));
    }
    mirror(layer, row, min(n, width));
    const spent = last;
    last = next;
    next = spent;
  }
}

/** From sums and differences to u and v, either onto the axis (|m| ≤ width there) or back from it. */
export function rotate(to: usize, from: usize, wigner: usize, order: i32, width: i32, back: bool): void {
  const row = (<usize>(width + 1)) << 4;
  const inStep: usize = back ? 16 : row;
  const outStep: usize = back ? row : 16;
  for (let n = 1; n <= order; n++) {
    const source = from + centreOf(n);
    const target = to + centreOf(n);
    const inEnd = source + (back ? min(n, width) : n) * HARMONIC;
    const outReach = <usize>(back ? n : min(n, width)) * HARMONIC;
    let first = layerOf(wigner, n, row);
    let out: usize = 0;
    do {
      let d = splat(first);
      let e0 = f64x2.mul(d, v128.load(source));
      let e1 = f64x2.mul(d, v128.load(source, 16));
      let e2 = f64x2.mul(d, v128.load(source, 32));
      let e3 = f64x2.mul(d, v128.load(source, 48));
      let at = first;
      let x = source;
      do {
        at += inStep;
        x += HARMONIC;
        d = splat(at);
        e0 = plus(e0, d, v128.load(x));
        e1 = plus(e1, d, v128.load(x, 16));
        e2 = plus(e2, d, v128.load(x, 32));
        e3 = plus(e3, d, v128.load(x, 48));
      } while (x < inEnd);
      let o0 = f64x2.splat(0);
      let o1 = o0;
      let o2 = o0;
      let o3 = o0;
      if (out > 0) {
        x = 2 * source - inEnd;
        do {
          d = v128.load64_splat(at, 8);
          o0 = plus(o0, d, v128.load(x));
          o1 = plus(o1, d, v128.load(x, 16));
          o2 = plus(o2, d, v128.load(x, 32));
          o3 = plus(o3, d, v128.load(x, 48));
          at -= inStep;
          x += HARMONIC;
        } while (x < source);
      }
      butterfly(target + out, target - out, e0, o0);
      butterfly(target + out + 16, target - out + 16, e1, o1);
      butterfly(target + out + 32, target - out + 32, e2, o2);
      butterfly(target + out + 48, target - out + 48, e3, o3);
      out += HARMONIC;
      first += outStep;
    } while (out <= outReach);
  }
}

/** One column of the harmonics ±m: `upper` times (c + is) and `lower` times (p − iq), as their sum and difference. */
function enterColumn(to: usize, step: usize, from: usize, c: v128, s: v128, p: v128, q: v128): void {
  const upperRe = v128.load(from + step);
  const upperIm = v128.load(from + step, 16);
  const lowerRe = v128.load(from - step);
  const lowerIm = v128.load(from - step, 16);
  butterfly(to + step, to - step, difference(c, upperRe, s, upperIm), sum(p, lowerRe, q, lowerIm));
  butterfly(to + step + 16, to - step + 16, sum(c, upperIm, s, upperRe), difference(p, lowerIm, q, lowerRe));
}

/**
 * The sums and differences of weightₙ e^(imφ) x(n, m). `phases` holds cos mφ and sin mφ, and both again
 * times (−1)ᵐ, for each m.
 */
export function enter(to: usize, from: usize, order: i32, weights: usize, phases: usize): void {
  for (let n = 1; n <= order; n++) {
    const weight = splat(weights + ((<usize>n) << 3));
    const source = from + centreOf(n);
    const target = to + centreOf(n);
    v128.store(target, f64x2.mul(weight, v128.load(source)));
    v128.store(target, f64x2.mul(weight, v128.load(source, 16)), 16);
    v128.store(target, f64x2.mul(weight, v128.load(source, 32)), 32);
    v128.store(target, f64x2.mul(weight, v128.load(source, 48)), 48);
    let step = HARMONIC;
    do {
      const phase = phases + (step >> 1);
      const c = f64x2.mul(weight, splat(phase));
      const s = f64x2.mul(weight, splat(phase + 8));
      const p = f64x2.mul(weight, splat(phase + 16));
      const q = f64x2.mul(weight, splat(phase + 24));
      inline.always(enterColumn(target, step, source, c, s, p, q));
      inline.always(enterColumn(target + 32, step, source + 32, c, s, p, q));
      step += HARMONIC;
    } while (step <= <usize>n * HARMONIC);
  }
}

/** to += (c − is) · from, for one column of one harmonic. */
function addTurned(to: usize, from: usize, c: v128, s: v128): void {
  const re = v128.load(from);
  const im = v128.load(from, 16);
  v128.store(to, f64x2.add(v128.load(to), sum(c, re, s, im)));
  v128.store(to, f64x2.add(v128.load(to, 16), difference(c, im, s, re)), 16);
}

/** Adds weightₙ e^(−imφ) x(n, m), given as u and v, to a plain vector. */
export function leave(to: usize, from: usize, order: i32, weights: usize, phases: usize): void {
  for (let n = 1; n <= order; n++) {
    const weight = splat(weights + ((<usize>n) << 3));
    const source = from + centreOf(n);
    const target = to + centreOf(n);
    v128.store(target, plus(v128.load(target), weight, v128.load(source)));
    v128.store(target, plus(v128.load(target, 16), weight, v128.load(source, 16)), 16);
    v128.store(target, plus(v128.load(target, 32), weight, v128.load(source, 32)), 32);
    v128.store(target, plus(v128.load(target, 48), weight, v128.load(source, 48)), 48);
    let step = HARMONIC;
    do {
      const phase = phases + (step >> 1);
      const c = f64x2.mul(weight, splat(phase));
      const s = f64x2.mul(weight, splat(phase + 8));
      inline.always(addTurned(target + step, source + step, c, s));
      inline.always(addTurned(target + step + 32, source + step + 32, c, s));
      const p = f64x2.mul(weight, splat(phase + 16));
      const q = f64x2.neg(f64x2.mul(weight, splat(phase + 24)));
      inline.always(addTurned(target - step, source - step, p, q));
      inline.always(addTurned(target - step + 32, source - step + 32, p, q));
      step += HARMONIC;
    } while (step <= <usize>n * HARMONIC);
  }
}

export function fillPhases(phases: usize, order: i32, cos: f64, sin: f64): void {
  let phase = f64x2(1, 0);
  for (let m = 1; m <= order; m++) {
    phase = sum(f64x2.splat(cos), phase, f64x2(-sin, sin), swapped(phase));
    v128.store(phases + ((<usize>m) << 5), phase);
    v128.store(phases + ((<usize>m) << 5), m & 1 ? f64x2.neg(phase) : phase, 16);
  }
}
