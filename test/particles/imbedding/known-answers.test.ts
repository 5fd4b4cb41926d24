import { expect, test } from "vitest";
import { denseTMatrix } from "../../../src/waves/t-matrix.js";
import { engines } from "../../support/engine.js";
import {
  crossSectionsFrom,
  crossSectionsOf,
  displacedSphere,
  imbed,
  K,
  shaped,
  tMatrixOf,
  worstError,
} from "../../support/imbedding.js";
import { relativeDifference } from "../../support/numbers.js";
import { configOf, dielectric, solve, sphere } from "../../support/runs.js";

const ball = (radius) => ({ kind: "spheroid", a: radius, c: radius });
const entriesOf = ({ tMatrix }, order) => denseTMatrix(tMatrix, order).matrix.data;

function expectHonest(result, truth, tolerance = 2e-3) {
  expect(worstError(crossSectionsFrom(result), truth)).toBeLessThan(result.error);
  expect(result.error).toBeLessThanOrEqual(tolerance);
}

test.each([
  ["glass", 200, 60, 2.25, 0],
  ["silicon", 100, 30, 12, 0.1],
  ["metal", 50, 15, -10, 1.2],
  ["glass that leaves the origin outside", 90, 120, 2.25, 0.1],
  ["glass with the origin on its surface", 90, 90, 2.25, 0.1],
])("a displaced sphere of %s gives Mie's cross-sections within the estimate", (_, radius, shift, re, im) => {
  const result = imbed([[displacedSphere(radius, [0, 0, shift]), re, im]]);
  expectHonest(result, crossSectionsOf(sphere([0, 0, 0], [dielectric(re, im), radius]), 12));
});

test("a sphere displaced off the axis has the translated T-matrix of Mie's theory", () => {
  const centre = [21, -30, 17];
  const moved = configOf([sphere(centre, [dielectric(2.1), 130])], 6, {
    scheme: "inversion",
    requests: { collectiveTMatrix: true },
  });
  const result = imbed([[displacedSphere(130, centre), 2.1, 0]]);
  expect(relativeDifference(entriesOf(result, 6), solve(moved).collectiveTMatrix.matrix.data)).toBeLessThan(
    result.error,
  );
});

test("a core off the centre of its coat gives what two nested spheres do", () => {
  const core = { ...sphere([0, 0, 55], [dielectric(3.1, 0.4), 70]), container: 0 };
  const nested = configOf([sphere([0, 0, 0], [dielectric(1.8), 160]), core], 12, {
    scheme: "inversion",
    requests: { collectiveTMatrix: true },
  });
  const result = imbed([
    [displacedSphere(70, [0, 0, 55]), 3.1, 0.4],
    [ball(160), 1.8, 0],
  ]);
  expectHonest(result, crossSectionsFrom({ tMatrix: solve(nested).collectiveTMatrix }));
});

test("concentric coats give Mie's theory", () => {
  const result = imbed([
    [ball(70), 4, 0.3],
    [ball(123), 1.3, 0],
    [ball(170), 2.2, 0.01],
  ]);
  const coated = sphere(
    [0, 0, 0],
    [dielectric(4, 0.3), 70],
    [dielectric(1.3), 123],
    [dielectric(2.2, 0.01), 170],
  );
  expectHonest(result, crossSectionsOf(coated, 12));
});

test.each([
  [{ kind: "spheroid", a: 130, c: 310 }, 2.3, 0.1],
  [{ kind: "spheroid", a: 260, c: 70 }, 1.8, 0],
  [{ kind: "spheroid", a: 0.11, c: 0.23 }, 2.25, 0],
  [{ kind: "spheroid", a: 40, c: 50 }, -3, 2],
  [{ kind: "chebyshev", radius: 210, coefficients: [0, 0, 0, 0.12] }, 2.1, 0.05],
  [{ kind: "cylinder", radius: 140, length: 330 }, 1.72, 0.03],
])("%j agrees with the null-field method, entry by entry", (shape, re, im) => {
  const exact = tMatrixOf(shaped([[shape, re, im]]));
  const result = imbed([[shape, re, im]]);
  expect(exact.method).not.toBe("imbedding");
  expectHonest(result, crossSectionsFrom(exact));
  expect(relativeDifference(entriesOf(result, 4), entriesOf(exact, 4))).toBeLessThan(2e-3);
});

