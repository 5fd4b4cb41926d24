import { describe, expect, test } from "vitest";
import { runText, termsDeck } from "../support/any-deck.js";

const extinctionOf = ({ result }) => result.crossSections[0].extinction[0];
const decayOf = ({ result }) => result.decayRates[0].total;
const fieldOf = ({ result }) => Math.hypot(...result.nearField.fields.subarray(0, 6)) ** 2;
const CENTRED = "ModeAndScheme 2 0|ScattererCentredCrossSections";
const GAP = "order-too-low-for-gap";

test("a gold sphere 1 nm above gold warns at order 8, and is right in silence at order 30", async () => {
  const deck = (order) =>
    `ModeAndScheme 2 0|MultipoleCutoff ${order}|Wavelength 625|Layers 1|Au 0|Incidence 0 2.2 0|Scatterers 1|Au 0 0 41 40`;
  const [low, high] = [await runText(deck(8)), await runText(deck(30))];
  expect(low.codes).toEqual([GAP]);
  expect(low.warnings[0].cause).toMatch(/gap of 1 between scatterer 1 .* and the boundary at z = 0/);
  expect(high.codes).toEqual([]);
  expect(extinctionOf(high) / 20745).toBeCloseTo(1, 3);
});

describe("an order that is over 5% off warns, and one that is right does not", { timeout: 120_000 }, () => {
  const metal = (head, ...rows) => termsDeck(head, ["-8 1"], ...rows);
  test.each([
    {
      name: "between shapes",
      deck: (n) =>
        metal(
          `${CENTRED}|MultipoleCutoff ${n}|Incidence 0 1.57 0|Shapes 1|spheroid DF1 a=15 c=30`,
          "SH1 0 0 -32 30",
          "SH1 0 0 32 30",
        ),
      orders: [4, 24],
    },
    {
      name: "between dipoles",
      deck: (n) => metal(`${CENTRED}|MultipoleCutoff ${n}`, "DF1 0 0 0 10", "DF1 23 0 0 10"),
      orders: [1, 12],
    },
    {
      name: "beside the images of a lattice",
      deck: (n) => metal(`ModeAndScheme 2 0|MultipoleCutoff ${n}|Lattice 62`, "DF1 0 0 0 30"),
      orders: [2, 20],
    },
    {
      name: "in the same lattice, written with a long vector",
      deck: (n) => metal(`ModeAndScheme 2 0|MultipoleCutoff ${n}|Lattice 62 0 186 62`, "DF1 500 0 0 30"),
      orders: [2, 20],
    },
    {
      name: "between spheres that a selection leaves their higher orders",
      deck: (n) =>
        metal(
          `${CENTRED}|MultipoleCutoff ${n}|MultipoleSelections 1|EE1:30_MM0:0_EM0:0_ME0:0 blocks`,
          "DF1_S1 0 0 0 30",
          "DF1_S1 62 0 0 30",
        ),
      orders: [4, 24],
    },
    {
      name: "beside an emitter",
      deck: (n) => metal(`${CENTRED}|MultipoleCutoff ${n}|Emitters 1|0 0 33 0 0 1`, "DF1 0 0 0 30"),
      orders: [8, 50],
      read: decayOf,
      code: "order-too-low-for-emitter",
    },
    {
      name: "at a point in a gap",
      deck: (n) =>
        metal(
          `ModeAndScheme 1 0|MultipoleCutoff ${n}|SpacePoints 0.5 0.5 0 0 0 0 0 0 0`,
          "DF1 -32 0 0 30",
          "DF1 32 0 0 30",
        ),
      orders: [9, 24],
      read: fieldOf,
      code: "order-too-low-for-map",
    },
    {
      name: "for an inclusion near the wall of its sphere",
      deck: (n) =>
        termsDeck(`${CENTRED}|MultipoleCutoff ${n}`, ["4 0", "-8 1"], "DF1 0 0 0 30", "DF2 19 0 0 10"),
      orders: [2, 30],
    },
  ])("$name", async ({ deck, orders, read = extinctionOf, code = GAP }) => {
    const [low, high] = [await runText(deck(orders[0])), await runText(deck(orders[1]))];
    expect(Math.abs(read(low) / read(high) - 1)).toBeGreaterThan(0.05);
    expect(low.codes).toContain(code);
    expect(high.codes).toEqual([]);
  });
});

