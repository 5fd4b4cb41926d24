import type { Form } from "../backend.js";
import type { Primitives } from "../dense/primitives.js";
import { solvingByHalves } from "../dense/triangle.js";
import type { Library } from "./library.js";

/** The enumerations of CBLAS. */
const COLUMN_MAJOR = 102;
const FORMS: Record<Form, number> = { plain: 111, transpose: 112, adjoint: 113 };
const [UPPER, LOWER, NON_UNIT, UNIT, LEFT] = [121, 122, 131, 132, 141];

/** Waking the library's threads costs about as much as they save on so many operations. */
const THREADED_FLOPS = 8e6;
/** Larger triangles are halved, since the library's product outruns its substitution. Its LU needs no such help. */
const TRIANGLE_ORDER = 64;
/** Up to this order WebAssembly is as fast as a string of foreign calls. */
const SYMMETRIC_ORDER = 64;

/**
 * The primitives on a library that is set to one thread, as it is again after each call.
 * @param spareThreads How many threads a call may use at this moment.
 * @param eliminateSymmetric LAPACK has no complex symmetric factorisation without pivoting.
 */
export function createBlasPrimitives(
  library: Library,
  spareThreads: () => number,
  eliminateSymmetric: Primitives["eliminateSymmetric"],
): Primitives {
  const zero = Float64Array.of(0, 0);
  const one = Float64Array.of(1, 0);
  const alpha = new Float64Array(2);

  function call(flops: number, routine: () => void): void {
    const threads = Math.min(
      flops < 2 * THREADED_FLOPS ? 1 : spareThreads(),
      Math.ceil(flops / THREADED_FLOPS),
    );
    if (threads > 1) library.setThreads(threads);
    routine();
    if (threads > 1) library.setThreads(1);
  }

  const multiply: Primitives["multiply"] = (c, a, b, options = {}) => {
    const { left = "plain", right = "plain", scale = 1, accumulate } = options;
    const inner = left === "plain" ? a.columns : a.rows;
    const beta = accumulate ? one : zero;
    alpha[0] = scale;
    call(8 * c.rows * c.columns * inner, () => {
      if (c.columns === 1 && right === "plain") {
        // Some libraries scale the target by beta, which would keep a NaN.
        if (!accumulate) c.data.fill(0, 0, 2 * c.rows);
        // biome-ignore format: the order of CBLAS
        library.zgemv(COLUMN_MAJOR, FORMS[left], a.rows, a.columns, alpha, a.data, a.stride, b.data, 1, one, c.data, 1);
      } else {
        // biome-ignore format: the order of CBLAS
        library.zgemm(COLUMN_MAJOR, FORMS[left], FORMS[right], c.rows, c.columns, inner,
          alpha, a.data, a.stride, b.data, b.stride, beta, c.data, c.stride);
      }
    });
  };

  const solveSmall: Primitives["solveTriangle"] = (a, { upper, unit, form }, b) => {
    const shape = [upper ? UPPER : LOWER, FORMS[form], unit ? UNIT : NON_UNIT, a.rows];
    call(4 * a.rows ** 2 * b.columns, () => {
      if (b.columns === 1) library.ztrsv(COLUMN_MAJOR, ...shape, a.data, a.stride, b.data, 1);
      else library.ztrsm(COLUMN_MAJOR, LEFT, ...shape, b.columns, one, a.data, a.stride, b.data, b.stride);
    });
  };

  return {
    name: "blas",
    multiply,
    multiplyReal(c, a, b, { left = "plain", right = "plain", scale = 1, accumulate } = {}): void {
      const inner = left === "plain" ? a.columns : a.rows;
      // biome-ignore format: the order of CBLAS
      call(2 * c.rows * c.columns * inner, () =>
        library.dgemm(COLUMN_MAJOR, FORMS[left], FORMS[right], c.rows, c.columns, inner,
          scale, a.values, a.stride, b.values, b.stride, accumulate ? 1 : 0, c.values, c.stride));
    },
    solveTriangle: solvingByHalves(solveSmall, TRIANGLE_ORDER, multiply),
    addGram(c, a, scale): void {
      alpha[0] = scale;
      // biome-ignore format: the order of CBLAS
      call(4 * c.rows ** 2 * a.rows, () =>
        library.zsyrk(COLUMN_MAJOR, UPPER, FORMS.transpose, c.rows, a.rows, alpha, a.data, a.stride, one, c.data, c.stride));
    },
    panelWidth: () => Number.POSITIVE_INFINITY,
    eliminate({ rows, columns, stride, data }, pivots): void {
      // A fifth of the true count: the threads of an LU wait for each other far more than those of a product.
      call(0.5 * rows * columns ** 2, () => library.zgetrf(rows, columns, data, stride, pivots));
      for (let i = 0; i < columns; i++) pivots[i] -= i + 1;
    },
    symmetricOrder: SYMMETRIC_ORDER,
    eliminateSymmetric,
    workOn: (a, work) => work(a),
  };
}
