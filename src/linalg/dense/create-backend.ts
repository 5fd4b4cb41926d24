import type { Backend, Factorisation, ProductOptions, SymmetricFactorisation } from "../backend.js";
import type { ComplexMatrix, RealMatrix } from "../matrix.js";
import { factoriseGeneral } from "./lu.js";
import type { Primitives } from "./primitives.js";
import { Scratch } from "./scratch.js";
import { factoriseSymmetric } from "./symmetric.js";

/** A product of no more terms than this is done before a kernel could be called. */
const TINY_TERMS = 100;
const PLAIN: ProductOptions = {};

type Shape = Pick<ComplexMatrix, "rows" | "columns">;

/** The length of a product's inner sum. Shapes that do not match are a bug, which a kernel would not notice. */
function innerLength(target: Shape, left: Shape, right: Shape, options: ProductOptions = PLAIN): number {
  const plainLeft = (options.left ?? "plain") === "plain";
  const plainRight = (options.right ?? "plain") === "plain";
  const inner = plainLeft ? left.columns : left.rows;
  if (
    target.rows !== (plainLeft ? left.rows : left.columns) ||
    target.columns !== (plainRight ? right.columns : right.rows) ||
    inner !== (plainRight ? right.rows : right.columns)
  ) {
    const shapes = [target, left, right].map(({ rows, columns }) => `${rows} × ${columns}`);
    throw new RangeError(`The target and factors of a product do not match: ${shapes.join(", ")}.`);
  }
  return inner;
}

function multiplyTiny(
  target: ComplexMatrix,
  left: ComplexMatrix,
  right: ComplexMatrix,
  inner: number,
  options: ProductOptions,
): void {
  const { left: leftForm = "plain", right: rightForm = "plain", scale = 1, accumulate } = options;
  const aRow = leftForm === "plain" ? 2 : 2 * left.stride;
  const aColumn = leftForm === "plain" ? 2 * left.stride : 2;
  const bRow = rightForm === "plain" ? 2 : 2 * right.stride;
  const bColumn = rightForm === "plain" ? 2 * right.stride : 2;
  const aSign = leftForm === "adjoint" ? -1 : 1;
  const bSign = rightForm === "adjoint" ? -1 : 1;
  const a = left.data;
  const b = right.data;
  const c = target.data;
  for (let j = 0; j < target.columns; j++) {
    for (let i = 0; i < target.rows; i++) {
      let re = 0;
      let im = 0;
      for (let k = 0, p = i * aRow, q = j * bColumn; k < inner; k++, p += aColumn, q += bRow) {
        const aIm = aSign * a[p + 1];
        const bIm = bSign * b[q + 1];
        re += a[p] * b[q] - aIm * bIm;
        im += a[p] * bIm + aIm * b[q];
      }
      const at = 2 * (i + j * target.stride);
      c[at] = scale * re + (accumulate ? c[at] : 0);
      c[at + 1] = scale * im + (accumulate ? c[at + 1] : 0);
    }
  }
}

function clear({ rows, columns, stride, values }: RealMatrix): void {
  for (let j = 0; j < columns; j++) values.fill(0, j * stride, j * stride + rows);
}

/** @param choose The primitives for an operation of about so many floating-point operations. */
export function createBackend(choose: (flops: number) => Primitives): Backend {
  const scratch = new Scratch();
  const forSquare = ({ rows, columns }: Shape, flopsPerCube: number): Primitives => {
    if (rows !== columns) throw new RangeError(`A matrix of ${rows} × ${columns} is not square.`);
    return choose(flopsPerCube * rows ** 3);
  };
  return {
    get name(): Backend["name"] {
      return choose(0).name;
    },
    multiply(target, left, right, options = PLAIN): void {
      const inner = innerLength(target, left, right, options);
      const terms = target.rows * target.columns * inner;
      if (terms <= TINY_TERMS) multiplyTiny(target, left, right, inner, options);
      else choose(8 * terms).multiply(target, left, right, options);
    },
    multiplyReal(target, left, right, options = PLAIN): void {
      const terms = target.rows * target.columns * innerLength(target, left, right, options);
      if (terms > 0) choose(2 * terms).multiplyReal(target, left, right, options);
      else if (!options.accumulate) clear(target);
    },
    factorise(a): Factorisation {
      return factoriseGeneral(forSquare(a, 8 / 3), a);
    },
    factoriseSymmetric(a): SymmetricFactorisation {
      return factoriseSymmetric(forSquare(a, 4 / 3), a, scratch);
    },
  };
}
