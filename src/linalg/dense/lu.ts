import { type Factorisation, SingularMatrixError } from "../backend.js";
import { block, type ComplexMatrix } from "../matrix.js";
import { halfOf, type Primitives } from "./primitives.js";

/** Exchanges each row i with the one `pivots[i]` below it; or undoes that. */
function exchangeRows({ columns, stride, data }: ComplexMatrix, pivots: Int32Array, undo = false): void {
  const count = pivots.length;
  for (let j = 0; j < columns; j++) {
    for (let step = 0; step < count; step++) {
      const i = undo ? count - 1 - step : step;
      if (pivots[i] === 0) continue;
      const here = 2 * (i + j * stride);
      const there = here + 2 * pivots[i];
      const re = data[here];
      const im = data[here + 1];
      data[here] = data[there];
      data[here + 1] = data[there + 1];
      data[there] = re;
      data[there + 1] = im;
    }
  }
}

/** Recursive in the columns, which leaves nearly all the work to large products. */
function eliminate(primitives: Primitives, a: ComplexMatrix, pivots: Int32Array): void {
  const { rows, columns } = a;
  if (columns <= primitives.panelWidth(rows)) {
    primitives.eliminate(a, pivots);
    return;
  }
  const half = halfOf(columns);
  const rest = columns - half;
  const beside = block(a, 0, half, half, rest);
  const below = block(a, half, 0, rows - half, half);
  const corner = block(a, half, half, rows - half, rest);
  eliminate(primitives, block(a, 0, 0, rows, half), pivots.subarray(0, half));
  exchangeRows(block(a, 0, half, rows, rest), pivots.subarray(0, half));
  primitives.solveTriangle(block(a, 0, 0, half, half), { upper: false, unit: true, form: "plain" }, beside);
  primitives.multiply(corner, below, beside, { scale: -1, accumulate: true });
  eliminate(primitives, corner, pivots.subarray(half));
  exchangeRows(below, pivots.subarray(half));
}

/** P A = L U, in place. */
export function factoriseGeneral(primitives: Primitives, a: ComplexMatrix): Factorisation {
  const pivots = new Int32Array(a.rows);
  if (a.rows > 0) primitives.workOn(a, (placed) => eliminate(primitives, placed, pivots));
  for (let i = 0; i < a.rows; i++) {
    const at = 2 * i * (a.stride + 1);
    const size = Math.abs(a.data[at]) + Math.abs(a.data[at + 1]);
    if (!(Number.isFinite(size) && Number.isFinite(1 / size))) {
      throw new SingularMatrixError(`Pivot ${i + 1} of ${a.rows} is zero or not finite.`);
    }
  }
  return {
    solve(b, form = "plain"): void {
      if (!hasWork(a, b)) return;
      const plain = form === "plain";
      if (plain) exchangeRows(b, pivots);
      primitives.solveTriangle(a, { upper: !plain, unit: plain, form }, b);
      primitives.solveTriangle(a, { upper: plain, unit: !plain, form }, b);
      if (!plain) exchangeRows(b, pivots, true);
    },
  };
}

/** Whether there is anything to solve. Right-hand sides of the wrong height are a bug. */
export function hasWork(a: ComplexMatrix, b: ComplexMatrix): boolean {
  if (b.rows !== a.rows) throw new RangeError(`A system of order ${a.rows} was given ${b.rows} rows.`);
  return b.rows > 0 && b.columns > 0;
}
