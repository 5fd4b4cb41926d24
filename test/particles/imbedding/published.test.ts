// Bi, Yang, Kattawar and Mishchenko, JQSRT (2013), Tables 1 to 4: the rows of the null-field method.
import { expect, test } from "vitest";
import { wignerSeries } from "../../../src/math/wigner.js";
import { imbed, K } from "../../support/imbedding.js";
import { configOf, solve } from "../../support/runs.js";

// biome-ignore format: a row for each 30°, of P11, P22, P33, P44, P12 and P34
const BODIES = [
  {
    shape: { kind: "spheroid", a: 2.75 / K, c: 5.5 / K }, index: [1.5, 0.1], radius: 3.464783 / K,
    efficiencies: [3.2854, 2.2903], asymmetry: 0.8165,
    phaseMatrix: [
      [16.3398, 16.2871, 16.2871, 16.2345, 0, 0],
      [4.9774, 4.9449, 4.9043, 4.8938, -0.2142, 0.5491],
      [0.2987, 0.2835, 0.2156, 0.2257, 0.0976, 0.0596],
      [0.1459, 0.122, 0.0755, 0.097, -0.0471, -0.034],
      [0.0621, 0.0356, 0.0027, 0.0272, -0.0094, 0.0103],
      [0.0326, 0.0244, -0.0197, -0.0132, 0.0024, -0.0058],
      [0.0585, 0.0329, -0.0329, -0.0074, 0, 0],
    ],
  },
  {
    shape: { kind: "cylinder", radius: 1.897367 / K, length: 7.589466 / K }, index: [1.53, 0.008], radius: 3 / K,
    efficiencies: [2.5322, 2.4471], asymmetry: 0.709,
    phaseMatrix: [
      [9.8167, 9.7796, 9.7796, 9.7426, 0, 0],
      [4.572, 4.5226, 4.5064, 4.5045, -0.2996, 0.2008],
      [0.8046, 0.7415, 0.7084, 0.7536, -0.0769, 0.1585],
      [0.1972, 0.1442, 0.1151, 0.1595, 0.0367, -0.0007],
      [0.108, 0.084, -0.0193, -0.0006, -0.0106, -0.0479],
      [0.1226, 0.1061, -0.0964, -0.0819, -0.0042, -0.0146],
      [0.1731, 0.1261, -0.1261, -0.079, 0, 0],
    ],
  },
];

function phaseMatrixAt(expansion, theta) {
  const sum = (m, k, coefficient) =>
    wignerSeries(m, k, theta, expansion.length / 16 - 1).reduce(
      (total, d, s) => total + d * coefficient(expansion.subarray(16 * s)),
      0,
    ) / expansion[0];
  const plus = sum(2, 2, (c) => c[5] + c[10]);
  const minus = sum(2, -2, (c) => c[5] - c[10]);
  return [
    sum(0, 0, (c) => c[0]),
    (plus + minus) / 2,
    (plus - minus) / 2,
    sum(0, 0, (c) => c[15]),
    sum(0, 2, (c) => c[4]),
    sum(0, 2, (c) => c[14]),
  ];
}

test.each(BODIES)(
  "a randomly oriented $shape.kind has the published efficiencies and phase matrix",
  (body) => {
    const [re, im] = body.index;
    const { tMatrix } = imbed([[body.shape, re * re - im * im, 2 * re * im]], { tolerance: 7e-4 });
    const scatterer = {
      particle: { kind: "imported", tMatrices: [tMatrix] },
      position: [0, 0, 0],
      radius: 550,
    };
    const settings = { scheme: "inversion", requests: { randomOrientation: true } };
    const { extinction, expansion } = solve(configOf([scatterer], tMatrix.order, settings)).randomOrientation;
    for (const [i, crossSection] of [extinction, 4 * Math.PI * expansion[0]].entries()) {
      expect(Math.abs(crossSection / (Math.PI * body.radius ** 2 * body.efficiencies[i]) - 1)).toBeLessThan(
        3e-4,
      );
    }
    expect(Math.abs(expansion[16] / (3 * expansion[0]) - body.asymmetry)).toBeLessThan(2e-4);
    for (const [i, row] of body.phaseMatrix.entries()) {
      for (const [j, element] of phaseMatrixAt(expansion, (i * Math.PI) / 6).entries()) {
        expect(Math.abs(element - row[j]), `${30 * i}°, column ${j}`).toBeLessThan(
          2e-4 * Math.abs(row[j]) + 5e-4,
        );
      }
    }
  },
);
