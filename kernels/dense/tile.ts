import { turned } from "./complex";

/** A packed panel holds this many bytes for each step of the inner sum: two complex numbers, or four real. */
export const SLICE: i32 = 32;

function addTo(address: i32, value: v128, scale: v128): void {
  v128.store(address, f64x2.add(v128.load(address), f64x2.mul(value, scale)));
}

/**
 * C += scale · A B for one packed panel of each factor: a tile of 2 × 2 complex or 4 × 4 real entries, with
 * its columns `step` apart. The eight sums just fit the registers of x64.
 */
export function addTile(depth: i32, a: i32, b: i32, c: i32, step: i32, scale: f64, real: bool): void {
  let top0 = f64x2.splat(0);
  let top1 = top0;
  let top2 = top0;
  let top3 = top0;
  let low0 = top0;
  let low1 = top0;
  let low2 = top0;
  let low3 = top0;
  for (const end = a + depth * SLICE; a != end; a += SLICE, b += SLICE) {
    const top = v128.load(a);
    const low = v128.load(a, 16);
    let factor = v128.load64_splat(b);
    top0 = f64x2.add(top0, f64x2.mul(top, factor));
    low0 = f64x2.add(low0, f64x2.mul(low, factor));
    factor = v128.load64_splat(b, 8);
    top1 = f64x2.add(top1, f64x2.mul(top, factor));
    low1 = f64x2.add(low1, f64x2.mul(low, factor));
    factor = v128.load64_splat(b, 16);
    top2 = f64x2.add(top2, f64x2.mul(top, factor));
    low2 = f64x2.add(low2, f64x2.mul(low, factor));
    factor = v128.load64_splat(b, 24);
    top3 = f64x2.add(top3, f64x2.mul(top, factor));
    low3 = f64x2.add(low3, f64x2.mul(low, factor));
  }
  const scales = f64x2.splat(scale);
  if (real) {
    addTo(c, top0, scales);
    addTo(c + 16, low0, scales);
    addTo(c + step, top1, scales);
    addTo(c + step + 16, low1, scales);
    addTo(c + 2 * step, top2, scales);
    addTo(c + 2 * step + 16, low2, scales);
    addTo(c + 3 * step, top3, scales);
    addTo(c + 3 * step + 16, low3, scales);
  } else {
    addTo(c, f64x2.add(top0, turned(top1)), scales);
    addTo(c + 16, f64x2.add(low0, turned(low1)), scales);
    addTo(c + step, f64x2.add(top2, turned(top3)), scales);
    addTo(c + step + 16, f64x2.add(low2, turned(low3)), scales);
  }
}

/** Packs up to two complex lines, `across` apart, whose entries are `along` apart. A missing line is zero. */
export function packComplex(
  to: i32,
  from: i32,
  depth: i32,
  along: i32,
  across: i32,
  lines: i32,
  conjugate: bool,
): void {
  const signs = conjugate ? f64x2(0.0, -0.0) : f64x2.splat(0);
  for (const end = to + depth * SLICE; to != end; to += SLICE, from += along) {
    v128.store(to, v128.xor(v128.load(from), signs));
    v128.store(to, lines > 1 ? v128.xor(v128.load(from + across), signs) : f64x2.splat(0), 16);
  }
}

/** As `packComplex`, for up to four real lines. */
export function packReal(to: i32, from: i32, depth: i32, along: i32, across: i32, lines: i32): void {
  for (const end = to + depth * SLICE; to != end; to += SLICE, from += along) {
    store<f64>(to, load<f64>(from));
    store<f64>(to, lines > 1 ? load<f64>(from + across) : 0, 8);
    store<f64>(to, lines > 2 ? load<f64>(from + 2 * across) : 0, 16);
    store<f64>(to, lines > 3 ? load<f64>(from + 3 * across) : 0, 24);
  }
}
