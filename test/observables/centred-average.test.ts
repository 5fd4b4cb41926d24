import { expect, test } from "vitest";
import { plus, times } from "../../src/math/geometry.js";
import { relativeDifference } from "../support/numbers.js";
import { configOf, dielectric, GOLD, solve, sphere } from "../support/runs.js";

const listed = ({ centredAverage: { absorptionByScatterer, ...totals } }) => [
  ...Object.values(totals),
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

test("a lone sphere has the same cross-sections and averages wherever it lies", () => {
  const requests = { centredAverage: true, crossSections: "scatterers" };
  const [centred, moved] = [0, 3e5].map((x) =>
    solve(configOf([sphere([x, 0, x], [dielectric(2, 0.1), 1e5])], 1060, { requests })),
  );
  expect(listed(moved)).toEqual(listed(centred));
  expect(moved.crossSections).toEqual(centred.crossSections);
});
