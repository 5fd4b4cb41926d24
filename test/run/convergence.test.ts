import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scatterdeck } from "../support/command.js";
import { relativeDifference } from "../support/numbers.js";
import {
  ALONG_Z,
  configOf,
  dielectric,
  GOLD,
  lopsidedTrimer,
  mapAt,
  solve,
  sphere,
  totals,
} from "../support/runs.js";
import { scratchFolder } from "../support/scratch-folder.js";

const SPECTRUM = { scheme: "mackowski", requests: { crossSections: "origin", orientationAverage: true } };
const everyTotal = (results) => [...results.crossSections, results.orientationAverage.mean].flatMap(totals);
const worstRatio = (got, want) => Math.max(...got.map((value, i) => Math.abs(value / want[i] - 1)));

describe("automatic orders meet their tolerance", () => {
  test.each([
    ["touching gold spheres", 0, 450, 1e-3],
    ["gold spheres 2 nm apart, at their resonance", 2, 595, 1e-4],
  ])("on %s", (_, gap, wavelength, orderTolerance) => {
    const spheres = [-1, 1].map((side) => sphere([0, 0, side * (25 + gap / 2)], [GOLD, 25]));
    const settings = { ...SPECTRUM, wavelengths: [wavelength], host: dielectric(1.7689) };
    const results = solve(configOf(spheres, 2, { ...settings, orderTolerance }));
    const reference = solve(configOf(spheres, 70, { ...settings, scheme: "inversion", collectiveOrder: 14 }));
    expect(results.chosenOrders.orders[0]).toBeLessThan(50);
    expect(results.chosenOrders.error).toBeLessThanOrEqual(orderTolerance);
    expect(worstRatio(everyTotal(results), everyTotal(reference))).toBeLessThan(orderTolerance);
  });

  // The values were computed with 60 digits.
  test("on a sphere far from the origin", () => {
    const config = configOf([sphere([0, 0, 5000], [dielectric(2.25), 100])], 10, {
      ...SPECTRUM,
      orderTolerance: 1e-8,
    });
    const { crossSections, orientationAverage } = solve(config);
    for (const sections of [...crossSections, orientationAverage.mean]) {
      expect(worstRatio(totals(sections).slice(0, 2), [6757.4902753, 6757.4902753])).toBeLessThan(1e-8);
    }
  });

  test("on two spheres a thousand radii apart", () => {
    const spheres = [0, 1e5].map((z) => sphere([0, 0, z], [dielectric(2.25), 100]));
    const [{ extinction }] = solve(
      configOf(spheres, 8, { ...SPECTRUM, ...ALONG_Z, orderTolerance: 1e-8 }),
    ).crossSections;
    expect(Math.abs(extinction[0] / 13523.539432 - 1)).toBeLessThan(1e-8);
  });

  test("in the gap of a dimer", () => {
    const spheres = [-1, 1].map((side) => sphere([26 * side, 0, 0], [GOLD, 25]));
    const [got, want] = [configOf(spheres, 2, { orderTolerance: 1e-4 }), configOf(spheres, 56)].map(
      (config) =>
        mapAt(config, [
          [0, 0, 90],
          [0.3, 0.2, 0.1],
        ]).fields,
    );
    expect(relativeDifference(got, want)).toBeLessThan(1e-4);
  });
});

test("averages that need no origin equal those about a converged one, share by share", () => {
  const spheres = [...lopsidedTrimer(), sphere([-8, -35, 33], [GOLD, 19])];
  const got = solve(
    configOf(spheres, 3, { collectiveOrder: 2, requests: { exactAverage: true } }),
  ).orientationAverage;
  const want = solve(
    configOf(spheres, 3, { collectiveOrder: 12, requests: { orientationAverage: true } }),
  ).orientationAverage;
  for (const part of ["mean", "dichroism"]) {
    for (const key of ["extinction", "scattering"]) {
      expect(relativeDifference(got[part][key], want[part][key].subarray(0, 3))).toBeLessThan(1e-9);
    }
  }
});

test("orders that cannot converge are refused, with the error reached", () => {
  const spheres = [-1, 1].map((side) => sphere([0, 0, side * 5], [dielectric(-12), 5]));
  expect(() => solve(configOf(spheres, 2, { orderTolerance: 1e-6 }))).toThrow(
    /order \d+ gave only about .*orders-not-converged/,
  );
});

describe("--converge", () => {
  const lastNumber = (text, label) =>
    Number(text.slice(text.indexOf(label)).split("\n")[1].trim().split(/\s+/)[0]);

  test("corrects a TERMS deck whose order is too low, in the deck's own layout", () => {
    const deck =
      'MultipoleCutoff 2\nWavelength 628.3185307179586\nDielectricFunctions 1\n"2.25 0"\nScatterers 2\nDF1 0 0 0 100\nDF1 0 0 200 100\n';
    const folder = scratchFolder({ deck });
    expect(scatterdeck(folder, "--converge", "deck").stdout).toMatch(
      /Chose orders up to \d+: estimated relative error/,
    );
    const row = readFileSync(join(folder, "csExt1X.dat"), "utf8")
      .split("\n")[1]
      .trim()
      .split(/\s+/)
      .map(Number);
    expect(row).toHaveLength(4);
    expect(Math.abs(row[1] / 15739.24568 - 1)).toBeLessThan(1e-4);
    expect(readFileSync(join(folder, "convergence.dat"), "utf8")).toMatch(/628\.318531 +\d+ +\d+ /);
  });

  test("corrects an MSTM deck whose order is pinned too low", () => {
    const deck =
      "number_spheres\n2\nsphere_data\n0 0 0 1 (1.5,0)\n0 0 2 1 (1.5,0)\nend_of_sphere_data\nmie_epsilon\n-1\nend_of_options\n";
    const folder = scratchFolder({ deck });
    expect(scatterdeck(folder, "deck", "--tolerance", "1e-5").status).toBe(0);
    const efficiency = lastNumber(readFileSync(join(folder, "mstmtest.dat"), "utf8"), "total extinction");
    expect(efficiency).toBeCloseTo(1.573924568 / (Math.PI * 2 ** (2 / 3)), 5);
  });
});
