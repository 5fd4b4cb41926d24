// Scatterers inside spheres, held to a coated sphere, to a container of the host's own material and to MSTM's dialect.
import { describe, expect, test } from "vitest";
import { lowerSpec } from "../../src/library/lower-spec.js";
import { resultBlocks } from "../../src/writers/quantities/index.js";
import { refusalOfText, runText, termsDeck } from "../support/any-deck.js";
import { lower } from "../support/deck-folder.js";
import { relativeDifference } from "../support/numbers.js";
import { solve, totals } from "../support/runs.js";

/** DF1 is soot, DF2 a brown droplet, DF3 a clear one, and DF4 the host. */
const MATERIALS = ["2.9 2.5", "1.9 0.2", "2.4 0", "1.21 0"];
const lightFor = (head) => `Medium 1.21|Incidence 0.7 1.1 0.3${/ModeAndScheme [13]/.test(head) ? " 1" : ""}`;
const deckOf = (head, ...rows) => termsDeck(`${head}|${lightFor(head)}`, MATERIALS, ...rows);
const run = (head, ...rows) => runText(deckOf(head, ...rows));

const expectClose = (got, want, tolerance) => expect(relativeDifference(got, want)).toBeLessThan(tolerance);
const fixedTotals = ({ crossSections }) => crossSections.flatMap(totals);
const absorbedBy = ({ regionAbsorption }, j) => [...regionAbsorption[j].at(-1)];
const numbersOf = (text) =>
  text
    .split("\n")
    .slice(1)
    .flatMap((line) => line.trim().split(/\s+/).map(Number))
    .filter(Number.isFinite);

describe("concentric spheres are a coated sphere", () => {
  const NEIGHBOUR = "DF1 -45 30 -50 15";
  const NEST = ["DF1 10 -5 20 12", "DF3 10 -5 20 40", NEIGHBOUR, "DF2 10 -5 20 25"];
  const COATED = ["DF1@DF2@DF3 10 -5 20 40 25 12", NEIGHBOUR];
  const both = (head) => Promise.all([NEST, COATED].map((rows) => run(`${head}|MultipoleCutoff 4`, ...rows)));

  test.each([
    "ModeAndScheme 2 0",
    "ModeAndScheme 2 1|DumpCollectiveTmatrix|ScatteringMatrix",
    "ModeAndScheme 2 2|ScattererCentredCrossSections",
    "ModeAndScheme 2 3",
    "ModeAndScheme 2 0|GaussianBeam 900",
    "ModeAndScheme 2 0|Emitters 1|70 0 10 1 0 1",
    "ModeAndScheme 2 0|Layers 1|DF3 -90",
    "ModeAndScheme 2 0|Lattice 300",
    "ModeAndScheme 2 1|SizeDistribution log-normal 3 0.8 1.2 1 0.01",
    "ModeAndScheme 3 2",
  ])("in every file of %s", async (head) => {
    const [nest, coated] = await both(head);
    const names = Object.keys(coated.written).filter((name) => !/^deck$|_scat\d|_split_|^cd/.test(name));
    expect(names.length).toBeGreaterThan(2);
    for (const name of names)
      expect(
        relativeDifference(numbersOf(nest.written[name]).slice(1), numbersOf(coated.written[name]).slice(1)),
        name,
      ).toBeLessThan(1e-8);
    if (!coated.result.regionAbsorption) return;
    expectClose(
      [0, 3, 1, 2].flatMap((j) => absorbedBy(nest.result, j)),
      coated.result.regionAbsorption.flat().flatMap((areas) => [...areas]),
      1e-9,
    );
  });

  test("in maps, fixed and averaged", async () => {
    const [nest, coated] = await both(
      "ModeAndScheme 1 2|MapOaQuantity E B C|SpacePoints -58 62 12 -4 -4 0 19 19 0",
    );
    expect(new Set(nest.result.nearField.scatterer)).toEqual(new Set([-1, 0, 1, 3]));
    for (const key of ["fields", "averages"])
      expectClose(nest.result.nearField[key], coated.result.nearField[key], 1e-9);
  });

  test("in the library, with its averages about no origin", () => {
    const ball = (radius, permittivity) => ({
      shape: { kind: "sphere", radius },
      material: { permittivity },
    });
    const [core, shell] = [ball(20, [2.9, 2.5]), ball(40, [1.9, 0.2])];
    const others = [
      [70, 0, 0],
      [0, 50, 60],
    ].map((position) => ({ ...core, position }));
    const [nest, coated] = [[core, shell], [{ ...shell, cores: [core] }]].map((scatterers) => {
      const { runs, warnings } = lowerSpec({
        wavelengths: [500],
        scatterers: [
          ...scatterers,
          { ...others[0], material: "Au" },
          others[1],
          { ...core, position: [0, -70, 0] },
        ],
        order: 3,
        orientationAverage: true,
      });
      expect(warnings).toEqual([]);
      return solve(runs[0]);
    });
    expectClose(fixedTotals(nest), fixedTotals(coated), 1e-10);
    for (const key of ["mean", "dichroism"])
      expectClose(totals(nest.orientationAverage[key]), totals(coated.orientationAverage[key]), 1e-7);
  });
});

