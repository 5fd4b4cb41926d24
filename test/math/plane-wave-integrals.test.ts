import { expect, test } from "vitest";
import { refinePanels } from "../../src/math/adaptive-quadrature.js";
import { add, complex, exp, scale, ZERO } from "../../src/math/complex.js";
import { cylindricalBessel } from "../../src/math/cylindrical-bessel.js";
import { Faddeeva } from "../../src/math/faddeeva.js";

test.each([
  [1e-9, 0],
  [0.3, -0.3],
  [7.7, -2.9],
  [18.9, -1],
  [19.1, -3],
  [35, 0],
  [412.5, -0.4],
])("Jₙ(%f + %fi) is the mean of exp(i(z sin t − nt))", (re, im) => {
  const values = new Float64Array(2 * 41);
  for (const maxOrder of [2, 40]) {
    cylindricalBessel(re, im, maxOrder, values);
    for (let n = 0; n <= maxOrder; n++) {
      const terms = Array.from({ length: 640 }, (_, j) => {
        const t = (2 * Math.PI * j) / 640;
        return exp(complex(-im * Math.sin(t), re * Math.sin(t) - n * t));
      });
      const mean = scale(terms.reduce(add, ZERO), 1 / 640);
      expect(Math.hypot(values[2 * n] - mean.re, values[2 * n + 1] - mean.im)).toBeLessThan(5e-14);
    }
  }
});

test("Faddeeva's function is exp(−x²) on the real axis, and gives the error function", () => {
  const faddeeva = new Faddeeva();
  for (const x of [0, 0.4, 2.1, -3]) expect(faddeeva.at(complex(x)).re).toBeCloseTo(Math.exp(-x * x), 14);
  expect(faddeeva.erfc(1)).toBeCloseTo(0.15729920705028513, 14);
  expect(faddeeva.erfc(-0.5)).toBeCloseTo(1.5204998778130465, 14);
});

test("panels find a narrow peak, and say when they run out", () => {
  const peak = (x) => [1e-5 / ((x - 0.3) ** 2 + 1e-10)];
  const limits = { nodes: 12, tolerance: 1e-11, mostPanels: 200 };
  const { integral, converged } = refinePanels(peak, [[0, 1]], limits);
  expect(converged).toBe(true);
  expect(integral[0]).toBeCloseTo(Math.atan(0.7e5) + Math.atan(0.3e5), 9);
  expect(refinePanels(peak, [[0, 1]], { ...limits, mostPanels: 3 }).converged).toBe(false);
});
