import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { SingularMatrixError } from "../../src/linalg/backend.js";
import { block, columnOf, copyInto, copyOf, identity, zeros } from "../../src/linalg/matrix.js";
import { engines } from "../support/engine.js";
import { distance, formed, naiveProduct, randomMatrix, shifted } from "./matrices.js";

const FORMS = ["plain", "transpose", "adjoint"];
const forms = fc.constantFrom(...FORMS);
const side = fc.integer({ min: 0, max: 40 });
const productOptions = fc.record({
  left: forms,
  right: forms,
  scale: fc.constantFrom(1, -0.7),
  accumulate: fc.boolean(),
});
const stored = (rows, columns, form) => (form === "plain" ? [rows, columns] : [columns, rows]);

/** Drops the imaginary parts of a matrix, and returns a real copy with a stride of its own. */
function makeReal(matrix) {
  const { rows, columns } = matrix;
  const values = new Float64Array((rows + 1) * columns);
  for (let j = 0; j < columns; j++) {
    for (let i = 0; i < rows; i++) {
      values[i + j * (rows + 1)] = matrix.data[2 * (i + j * matrix.stride)];
      matrix.data[2 * (i + j * matrix.stride) + 1] = 0;
    }
  }
  return { rows, columns, stride: rows + 1, values };
}

describe.each(engines.map(({ backend }) => [backend.name, backend]))("%s", (_name, backend) => {
  function checkProduct(m, n, k, margin, options, real) {
    const a = randomMatrix(...stored(m, k, options.left), 1, margin);
    const b = randomMatrix(...stored(k, n, options.right), 2, margin);
    const c = randomMatrix(m, n, 3, margin);
    const reals = real ? [c, a, b].map(makeReal) : [];
    const product = naiveProduct(formed(a, options.left), formed(b, options.right));
    const before = copyOf(c);
    product.data.forEach((value, i) => {
      product.data[i] = options.scale * value + (options.accumulate ? before.data[i] : 0);
    });
    const expected = copyOf(c.whole);
    copyInto(block(expected, margin, margin, m, n), product);
    if (real) {
      backend.multiplyReal(...reals, options);
      const { values } = makeReal(product);
      expect(values.every((value, i) => Math.abs(value - reals[0].values[i]) < 1e-12)).toBe(true);
    } else {
      if (!options.accumulate) for (let j = 0; j < n; j++) columnOf(c, j).fill(Number.NaN);
      backend.multiply(c, a, b, options);
      expect(distance(c.whole, expected)).toBeLessThan(1e-12);
    }
  }

  test("products of any shape and form equal the plain sums, and write only their target", () => {
    const property = fc.property(side, side, side, fc.nat(2), productOptions, fc.boolean(), checkProduct);
    fc.assert(property, { seed: 1, numRuns: 400 });
  });

  test.each([
    [531, 515, 9],
    [13, 11, 1100],
    [1030, 1, 70],
    [70, 2, 600],
    [128, 64, 256],
  ])("a product of %i × %i × %i crosses the blocks", (m, n, k) => {
    for (const [i, left] of FORMS.entries()) {
      for (const real of [false, true])
        checkProduct(m, n, k, i, { left, right: FORMS[(i + 1) % 3], scale: 2, accumulate: i > 0 }, real);
    }
  });

  function checkSolves(a, factors, columns) {
    for (const form of FORMS) {
      const x = randomMatrix(a.rows, columns, 5, 1);
      const b = copyOf(x);
      factors.solve(x, form);
      const size = Math.max(1, distance(x, zeros(a.rows, columns)));
      expect(distance(naiveProduct(formed(a, form), x), b) / size).toBeLessThan(1e-12);
    }
  }

  function checkGeneral(order, columns, seed) {
    const a = shifted(order, seed, 0);
    checkSolves(copyOf(a), backend.factorise(a), columns);
  }

  function checkSymmetric(a, columns) {
    const original = copyOf(a);
    for (let j = 1; j < a.rows; j++) columnOf(a, j).fill(Number.NaN, 0, 2 * j);
    const factors = backend.factoriseSymmetric(a);
    checkSolves(original, factors, columns);
    const b = randomMatrix(a.rows, columns, 7, 1);
    const projection = factors.project(b);
    const x = copyOf(b);
    backend.factorise(original).solve(x);
    expect(distance(projection, naiveProduct(formed(b, "transpose"), x))).toBeLessThan(1e-11);
  }

  test("LU solves a system, its transpose and its adjoint", () => {
    fc.assert(fc.property(side, fc.nat(9), fc.nat(), checkGeneral), { seed: 2 });
    checkGeneral(256, 3, 2);
    checkGeneral(701, 5, 1);
    checkGeneral(21, 530, 1);
  });

  test("a symmetric system is solved and projected from its lower triangle", () => {
    const check = (order, columns, seed) =>
      checkSymmetric(shifted(order, seed, seed % 3 ? 2 : -2, true), columns);
    fc.assert(fc.property(side, fc.nat(9), fc.nat(), check), { seed: 3 });
    check(601, 3, 1);
    check(40, 521, 2);
  });

  test.each([0, 1e-9])("a symmetric system whose first pivot is %d loses no digits", (pivot) => {
    for (const order of [2, 31, 300]) {
      const a = shifted(order, 4, 2, true);
      a.data.set([pivot, 0, 1, 0]);
      a.data.set([1, 0], 2 * a.stride);
      checkSymmetric(a, 3);
    }
  });

  test.each([1e-200, 1e200])("entries near %d neither overflow nor vanish", (scale) => {
    for (const method of ["factorise", "factoriseSymmetric"]) {
      const a = copyOf(shifted(20, 2, 2, true));
      a.data.set(a.data.map((value) => value * scale));
      const x = copyOf(a);
      backend[method](a).solve(x);
      expect(distance(x, identity(20))).toBeLessThan(1e-14);
    }
  });

  test.each([0, Number.NaN, Number.POSITIVE_INFINITY])("a pivot of %d is reported", (pivot) => {
    for (const method of ["factorise", "factoriseSymmetric"]) {
      const a = identity(9);
      a.data[2 * 8 * 10] = pivot;
      expect(() => backend[method](a)).toThrow(SingularMatrixError);
    }
  });

  test("shapes that do not match are caught", () => {
    expect(() => backend.multiply(zeros(9, 9), zeros(9, 8), zeros(9, 9))).toThrow(RangeError);
    expect(() => backend.factorise(zeros(3, 2))).toThrow(RangeError);
    expect(() => backend.factorise(identity(3)).solve(zeros(2, 1))).toThrow(RangeError);
  });
});
