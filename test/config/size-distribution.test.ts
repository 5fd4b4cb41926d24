import fc from "fast-check";
import { expect, test } from "vitest";
import {
  effectiveSize,
  gammaLaw,
  logNormal,
  modifiedGamma,
  modifiedPowerLaw,
  powerLaw,
  sizeNodes,
} from "../../src/config/size-distribution.js";

const effective = (distribution) => Object.values(effectiveSize(sizeNodes(distribution, 300)));
const near = (values) => values.map((value) => expect.closeTo(value, 9));

test("the power law and the gamma law have the effective radius and variance that they are given", () => {
  fc.assert(
    fc.property(
      fc.double({ min: 0.1, max: 9, noNaN: true }),
      fc.double({ min: 0.001, max: 0.2, noNaN: true }),
      (a, b) => {
        expect(effective(powerLaw(a, b))).toEqual(near([a, b]));
        expect(effective(gammaLaw([0, a * (1 + 25 * Math.sqrt(b))], a, b))).toEqual(near([a, b]));
      },
    ),
    { seed: 3, numRuns: 20 },
  );
});

test("the other laws have their closed-form moments", () => {
  expect(effective(logNormal([0.01, 9], 0.7, 0.09))).toEqual(
    near([0.7 * Math.exp(2.5 * 0.09), Math.expm1(0.09)]),
  );
  expect(effective(modifiedGamma([0, 9], 6, 0.7, 1))).toEqual(near([(0.7 * 9) / 6, 1 / 9]));
  expect(effective(modifiedPowerLaw([0.5, 2], -2))[0]).toBeCloseTo((0.5 * (1 / 4 + 15 / 2)) / (1 / 3 + 3), 9);
});

test("sizes far out in a tail are left out, and equal limits give one size", () => {
  expect(sizeNodes(logNormal([0.1, 1000], 0.7, 0.09), 500).at(-1).scale).toBeLessThan(20);
  expect(sizeNodes(gammaLaw([3, 3], 3, 1e-9), 1)).toEqual([{ scale: 3, weight: 1 }]);
});
