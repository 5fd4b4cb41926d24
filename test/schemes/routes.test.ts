import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { complex } from "../../src/math/complex.js";
import { plus, rotate } from "../../src/math/geometry.js";
import { buildCluster } from "../../src/schemes/cluster.js";
import { findAbelianGroup } from "../../src/schemes/symmetry/abelian-group.js";
import { findAxis } from "../../src/schemes/symmetry/axis.js";
import { denseTMatrix } from "../../src/waves/t-matrix.js";
import { engines } from "../support/engine.js";
import { relativeDifference, seededMatrix } from "../support/numbers.js";
import { configOf, dielectric, GOLD, lopsidedTrimer, solve, sphere } from "../support/runs.js";

const requests = { coefficients: true, collectiveTMatrix: true };
const SETTINGS = { scheme: "inversion", host: dielectric(1.7689), collectiveOrder: 4, requests };
const DENSE = { solver: "dense" };
const clusterOf = (config) =>
  buildCluster(config, config.wavelengths[0], ({ particle }) => config.particles[particle].tMatrices[0]);

function expectSame(got, want, tolerance = 1e-12) {
  expect(relativeDifference(got.coefficients.scattered.data, want.coefficients.scattered.data)).toBeLessThan(
    tolerance,
  );
  expect(
    relativeDifference(got.collectiveTMatrix.matrix.data, want.collectiveTMatrix.matrix.data),
  ).toBeLessThan(tolerance);
}

/** With dense T-matrices in place of its particles, a cluster has no structure that a solver could use. */
function withoutStructure(config) {
  const particles = config.particles.map((particle, index) => {
    const { radius, order } = config.scatterers.find((scatterer) => scatterer.particle === index);
    const alone = configOf([{ particle, position: [0, 0, 0], radius }], order, {
      host: config.host,
      requests,
    });
    return { kind: "imported", tMatrices: [denseTMatrix(solve(alone).collectiveTMatrix)] };
  });
  return { ...config, particles };
}

const gold = sphere([0, 0, 0], [GOLD, 20]);
const glass = { ...sphere([0, 0, 0], [dielectric(2.1), 15]), order: 2 };
const copies = (one, positions) => positions.map((position) => ({ ...one, position }));
const ring = (count, radius, z, start = 0) =>
  Array.from({ length: count }, (_, i) => rotate([radius, 0, z], [start + (2 * Math.PI * i) / count, 0, 0]));
const moved = (spheres, angles, shift = [0, 0, 0]) =>
  spheres.map((one) => ({ ...one, position: plus(rotate(one.position, angles), shift) }));

describe.each(engines.map((engine) => [engine.backend.name, engine]))("on the %s back end", (_, engine) => {
  const spheres = [...lopsidedTrimer(), sphere([-8, -35, 33], [GOLD, 19])];
  const config = configOf(spheres, 3, SETTINGS);

  test.each(["direct", "inversion", "stout"])("the %s scheme agrees with the iterative solver", (scheme) => {
    const want = solve(config, { solver: "iterative" }, engine);
    for (const variant of [config, withoutStructure(config)])
      expectSame(solve({ ...variant, scheme }, DENSE, engine), want, 1e-9);
  });

  test("Mackowski's scheme agrees with the others once its order holds the incident wave", () => {
    // The last sphere scatters nothing, and only raises the order at which the incident wave is cut.
    const raised = configOf(
      [...spheres, { ...sphere([0, 0, 90], [dielectric(1.7689), 5]), order: 13 }],
      3,
      SETTINGS,
    );
    expectSame(solve({ ...raised, scheme: "mackowski" }, DENSE, engine), solve(raised, DENSE, engine), 1e-11);
  });
});

const SYMMETRIC = [
  ["a trimer", 2, lopsidedTrimer()],
  [
    "an inversion centre",
    2,
    [
      ...copies(gold, [
        [30, 5, 9],
        [-30, -5, -9],
        [-4, 41, 17],
        [4, -41, -17],
      ]),
      ...copies(glass, [
        [1, -9, 45],
        [-1, 9, -45],
      ]),
    ],
  ],
  [
    "a twisted pair of dimers",
    2,
    [...copies(gold, ring(2, 25, -25)), ...copies(glass, ring(2, 22, 20, 0.7))],
  ],
  [
    "a rectangle",
    8,
    copies(gold, [
      [30, 22, 0],
      [-30, 22, 0],
      [30, -22, 0],
      [-30, -22, 0],
    ]),
  ],
  ["a triangle about a centre", 6, [glass, ...copies(gold, ring(3, 40, 0))]],
  [
    "a twisted pair of triangles",
    3,
    [...copies(gold, ring(3, 30, -20)), ...copies(glass, ring(3, 25, 20, 0.4))],
  ],
  ["a pentagon under an apex", 5, [...copies(glass, ring(5, 30, -10)), ...copies(gold, [[0, 0, 25]])]],
  [
    "a tetrahedron",
    4,
    copies(gold, [
      [16, 16, 16],
      [16, -16, -16],
      [-16, 16, -16],
      [-16, -16, 16],
    ]),
  ],
  [
    "a rotation–reflection",
    4,
    [gold, glass].flatMap((one, i) =>
      copies(one, [...ring(2, 30 + 35 * i, 20, i), ...ring(2, 30 + 35 * i, -20, i + Math.PI / 2)]),
    ),
  ],
];

