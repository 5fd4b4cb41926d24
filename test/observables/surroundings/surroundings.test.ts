import fc from "fast-check";
import { expect, test } from "vitest";
import { LEFT_CIRCULAR, LINEAR_X } from "../../../src/config/polarisations.js";
import { guidedModes } from "../../../src/observables/surroundings/guided-modes.js";
import { stackAt } from "../../../src/schemes/surroundings/environment.js";
import { relativeDifference } from "../../support/numbers.js";
import {
  configOf,
  dielectric,
  GOLD,
  lopsidedTrimer,
  mapAt,
  solve,
  sphere,
  totals,
} from "../../support/runs.js";
import { indexed, lit, stackOf, surrounded, UNIFORM } from "../../support/surroundings.js";

const WAVELENGTH = 200 * Math.PI;
const GLASS = stackOf(indexed(1.5), 0, indexed(1));
const FROM_ABOVE = { incidences: [lit(0.3, 2.5, 0.2)] };
const SKEW = [
  [720, 0],
  [150, 530],
];

function spheroid(position, orientation, material = indexed(2.2, 0.1), [a, c] = [30, 55]) {
  const particle = { kind: "shape", regions: [{ material, shape: { kind: "spheroid", a, c } }] };
  return { particle, position, orientation, radius: Math.max(a, c) };
}

const allTotals = ({ crossSections }) => crossSections.flatMap(totals);
const sharesOf = ({ outgoingLight }) => outgoingLight.flatMap(({ diffraction }) => diffraction.shares);
const imbalance = ({ reflectance, transmittance, absorptance }) =>
  Math.abs(reflectance + transmittance + absorptance - 1);
/** E and H of the first illumination, at each point. */
const fieldsAt = (config, points) => {
  const { fields } = mapAt({ ...config, polarisations: [LEFT_CIRCULAR] }, points);
  return points.map((_, p) => [...fields.subarray(24 * p, 24 * p + 12)]);
};

test.each([0, 1e-11])("a boundary whose indices differ by %f changes nothing", (step) => {
  const scatterers = [...lopsidedTrimer(), spheroid([10, 20, 130], [0.4, 0.9, 0])];
  const requests = {
    crossSections: "scatterers",
    regionAbsorption: true,
    polarimetry: [
      [0.3, 0.8, 0],
      [2, 2.6, 0],
    ],
  };
  const settings = { host: indexed(1.3), requests, collectiveOrder: 14 };
  const free = configOf(scatterers, 3, settings);
  const layered = surrounded(scatterers, 3, stackOf(indexed(1.3), 65, indexed(1.3 + step)), settings);
  const [ours, theirs] = [layered, free].map((config) => solve(config));
  expect(relativeDifference(allTotals(ours), allTotals(theirs))).toBeLessThan(1e-9);
  const regions = ({ regionAbsorption }) => regionAbsorption.flat().flatMap((areas) => [...areas]);
  expect(relativeDifference(regions(ours), regions(theirs))).toBeLessThan(1e-9);
  for (const key of ["phaseMatrices", "stokesVectors"])
    expect(relativeDifference(ours.polarimetry[key], theirs.polarimetry[key])).toBeLessThan(1e-7);
  const points = [
    [-30, 0, -5],
    [60, 0, 0],
    [-80, 30, 70],
    [200, 10, 400],
  ];
  expect(relativeDifference(fieldsAt(layered, points).flat(), fieldsAt(free, points).flat())).toBeLessThan(
    1e-9,
  );
});

test("particles above a near-perfect mirror agree with the particles and their images", () => {
  const above = [spheroid([0, 0, 60], [0.4, 0.9, 0]), sphere([110, 30, 40], [GOLD, 40])];
  const images = [
    { ...above[0], position: [0, 0, -60], orientation: [0.4, Math.PI - 0.9, 0] },
    { ...above[1], position: [110, 30, -40] },
  ];
  const points = [
    [60, -50, 1],
    [120, 30, 50],
    [-300, 200, 500],
  ];
  const mirror = surrounded(above, 4, stackOf(dielectric(-1e18), 0, indexed(1)), FROM_ABOVE);
  const free = fieldsAt(configOf([...above, ...images], 4, FROM_ABOVE), [
    ...points,
    ...points.map(([x, y, z]) => [x, y, -z]),
  ]);
  // A conductor reverses Ex, Ey and Hz.
  const signs = [-1, -1, 1, 1, 1, -1];
  const expected = points.flatMap((_, p) =>
    free[p].map((value, i) => value + signs[i >> 1] * free[p + 3][i]),
  );
  expect(relativeDifference(fieldsAt(mirror, points).flat(), expected)).toBeLessThan(1e-7);
});

