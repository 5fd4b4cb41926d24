// Substitution two rows and two columns at a time. Each solved pair of rows joins a packed panel, so that
// nearly all the work is in `addTile`.
import { reciprocal, root, times } from "./complex";
import { addTile, packComplex, SLICE } from "./tile";

const TILE = <i32>memory.data(2 * SLICE, 16);

/** Where the packed panel of rows i and i + 1 (i even) of a lower triangle starts. Its depth is i + 2. */
function panelAt(work: i32, i: i32): i32 {
  return work + (i >> 1) * ((i >> 1) + 1) * SLICE;
}

/** Copies up to 2 × 2 entries to TILE, and subtracts the product of two panels. */
function reduce(from: i32, down: i32, step: i32, two: bool, wide: bool, depth: i32, a: i32, b: i32): void {
  const zero = f64x2.splat(0);
  v128.store(TILE, v128.load(from));
  v128.store(TILE, two ? v128.load(from + down) : zero, 16);
  v128.store(TILE, wide ? v128.load(from + step) : zero, 32);
  v128.store(TILE, two && wide ? v128.load(from + step + down) : zero, 48);
  addTile(depth, a, b, TILE, SLICE, -1, false);
}

/** Solves one or two columns by the packed triangle at `work`, whose diagonal is inverted. Packs them at `solved`. */
function substitute(order: i32, work: i32, b: i32, down: i32, step: i32, wide: bool, solved: i32): void {
  for (let i = 0; i < order; i += 2, b += 2 * down) {
    const panel = panelAt(work, i);
    const two = i + 1 < order;
    reduce(b, down, step, two, wide, i, panel, solved);
    const corner = panel + i * SLICE;
    const to = solved + i * SLICE;
    const left = times(v128.load(TILE), v128.load(corner));
    const right = times(v128.load(TILE, 32), v128.load(corner));
    v128.store(to, left);
    v128.store(to, right, 16);
    v128.store(b, left);
    if (wide) v128.store(b + step, right);
    if (!two) return;
    const below = v128.load(corner, 16);
    const nextLeft = times(f64x2.sub(v128.load(TILE, 16), times(left, below)), v128.load(corner, 48));
    const nextRight = times(f64x2.sub(v128.load(TILE, 48), times(right, below)), v128.load(corner, 48));
    v128.store(to, nextLeft, 32);
    v128.store(to, nextRight, 48);
    v128.store(b + down, nextLeft);
    if (wide) v128.store(b + step + down, nextRight);
  }
}

/**
 * B ← L⁻¹ B for a lower triangle with L(i, j) at a + i·aRow + j·aColumn, and B(i, j) at b + i·down + j·step.
 * Negative steps make an upper triangle a lower one.
 */
export function solveTriangle(
  order: i32,
  columns: i32,
  a: i32,
  aRow: i32,
  aColumn: i32,
  unit: bool,
  conjugate: bool,
  b: i32,
  down: i32,
  step: i32,
  work: i32,
): void {
  for (let i = 0; i < order; i += 2) {
    const panel = panelAt(work, i);
    packComplex(panel, a + i * aRow, min(i + 2, order), aColumn, aRow, order - i, conjugate);
    const corner = panel + i * SLICE;
    v128.store(corner, unit ? f64x2(1, 0) : reciprocal(v128.load(corner)));
    v128.store(corner, unit ? f64x2(1, 0) : reciprocal(v128.load(corner, 48)), 48);
  }
  const solved = panelAt(work, order + (order & 1));
  for (let j = 0; j < columns; j += 2)
    substitute(order, work, b + j * step, down, step, j + 1 < columns, solved);
}

/** A = Uᵀ U in the upper triangle, without pivoting. A vanishing pivot leaves NaN. */
export function factoriseSymmetric(order: i32, a: i32, step: i32, work: i32): void {
  for (let j = 0; j < order; j += 2) {
    const two = j + 1 < order;
    const panel = panelAt(work, j);
    substitute(j, work, a + j * step, 16, step, two, panel);
    const diagonal = a + j * (step + 16);
    reduce(diagonal, 16, step, two, two, j, panel, panel);
    const first = root(v128.load(TILE));
    v128.store(diagonal, first);
    if (!two) return;
    const inverse = reciprocal(first);
    const beside = times(v128.load(TILE, 32), inverse);
    const second = root(f64x2.sub(v128.load(TILE, 48), times(beside, beside)));
    v128.store(diagonal + step, beside);
    v128.store(diagonal + step, second, 16);
    const corner = panel + j * SLICE;
    v128.store(corner, inverse);
    v128.store(corner, beside, 16);
    v128.store(corner, reciprocal(second), 48);
  }
}
