import { describe, expect, test } from "vitest";
import { FIELD_WIDTH, NO_VALID_EXPANSION } from "../../../src/config/results.js";
import { add, complex, entryAt, mul, scale, setEntry } from "../../../src/math/complex.js";
import { length, plus, rotate, times } from "../../../src/math/geometry.js";
import { gaussLegendre } from "../../../src/math/quadrature.js";
import { relativeDifference } from "../../support/numbers.js";
import { configOf, dielectric, mapAt, solve, sphere } from "../../support/runs.js";

const HOST = 1.77;
const METAL = complex(-9.4, 1.1);
const POSITION = [7, -11, 5];
const ORIENTATION = [0.4, 1.1, -0.7];

function placed(shape, radius, { re, im } = METAL) {
  const particle = { kind: "shape", regions: [{ shape, material: dielectric(re, im) }] };
  return { particle, position: POSITION, orientation: ORIENTATION, radius };
}

const spheroid = (a, c, permittivity) => placed({ kind: "spheroid", a, c }, Math.max(a, c), permittivity);
const inWater = (scatterers, order, settings) =>
  configOf(scatterers, order, { host: dielectric(HOST), ...settings });
const inRun = (point) => plus(POSITION, rotate(point, ORIENTATION));

/** The total E and H of each of the four polarisations at point p. */
const totalsAt = ({ fields }, p) =>
  [0, 1, 2, 3].map((j) => fields.slice((4 * p + j) * FIELD_WIDTH, (4 * p + j + 0.5) * FIELD_WIDTH));

describe.each([
  ["a metal rod", 18, 45, METAL, 12, []],
  ["a needle of aspect ratio 50", 1.2, 60, METAL, 12, []],
  ["a disc of aspect ratio 20", 50, 2.5, METAL, 12, []],
  ["a large dielectric spheroid", 330, 190, complex(3.2), 20, []],
  ["a rod beside a sphere", 12, 25, METAL, 12, [sphere([70, 40, -60], [dielectric(6.2), 30])]],
])("%s", (_, a, c, permittivity, order, neighbours) => {
  const config = inWater([spheroid(a, c, permittivity), ...neighbours], order);

  test("meets the boundary conditions all over its surface", () => {
    const feet = [0, 0.02, 0.7, Math.PI / 2, 2.6].map((t) => {
      const point = [0.6 * a * Math.sin(t), -0.8 * a * Math.sin(t), c * Math.cos(t)];
      const normal = [point[0] / a ** 2, point[1] / a ** 2, point[2] / c ** 2];
      return { point, normal: rotate(times(normal, 1 / length(normal)), ORIENTATION) };
    });
    const map = mapAt(
      config,
      feet.flatMap(({ point }) => [1 - 1e-12, 1 + 1e-12].map((side) => inRun(times(point, side)))),
    );
    expect([...map.scatterer]).toEqual(feet.flatMap(() => [0, -1]));
    expect([...map.region]).toEqual(feet.flatMap(() => [0, 0]));
    const excess = complex(permittivity.re / HOST - 1, permittivity.im / HOST);
    for (const [p, { normal }] of feet.entries()) {
      for (const [j, field] of totalsAt(map, 2 * p).entries()) {
        const jump = mul(excess, normal.map((part, i) => scale(entryAt(field, i), part)).reduce(add));
        for (const [i, part] of normal.entries())
          setEntry(field, i, add(entryAt(field, i), scale(jump, part)));
        expect(relativeDifference(totalsAt(map, 2 * p + 1)[j], field)).toBeLessThan(2e-6);
      }
    }
  });
});

test("the surface integral joins the outgoing series where that takes over", () => {
  const reach = 1.4 * Math.sqrt(45 ** 2 - 18 ** 2);
  const points = [1 - 1e-10, 1 + 1e-10].map((side) => inRun(times([0.48, 0.64, 0.6], side * reach)));
  const differences = [12, 24, 44].map((order) => {
    const map = mapAt(inWater([spheroid(18, 45)], order), points);
    return relativeDifference(totalsAt(map, 0)[2], totalsAt(map, 1)[2]);
  });
  expect(differences[0]).toBeGreaterThan(1e-4);
  expect(differences[2]).toBeLessThan(1e-5);
});

test("inside a spheroid of aspect ratio 1 is the field of a Mie sphere", () => {
  const points = [
    [0, 0, 0],
    [12, -31, 20],
    [-33, 5, 28],
  ].map(inRun);
  const request = { averaged: true, scatteredInside: true };
  const [got, want] = [spheroid(44, 44), sphere(POSITION, [dielectric(METAL.re, METAL.im), 44])].map(
    (scatterer) => mapAt(inWater([scatterer], 7), points, request),
  );
  expect(relativeDifference(got.fields, want.fields)).toBeLessThan(1e-7);
  expect(relativeDifference(got.averages, want.averages)).toBeLessThan(1e-7);
});

test("the averaged intensities on both sides of the surface are the means over directions", () => {
  const { nodes, weights } = gaussLegendre(8);
  const incidences = [...nodes].flatMap((cos, i) =>
    Array.from({ length: 14 }, (_, j) => ({
      angles: [(Math.PI * j) / 7, Math.acos(cos), 0],
      weight: weights[i] / 28,
    })),
  );
  const config = inWater([spheroid(14, 35)], 7, { incidences });
  const { fields, averages } = mapAt(
    config,
    [
      [3, 4, 30],
      [5, 9, 27],
      [0, 0, 36],
    ].map(inRun),
    { averaged: true },
  );
  for (let p = 0; p < 3; p++) {
    const mean = (first) =>
      incidences.reduce((sum, { weight }, i) => {
        const at = (j) => (4 * (p * incidences.length + i) + j) * FIELD_WIDTH + first;
        return (
          sum +
          (weight / 2) * Math.hypot(...[0, 1].flatMap((j) => [...fields.subarray(at(j), at(j) + 6)])) ** 2
        );
      }, 0);
    expect(averages[4 * p] / mean(0)).toBeCloseTo(1, 6);
    expect(averages[4 * p + 1] / mean(6)).toBeCloseTo(1, 6);
  }
});

test.each([
  ["a cylinder", placed({ kind: "cylinder", radius: 30, length: 80 }, 50, complex(2.3))],
  [
    "a spheroid with some of its multipoles",
    {
      ...spheroid(20, 50),
      selection: [{ rowType: 1, columnType: 1, lowest: 1, highest: 1, appliesTo: "blocks" }],
    },
  ],
])("within the circumscribing sphere of %s, points are marked and warned of", (_, scatterer) => {
  const points = {
    kind: "list",
    coordinates: Float64Array.from(
      [
        [0, 0, 5],
        [40, 0, 0],
        [0, 0, 53],
      ].flatMap(inRun),
    ),
  };
  const { nearField, warnings } = solve(
    inWater([scatterer], 4, { requests: { nearField: { points, fixed: true } } }),
  );
  expect([...nearField.region]).toEqual([NO_VALID_EXPANSION, NO_VALID_EXPANSION, 0]);
  expect(totalsAt(nearField, 1)[0].every((value) => value === 0)).toBe(true);
  expect(warnings.map(({ code }) => code)).toContain("no-valid-expansion");
});
