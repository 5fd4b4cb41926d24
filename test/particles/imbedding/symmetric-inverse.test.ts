import fc from "fast-check";
import { expect, test } from "vitest";
import { addToDiagonal, denseZeros, mirrorUpper, product } from "../../../src/particles/imbedding/dense.js";
import { invertSymmetric } from "../../../src/particles/imbedding/symmetric-inverse.js";
import { engines } from "../../support/engine.js";
import { seededNumbers } from "../../support/numbers.js";

test.each(engines)(
  "a symmetric matrix times its inverse is the identity, on $backend.name",
  ({ backend }) => {
    const check = (size, width, seed) => {
      const [matrix, inverse, residual] = [0, 1, 2].map(() => denseZeros(size, size, width));
      const next = seededNumbers(seed);
      matrix.data.set(matrix.data.map(() => next() - 0.5));
      mirrorUpper(matrix);
      for (let i = 0; i < size; i++) addToDiagonal(matrix, i, (i % 3 === 0 ? -2 : 2) * Math.sqrt(size));
      inverse.data.set(matrix.data);
      invertSymmetric(backend, inverse);
      product(backend, residual, matrix, inverse);
      for (let i = 0; i < size; i++) addToDiagonal(residual, i, -1);
      expect(residual.data.every((entry) => Math.abs(entry) < 1e-13)).toBe(true);
    };
    const property = fc.property(
      fc.integer({ min: 0, max: 150 }),
      fc.constantFrom(1, 2),
      fc.integer({ min: 1, max: 1e6 }),
      check,
    );
    fc.assert(property, { seed: 6, numRuns: 25 });
  },
);
