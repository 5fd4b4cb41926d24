import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ELECTRON_GASES } from "../../src/materials/non-local.js";
import { abs, complex, mul, sub } from "../../src/math/complex.js";
import { MieSphere } from "../../src/particles/mie/sphere.js";
import { mediumOf } from "../../src/waves/medium.js";
import { sphericalBlock } from "../../src/waves/t-matrix-edits.js";
import { relativeDifference } from "../support/numbers.js";
import { configOf, dielectric, solve, sphere, totals } from "../support/runs.js";

const ORIGIN = [0, 0, 0];
const generousOrder = (radius) => Math.ceil(radius / 100 + 12 * Math.cbrt(radius / 100) + 15);

function crossSections(...regions) {
  const config = configOf([sphere(ORIGIN, ...regions)], generousOrder(regions.at(-1)[1]));
  return solve({ ...config, requests: { crossSections: "origin", regionAbsorption: true } });
}

// Values computed with 60 digits, at k = 0.01.
describe("extinction and scattering of one sphere", () => {
  test.each([
    ["size parameter 1", [[dielectric(2.25), 100]], 6757.4902753, 6757.4902753],
    ["size parameter 10⁴", [[dielectric(2.2499, 0.03), 1e6]], 6.2966554458e12, 3.4409967498e12],
    ["large and opaque", [[dielectric(0, 200), 1e5]], 6.3594017835e10, 5.6720381604e10],
    ["a large metal", [[dielectric(-15.96, 1.6), 1e4]], 7.0310180362e8, 6.7818285846e8],
    ["tiny and lossless", [[dielectric(2.25), 0.01]], 7.2470418819e-21, 7.2470418819e-21],
    ["tiny and absorbing", [[dielectric(2.24, 0.3), 0.01]], 6.2596767787e-9, 7.5468517593e-21],
    ["small and resonant", [[dielectric(-2.1, 0.145), 4]], 115.79791203, 0.10924955906],
    ["at a zero of ψ₀", [[dielectric(2.25), 100 * Math.PI]], 1079713.0042, 1079713.0042],
    ["nearly matched", [[dielectric(1.000002000001), 100]], 2.5415303788e-8, 2.5415303788e-8],
    ["absorbing", [[dielectric(1.988036, 0.02256), 200]], 150497.73009, 142309.87484],
    ["with gain", [[dielectric(1.988036, -0.02256), 200]], 142495.93421, 151153.63933],
    [
      "coated",
      [
        [dielectric(-10, 1.5), 40],
        [dielectric(2.25), 60],
      ],
      8139.9491411,
      4869.0578149,
    ],
    [
      "a small core in a drop",
      [
        [dielectric(1.7689), 100],
        [dielectric(1.7956), 2e4],
      ],
      2.6339981699e9,
      2.6339981699e9,
    ],
    [
      "an opaque coat",
      [
        [dielectric(2.25), 1000],
        [dielectric(-15.96, 1.6), 2000],
      ],
      3.1946419189e7,
      3.0795811872e7,
    ],
  ])("%s", (_, regions, extinction, scattering) => {
    const results = crossSections(...regions);
    const [ext, sca, absorbed] = totals(results.crossSections[0]);
    expect(Math.abs(ext / extinction - 1)).toBeLessThan(1e-8);
    expect(Math.abs(sca / scattering - 1)).toBeLessThan(1e-8);
    expect(Math.abs(results.regionAbsorption[0].at(-1)[0] - absorbed)).toBeLessThan(1e-10 * extinction);
  });

  test("a small perfect conductor scatters (10π/3) k⁴R⁶ and absorbs nothing", () => {
    const [ext, sca] = totals(crossSections([{ kind: "perfect-conductor" }, 0.1]).crossSections[0]);
    expect(sca / (((10 * Math.PI) / 3) * 1e-14)).toBeCloseTo(1, 5);
    expect(ext / sca).toBeCloseTo(1, 12);
  });

  test("coats of one material equal the solid sphere, however many", () => {
    const index = fc.tuple(
      fc.double({ min: -20, max: 12, noNaN: true }),
      fc.double({ min: 0.01, max: 5, noNaN: true }),
    );
    const property = fc.property(
      index,
      fc.integer({ min: 2, max: 9 }),
      fc.integer({ min: 5, max: 900 }),
      (eps, count, radius) => {
        const material = dielectric(...eps);
        const coats = Array.from({ length: count }, (_, q) => [material, (radius * (q + 1)) / count]);
        const [coated, solid] = [coats, coats.slice(-1)].map((regions) =>
          totals(crossSections(...regions).crossSections[0]),
        );
        expect(relativeDifference(coated, solid)).toBeLessThan(1e-11);
      },
    );
    fc.assert(property, { seed: 2, numRuns: 25 });
  });
});

test("the dipole entries of a sphere of ε = 9 and x = π/4", () => {
  const { particle } = sphere(ORIGIN, [dielectric(9), 1]);
  const [magnetic, , , electric] = sphericalBlock(
    new MieSphere(particle, 8, mediumOf(8, complex(1)), 1).tMatrix(),
    1,
  );
  expect(abs(sub(magnetic, complex(-0.0124056247, 0.1106875114)))).toBeLessThan(1e-10);
  expect(abs(sub(electric, complex(-0.0814650555, 0.2735479852)))).toBeLessThan(1e-10);
});

describe("a₁ of a non-local sphere, against a solution of the full boundary conditions", () => {
  const glass = dielectric(2.13);
  describe.each([
    [
      "silver",
      "Ag",
      354.2,
      [0.1, 1.419],
      1,
      (metal) => [[metal, 2.5]],
      [1.65339145e-4, -3.05384223e-4],
      [1.55805085e-4, -1.48416658e-4],
    ],
    [
      "gold",
      "Au",
      520.9,
      [0.62, 2.081],
      1.33,
      (metal) => [[metal, 7.5]],
      [2.12654103e-3, -1.74340665e-3],
      [2.04725727e-3, -1.67021519e-3],
    ],
    [
      "a gold core",
      "Au",
      520.9,
      [0.62, 2.081],
      1.33,
      (metal) => [
        [metal, 5],
        [glass, 8],
      ],
      [7.52957468e-4, -5.75976682e-4],
      [6.99335018e-4, -5.43460218e-4],
    ],
    [
      "a gold coat",
      "Au",
      659.5,
      [0.14, 3.697],
      1.33,
      (metal) => [
        [glass, 8],
        [metal, 10],
      ],
      [1.39911723e-2, -8.03782855e-3],
      [1.3470958e-2, -7.42816712e-3],
    ],
  ])("%s", (_, name, wavelength, index, host, regionsOf, hydrodynamic, gnor) => {
    test.each([
      ["hydrodynamic", { ...ELECTRON_GASES[name], diffusion: 0 }, complex(...hydrodynamic)],
      ["GNOR", ELECTRON_GASES[name], complex(...gnor)],
    ])("%s", (_, electrons, expected) => {
      const base = { kind: "constant", permittivity: mul(complex(...index), complex(...index)) };
      const { particle } = sphere(ORIGIN, ...regionsOf({ kind: "non-local", base, electrons }));
      const t = new MieSphere(particle, wavelength, mediumOf(wavelength, complex(host)), 2).tMatrix();
      expect(abs(sub(mul(complex(-1), sphericalBlock(t, 1)[3]), expected))).toBeLessThan(
        1e-8 * abs(expected),
      );
    });
  });
});
