import fc from "fast-check";
import { expect, test } from "vitest";
import { createBackend } from "../../src/linalg/dense/create-backend.js";
import { copyOf, zeros } from "../../src/linalg/matrix.js";
import { inParts } from "../../src/linalg/wasm/in-parts.js";
import { createWasmPrimitives } from "../../src/linalg/wasm/primitives.js";
import { asReal } from "../../src/linalg/wasm/stage.js";
import { addProduct } from "../../src/schemes/dense/add-product.js";
import { distance, formed, naiveProduct, randomMatrix, shifted } from "./matrices.js";

const LARGEST = 2000;
const wasm = createWasmPrimitives();

/** Fails if it is given more numbers than may be copied. */
const bounded =
  (operation) =>
  (...operands) => {
    const numbers = operands.reduce(
      (sum, one) => sum + (one?.rows ? one.rows * one.columns * (one.data ? 2 : 1) : 0),
      0,
    );
    expect(numbers).toBeLessThanOrEqual(LARGEST);
    return operation(...operands);
  };
const names = ["multiply", "multiplyReal", "solveTriangle", "addGram", "workOn"];
const parts = inParts({ ...wasm, ...Object.fromEntries(names.map((n) => [n, bounded(wasm[n])])) }, LARGEST);
const backend = createBackend(() => parts);

const side = fc.integer({ min: 1, max: 90 });
const form = fc.constantFrom("plain", "transpose", "adjoint");

test("a product in parts is the whole product, in every form", () => {
  fc.assert(
    fc.property(side, side, side, form, form, (m, n, k, left, right) => {
      const [a, b, c] = [randomMatrix(m, k, 1), randomMatrix(k, n, 2), randomMatrix(m, n, 3, 1)];
      parts.multiply(c, formed(a, left), formed(b, right), { left, right });
      expect(distance(c, naiveProduct(a, b))).toBeLessThan(1e-13);
      parts.multiply(c, formed(a, left), formed(b, right), { left, right, scale: -1, accumulate: true });
      expect(distance(c, zeros(m, n))).toBeLessThan(1e-13);
    }),
    { seed: 16, numRuns: 25 },
  );
});

test("so is a real one", () => {
  const [a, b] = [randomMatrix(30, 70, 1), randomMatrix(35, 50, 2)];
  const [whole, cut] = [zeros(30, 50), randomMatrix(30, 50, 3)];
  wasm.multiplyReal(...[whole, a, b].map(asReal));
  parts.multiplyReal(...[cut, a, b].map(asReal));
  expect(distance(cut, whole)).toBeLessThan(1e-13);
});

test.each([
  [300, 40],
  [30, 90],
])("a matrix of order %i is factorised in parts, and solves for %i columns", (order, columns) => {
  const [a, b] = [shifted(order, 4, 3, true), randomMatrix(order, columns, 5)];
  const x = copyOf(b);
  backend.factorise(copyOf(a)).solve(x);
  expect(distance(naiveProduct(a, x), b)).toBeLessThan(1e-12);
  const projection = backend.factoriseSymmetric(copyOf(a)).project(b);
  expect(distance(projection, naiveProduct(formed(b, "transpose"), x))).toBeLessThan(1e-12);
});

test.each([true, false])("a product is added in strips at its modes (symmetric: %s)", (isSymmetric) => {
  const left = randomMatrix(7, 23, 6);
  const right = isSymmetric ? left : randomMatrix(7, 23, 7);
  const modes = Int32Array.from({ length: 23 }, (_, i) => (7 * i + 3) % 40);
  const sum = zeros(40, 40);
  const factors = [left, right].map((matrix) => ({ matrix, modes }));
  addProduct(sum, factors, isSymmetric, backend, 100);
  const [product, expected] = [naiveProduct(formed(left, "transpose"), right), zeros(40, 40)];
  for (const [j, column] of modes.entries()) {
    for (const [i, row] of modes.entries())
      expected.data.set(
        product.data.subarray(2 * (i + 23 * j), 2 * (i + 23 * j + 1)),
        2 * (row + 40 * column),
      );
  }
  expect(distance(sum, expected)).toBeLessThan(1e-14);
});
