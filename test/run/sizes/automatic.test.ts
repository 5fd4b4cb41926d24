import { describe, expect, test } from "vitest";
import { logNormal as logNormalLaw } from "../../../src/config/size-distribution.js";
import { refineSizes } from "../../../src/run/sizes/refine.js";
import { refusalOfText, runText, termsDeck } from "../../support/any-deck.js";
import { relativeDifference } from "../../support/numbers.js";
import { configOf, dielectric, sphere } from "../../support/runs.js";
import {
  aerosolDeck,
  gamma,
  logNormal,
  modifiedGamma,
  modifiedPowerLaw,
  powerLaw,
  runSpheres,
  sphereDeck,
  trueError,
} from "../../support/size-cases.js";
import { meanOverSizes } from "../../support/textbook-mie.js";

const MATRIX = "MultipoleCutoff 40|ScatteringRatios";
const DUST = [1.53, 0.008];

test.each([380, "auto"])("an aerosol with far tails scatters 6318 nm², at order %s", async (order) => {
  const { result, codes } = await runText(aerosolDeck("auto", order));
  const tolerance = order === "auto" ? 1e-4 : 1e-3;
  expect(codes).toEqual([]);
  expect(result.sizeError).toBeLessThanOrEqual(tolerance);
  const k = (2 * Math.PI) / 550;
  const { density } = logNormal(0, 0, 35 * k, 0.445996);
  const want = meanOverSizes(density, [2.5 * k, 30000 * k], 4e4, [1.5, 0])[1] / k ** 2;
  expect(want).toBeCloseTo(6318, 0);
  expect(Math.abs(result.orientationAverage.mean.scattering[0] / want - 1)).toBeLessThan(result.sizeError);
});

test("convergence.dat holds the error of the sizes too", async () => {
  const sizes = powerLaw(5, 15);
  const { result, written } = await runSpheres(sizes, "auto 1e-2", [1.5, 0]);
  const error = trueError(result, sizes, [1.5, 0], 2e4);
  expect(error).toBeGreaterThan(result.chosenOrders.error);
  expect(error).toBeLessThan(Number(written["convergence.dat"].trim().split(/\s+/).at(-1)));
});

describe("the stated error meets the tolerance, and is true", () => {
  test.each([
    ["dust", logNormal(0.05, 25, 2, 0.3), DUST, 1e-3, MATRIX],
    ["soot", modifiedPowerLaw(0.5, 20, -3.5), [1.75, 0.44], 1e-6, MATRIX],
    ["haze", modifiedGamma(0.1, 20, 2, 1, 1), [1.333, 0], 1e-3, MATRIX],
    ["a metal", gamma(0.1, 8, 1.5, 0.1), [0.2, 3], 1e-5, MATRIX],
    ["bubbles", powerLaw(2, 25), [0.75, 0], 1e-6, MATRIX],
    ["a plasmon with little loss", powerLaw(0.5, 1.1), [0.003, 1.2], 1e-3, undefined],
    ["clear glass that resonates", gamma(3, 25, 10, 0.05), [1.5, 0], 1e-2, MATRIX],
    // These have resonances far narrower than the spacing of the nodes.
    ["clear silicon", powerLaw(1.98, 5.05), [3.5, 0], 2e-3, "MultipoleCutoff 18"],
    ["clear titania", powerLaw(17, 23.8), [2, 0], 1e-3, "MultipoleCutoff 46"],
    ["cloud drops", powerLaw(40, 53), [1.333, 0], 5e-4, "MultipoleCutoff 72"],
    ["drops that absorb a little", powerLaw(42.7, 45), [1.333, 1e-5], 3e-2, "MultipoleCutoff 64"],
  ])("for %s", async (_, sizes, index, tolerance, head) => {
    const { result, codes } = await runSpheres(sizes, `auto ${tolerance}`, index, head);
    expect(codes).toEqual([]);
    expect(result.sizeError).toBeGreaterThan(0);
    expect(result.sizeError).toBeLessThanOrEqual(tolerance);
    expect(trueError(result, sizes, index, 1e5)).toBeLessThan(result.sizeError + 1e-8);
  });
});

