import { describe, expect, test } from "vitest";
import { SingularMatrixError } from "../../src/linalg/backend.js";
import { guardedResults } from "../../src/observables/checks/guard.js";
import { runText, termsDeck } from "../support/any-deck.js";
import { scatterdeck } from "../support/command.js";
import { scratchFolder } from "../support/scratch-folder.js";

const GLASS = "2.25 0.1";
const head = (mode, orders) =>
  `ModeAndScheme ${mode}|MultipoleCutoff ${orders}|Incidence 0.3 0.9 0.2${mode.startsWith("2") ? "" : " 1"}`;
const extinctionOf = ({ result }) => result.crossSections[0].extinction[0];

/** The error that a run's one warning states. */
function statedError({ warnings }, code) {
  expect(warnings.map((warning) => warning.code)).toEqual([code]);
  if (warnings[0].cause.includes("half or more")) return 0.5;
  return Number(/about ([\d.]+)%/.exec(warnings[0].cause)[1]) / 100;
}

function expectWithin(factor, stated, actual) {
  expect(stated / actual).toBeGreaterThan(1 / factor);
  expect(stated / actual).toBeLessThan(factor);
}

describe("the order about the origin", () => {
  const pair = (top) => termsDeck(top, [GLASS], "DF1 210 90 -160 40", "DF1 -190 -50 170 50");

  test.each([
    ["sums about the origin", "2 0", ({ result }) => result.crossSections[1].extinction[0]],
    ["the cut of Mackowski's scheme", "2 3", extinctionOf],
    [
      "a near field in that scheme",
      "1 3|SpacePoints 210 0 0 90 0 0 -160 0 0",
      ({ result }) => Math.hypot(...result.nearField.fields.subarray(0, 6)) ** 2,
    ],
    ["polarimetry", "3 1|ScatteringAngles 1 2 0", ({ result }) => result.polarimetry.stokesVectors[0]],
  ])("a warning tells the size of the error in %s", async (_, mode, quantity) => {
    const [low, high] = await Promise.all([4, 10].map((order) => runText(pair(head(mode, order)))));
    expect(high.codes).toEqual([]);
    expectWithin(10, statedError(low, "origin-order-too-low"), Math.abs(quantity(low) / quantity(high) - 1));
  });

  test("near fields of the other schemes need none", async () => {
    expect((await runText(pair(head("1 1", 3)))).codes).toEqual([]);
  });

  test("the extinction of a small, clear cluster converges later than its scattering", async () => {
    const deck = (orders) => termsDeck(head("2 0", orders), ["2.25 1e-9"], "DF1 0 0 0 1", "DF1 5 0 1 1");
    const [low, high] = await Promise.all(["2", "2 6"].map((orders) => runText(deck(orders))));
    const scattering = [low, high].map(({ result }) => result.crossSections[0].scattering[0]);
    expect(scattering[0] / scattering[1]).toBeCloseTo(1, 3);
    expect(low.codes).toEqual(["origin-order-too-low"]);
    expect(Math.abs(extinctionOf(low) / extinctionOf(high) - 1)).toBeGreaterThan(0.01);
    expect(high.codes).toEqual([]);
  });
});

test("a sphere's warning gives the share of the extinction that is left out", async () => {
  const [low, high] = await Promise.all(
    [4, 12].map((order) => runText(termsDeck(head("2 3", order), [GLASS], "DF1 0 0 0 450"))),
  );
  expectWithin(1.1, statedError(low, "order-too-low"), 1 - extinctionOf(low) / extinctionOf(high));
  expect(high.codes).toEqual([]);
});

test.each([
  ["-8 1", 61, 4],
  ["-8 1", 62, 5],
  ["-12 1", 60.5, 10],
])("a gap's warning gives about the error: ε = %s, %d apart, order %d", async (metal, distance, order) => {
  const deck = (n) =>
    termsDeck(
      `ModeAndScheme 2 0|MultipoleCutoff ${n}|ScattererCentredCrossSections`,
      [metal],
      "DF1 0 0 0 30",
      `DF1 ${distance} 0 0 30`,
    );
  const [low, high] = await Promise.all([order, 36].map((n) => runText(deck(n))));
  expectWithin(
    6,
    statedError(low, "order-too-low-for-gap"),
    Math.abs(extinctionOf(low) / extinctionOf(high) - 1),
  );
  expect(high.codes).toEqual([]);
});

test.each([
  ["-0.1 0.2", []],
  ["0.1 -0.2", ["t-matrix-not-passive"]],
  ["-0.01 0.2", ["t-matrix-not-passive"]],
])("a T-matrix with the entry %s", async (entry, codes) => {
  const deck =
    "ModeAndScheme 2 1|Wavelength 500|MultipoleCutoff 1|TmatrixFiles 1|t|Scatterers 1|TF1 0 0 0 20";
  expect((await runText(deck, { t: `#\n# lambda= 500 nelements= 1\n2 2 1 1 1 1 ${entry}\n` })).codes).toEqual(
    codes,
  );
});

test("negative absorption is named where nothing else explains it", async () => {
  // Each wave alone loses more than it scatters, but their sum does not.
  const entries = [
    "2 2 1 1 1 1 -0.5 0",
    "2 2 1 1 -1 -1 -0.5 0",
    "2 2 1 1 1 -1 0 0",
    "1 1 1 1 1 1 -0.1 0",
    "1 2 1 1 1 1 0.4 0",
    "2 1 1 1 1 1 0.25 0",
  ];
  const deck =
    "ModeAndScheme 2 0|Wavelength 500|MultipoleCutoff 1|TmatrixFiles 1|t|Scatterers 1|TF1 0 0 0 20";
  const { codes } = await runText(deck, { t: `#\n# lambda= 500 nelements= 6\n${entries.join("\n")}\n` });
  expect(codes).toEqual(["energy-not-conserved"]);
});

test("the last guard refuses a NaN and a singular system", () => {
  const faulty = { nearField: { fields: Float64Array.of(1, Number.NaN) } };
  expect(() => [...guardedResults([{ hostIndex: 1 }, faulty])]).toThrow(/near field .*not-finite/);
  function* singular() {
    yield { hostIndex: 1 };
    throw new SingularMatrixError("Pivot 1 of 2 is zero.");
  }
  expect(() => [...guardedResults(singular())]).toThrow(/singular-system/);
});

test("a warning appears once in a spectrum, and --strict makes it an error", () => {
  const folder = scratchFolder({
    deck: "MultipoleCutoff 2\nWavelength 400 600 5\nScatterers 1\nAu 0 0 0 400\n",
  });
  const [plain, strict] = [[], ["--strict"]].map((flags) => scatterdeck(folder, "deck", ...flags));
  expect(plain.stderr.match(/order-too-low/g)).toHaveLength(1);
  expect([plain.status, strict.status]).toEqual([0, 1]);
});
