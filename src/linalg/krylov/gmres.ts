import type { Backend } from "../backend.js";
import { block, type ComplexMatrix, columnOf, copyInto, zeros } from "../matrix.js";
import { Basis } from "./basis.js";
import type { Cycle } from "./problem.js";
import { lengthOf, substituteBack } from "./vectors.js";

/** The unitary map (x, y) → (c̄ x + s̄ y, c y − s x) on two entries of a vector. */
interface Rotation {
  readonly top: number;
  readonly bottom: number;
  readonly cRe: number;
  readonly cIm: number;
  readonly sRe: number;
  readonly sIm: number;
}

function rotate(vector: Float64Array, { top, bottom, cRe, cIm, sRe, sIm }: Rotation): void {
  const xRe = vector[2 * top];
  const xIm = vector[2 * top + 1];
  const yRe = vector[2 * bottom];
  const yIm = vector[2 * bottom + 1];
  vector[2 * top] = cRe * xRe + cIm * xIm + sRe * yRe + sIm * yIm;
  vector[2 * top + 1] = cRe * xIm - cIm * xRe + sRe * yIm - sIm * yRe;
  vector[2 * bottom] = cRe * yRe - cIm * yIm - sRe * xRe + sIm * xIm;
  vector[2 * bottom + 1] = cRe * yIm + cIm * yRe - sRe * xIm - sIm * xRe;
}

/** min |G − H Y| for a banded Hessenberg H that grows by columns, kept triangular by Givens rotations. */
class LeastSquares {
  readonly #g: ComplexMatrix;
  readonly #triangle: Float64Array[] = [];
  readonly #rotations: Rotation[] = [];

  constructor(first: ComplexMatrix, capacity: number) {
    this.#g = zeros(capacity, first.columns);
    copyInto(this.#g, first);
  }

  get order(): number {
    return this.#triangle.length;
  }

  /** Takes over a column of H. One that adds nothing, because A is singular or not finite, is turned down. */
  add(column: Float64Array): boolean {
    const top = this.order;
    for (const rotation of this.#rotations) rotate(column, rotation);
    if (!(lengthOf(column.subarray(2 * top)) > Number.EPSILON * lengthOf(column))) return false;
    for (let bottom = top + 1; 2 * bottom < column.length; bottom++) {
      const [xRe, xIm, yRe, yIm] = [
        column[2 * top],
        column[2 * top + 1],
        column[2 * bottom],
        column[2 * bottom + 1],
      ];
      if (yRe === 0 && yIm === 0) continue;
      const size = Math.hypot(xRe, xIm, yRe, yIm);
      const rotation = { top, bottom, cRe: xRe / size, cIm: xIm / size, sRe: yRe / size, sIm: yIm / size };
      this.#rotations.push(rotation);
      rotate(column, rotation);
      for (let j = 0; j < this.#g.columns; j++) rotate(columnOf(this.#g, j), rotation);
    }
    this.#triangle.push(column);
    return true;
  }

  residuals(): number[] {
    const { columns } = this.#g;
    return Array.from({ length: columns }, (_, j) =>
      lengthOf(columnOf(this.#g, j).subarray(2 * this.order, 2 * (this.order + columns))),
    );
  }

  solution(): ComplexMatrix {
    const y = zeros(this.order, this.#g.columns);
    copyInto(y, block(this.#g, 0, 0, y.rows, y.columns));
    for (let j = 0; j < y.columns; j++) substituteBack(this.#triangle, columnOf(y, j));
    return y;
  }
}

/**
 * One cycle of block GMRES: every column's residual is least over the Krylov space of them all. Directions
 * that the space already holds are dropped, so the right-hand sides need not be independent.
 */
export function runGmres(
  backend: Backend,
  { apply, residuals, targets, maxSteps, report }: Cycle,
): ComplexMatrix {
  const { rows, columns } = residuals;
  const capacity = Math.min(maxSteps * columns, rows + columns) + columns;
  const basis = new Basis(backend, rows, capacity);
  const squares = new LeastSquares(basis.extend(residuals), capacity);
  const correction = (): ComplexMatrix => {
    const z = zeros(rows, columns);
    backend.multiply(z, basis.vectors(0, squares.order), squares.solution());
    return z;
  };

  for (let step = 0; step < maxSteps; step++) {
    const width = basis.size - squares.order;
    if (width === 0 || basis.size + width > capacity) break;
    const images = block(residuals, 0, 0, rows, width);
    apply(basis.vectors(squares.order, width), images);
    const h = basis.extend(images);
    let added = 0;
    while (added < width && squares.add(columnOf(h, added))) added++;
    const lengths = squares.residuals();
    report(lengths, correction);
    if (added < width || lengths.every((length, j) => length <= targets[j])) break;
  }
  return correction();
}
