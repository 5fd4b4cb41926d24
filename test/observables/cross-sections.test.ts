import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { complex } from "../../src/math/complex.js";
import { rotate, times } from "../../src/math/geometry.js";
import { allDirections } from "../support/directions.js";
import { relativeDifference } from "../support/numbers.js";
import { configOf, dielectric, GOLD, lopsidedTrimer, solve, sphere, totals } from "../support/runs.js";

const EVERYTHING = {
  crossSections: "origin",
  regionAbsorption: true,
  orientationAverage: true,
  centredAverage: true,
};
const sum = (values) => values.reduce((total, value) => total + value, 0);
const averages = ({ orientationAverage: { mean, dichroism } }) => [...totals(mean), ...totals(dichroism)];

describe("energy", () => {
  test("a lossless cluster absorbs nothing", () => {
    const { crossSections, orientationAverage } = solve(
      configOf(lopsidedTrimer(dielectric(-7)), 4, { collectiveOrder: 12, requests: EVERYTHING }),
    );
    // Imported, the same T-matrix is not known to be lossless, so nothing but the physics can make its absorption vanish.
    const config = configOf(lopsidedTrimer(dielectric(-7)), 4, {
      collectiveOrder: 10,
      requests: { collectiveTMatrix: true },
    });
    const particle = { kind: "imported", tMatrices: [solve(config).collectiveTMatrix] };
    const imported = solve(
      configOf([{ particle, position: [0, 0, 0], radius: 75 }], 10, { requests: EVERYTHING }),
    );
    for (const sections of [
      ...crossSections,
      orientationAverage.mean,
      ...imported.crossSections,
      imported.orientationAverage.mean,
    ]) {
      expect(sections.scattering[0]).toBeGreaterThan(10);
      expect(Math.abs(sections.absorption[0])).toBeLessThan(1e-11 * sections.scattering[0]);
    }
  });

  test("tiny lossless spheres extinguish what they scatter, which goes as the sixth power of size", () => {
    const [small, smaller] = [1e-3, 1e-4].map((size) => {
      const spheres = lopsidedTrimer().map(({ position, radius }) =>
        sphere(times(position, size), [dielectric(2.25), radius * size]),
      );
      return solve(configOf(spheres, 3, { collectiveOrder: 8, requests: EVERYTHING }));
    });
    expect((1e6 * smaller.crossSections[0].extinction[0]) / small.crossSections[0].extinction[0]).toBeCloseTo(
      1,
      5,
    );
    expect((1e6 * averages(smaller)[0]) / averages(small)[0]).toBeCloseTo(1, 5);
  });

  test.each([
    ["plane waves", {}],
    ["a beam", { beam: { waist: 300, focus: [40, -30, 20] } }],
    ["an optically active host", { host: { kind: "chiral", left: complex(1.2), right: complex(1.35) } }],
  ])("with %s, extinction less scattering is what flows into the spheres", (_, settings) => {
    for (const about of ["origin", "scatterers"]) {
      const requests = { crossSections: about, regionAbsorption: true };
      const results = solve(configOf(lopsidedTrimer(), 4, { ...settings, collectiveOrder: 13, requests }));
      const inflow = [0, 1, 2, 3].map((p) =>
        sum(results.regionAbsorption.map((regions) => regions.at(-1)[p])),
      );
      expect(
        relativeDifference(
          results.crossSections.map(({ absorption }) => absorption[0]),
          inflow,
        ),
      ).toBeLessThan(1e-11);
    }
  });
});

