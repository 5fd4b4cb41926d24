import { expect, test } from "vitest";
import { FIELD_WIDTH } from "../../src/config/results.js";
import { ELECTRON_GASES } from "../../src/materials/non-local.js";
import { complex } from "../../src/math/complex.js";
import { plus } from "../../src/math/geometry.js";
import { relativeDifference } from "../support/numbers.js";
import { ALONG_Z, configOf, dielectric, GOLD, mapAt, sphere } from "../support/runs.js";

const ACTIVE = { kind: "chiral", left: complex(1.62, 0.02), right: complex(1.45, 0.01) };
const CENTRE = [130, -70, 220];
const POINTS = [
  [0, 0, 0],
  [40, 90, -70],
  [0, 0, 250],
  [-200, 110, 160],
  [300, 10, 90],
  [0, 0, -900],
].map((point) => plus(point, CENTRE));

test.each([
  [
    "coated",
    [
      [GOLD, 150],
      [dielectric(2.1), 300],
    ],
    {},
  ],
  [
    "optically active",
    [[ACTIVE, 300]],
    { host: { kind: "chiral", left: complex(1.2), right: complex(1.3) } },
  ],
  [
    "non-local, in a lossy host",
    [[{ kind: "non-local", base: GOLD, electrons: ELECTRON_GASES.Au }, 300]],
    { host: dielectric(1.8, 0.1) },
  ],
])("the series of one degree gives the field of all degrees: %s", (_, regions, settings) => {
  const incidences = [
    [0.7, 1.1, 0.3],
    [0, 0, 0],
  ].map((angles) => ({ angles, weight: 1 }));
  const [few, many] = [30, 31].map(
    (order) =>
      mapAt(configOf([sphere(CENTRE, ...regions)], order, { incidences, ...settings }), POINTS).fields,
  );
  expect(relativeDifference(many, few)).toBeLessThan(1e-12);
});

test("a sphere of size parameter 10⁴ reflects along its axis as a flat surface does", () => {
  const config = configOf([sphere([0, 0, 0], [dielectric(2.2499, 0.03), 1e6])], 10_280, ALONG_Z);
  const { fields } = mapAt(config, [
    [0, 0, -1e6 - 1e-6],
    [0, 0, -1e6 + 1e-6],
  ]);
  // Fresnel's 2/(1 + m), for m = 1.5 + 0.01i.
  for (const at of [0, FIELD_WIDTH])
    expect(Math.hypot(fields[at], fields[at + 1])).toBeCloseTo(2 / Math.hypot(2.5, 0.01), 4);
});