test("a container of the host's material changes nothing for a coated sphere and a turned spheroid", async () => {
  const head =
    "ModeAndScheme 2 1|ScattererCentredCrossSections|MultipoleCutoff 6|Shapes 1|spheroid DF1 a=6 c=10";
  const rows = ["DF1@DF2 -14 3 0 10 6", "SH1 13 0 5 10 0.3 0.9 0"];
  const [{ result: held }, { result: free }] = await Promise.all([
    run(head, ...rows, "DF4 0 0 0 45"),
    run(head, ...rows),
  ]);
  expectClose(fixedTotals(held), fixedTotals(free), 1e-7);
  for (const j of [0, 1]) expectClose(absorbedBy(held, j), absorbedBy(free, j), 1e-7);
  const { absorptionByScatterer, absorption } = free.centredAverage;
  expectClose(held.centredAverage.absorptionByScatterer, [...absorptionByScatterer, absorption], 1e-7);
});

test("a round spheroid in a droplet is a sphere in it", async () => {
  const head = "ModeAndScheme 2 0|MultipoleCutoff 5|Shapes 1|spheroid DF1 a=15 c=15";
  const [shape, sphere] = await Promise.all(
    ["SH1", "DF1"].map((label) => run(head, `${label} 10 0 12 15`, "DF3 0 0 0 50")),
  );
  expectClose(fixedTotals(shape.result), fixedTotals(sphere.result), 1e-7);
  expectClose(absorbedBy(shape.result, 0), absorbedBy(sphere.result, 0), 1e-7);
});

describe("soot off the centre of a droplet", () => {
  const ROWS = ["DF2 0 0 0 100", "DF1 30 0 40 25"];

  test("has the cross-sections and absorptions of MSTM's dialect, and a note in place of a warning", async () => {
    const deck = termsDeck("ModeAndScheme 2 0|MultipoleCutoff 7", ["3 4", "1.68 0.26"], ...ROWS);
    const { result } = await runText(deck);
    const mstm = await runText(
      "number_spheres|2|mie_epsilon|-7|solution_epsilon|1d-12|sphere_data|0,0,0,1,(1.3,0.1)|0.3,0,0.4,0.25,(2,1)|end_of_sphere_data",
    );
    const { extinction, absorption } = mstm.result.scattererPowers.first;
    expectClose(
      [result.crossSections[0].extinction[0], absorbedBy(result, 0)[0], absorbedBy(result, 1)[0]],
      [extinction[0], ...absorption].map((area) => 1e4 * area),
      1e-8,
    );
    const { codes, differences } = await lower(deck.replaceAll("|", "\n"));
    expect([codes, differences.map(({ code }) => code)]).toEqual([[], ["terms-nested"]]);
  });

  test("absorbs on average what it does in a quadrature over incidences", async () => {
    const head = "ModeAndScheme 2 2|ScattererCentredCrossSections|MultipoleCutoff 3";
    const { run: config } = await lower(deckOf(head, "DF2 0 0 0 100", "DF1 0 0 50 25").replaceAll("|", "\n"));
    const { centredAverage } = solve(config);
    // The nest is symmetric about z, and its absorption is a polynomial of degree 6 in cos β: four Gaussian nodes are exact.
    const nodes = [-1, 1].flatMap((sign) =>
      [-1, 1].map((side) => ({
        angles: [0, Math.acos(sign * Math.sqrt(3 / 7 + ((side * 2) / 7) * Math.sqrt(1.2))), 0],
        weight: (18 - side * Math.sqrt(30)) / 72,
      })),
    );
    const fixed = solve({ ...config, incidences: nodes });
    const means = [0, 1].map((j) =>
      absorbedBy(fixed, j).reduce((sum, area, at) => sum + (area * nodes[at >> 2].weight) / 4, 0),
    );
    expectClose(centredAverage.absorptionByScatterer, means, 1e-10);
    expectClose([centredAverage.absorption], [means[0]], 1e-10);
  });
});

