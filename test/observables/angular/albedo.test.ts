import { describe, expect, test } from "vitest";
import { scatteringCrossSection } from "../../../src/observables/angular/phase-expansion.js";
import { runText, termsDeck } from "../../support/any-deck.js";
import { meanOverSizes, textbookMie } from "../../support/textbook-mie.js";

const WATER = [1.333, 2e-11];

/** 1 − albedo, as scaRatiosOA.dat has it. */
async function coalbedo(x, [n, k], keywords = "") {
  const head = `ModeAndScheme 2 1|MultipoleCutoff ${Math.ceil(x + 8 * Math.cbrt(x) + 4)}|ScatteringRatios${keywords}`;
  const { written } = await runText(
    termsDeck(head, [`${n * n - k * k} ${2 * n * k}`], `DF1 0 0 0 ${100 * x}`),
  );
  return 1 - Number(written["scaRatiosOA.dat"].trim().split("\n")[1].trim().split(/\s+/)[1]);
}

describe("1 − albedo of a cloud droplet of size parameter 1000", () => {
  const [extinction, , absorption] = textbookMie(1000, WATER);

  test("is 3.8e-8", async () => {
    const got = await coalbedo(1000, WATER);
    expect(got).toBeCloseTo(3.8e-8, 9);
    expect(got / (absorption / extinction)).toBeCloseTo(1, 6);
  });

  test("is the same in Mishchenko's dialect", async () => {
    const { result, written } = await runText(
      "&tmd NPNAX=1, NDISTR=4, NKMAX=-1, AXMAX=1000, EPS=1, LAM=6.283185307179586, MRR=1.333, MRI=2D-11 /",
    );
    const { expansion, extinction: whole } = result.randomOrientation;
    expect((1 - scatteringCrossSection(expansion) / whole) / (absorption / extinction)).toBeCloseTo(1, 6);
    expect(written["tmatr.write"]).toMatch(/^0\.99999996D\+00/);
  });

  test("survives a mean over sizes", async () => {
    const mean = meanOverSizes((x) => x ** -3, [1000 - 1e-3, 1000 + 1e-3], 50, WATER);
    const got = await coalbedo(1000, WATER, "|SizeDistribution power-law 3 1 3.333333e-13");
    expect(got / (mean[2] / mean[0])).toBeCloseTo(1, 3);
  });
});

test.each([1e-3, 1, 30, 3000])("a clear sphere of size parameter %d has albedo 1, to rounding", async (x) => {
  expect(Math.abs(await coalbedo(x, [1.333, 0]))).toBeLessThan(1e-15);
});
