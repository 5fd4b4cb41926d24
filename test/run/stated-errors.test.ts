import { beforeAll, describe, expect, test } from "vitest";
import { AccuracySummary } from "../../src/cli/accuracy-summary.js";
import { NO_ESTIMATE, roundedUp } from "../../src/config/stated-error.js";
import { createProblem, solve } from "../../src/index.js";
import { errorAfter, isGrowing } from "../../src/run/convergence/series-error.js";
import { refusalOfText, runText, termsDeck } from "../support/any-deck.js";
import { configOf, dielectric, solve as solveConfig, sphere } from "../support/runs.js";

const PATIENT = { timeout: 120_000 };
const extinctionOf = ({ result }) => result.crossSections[0].extinction[0];
const statedOf = ({ result }) => result.chosenOrders.error;
const errorOf = (value, truth) => Math.abs(value / truth - 1);

describe("a lone sphere with automatic orders is Mie's", PATIENT, () => {
  const MIE = 8.151533e6;
  const deck = (head, place = "0 0 0") =>
    `${head}|MultipoleCutoff auto|Wavelength 500|DielectricFunctions 1|"2.25 0"|Scatterers 1|DF1 ${place} 1000`;

  test.each([
    ["in scheme 0", "ModeAndScheme 2 0"],
    ["in scheme 3", "ModeAndScheme 2 3"],
    ["summed about its centre", "ModeAndScheme 2 0|ScattererCentredCrossSections"],
    ["off the origin", "ModeAndScheme 2 1", "700 -300 2000"],
  ])("%s", async (_, head, place?) => {
    const { result, codes } = await runText(deck(head, place));
    for (const { extinction, scattering } of [
      ...result.crossSections,
      result.orientationAverage?.mean,
    ].filter(Boolean)) {
      expect(errorOf(extinction[0], MIE)).toBeLessThan(1e-7);
      expect(errorOf(scattering[0], MIE)).toBeLessThan(1e-7);
    }
    expect(codes).toEqual([]);
  });

  test("in a beam that is far wider", async () => {
    expect(
      errorOf(extinctionOf(await runText(deck("ModeAndScheme 2 0|GaussianBeam 1e7"))), MIE),
    ).toBeLessThan(1e-6);
  });

  test("in the library", async () => {
    const scatterers = [{ shape: { kind: "sphere", radius: 1000 }, material: { index: 1.5 } }];
    const result = await solve(await createProblem({ wavelengths: [500], scatterers }), { threads: 1 });
    expect(errorOf(result.get("extinction").values.data[0], MIE)).toBeLessThan(1e-7);
  });
});

describe("a shape is computed to the order that its neighbours need", PATIENT, () => {
  test("in two rods, tip to tip", async () => {
    const run = await runText(
      "ModeAndScheme 2 0|MultipoleCutoff auto 3e-3|Wavelength 720|Medium 1.7689|Incidence 0 1.5707963 0|" +
        "Shapes 1|spheroid Au a=10 c=30|Scatterers 2|SH1 0 0 -31 30|SH1 0 0 31 30",
    );
    expect(statedOf(run)).toBeLessThan(3e-3);
    expect(errorOf(extinctionOf(run), 6498)).toBeLessThan(statedOf(run));
  });

  const pair = (name, shapes = "") =>
    `ModeAndScheme 2 0|MultipoleCutoff auto 1e-3|Wavelength 600|Medium 1.77|${shapes}Scatterers 2|${name} -31 0 0 30|${name} 31 0 0 30`;
  test.each([
    ["spheres", pair("Au")],
    ["round spheroids", pair("SH1", "Shapes 1|spheroid Au a=30 c=30|")],
  ])("in a pair of %s", async (_, deck) => {
    const run = await runText(deck);
    expect(statedOf(run)).toBeLessThan(1e-3);
    expect(errorOf(extinctionOf(run), 18698.2)).toBeLessThan(statedOf(run));
  });

  const ROUND = "Shapes 1|spheroid DF1 a=30 c=30";
  test.each([
    ["on a substrate", "Layers 1|DF1 0|Incidence 0 2.2 0", "0 0 36", extinctionOf],
    ["beside an emitter", "Emitters 1|0 0 38 0 0 1", "0 0 0", ({ result }) => result.decayRates[0].total],
  ])("%s, where a round one equals the sphere", async (_, setting, place, read) => {
    const deck = (orders, rows, name) =>
      `ModeAndScheme 2 0|MultipoleCutoff ${orders}|Wavelength 600|DielectricFunctions 1|"-8 1"|${setting}|${rows}Scatterers 1|${name} ${place} 30`;
    const run = await runText(deck("auto", `${ROUND}|`, "SH1"));
    expect(statedOf(run)).toBeLessThan(1e-4);
    expect(errorOf(read(run), read(await runText(deck(50, "", "DF1"))))).toBeLessThan(statedOf(run));
  });
});

describe("a T-matrix file with automatic orders", PATIENT, () => {
  const files = {};
  beforeAll(async () => {
    const dump = termsDeck(
      "ModeAndScheme 2 1|MultipoleCutoff 8|DumpCollectiveTmatrix",
      ["-8 1"],
      "DF1 0 0 0 30",
    );
    files.ball = (await runText(dump)).written["tmat_col.txt"];
  });
  const pair = (name, distance) =>
    runText(
      termsDeck(
        "ModeAndScheme 2 0|MultipoleCutoff auto|TmatrixFiles 1|ball",
        ["-8 1"],
        `${name} 0 0 0 30`,
        `${name} ${distance} 0 0 30`,
      ),
      files,
    );

  test("claims no error where its last orders still matter", async () => {
    const run = await pair("TF1", 62);
    expect(run.codes).toContain("order-cannot-be-raised");
    expect(statedOf(run)).toBe(NO_ESTIMATE);
  });

  test("states a true one where they do not", async () => {
    const [file, sphere] = [await pair("TF1", 110), await pair("DF1", 110)];
    expect(file.codes).not.toContain("order-cannot-be-raised");
    expect(errorOf(extinctionOf(file), extinctionOf(sphere))).toBeLessThan(statedOf(file) + statedOf(sphere));
    expect(statedOf(file)).toBeLessThan(1e-4);
  });
});