test("each configuration of a generated group lies in its droplet, which absorbs what they do", async () => {
  const { result, codes } = await run(
    "ModeAndScheme 2 0|ScattererCentredCrossSections|MultipoleCutoff 3|Configurations 2",
    "DF3 0 0 0 60",
    "DF1 packing count=4 radius=8 fraction=0.05",
  );
  expect(codes).not.toContain("overlap");
  const inside = [1, 2, 3, 4].reduce((sum, j) => sum + absorbedBy(result, j)[0], 0);
  expectClose([inside, absorbedBy(result, 0)[0]], Array(2).fill(result.crossSections[0].absorption[0]), 1e-9);
  expect(inside).toBeGreaterThan(10);
});

test("the array scatterer_absorption has a container's, with all inside it", async () => {
  const { run: config } = await lower(
    deckOf("ModeAndScheme 2 0|MultipoleCutoff 4", "DF3 0 0 0 40", "DF1 0 0 0 20").replaceAll("|", "\n"),
  );
  const results = solve(config);
  const [{ data }] = resultBlocks(config, results, "nm", (name) => name === "scatterer_absorption");
  expectClose(
    data,
    results.crossSections.flatMap(({ absorption }) => [absorption[0], absorption[0]]),
    1e-10,
  );
});

const SHAPE = "Shapes 1|spheroid DF1 a=10 c=30";

test.each([
  ["", "DF1@DF2 0 0 0 50 20", "DF1 0 0 35 5", /which is coated/],
  [SHAPE, "SH1 0 0 0 30", "DF2 0 0 0 5", /which is not a sphere/],
  [SHAPE, "SH1 0 0 0 30 0 1.5708 0", "DF2 20 0 0 2", /which is not a sphere/],
  [SHAPE, "DF2 0 0 0 50", "SH1 0 0 5 30", /which absorbs/],
  ["MultipoleSelections 1|EE1:1 blocks", "DF2_S1 0 0 0 50", "DF1 0 0 5 5", /multipoles are selected/],
  ["Materials 1|conductor", "MT1 0 0 0 50", "DF1 0 0 5 5", /perfect conductor/],
  ["Materials 1|gnor Au", "MT1 0 0 0 50", "DF1 0 0 5 5", /non-local metal, whose/],
  ["Materials 1|gnor Au", "Ag 0 0 0 50", "MT1 0 0 5 5", /touches another metal/],
])("%s: %s cannot hold %s", async (head, outer, inner, cause) => {
  expect(await refusalOfText(deckOf(head, outer, inner))).toMatchObject([
    { code: "unsupported-nest", cause: expect.stringMatching(cause) },
  ]);
});

test("a particle from a file is refused as an inclusion, and the system matrix of a nest is too", async () => {
  const { written } = await run("ModeAndScheme 2 1|MultipoleCutoff 1|DumpCollectiveTmatrix", "DF1 0 0 0 10");
  const deck = deckOf("MultipoleCutoff 1|TmatrixFiles 1|t.txt", "DF3 0 0 0 50", "TF1 0 0 5 10");
  expect(await refusalOfText(deck, { "t.txt": written["tmat_col.txt"] })).toMatchObject([
    { code: "unsupported-nest" },
  ]);
  expect(await refusalOfText(deckOf("DumpStagedA", "DF3 0 0 0 50", "DF1 0 0 5 10"))).toMatchObject([
    { code: "conflicting-keywords" },
  ]);
});

test("a sphere beside the waist of a rod, within its circumscribing sphere, is an overlap and no nest", async () => {
  const { run: config, warnings } = await lower(
    deckOf(SHAPE, "SH1 0 0 0 30", "DF2 20 0 0 5").replaceAll("|", "\n"),
  );
  expect(config.scatterers[1].container).toBeUndefined();
  expect(warnings).toMatchObject([
    { code: "overlap", cause: expect.stringMatching(/circumscribing.*invalid/) },
  ]);
});

describe("a clear nest absorbs nothing, however small", () => {
  // Size parameter 5e-4, where the extinction is a part in 1e10 of the forward amplitude.
  const ROWS = ["DF3 -0.17 -0.32 -0.14 0.04", "DF3 -0.25 -0.39 -0.07 0.03", "DF5 -0.16 -0.33 -0.14 0.02"];
  const clear = (head) =>
    runText(
      termsDeck(
        `ModeAndScheme 2 0|MultipoleCutoff 4|${head}|${lightFor("")}`,
        [...MATERIALS, "3.9 0"],
        ...ROWS,
      ),
    );

  test.each(["ScattererCentredCrossSections", "Layers 1|DF3 -1"])("with %s", async (head) => {
    const { result } = await clear(head);
    for (const [extinction, scattering, absorption] of result.crossSections.map(totals))
      expect([extinction > 0, extinction - scattering, absorption]).toEqual([true, 0, 0]);
    if (result.regionAbsorption) expect(absorbedBy(result, 0)).toEqual([0, 0, 0, 0]);
  });
});
