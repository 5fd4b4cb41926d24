import { expect, test } from "vitest";
import { plus, times } from "../../src/math/geometry.js";
import { relativeDifference } from "../support/numbers.js";
import { configOf, dielectric, GOLD, solve, sphere, totals } from "../support/runs.js";
import { textbookMie } from "../support/textbook-mie.js";

const listed = ({ centredAverage: { absorptionByScatterer, ...whole } }) => [
  ...Object.values(whole),
  ...absorptionByScatterer,
];

test("a line of unequal spheres has the same averages by degree as from the whole matrix", () => {
  const along = (distance) => plus([16, -8, 32], times([0.5, 0.25, -1], distance));
  const spheres = [
    { ...sphere(along(0), [GOLD, 30]), order: 4 },
    { ...sphere(along(64), [dielectric(4), 20], [dielectric(-3, 1), 35]), order: 2 },
    sphere(along(-56), [dielectric(6, 0.2), 25]),
  ];
  const config = configOf(spheres, 3, { requests: { centredAverage: true } });
  expect(relativeDifference(listed(solve(config)), listed(solve(config, { symmetry: false })))).toBeLessThan(
    1e-12,
  );
});

test.each([0, 3e5])("a lone sphere %d from the origin has Mie's cross-sections and averages", (x) => {
  const requests = { centredAverage: true, crossSections: "scatterers" };
  const [n, k] = [1.4, 0.002];
  const glass = dielectric(n * n - k * k, 2 * n * k);
  const results = solve(configOf([sphere([x, 0, x], [glass, 1e5])], 1060, { requests }));
  const mie = textbookMie(1000, [n, k]).map((value) => value / 0.01 ** 2);
  expect(relativeDifference(listed(results), [...mie, 0, mie[2]])).toBeLessThan(1e-10);
  for (const sections of results.crossSections)
    expect(relativeDifference(totals(sections), mie)).toBeLessThan(1e-10);
});