test("an absorption that sums about the origin make up is named, though the extinction is right", async () => {
  const run = await runText(
    termsDeck("ModeAndScheme 2 0|MultipoleCutoff 12 12", ["1.3 0"], "DF1 350 0 0 570"),
  );
  const { extinction, absorption } = run.result.crossSections[0];
  expect(Math.abs(absorption[0] / extinction[0])).toBeGreaterThan(5e-5);
  expect(run.warnings.map(({ cause }) => cause)).toEqual([
    expect.stringMatching(/the absorption is wrong by about/),
  ]);
});

test("a dipole is enough for the field around a tiny sphere, and draws no warning", async () => {
  const deck = (n) =>
    termsDeck(
      `ModeAndScheme 1 0|MultipoleCutoff ${n}|SpacePoints 20 20 0 0 0 0 0 0 0`,
      ["-8 1"],
      "DF1 0 0 0 5",
    );
  const [low, high] = [await runText(deck(1)), await runText(deck(6))];
  expect(fieldOf(low) / fieldOf(high)).toBeCloseTo(1, 3);
  expect(low.codes).toEqual([]);
});

describe("what lies beyond the last small terms of a lone sphere", () => {
  const sphere = (head, permittivity, radius, wavelength = 1000) =>
    runText(
      `${head}|Wavelength ${wavelength}|DielectricFunctions 1|"${permittivity}"|Scatterers 1|DF1 0 0 0 ${radius}`,
    );

  test("a resonance two orders above the cutoff warns, and names an order that holds it", async () => {
    const low = await sphere("ModeAndScheme 2 0|MultipoleCutoff 8", "5.76 0", 912.27);
    expect(low.codes).toEqual(["order-too-low"]);
    const [, order] = /to about (\d+)/.exec(low.warnings[0].remedy);
    expect(
      extinctionOf(await sphere(`ModeAndScheme 2 0|MultipoleCutoff ${order}`, "5.76 0", 912.27)) / 1.06428e7,
    ).toBeCloseTo(1, 3);
  });

  test("a resonance beyond the usual order warns too, and automatic orders reach it", async () => {
    const at = (orders) =>
      sphere(`ModeAndScheme 2 0|MultipoleCutoff ${orders}`, "2.1025 2.9e-9", "6063.938514205082", 633);
    expect((await at(77)).codes).toEqual(["order-too-low"]);
    expect((await at("auto 0.1")).result.crossSections[0].absorption[0] / 61693).toBeCloseTo(1, 2);
  });

  test("the backscattering warns, though the extinction is right", async () => {
    const run = await sphere("ModeAndScheme 2 1|MultipoleCutoff 9|ScatteringRatios", "2.24 0.3", 561, 532);
    expect(run.warnings.map(({ cause }) => cause)).toEqual([expect.stringMatching(/of its backscattering/)]);
  });
});

test("an evanescent wave needs its orders however far the boundary is", async () => {
  const deck = (order) =>
    `ModeAndScheme 2 0|MultipoleCutoff ${order}|Wavelength 3400|Layers 1|-4 0|Incidence 0 0.785 0|DielectricFunctions 1|"2.24 0.3"|Scatterers 1|DF1 0 0 4010 2000`;
  const [low, high] = [await runText(deck(8)), await runText(deck(20))];
  expect(low.warnings.map(({ cause }) => cause)).toEqual([
    expect.stringMatching(/the waves that reach scatterer 1/),
  ]);
  expect(high.codes).toEqual([]);
  expect(high.result.crossSections[1].absorption[0] / 1.2699e-4).toBeCloseTo(1, 2);
});

test("the middle sphere of a chain, whose even orders vanish, does not inflate the estimate", async () => {
  const chain = [-40.8, 0, 40.8].map((x) => `DF1 ${x} 0 0 20`);
  const [low, high] = await Promise.all(
    [3, 20].map((order) =>
      runText(termsDeck(`${CENTRED}|MultipoleCutoff ${order}`, ["3.18 3.08"], ...chain)),
    ),
  );
  const stated = Number(/about ([\d.]+)%/.exec(low.warnings[0].cause)[1]) / 100;
  expect(stated).toBeLessThan(10 * Math.abs(extinctionOf(low) / extinctionOf(high) - 1));
});