describe("orientation averages", () => {
  // Three spheres always have a mirror plane, and so no dichroism.
  const chiralTetramer = [...lopsidedTrimer(), sphere([-8, -35, 33], [GOLD, 19])];
  const settings = { host: dielectric(1.7689), collectiveOrder: 12, requests: EVERYTHING };
  const reference = solve(configOf(chiralTetramer, 3, settings));

  test("do not change when the cluster is rotated", () => {
    const angle = fc.double({ min: 0, max: 6.28, noNaN: true });
    const property = fc.property(fc.tuple(angle, angle, angle), (angles) => {
      const turned = chiralTetramer.map((one) => ({ ...one, position: rotate(one.position, angles) }));
      expect(
        relativeDifference(averages(solve(configOf(turned, 3, settings))), averages(reference)),
      ).toBeLessThan(1e-12);
    });
    fc.assert(property, { seed: 7, numRuns: 6 });
  });

  test.each([
    ["water", settings.host],
    ["an optically active host", { kind: "chiral", left: complex(1.2), right: complex(1.35) }],
  ])("in %s equal numerical ones, dichroism included", (_, host) => {
    const incidences = allDirections(9);
    const requests = { crossSections: "scatterers", orientationAverage: true };
    const results = solve(configOf(chiralTetramer, 3, { ...settings, host, incidences, requests }));
    const [right, left] = [2, 3].map((p) =>
      [0, 1, 2].map((q) =>
        sum(incidences.map(({ weight }, i) => weight * totals(results.crossSections[4 * i + p])[q])),
      ),
    );
    const numerical = [...right.map((r, q) => (r + left[q]) / 2), ...right.map((r, q) => r - left[q])];
    expect(relativeDifference(averages(results).slice(0, 3), numerical.slice(0, 3))).toBeLessThan(1e-10);
    expect(relativeDifference(averages(results).slice(3), numerical.slice(3))).toBeLessThan(1e-7);
  });

  test("about each scatterer equal those about the origin", () => {
    const { extinction, scattering, absorption, extinctionDichroism } = reference.centredAverage;
    const centred = [extinction, scattering, absorption, extinctionDichroism];
    expect(relativeDifference(centred, averages(reference).slice(0, 4))).toBeLessThan(1e-11);
  });

  test("of each scatterer's absorption equal the power that flows into it, summed over directions", () => {
    const incidences = allDirections(9);
    const requests = { regionAbsorption: true };
    const { regionAbsorption } = solve(configOf(chiralTetramer, 3, { ...settings, incidences, requests }));
    const inflows = regionAbsorption.map((regions) =>
      sum(
        incidences.map(({ weight }, i) => (weight * (regions.at(-1)[4 * i] + regions.at(-1)[4 * i + 1])) / 2),
      ),
    );
    expect(relativeDifference(reference.centredAverage.absorptionByScatterer, inflows)).toBeLessThan(1e-10);
  });
});

test("a sphere centred in another is a coated sphere", () => {
  const nested = [
    sphere([5, 6, 7], [dielectric(2.25, 0.1), 60]),
    { ...sphere([5, 6, 7], [GOLD, 40]), container: 0 },
  ];
  const coated = [sphere([5, 6, 7], [GOLD, 40], [dielectric(2.25, 0.1), 60])];
  const [got, want] = [nested, coated].map((spheres) => totals(solve(configOf(spheres, 6)).crossSections[0]));
  expect(relativeDifference(got, want)).toBeLessThan(1e-13);
});

test("a cluster's T-matrix, as one turned particle, gives the turned cluster's results", () => {
  const orientation = [0.4, 1.3, 2.9];
  const { collectiveTMatrix } = solve(
    configOf(lopsidedTrimer(), 3, { collectiveOrder: 11, requests: { collectiveTMatrix: true } }),
  );
  const one = {
    particle: { kind: "imported", tMatrices: [collectiveTMatrix] },
    position: [9, 8, 7],
    radius: 75,
    orientation,
  };
  const turned = lopsidedTrimer().map((part) => ({ ...part, position: rotate(part.position, orientation) }));
  const [got, want] = [configOf([one], 11), configOf(turned, 3)].map((config) =>
    solve(config).crossSections.flatMap(totals),
  );
  expect(relativeDifference(got, want)).toBeLessThan(1e-11);
});