test(
  "a weak absorber beside an emitter is followed to the orders at which its terms peak",
  PATIENT,
  async () => {
    const deck = (orders) =>
      termsDeck(
        `ModeAndScheme 2 0|MultipoleCutoff ${orders}|Emitters 1|0 0 41 0 0 1`,
        ["2.25 1e-6"],
        "DF1 0 0 0 40",
      );
    const [run, truth] = [await runText(deck("auto 1e-3")), await runText(deck(400))];
    const [got, want] = [run, truth].map(({ result }) => result.decayRates[0].total);
    expect(errorOf(got, want)).toBeLessThan(statedOf(run));
  },
);

test("a shape whose entries underflow before its series ends claims no error", PATIENT, async () => {
  const head =
    "ModeAndScheme 2 0|MultipoleCutoff auto 1e-6|Emitters 1|0 0 5.5 0 0 1|Shapes 1|spheroid DF1 a=5 c=5";
  const run = await runText(termsDeck(head, ["-14 2"], "SH1 0 0 0 5"));
  expect(run.codes).toEqual(["order-cannot-be-raised"]);
  expect(statedOf(run)).toBe(NO_ESTIMATE);
});

test("the tolerance that a refusal suggests is met", PATIENT, async () => {
  const deck = (tolerance) =>
    termsDeck(
      `ModeAndScheme 2 0|MultipoleCutoff auto ${tolerance}|Incidence 0 1.57 0`,
      ["12 0"],
      "DF1 0 0 0 5",
      "DF1 0 0 10 5",
    );
  const [{ code, remedy }] = await refusalOfText(deck(1e-10));
  expect(code).toBe("orders-not-converged");
  const suggested = Number(/tolerance of (\S+) or more/.exec(remedy)[1]);
  expect(suggested).toBeGreaterThan(1e-10);
  expect(statedOf(await runText(deck(suggested)))).toBeLessThanOrEqual(suggested);
});

test("spheres that overlap deeply get no error, though their series settles", async () => {
  const run = await runText(
    termsDeck("ModeAndScheme 2 0|MultipoleCutoff auto 0.05", ["1.2 0"], "DF1 0 0 0 30", "DF1 48 0 0 30"),
  );
  expect(run.codes).toEqual(["overlap"]);
  expect(statedOf(run)).toBe(NO_ESTIMATE);
});

test("the stated error covers an iterative solve, where a weak scattering is extinction less absorption", () => {
  const soot = [0, 1, 2].map((i) => sphere([11 * i, 3 * i * i, 0], [dielectric(3.2, 3), 5]));
  const settings = { requests: { scattererPowers: true }, solverLimits: { residual: 1e-3, iterations: 100 } };
  const run = solveConfig(configOf(soot, 2, { ...settings, orderTolerance: 1e-2 }), { solver: "iterative" });
  const { extinction, absorption } = run.scattererPowers.first;
  const scattering = extinction.reduce((sum, area, j) => sum + area - absorption[j], 0);
  const truth = solveConfig(configOf(soot, 14), { solver: "dense" }).crossSections[0].scattering[0];
  expect(run.convergence.residual).toBeGreaterThan(0);
  expect(errorOf(scattering, truth)).toBeLessThan(run.chosenOrders.error);
});

test("the error of a series is its remainder, and changes that grow have none", () => {
  expect(errorAfter([0.08, 0.06], 1e-11)).toBeCloseTo(0.18, 12);
  expect(isGrowing([1e-7, 2e-7], 1e-11)).toBe(true);
  expect(isGrowing([1e-15, 2e-15], 1e-11)).toBe(false);
});

describe("the summary", () => {
  const linesOf = (results) => {
    const summary = new AccuracySummary();
    summary.add(results);
    return summary.lines(4).join(" ");
  };
  const particleAccuracy = [{ particle: 0, method: "null-field", error: 0 }];
  const chosen = (error) => ({ particleAccuracy, chosenOrders: { orders: Int32Array.of(7), error } });

  test("has one error", () => {
    expect(linesOf(chosen(3.01e-5)).match(/\d\.\de-\d+/g)).toEqual(["3.1e-5"]);
  });
  test("adds that of the sizes to it", () => {
    expect(linesOf({ ...chosen(3e-5), sizeError: 1.95e-3 }).match(/\d\.\de-\d+/g)).toEqual(["2.0e-3"]);
    expect(linesOf({ particleAccuracy, sizeError: 2e-3 })).toMatch(
      /^Mean over sizes.*2\.0e-3\. [^\d]*1: null-field method\.$/,
    );
  });
  test("has none where none can be stated", () => {
    expect(linesOf(chosen(NO_ESTIMATE))).toBe(
      "Chose orders up to 7: no error can be stated. Particle type 1: null-field method.",
    );
  });
  test("never says that an error is zero", () => {
    expect(linesOf({ particleAccuracy })).toMatch(/error 2\.3e-16 for the particle alone/);
  });
  test("rounds an error that misses its tolerance away from it", () => {
    expect([1.0001e-3, 1e-3, 9.91e-4].map(roundedUp)).toEqual([1.1e-3, 1e-3, 1e-3]);
  });
});
