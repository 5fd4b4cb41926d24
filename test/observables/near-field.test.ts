import { describe, expect, test } from "vitest";
import { LEFT_CIRCULAR, RIGHT_CIRCULAR } from "../../src/config/polarisations.js";
import { FIELD_WIDTH } from "../../src/config/results.js";
import { ELECTRON_GASES, longitudinalResponse } from "../../src/materials/non-local.js";
import { abs, complex, mul, sub } from "../../src/math/complex.js";
import { cross, dot, plus, rotate, times } from "../../src/math/geometry.js";
import { opticalChirality } from "../../src/observables/near-field/quantities.js";
import { allDirections } from "../support/directions.js";
import { relativeDifference } from "../support/numbers.js";
import { ALONG_Z, configOf, dielectric, GOLD, lopsidedTrimer, mapAt, sphere } from "../support/runs.js";

const NORMAL = rotate([0, 0, 1], [2.2, 0.9, 0]);
const ONE_POLARISATION = { polarisations: [[complex(0.6), complex(0.48, 0.64)]] };
const ACTIVE = { kind: "chiral", left: complex(1.62, 0.02), right: complex(1.45, 0.01) };
const NON_LOCAL = { kind: "non-local", base: GOLD, electrons: ELECTRON_GASES.Au };

/** Re E, Im E, Re H and Im H, just inside and just outside a surface. */
function acrossSurface(config, centre, radius) {
  const { fields } = mapAt(
    config,
    [1 - 1e-12, 1 + 1e-12].map((f) => plus(centre, times(NORMAL, f * radius))),
  );
  return [0, FIELD_WIDTH].map((side) =>
    [0, 1, 6, 7].map((at) => [0, 2, 4].map((axis) => fields[side + at + axis])),
  );
}

function tangentialJump(config, centre, radius) {
  const [inside, outside] = acrossSurface(config, centre, radius).map((side) =>
    side.flatMap((v) => cross(NORMAL, v)),
  );
  return relativeDifference(inside, outside);
}

describe("tangential E and H are continuous across each surface", () => {
  const centre = [13, -7, 22];
  test.each([
    [
      "of four coats",
      [
        [GOLD, 20],
        [dielectric(2.1), 31],
        [dielectric(-9, 1), 37],
        [dielectric(12, 0.1), 44],
        [GOLD, 50],
      ],
      {},
    ],
    [
      "of optically active coats in an active host",
      [
        [ACTIVE, 30],
        [GOLD, 35],
        [ACTIVE, 50],
      ],
      { host: { kind: "chiral", left: complex(1.2), right: complex(1.3) } },
    ],
    [
      "of a non-local core and coat",
      [
        [NON_LOCAL, 4],
        [dielectric(2.1), 6],
        [NON_LOCAL, 7],
      ],
      {},
    ],
    ["in an absorbing host", [[GOLD, 50]], { host: dielectric(1.8, 0.4) }],
    ["in a Gaussian beam", [[GOLD, 50]], { beam: { waist: 400, focus: [90, 40, -60] } }],
  ])("%s", (_, regions, settings) => {
    const config = configOf([sphere(centre, ...regions)], 14, { ...ONE_POLARISATION, ...settings });
    for (const [, radius] of regions) expect(tangentialJump(config, centre, radius)).toBeLessThan(1e-8);
  });

  test("of a cluster", () => {
    const spheres = lopsidedTrimer().map((one) => ({ ...one, position: times(one.position, 1.7) }));
    const config = configOf(spheres, 12, ONE_POLARISATION);
    for (const { position, particle } of spheres) {
      for (const { radius } of particle.regions)
        expect(tangentialJump(config, position, radius)).toBeLessThan(1e-5);
    }
  });

  test("of spheres inside an active sphere", () => {
    const spheres = [
      sphere(centre, [ACTIVE, 90]),
      { ...sphere([25, 5, 10], [GOLD, 12]), container: 0 },
      { ...sphere([-5, -20, 40], [dielectric(4), 8]), container: 0 },
    ];
    const config = configOf(spheres, 12, ONE_POLARISATION);
    for (const { position, radius } of spheres)
      expect(tangentialJump(config, position, radius)).toBeLessThan(1e-5);
  });
});

test("no free current leaves a non-local metal: ε_b E_r is continuous", () => {
  const config = configOf([sphere([0, 0, 0], [NON_LOCAL, 5])], 6, ONE_POLARISATION);
  const [inside, outside] = acrossSurface(config, [0, 0, 0], 5).map(([re, im]) =>
    complex(dot(NORMAL, re), dot(NORMAL, im)),
  );
  const { boundPermittivity } = longitudinalResponse(NON_LOCAL, config.wavelengths[0]);
  expect(abs(sub(mul(boundPermittivity, inside), outside))).toBeLessThan(1e-8 * abs(outside));
});

// Values computed with 60 digits.
describe("special points of a sphere of x = 1 and ε = 2.25", () => {
  const config = configOf([sphere([0, 0, 0], [dielectric(2.25), 100])], 16, ALONG_Z);
  test("the surface, when it counts as inside", () => {
    const { fields } = mapAt(config, [[100, 0, 0]], { closedSurfaces: true });
    const expected = [0.78983289767, 0.13793407637, 0, 0, 0.01142787402, -0.21407043614];
    expect(relativeDifference(fields.subarray(0, 6), expected)).toBeLessThan(1e-9);
  });
});

const intensity = (fields, at) => fields.subarray(at, at + 6).reduce((sum, part) => sum + part * part, 0);

test("inside an index-matched sphere the field is the incident wave", () => {
  const config = configOf([sphere([0, 0, 0], [dielectric(1.7689), 100])], 16, {
    ...ALONG_Z,
    host: dielectric(1.7689),
  });
  const expected = [Math.cos(0.0133 * 40), Math.sin(0.0133 * 40), 0, 0, 0, 0];
  expect(relativeDifference(mapAt(config, [[30, -20, 40]]).fields.subarray(0, 6), expected)).toBeLessThan(
    1e-13,
  );
});

test.each([
  ["outside", [5, 3, 2]],
  ["in a coat", [19, 33, 48]],
  ["in a core", [22, 30, 28]],
])("analytic orientation averages %s equal numerical ones", (_, point) => {
  const incidences = allDirections(12);
  const settings = { host: dielectric(1.7689), incidences, polarisations: [RIGHT_CIRCULAR, LEFT_CIRCULAR] };
  const { fields, averages } = mapAt(configOf(lopsidedTrimer(), 3, settings), [point], { averaged: true });
  const numerical = [0, 0, 0, 0];
  for (const [i, { weight }] of incidences.entries()) {
    for (const hand of [0, 1]) {
      const at = FIELD_WIDTH * (2 * i + hand);
      numerical[0] += (weight * intensity(fields, at)) / 2;
      numerical[1] += (weight * intensity(fields, at + 6)) / 2;
      numerical[2 + hand] += weight * opticalChirality(fields, at, 1.33);
    }
  }
  expect(relativeDifference(averages, numerical)).toBeLessThan(1e-10);
});
