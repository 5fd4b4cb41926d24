import type { SymmetricFactorisation } from "../backend.js";
import { block, type ComplexMatrix, copyOf, zeros } from "../matrix.js";
import { factoriseGeneral, hasWork } from "./lu.js";
import { halfOf, type Primitives, type Triangle } from "./primitives.js";
import type { Scratch } from "./scratch.js";

/**
 * The backward error of A = Uᵀ U is about ε |Uᵀ| |U|. Where that exceeds ε max |A| by this factor, so that
 * fewer than twelve digits might be left, pivoted LU takes over.
 */
const LARGEST_GROWTH = 1e4;
/** Columns mirrored together, so that both triangles are walked along cache lines. */
const STRIP = 16;

const UPPER: Triangle = { upper: true, unit: false, form: "plain" };
const UPPER_TRANSPOSED: Triangle = { upper: true, unit: false, form: "transpose" };

/** Copies one triangle onto the other, and returns the largest |Re| + |Im| in it. */
function mirror({ rows, stride, data }: ComplexMatrix, source: "lower" | "upper"): number {
  const down = source === "lower" ? 2 : 2 * stride;
  const across = source === "lower" ? 2 * stride : 2;
  let largest = 0;
  for (let first = 0; first < rows; first += STRIP) {
    for (let i = first; i < rows; i++) {
      const last = Math.min(first + STRIP, i + 1);
      for (let j = first; j < last; j++) {
        const re = data[i * down + j * across];
        const im = data[i * down + j * across + 1];
        data[j * down + i * across] = re;
        data[j * down + i * across + 1] = im;
        const size = Math.abs(re) + Math.abs(im);
        if (size > largest) largest = size;
      }
    }
  }
  return largest;
}

/** Whether the diagonal of |Uᵀ| |U|, which bounds the rest of it, stays within `bound`. */
function staysWithin({ rows, stride, data }: ComplexMatrix, bound: number): boolean {
  for (let j = 0; j < rows; j++) {
    let sum = 0;
    for (let at = 2 * j * stride, end = at + 2 * j; at <= end; at += 2) {
      sum += data[at] * data[at] + data[at + 1] * data[at + 1];
    }
    if (!(sum <= bound)) return false;
  }
  return true;
}

function conjugate({ rows, columns, stride, data }: ComplexMatrix): void {
  for (let j = 0; j < columns; j++) {
    for (let i = 0; i < rows; i++) data[2 * (i + j * stride) + 1] *= -1;
  }
}

function eliminate(primitives: Primitives, a: ComplexMatrix): void {
  if (a.rows <= primitives.symmetricOrder) {
    primitives.eliminateSymmetric(a);
    return;
  }
  const half = halfOf(a.rows);
  const rest = a.rows - half;
  const top = block(a, 0, 0, half, half);
  const beside = block(a, 0, half, half, rest);
  const corner = block(a, half, half, rest, rest);
  eliminate(primitives, top);
  primitives.solveTriangle(top, UPPER_TRANSPOSED, beside);
  primitives.addGram(corner, beside, -1);
  eliminate(primitives, corner);
}

function unpivoted(primitives: Primitives, u: ComplexMatrix, scratch: Scratch): SymmetricFactorisation {
  return {
    solve(b, form): void {
      if (!hasWork(u, b)) return;
      if (form === "adjoint") conjugate(b);
      primitives.solveTriangle(u, UPPER_TRANSPOSED, b);
      primitives.solveTriangle(u, UPPER, b);
      if (form === "adjoint") conjugate(b);
    },
    project(b): ComplexMatrix {
      const projection = zeros(b.columns, b.columns);
      if (!hasWork(u, b)) return projection;
      const halfSolved = scratch.copyOf(b);
      primitives.solveTriangle(u, UPPER_TRANSPOSED, halfSolved);
      // A fresh page that is read before it is written faults twice.
      projection.data.fill(0);
      primitives.addGram(projection, halfSolved, 1);
      mirror(projection, "upper");
      return projection;
    },
  };
}

function pivoted(primitives: Primitives, a: ComplexMatrix): SymmetricFactorisation {
  const { solve } = factoriseGeneral(primitives, a);
  return {
    solve,
    project(b): ComplexMatrix {
      const projection = zeros(b.columns, b.columns);
      if (!hasWork(a, b)) return projection;
      const solved = copyOf(b);
      solve(solved);
      primitives.multiply(projection, b, solved, { left: "transpose" });
      return projection;
    },
  };
}

/** A = Uᵀ U, in place. U fills the upper triangle, so the lower one still holds A if pivoting proves necessary. */
export function factoriseSymmetric(
  primitives: Primitives,
  a: ComplexMatrix,
  scratch: Scratch,
): SymmetricFactorisation {
  const { rows, stride, data } = a;
  const diagonal = new Float64Array(2 * rows);
  for (let i = 0; i < 2 * rows; i++) diagonal[i] = data[i + 2 * (i >> 1) * stride];
  const largest = mirror(a, "lower");
  if (rows > 0) primitives.workOn(a, (placed) => eliminate(primitives, placed));
  if (staysWithin(a, LARGEST_GROWTH * largest)) return unpivoted(primitives, a, scratch);
  for (let i = 0; i < 2 * rows; i++) data[i + 2 * (i >> 1) * stride] = diagonal[i];
  mirror(a, "lower");
  return pivoted(primitives, a);
}