test("clear layers pass on all that is scattered, and the two beams lose the extinction", () => {
  const near = (low, high) => fc.double({ min: low, max: high, noNaN: true });
  fc.assert(
    fc.property(near(1, 1.4), near(1.5, 2.5), near(0, 1.4), fc.boolean(), (low, high, tilt, down) => {
      const layers = stackOf(indexed(high), -150, indexed((low + high) / 2), 0, indexed(low));
      const scatterers = [
        sphere([0, 0, 50], [GOLD, 50]),
        sphere([70, 40, -70], [indexed(1), 60]),
        sphere([-90, 0, -220], [GOLD, 30]),
      ];
      const results = solve(
        surrounded(scatterers, 2, layers, { incidences: [lit(1, down ? Math.PI - tilt : tilt, 0.4)] }),
      );
      for (const [p, { extinction, scattering }] of results.outgoingLight[0].halfSpaces.entries()) {
        const sums = [extinction[0] + extinction[1], scattering[0] + scattering[1]];
        expect(relativeDifference(sums, totals(results.crossSections[p]).slice(0, 2))).toBeLessThan(1e-7);
      }
    }),
    { seed: 11, numRuns: 6 },
  );
});

test.each([
  ["alone", UNIFORM],
  ["on glass", GLASS],
  ["on a slab that guides", stackOf(indexed(1.2), -260, indexed(2), 0, indexed(1))],
])("a lossless lattice %s has R + T = 1 at every incidence", (_, layers) => {
  const scatterers = [
    sphere([0, 0, 110], [indexed(2.4), 110]),
    sphere([230, 90, -100], [indexed(1.1), 40], [indexed(3), 80]),
    sphere([400, 300, 15], [indexed(3), 15]),
  ];
  const incidences = [lit(0, 0), lit(0.7, 1.1, 0.3), lit(-2, 2.4)];
  const shares = sharesOf(solve(surrounded(scatterers, 3, { ...layers, lattice: SKEW }, { incidences })));
  expect(shares).toHaveLength(12);
  for (const { reflectance, transmittance } of shares) {
    expect(Math.abs(reflectance + transmittance - 1)).toBeLessThan(1e-10);
    expect(reflectance).toBeGreaterThan(1e-3);
  }
});

test("a lattice is the same with a cell twice as large, by either solver", () => {
  const one = spheroid([0, 0, 56], [0.4, 0.9, 0]);
  const single = solve(surrounded([one], 4, { ...GLASS, lattice: SKEW }, FROM_ABOVE));
  const doubled = surrounded(
    [one, { ...one, position: [720, 0, 56] }],
    4,
    { ...GLASS, lattice: [[1440, 0], SKEW[1]] },
    FROM_ABOVE,
  );
  const values = (results) => sharesOf(results).flatMap(Object.values);
  for (const solver of ["dense", "iterative"])
    expect(relativeDifference(values(solve(doubled, { solver })), values(single))).toBeLessThan(1e-10);
  for (const shares of sharesOf(single)) expect(imbalance(shares)).toBeLessThan(1e-10);
});

test("both solvers agree on nested spheres in several layers", () => {
  const scatterers = [
    sphere([0, 0, 100], [indexed(1.4), 100]),
    { ...sphere([20, 0, 70], [GOLD, 40]), container: 0 },
    sphere([90, 40, -70], [GOLD, 50]),
  ];
  const config = surrounded(scatterers, 4, stackOf(indexed(1.5), -140, indexed(1.9, 0.05), 0, indexed(1)));
  const [dense, iterative] = ["dense", "iterative"].map((solver) => solve(config, { solver }));
  expect(iterative.convergence.iterations).toBeGreaterThan(1);
  expect(relativeDifference(allTotals(iterative), allTotals(dense))).toBeLessThan(1e-9);
});

test.each([
  ["a half-space", GLASS],
  ["a gap", stackOf(indexed(1.5), 0, indexed(1), 300, indexed(1.4))],
  ["a uniform medium", UNIFORM],
])("where an order grazes %s, the result is the limit from either side", (_, layers) => {
  const at = (shift) => {
    const lattice = [
      [WAVELENGTH * (1 + shift), 0],
      [0, 0.4 * WAVELENGTH],
    ];
    const settings = { incidences: [lit(0, Math.PI)] };
    return sharesOf(
      solve(surrounded([sphere([0, 0, 120], [indexed(2), 120])], 3, { ...layers, lattice }, settings)),
    );
  };
  const exact = at(0);
  for (const shares of exact) expect(imbalance(shares)).toBeLessThan(1e-8);
  for (const shift of [-1e-13, 1e-13])
    expect(relativeDifference(at(shift).flatMap(Object.values), exact.flatMap(Object.values))).toBeLessThan(
      1e-5,
    );
});

