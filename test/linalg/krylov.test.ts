import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { solveIteratively } from "../../src/linalg/krylov/solve.js";
import { block, columnOf, copyInto, copyOf, zeros } from "../../src/linalg/matrix.js";
import { engine, engines } from "../support/engine.js";
import { distance, naiveProduct, randomMatrix, shifted } from "./matrices.js";

const { backend } = engine;
const operator = (a) => (x, y) => backend.multiply(y, a, x);
const limits = { tolerance: 1e-13, maxIterations: 2000 };

function trueResidual(a, x, b) {
  const image = naiveProduct(a, x);
  const errors = Array.from({ length: b.columns }, (_, j) => {
    const column = columnOf(b, j);
    return (
      Math.hypot(...columnOf(image, j).map((value, i) => value - column[i])) / (Math.hypot(...column) || 1)
    );
  });
  return Math.max(...errors);
}

describe.each([
  { method: "gmres" },
  { method: "gmres", memoryBytes: 16 * 120 * 3 * 12 },
  { method: "idr" },
  { method: "auto", memoryBytes: 16 * 120 * 3 * 32 },
])("%o", (choice) => {
  const a = shifted(120, 1, 0.6);
  const b = randomMatrix(120, 3, 2, 1);
  const solve = (options, rightSides = b, apply = operator(a)) =>
    solveIteratively(backend, apply, rightSides, { ...limits, ...choice, ...options });

  test("finds what LU finds", () => {
    const sizes = [fc.integer({ min: 1, max: 50 }), fc.integer({ min: 1, max: 4 })];
    const property = fc.property(
      ...sizes,
      fc.nat(),
      fc.constantFrom(...engines),
      (order, columns, seed, each) => {
        const matrix = shifted(order, seed, 1);
        const x = randomMatrix(order, columns, seed + 1);
        const result = solveIteratively(each.backend, operator(matrix), x, { ...limits, ...choice });
        backend.factorise(matrix).solve(x);
        expect(result.converged).toBe(true);
        expect(distance(result.solution, x)).toBeLessThan(1e-11);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test("copes with right-hand sides that are zero, equal or far apart in size", () => {
    const odd = zeros(120, 5);
    for (const [j, scale] of [1, 1, 0, 1e-200].entries())
      columnOf(odd, j).set(columnOf(b, 0).map((v) => v * scale));
    columnOf(odd, 4).set(columnOf(b, 1).map((v) => v * 1e200));
    const { solution, converged } = solve({}, odd);
    expect(converged).toBe(true);
    expect(trueResidual(a, solution, odd)).toBeLessThan(1.1e-13);
  });

  test("stops at the limit, and gives the true residual", () => {
    const result = solve({ maxIterations: 7 });
    expect(result).toMatchObject({ converged: false, iterations: 7 });
    expect(result.residual).toBeCloseTo(trueResidual(a, result.solution, b), 12);
  });

  test("gives up early on a tolerance below rounding", () => {
    const result = solve({ tolerance: 1e-18, maxIterations: 5000 });
    expect(result.converged).toBe(false);
    expect(result.residual).toBeLessThan(1e-14);
    expect(result.iterations).toBeLessThan(5000);
  });

  test.each([0, Number.NaN])("an operator that gives only %d does not converge", (value) => {
    expect(solve({}, b, (_x, y) => y.data.fill(value))).toMatchObject({
      converged: false,
      residual: 1,
      solution: zeros(120, 3),
    });
  });

  test("a preconditioner saves iterations, and progress can be resumed", () => {
    const near = copyOf(a);
    for (let i = 0; i < 120; i++) near.data[2 * i * 121] += 0.05;
    const factors = backend.factorise(near);
    const precondition = (x, y) => {
      copyInto(y, x);
      factors.solve(y);
    };
    const seen = [];
    const onIteration = ({ residual, solution }) => seen.push({ residual, solution: solution() });
    const result = solve({ precondition, onIteration });
    expect(trueResidual(a, result.solution, b)).toBeLessThan(1.1e-13);
    expect(result.iterations).toBeLessThan(solve({}).iterations / 2);
    expect(seen).toHaveLength(result.iterations);
    expect(trueResidual(a, seen[6].solution, b) / seen[6].residual).toBeCloseTo(1, 5);
    expect(solve({ precondition, guess: seen[6].solution }).iterations).toBeLessThan(result.iterations);
    expect(solve({ guess: result.solution }).iterations).toBe(0);
  });

  test("a useless guess does no harm", () => {
    const guess = zeros(120, 3);
    guess.data.fill(Number.NaN);
    expect(solve({ guess })).toEqual(solve({}));
  });
});

test("block GMRES needs fewer iterations than its columns alone, even with eigenvalues around zero", () => {
  const a = shifted(100, 3, 0.1);
  const b = randomMatrix(100, 2, 4);
  const options = { tolerance: 1e-11, maxIterations: 200 };
  const together = solveIteratively(backend, operator(a), b, options);
  const alone = solveIteratively(backend, operator(a), block(b, 0, 0, 100, 1), options);
  expect([together.converged, alone.converged]).toEqual([true, true]);
  expect([together.iterations, alone.iterations]).toEqual([50, 100]);
});
