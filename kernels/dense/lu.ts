import { reciprocal, size, times, turned } from "./complex";
import { multiply } from "./product";
import { solveTriangle } from "./triangle";

/** Narrower panels do not repay packing. */
const NARROW: i32 = 4;

function swapRows(a: i32, step: i32, columns: i32, pivots: i32, first: i32, last: i32): void {
  for (let i = first; i < last; i++) {
    const distance = load<i32>(pivots + 4 * i) * 16;
    if (distance == 0) continue;
    for (let j = 0, at = a + 16 * i; j < columns; j++, at += step) {
      const held = v128.load(at);
      v128.store(at, v128.load(at + distance));
      v128.store(at + distance, held);
    }
  }
}

function eliminateNarrow(rows: i32, columns: i32, a: i32, step: i32, pivots: i32): void {
  for (let j = 0; j < columns; j++) {
    const diagonal = a + j * (step + 16);
    const end = a + j * step + 16 * rows;
    let largest = 0.0;
    let best = diagonal;
    for (let at = diagonal; at < end; at += 16) {
      const candidate = size(v128.load(at));
      if (candidate > largest) {
        largest = candidate;
        best = at;
      }
    }
    store<i32>(pivots + 4 * j, (best - diagonal) >> 4);
    swapRows(a, step, columns, pivots, j, j + 1);
    const inverse = reciprocal(v128.load(diagonal));
    for (let at = diagonal + 16; at < end; at += 16) v128.store(at, times(inverse, v128.load(at)));
    for (let shift = step; shift < (columns - j) * step; shift += step) {
      const factor = v128.load(diagonal + shift);
      const across = turned(factor);
      for (let at = diagonal + 16; at < end; at += 16) {
        const product = f64x2.add(
          f64x2.mul(factor, v128.load64_splat(at)),
          f64x2.mul(across, v128.load64_splat(at, 8)),
        );
        v128.store(at + shift, f64x2.sub(v128.load(at + shift), product));
      }
    }
  }
}

/** P A = L U for a panel with rows ≥ columns. Row i is exchanged with the one `pivots[i]` below it. */
export function eliminate(rows: i32, columns: i32, a: i32, step: i32, pivots: i32, work: i32): void {
  if (columns <= NARROW) {
    eliminateNarrow(rows, columns, a, step, pivots);
    return;
  }
  const half = ((columns >> 1) + NARROW - 1) & -NARROW;
  const rest = columns - half;
  const right = a + half * step;
  const corner = right + 16 * half;
  eliminate(rows, half, a, step, pivots, work);
  swapRows(right, step, rest, pivots, 0, half);
  solveTriangle(half, rest, a, 16, step, true, false, right, 16, step, work);
  multiply(rows - half, rest, half, a + 16 * half, 16, step, right, 16, step, corner, step, -1, 0, work);
  eliminate(rows - half, rest, corner, step, pivots + 4 * half, work);
  swapRows(a, step, half, pivots, half, columns);
}