test.each([
  [
    "the cross-sections of a pair",
    "ModeAndScheme 2 1|ScattererCentredCrossSections",
    (r) => [r.centredAverage.absorption],
  ],
  ["the phase matrices of a pair", "ModeAndScheme 3 1", (r) => r.polarimetry.phaseMatrices],
])("%s are those of a long Gauss rule", async (_, head, numbersOf) => {
  const [automatic, counted] = await Promise.all(
    ["auto 1e-6", 120].map((count) =>
      runText(
        termsDeck(
          `${head}|MultipoleCutoff 3 8|SizeDistribution log-normal ${count} 0.4 1.7 0.9 0.05`,
          ["2.5 0.4"],
          "DF1 0 30 -45 40",
          "DF1 10 -20 40 35",
        ),
      ),
    ),
  );
  expect(relativeDifference(numbersOf(automatic.result), numbersOf(counted.result))).toBeLessThan(1e-6);
});

test.each([
  ["equal limits", logNormal(3, 3, 2, 0.1)],
  ["no spread", logNormal(1, 10, 3, 1e-28)],
])("a distribution with %s is one size", async (_, sizes) => {
  const { result, codes } = await runSpheres(sizes, "auto", DUST);
  expect(codes).toEqual([]);
  expect(trueError(result, { limits: [3, 3], density: () => 1 }, DUST, 1)).toBeLessThan(1e-8);
});

test("a refinement that must stop states the error that it has reached", () => {
  const config = configOf([sphere([0, 0, 0], [dielectric(2, 1), 1])], 3);
  const ripple = (r) => Float64Array.of(r * r * (2 + Math.sin(500 * r)));
  const solve = (sizes) =>
    sizes.map(({ scale }) => ({
      warnings: [],
      crossSections: [{ extinction: ripple(scale), scattering: ripple(scale) }],
    }));
  const rule = { distribution: logNormalLaw([1e-3, 1e3], 1, 0.1), tolerance: 1e-6 };
  const [stopped, whole] = [false, true].map((goesOn) =>
    refineSizes(config, rule, { solve, mayGoOn: () => goesOn }),
  );
  const errorOf = ({ mean }) => Math.abs(mean.crossSections[0].extinction[0] / (2 * Math.exp(0.2)) - 1);
  expect(errorOf(stopped)).toBeGreaterThan(1e-3);
  expect(errorOf(stopped)).toBeLessThan(stopped.error);
  expect(errorOf(whole)).toBeLessThan(whole.error);
  expect(whole.error).toBeLessThanOrEqual(1e-6);
});

describe("in Mishchenko's dialect", () => {
  const deck = (settings) => `&tmd NPNAX=1, EPS=1, LAM=${2 * Math.PI}, MRR=1.53, MRI=0.008, ${settings} /`;

  test("NKMAX=auto refines to DDELT, and the file has the count and the exact moments", async () => {
    const { result, codes, written } = await runText(
      deck("NDISTR=4, AXMAX=3, B=0.1, R1=0, R2=30, NKMAX=auto, DDELT=1D-5"),
    );
    const { density } = gamma(0, 30, 3, 0.1);
    const [extinction] = meanOverSizes(density, [0.01, 30], 2e4, DUST);
    expect(codes).toEqual([]);
    expect(result.sizeError).toBeLessThanOrEqual(1e-5);
    expect(Math.abs(result.randomOrientation.extinction / extinction - 1)).toBeLessThan(result.sizeError);
    expect(written.test).toContain("REFF=  3.0000   VEFF= 0.1000");
    expect(written.test).toMatch(new RegExp(`SIZE AVERAGING = *${result.sizeCount}\\n`));
  });

  test.each([
    ["NDISTR=4, B=0.45, R1=0, R2=5, NKMAX=auto", /R1 is 0/],
    ["NPNA=auto", /not a number/],
  ])("%s is refused", async (settings, cause) => {
    expect((await refusalOfText(deck(settings)))[0].cause).toMatch(cause);
  });
});

test.each([
  ["auto 0.5", "bad-value"],
  ["auto 0", "bad-value"],
  ["automatic", "bad-number"],
])("%s in place of the count is refused", async (count, code) => {
  const [refusal] = await refusalOfText(sphereDeck(powerLaw(1, 2), count, DUST));
  expect(refusal).toMatchObject({ code, location: { line: 4 } });
});