describe.each(SYMMETRIC)("the symmetry of %s", (_, size, spheres) => {
  test.each([
    ["as it stands", [0, 0, 0], [0, 0, 0], "inversion"],
    ["turned", [0.3, 1.9, 4.1], [0, 0, 0], "mackowski"],
    ["turned and moved", [5.2, 0.8, 1.7], [11, -7, 5], "stout"],
  ])("is found and changes nothing, %s", (_, angles, shift, scheme) => {
    const config = configOf(moved(spheres, angles, shift), 3, { ...SETTINGS, scheme });
    expect(findAbelianGroup(clusterOf(config)).operations).toHaveLength(size);
    expectSame(solve(config, DENSE), solve(withoutStructure(config), DENSE));
  });
});

describe("collinear particles", () => {
  const blocks = [3, 3, 2, 1].map((half, m) => {
    const matrix = seededMatrix(2 * half, 2 * half, m + 1);
    // A block of m = 0 that is its own mirror image does not mix M and N.
    return {
      ...matrix,
      data: matrix.data.map((value, i) => (m === 0 && i % 12 < 6 !== i < 36 ? 0 : value * 1e-6)),
    };
  });
  const rod = {
    particle: { kind: "imported", tMatrices: [{ structure: "axial", order: 3, blocks }] },
    radius: 22,
  };
  const axis = [0.9, 2.2, 0];
  const chain = [
    { ...gold, position: [0, 0, -40] },
    { ...glass, position: [0, 0, 0] },
    { ...rod, position: [0, 0, 40], orientation: [0.9, 2.2, 1.3] },
    { ...rod, position: [0, 0, -85], orientation: [0.9 + Math.PI, Math.PI - 2.2, 0] },
  ];

  test.each([
    ["on a line through the origin", [0, 0, 0], "stout"],
    ["in Mackowski's scheme", [0, 0, 0], "mackowski"],
    ["on another line", [9, 14, -3], "direct"],
  ])("separate by m, %s", (_, shift, scheme) => {
    const config = configOf(moved(chain, axis, shift), 3, { ...SETTINGS, scheme });
    expect(findAxis(clusterOf(config))?.throughOrigin).toBe(shift[0] === 0);
    expectSame(solve(config, DENSE), solve(withoutStructure(config), DENSE));
  });

  test("separate by m inside a container, in an absorbing host", () => {
    const nested = [
      sphere([0, 0, 5], [dielectric(2.4, 0.1), 70]),
      ...[gold, glass].map((one, i) => ({ ...one, position: [0, 0, 5 + 40 * i], container: 0 })),
    ];
    const config = configOf(moved(nested, axis), 4, { ...SETTINGS, host: dielectric(1.5, 0.2) });
    expect(findAxis(clusterOf(config))).toBeDefined();
    expectSame(solve(config, DENSE), solve(config, { ...DENSE, symmetry: false }));
  });

  test("do not when they are optically active", () => {
    const active = sphere([0, 0, 45], [{ kind: "chiral", left: complex(1.6), right: complex(1.4) }, 20]);
    expect(findAxis(clusterOf(configOf([gold, active], 3)))).toBeUndefined();
  });
});

test("a cluster that misses a symmetry by a little gives its own answer", () => {
  const clusters = [
    copies(gold, [
      [0, 0, -41],
      [0, 0, 0],
      [0, 0, 41],
    ]),
    ...SYMMETRIC.slice(1).map(([, , spheres]) => spheres),
  ];
  const property = fc.property(
    fc.constantFrom(...clusters),
    fc.integer({ min: 3, max: 14 }),
    (spheres, digits) => {
      const [first, ...rest] = spheres;
      const nudged = { ...first, position: plus(first.position, rotate([0, 0, 10 ** -digits], [1, 2, 0])) };
      const config = configOf([nudged, ...rest], 2, SETTINGS);
      expectSame(solve(config, DENSE), solve(config, { ...DENSE, symmetry: false }), 1e-13);
    },
  );
  fc.assert(property, { seed: 11, numRuns: 60 });
});
