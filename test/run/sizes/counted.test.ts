import fc from "fast-check";
import { expect, test } from "vitest";
import { runText } from "../../support/any-deck.js";
import { scatterdeck } from "../../support/command.js";
import { scratchFolder } from "../../support/scratch-folder.js";
import {
  aerosolDeck,
  gamma,
  logNormal,
  modifiedGamma,
  modifiedPowerLaw,
  powerLaw,
  runSpheres,
  trueError,
} from "../../support/size-cases.js";

test("20 sizes of an aerosol with far tails still scatter 14923 nm², but with a warning and no stated digit", async () => {
  const { result, warnings } = await runText(aerosolDeck(20, 380));
  expect(result.orientationAverage.mean.scattering[0]).toBeCloseTo(14923, 0);
  expect(warnings).toMatchObject([{ code: "too-few-sizes", location: { line: 4 } }]);
  expect(warnings[0].remedy).toContain("auto");
  expect(result.sizeError).toBe(1);
});

test.each([
  ["a smooth distribution", logNormal(0.5, 4, 1.5, 0.04), 20, [1.53, 0.008]],
  ["two smooth parts", modifiedPowerLaw(0.5, 4, -3.5), 16, [1.75, 0.44]],
  ["many resonances", powerLaw(5, 20), 500, [1.333, 0]],
  ["one size between close limits", gamma(2.999, 3.001, 3, 0.1), 1, [1.5, 0]],
])("enough sizes for %s draw no warning", async (_, sizes, count, index) => {
  const { result, codes } = await runSpheres(sizes, count, index, "MultipoleCutoff 32|ScatteringRatios");
  expect(codes).toEqual([]);
  expect(trueError(result, sizes, index, 1e5)).toBeLessThan(result.sizeError);
  expect(result.sizeError).toBeLessThan(0.1);
});

test.each([
  ["water", modifiedGamma(0.8, 36.7, 6.8, 7.8, 2.17), 57, [1.333, 0]],
  ["a metal", modifiedGamma(0.84, 55.6, 3.4, 7.6, 2.95), 65, [0.2, 3]],
])(
  "nodes in step with the ripple of %s show none of it, but their stated error holds",
  async (_, sizes, count, index) => {
    const { result } = await runSpheres(sizes, count, index);
    const error = trueError(result, sizes, index, 1e4);
    expect(error).toBeGreaterThan(0.005);
    expect(error).toBeLessThan(result.sizeError);
    expect(result.sizeError).toBeLessThan(0.2);
  },
);

test("sizes that resolve the cross-sections, but not the scattering matrix, warn only if it is asked for", async () => {
  const [sizes, index] = [powerLaw(8, 20), [1.5, 0.03]];
  const [plain, matrix] = await Promise.all(
    ["", "|ScatteringRatios"].map((more) => runSpheres(sizes, 14, index, `MultipoleCutoff 32${more}`)),
  );
  expect(trueError(plain.result, sizes, index, 2e3)).toBeLessThan(0.01);
  expect(plain.codes).toEqual([]);
  expect(trueError(matrix.result, sizes, index, 2e3)).toBeGreaterThan(0.03);
  expect(matrix.warnings[0].cause).toContain("scattering matrix at");
});

test("means are seldom beyond their stated error, never thrice, and within 5% if they draw no warning", async () => {
  const indices = [
    [1.333, 0],
    [1.53, 0.008],
    [2, 0],
    [1.75, 0.44],
    [0.2, 3],
  ];
  const laws = [
    (x) => logNormal(x / 50, x, x / 6, 0.2),
    (x) => gamma(x / 20, x, x / 3, 0.05),
    (x) => powerLaw(x / 3, x),
  ];
  const draw = fc.tuple(
    fc.constantFrom(...indices),
    fc.constantFrom(...laws),
    fc.integer({ min: 2, max: 20 }),
    fc.integer({ min: 0, max: 12 }),
  );
  const outcomes = new Set();
  const ratios = [];
  for (const [index, law, largest, doublings] of fc.sample(draw, { seed: 4, numRuns: 150, unbiased: true })) {
    const { result, codes } = await runSpheres(law(largest), Math.round(2 ** (doublings / 2)), index);
    const error = trueError(result, law(largest), index, 1e4);
    if (result.sizeError < 1) ratios.push(error / (result.sizeError + 1e-7));
    if (codes.length === 0) expect(error).toBeLessThan(0.05);
    outcomes.add(codes.join());
  }
  expect(Math.max(...ratios)).toBeLessThan(3);
  expect(ratios.filter((ratio) => ratio > 1).length).toBeLessThanOrEqual(0.02 * ratios.length);
  expect(outcomes).toEqual(new Set(["", "too-few-sizes"]));
});

test("Mishchenko's dialect warns at NKMAX, but not of his way to ask for one size", async () => {
  const deck = (settings) => `&tmd NPNAX=1, EPS=1, LAM=0.5, MRR=1.333, MRI=0, AXMAX=5,|${settings} /`;
  expect((await runText(deck("NKMAX=3"))).warnings).toMatchObject([
    { code: "too-few-sizes", location: { line: 2 } },
  ]);
  const { codes, result } = await runText(deck("NDISTR=4, NKMAX=-1"));
  expect([codes, result.sizeError]).toEqual([[], undefined]);
});

test("sizes that are dealt to shards are judged at the merge", () => {
  const folder = scratchFolder({ deck: "&tmd NPNAX=2, EPS=1, AXMAX=5, NKMAX=4 /" });
  for (const shard of ["1/2", "2/2"]) expect(scatterdeck(folder, "deck", "--shard", shard).stderr).toBe("");
  expect(scatterdeck(folder, "merge", "deck").stderr).toContain("[too-few-sizes]");
});