test.each([
  [35, 63, 1.48, 0.00931],
  [7, 33, 1.64, 0.00302],
])(
  "the estimate covers a cylinder (%d by %d) on which two passes agree by chance",
  (radius, length, n, k) => {
    const region = [{ kind: "cylinder", radius, length }, n * n - k * k, 2 * n * k];
    const exact = tMatrixOf(shaped([region], { method: "double-double", tolerance: 2e-5 }));
    expectHonest(imbed([region]), crossSectionsFrom(exact));
  },
);

test("a prism of many sides has the error of a rim, and its estimate covers that", () => {
  const side = 2 * 27 * Math.sin(Math.PI / 24);
  const region = [{ kind: "prism", sides: 24, side, length: 54.5 }, 1.46 ** 2, 0];
  const stopped = imbed([region], { tolerance: 2e-3 });
  const refined = imbed([region], { tolerance: 1e-3 });
  expect(refined.error).toBeLessThan(stopped.error);
  expectHonest(stopped, crossSectionsFrom(refined));
});

test("a finer tolerance is met", () => {
  const region = [{ kind: "spheroid", a: 110, c: 170 }, 2.1, 0.2];
  expectHonest(
    imbed([region], { tolerance: 1e-4, on: engines.at(-1) }),
    crossSectionsFrom(tMatrixOf(shaped([region]))),
    1e-4,
  );
});

test("a small ellipsoid has the polarisabilities of electrostatics", () => {
  const axes = [0.11, 0.17, 0.26];
  const epsilon = 2.6;
  const result = imbed([[{ kind: "ellipsoid", a: axes[0], b: axes[1], c: axes[2] }, epsilon, 0]]);
  const product = axes[0] * axes[1] * axes[2];
  // L = (abc/2) ∫ ds / ((s + a²) √Π(s + aᵢ²)), with s = eᵗ
  const depolarisation = (axis) =>
    Array.from({ length: 400 }, (_, i) => Math.exp(i / 10 - 25)).reduce(
      (sum, s) =>
        sum +
        (product * s) / (20 * (s + axis ** 2) * Math.sqrt(axes.reduce((all, a) => all * (s + a * a), 1))),
      0,
    );
  const alongZ = crossSectionsFrom(result)[0][1];
  const polarisability =
    ((4 / 3) * Math.PI * product * (epsilon - 1)) / (1 + depolarisation(axes[0]) * (epsilon - 1));
  expect(Math.abs(alongZ / ((K ** 4 * polarisability ** 2) / (6 * Math.PI)) - 1)).toBeLessThan(result.error);
});

test("an absorption far below the method's error keeps its digits", () => {
  const region = [{ kind: "spheroid", a: 240, c: 410 }, 1.72, 1e-8];
  const [[extinction, , absorption]] = crossSectionsFrom(tMatrixOf(shaped([[region[0], 1.72, 1e-5]])));
  expect(absorption / extinction).toBeLessThan(1e-3);
  expect((1000 * crossSectionsFrom(imbed([region]))[0][2]) / absorption).toBeCloseTo(1, 2);
});

test("the dipole entries of a sphere are those of Demésy, Stout and Auger's Table 1", () => {
  const radius = Math.PI / 4 / K;
  const published = [-1.2406e-2, 1.1069e-1, -8.1465e-2, 2.7355e-1];
  const dipoles = (result) => [0, 1, 42, 43].map((at) => entriesOf(result, 1)[at]);
  expect(relativeDifference(dipoles(imbed([[ball(radius), 9, 0]])), published)).toBeLessThan(2e-5);
  // With a core of the same material the sphere is grown in shells.
  const grown = imbed(
    [
      [{ kind: "spheroid", a: 20, c: 30 }, 9, 0],
      [ball(radius), 9, 0],
    ],
    { tolerance: 2e-4 },
  );
  expect(relativeDifference(dipoles(grown), published)).toBeLessThan(2e-5);
});