test("the orders that enter a substrate that absorbs carry what is neither reflected nor absorbed", () => {
  const transmittance = (loss) => {
    const layers = stackOf(indexed(0.3, 2.5), -20, dielectric(2, loss), 0, indexed(1));
    const config = surrounded([sphere([0, 0, 80], [GOLD, 80])], 3, { ...layers, lattice: SKEW }, FROM_ABOVE);
    return sharesOf(solve(config)).map((shares) => shares.transmittance);
  };
  expect(relativeDifference(transmittance(1e-12), transmittance(0))).toBeLessThan(1e-9);
});

test.each([
  ["a thin metal film", undefined],
  ["a lattice on it", SKEW],
])("around %s, tangential E and all of H are continuous", (_, lattice) => {
  const layers = { ...stackOf(indexed(1.5), -8, GOLD, 0, indexed(1)), lattice };
  const config = surrounded(
    [sphere([10, 0, 45], [GOLD, 40]), sphere([90, 60, -60], [indexed(2.5), 50])],
    3,
    layers,
    FROM_ABOVE,
  );
  const points = [0, -8].flatMap((z) =>
    [
      [10, 0],
      [50, -35],
      [1500, 900],
    ].flatMap(([x, y]) => [
      [x, y, z + 1e-9],
      [x, y, z - 1e-9],
    ]),
  );
  const fields = fieldsAt(config, points).map((field) => field.filter((_, i) => i >> 1 !== 2));
  for (let p = 0; p < points.length; p += 2)
    expect(relativeDifference(fields[p], fields[p + 1])).toBeLessThan(1e-8);
});

test("the field is continuous at the wall of a container in another cell", () => {
  const scatterers = [
    sphere([0, 0, 0], [indexed(1.4), 100]),
    { ...sphere([10, 0, 0], [GOLD, 30]), container: 0 },
  ];
  const config = surrounded(scatterers, 12, { ...UNIFORM, lattice: SKEW });
  const [inside, outside] = fieldsAt(config, [
    [870, 530, 100 - 1e-7],
    [870, 530, 100 + 1e-7],
  ]);
  expect(relativeDifference(inside.slice(6), outside.slice(6))).toBeLessThan(1e-6);
});

test("a metal film without loss is the limit of one with little", () => {
  const [clear, lossy] = [0, 1e-7].map((loss) => {
    const layers = stackOf(indexed(1.5), -10, dielectric(-10, loss), 0, indexed(1));
    return allTotals(solve(surrounded([sphere([0, 0, 21], [GOLD, 20])], 3, layers, FROM_ABOVE)));
  });
  expect(relativeDifference(lossy, clear)).toBeLessThan(1e-6);
});

test("a flat spheroid whose sphere crosses the boundary converges, alone and in a lattice", () => {
  const flat = spheroid([0, 0, 25], undefined, indexed(2.5), [100, 25]);
  const settings = { ...FROM_ABOVE, polarisations: [LINEAR_X] };
  const extinction = (order) =>
    solve(surrounded([flat], order, GLASS, settings)).crossSections[0].extinction[0];
  expect(Math.abs(extinction(12) / extinction(15) - 1)).toBeLessThan(5e-3);
  const [low, high] = [9, 11].map(
    (order) => sharesOf(solve(surrounded([flat], order, { ...GLASS, lattice: SKEW }, settings)))[0],
  );
  expect(Math.abs(low.reflectance / high.reflectance - 1)).toBeLessThan(5e-3);
  expect(imbalance(high)).toBeLessThan(1e-6);
});

test("a slab has the modes that MSTM lists for it, and a lossless metal its plasmon", () => {
  const indices = (layers) =>
    guidedModes(stackAt(layers, WAVELENGTH)).map(({ effectiveIndex }) => effectiveIndex);
  const slab = indices(stackOf(indexed(1), 0, indexed(1.6), 300, indexed(1)));
  expect(relativeDifference(slab, [1.0104094594, 1.3702671058, 1.0453075107, 1.4530385859])).toBeLessThan(
    1e-7,
  );
  expect(
    relativeDifference(indices(stackOf(dielectric(-10), 0, indexed(1))), [Math.sqrt(10 / 9)]),
  ).toBeLessThan(1e-12);
  expect(indices(GLASS)).toEqual([]);
});
