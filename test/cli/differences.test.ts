// The checks of docs/differences.md. Each holds the command to something that must be true of the right answer.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { gaussLegendre } from "../../src/math/quadrature.js";
import { scatterdeck } from "../support/command.js";
import { relativeDifference } from "../support/numbers.js";
import { scratchFolder } from "../support/scratch-folder.js";

const COMMON = ["Wavelength 520", "Medium 1.7689"];
const CHIRAL = ["Au 24 -17 19 17", "Ag 23 18 -22 26", "Au -13 -39 28 16", "Pd -11 17 25 19"];
const COATED = ["Si@Au -21 5 -9 22 15", "Ag 24 -8 11 18"];

/** Runs a deck, and returns a reader of its files: as text, and as rows of numbers without the headers. */
function run(keywords, scatterers, files = {}) {
  const deck = [
    keywords[0],
    ...COMMON,
    ...keywords.slice(1),
    `Scatterers ${scatterers.length}`,
    ...scatterers,
  ];
  const folder = scratchFolder({ ...files, inputfile: `${deck.join("\n")}\n` });
  const { status, stderr } = scatterdeck(folder);
  expect(status, stderr).toBe(0);
  const text = (name) => readFileSync(join(folder, name), "utf8");
  const rows = (name) =>
    text(name)
      .split("\n")
      .filter((line) => /^\s*-?[\d.]/.test(line))
      .map((line) => line.trim().split(/\s+/).map(Number));
  const column = (name, index) => rows(name).map((row) => row.at(index));
  return { text, rows, column, totals: (...names) => names.flatMap((name) => column(`${name}.dat`, 1)) };
}

const counted = (rows) => `${rows.length}\n${rows.map((row) => `${row.join(" ")}\n`).join("")}`;

/** Rows of α β γ weight that average over the sphere, exactly to degree 2·count − 1. */
function directions(count) {
  const { nodes, weights } = gaussLegendre(count);
  return [...nodes].flatMap((x, i) =>
    Array.from({ length: 2 * count }, (_, j) => [
      (Math.PI * j) / count,
      Math.acos(x),
      0,
      weights[i] / (4 * count),
    ]),
  );
}

/** A T-matrix file for a particle that couples its electric dipole and quadrupole. */
const GRAIN = `# s sp n np m mp Tr Ti
# lambda= 520 nelements= 3
2 2 1 1 0 0 -0.01 0.02
2 2 1 2 0 0 -0.001 0.002
2 2 2 1 0 0 -0.003 0.004
`;
const WITH_GRAIN = ["TmatrixFiles 1", "grain"];

test("the differential cross-section integrates to the scattering cross-section", () => {
  const angles = directions(8);
  const cutoff = "MultipoleCutoff 6 6 -30";
  const keywords = ["ModeAndScheme 3 3", cutoff, "Incidence 0.4 1.1 0.7 2", "ScatteringAngles file angles"];
  const differential = run(keywords, CHIRAL, { angles: counted(angles) }).column("diff_Sca_CS.dat", -1);
  const integral = differential.reduce((sum, value, j) => sum + 4 * Math.PI * angles[j][3] * value, 0);
  const [right, left] = run(["ModeAndScheme 2 3", cutoff, "Incidence 0.4 1.1 0.7"], CHIRAL).totals(
    "csSca3R",
    "csSca4L",
  );
  expect(relativeDifference([integral], [right])).toBeLessThan(1e-11);
  expect(relativeDifference([left], [right])).toBeGreaterThan(1e-3);
});

const centredAndOrigin = (scatterers) =>
  [["MultipoleCutoff 3 3 -30", "ScattererCentredCrossSections"], ["MultipoleCutoff 3 12 -30"]].map(
    (keywords) => run(["ModeAndScheme 2 1", "Incidence 0.4 1.1 0.7", ...keywords], scatterers),
  );

test("sums about the origin converge to the scatterer-centred ones", () => {
  const [centred, origin] = centredAndOrigin(CHIRAL);
  const names = ["csExt1X", "csSca1X", "csAbs4L"];
  expect(relativeDifference(origin.totals(...names), centred.totals(...names))).toBeLessThan(1e-10);
});

test("scatterer-centred averages equal the converged ones about the origin", () => {
  const [centred, origin] = centredAndOrigin(CHIRAL);
  const names = ["csScaOA", "csAbsOA"];
  expect(relativeDifference(centred.totals(...names), origin.totals(...names))).toBeLessThan(1e-10);
});

test("a lossless cluster scatters all that it takes from the beam", () => {
  const keywords = ["ModeAndScheme 2 0", "MultipoleCutoff 4 4 -30", "ScattererCentredCrossSections"];
  const lossless = ["DielectricFunctions 2", '"9 0"', '"4 0"'];
  const { totals } = run([...keywords, ...lossless], ["DF1@DF2 -41 5 -9 42 25", "DF1 44 -8 11 38"]);
  expect(relativeDifference(totals("csSca1X"), totals("csExt1X"))).toBeLessThan(1e-11);
});

test("the absorptions of coated particles add up to that of their cluster", () => {
  const [centred, origin] = centredAndOrigin(COATED);
  const [[, , first, second]] = centred.rows("csAbsOA_split_particle.dat");
  expect(relativeDifference([first + second], origin.totals("csAbsOA"))).toBeLessThan(1e-10);
});

/** In the core, in the coat, in the bare sphere, and in the gap. */
const POINTS = counted([
  [-18, 7, -4],
  [-21, 23, -8],
  [27, -3, 14],
  [3, -1, 2],
]);

const map = (scheme, keywords, incidences, scatterers = COATED) =>
  run([`ModeAndScheme 1 ${scheme}`, "MultipoleCutoff 3", "SpacePoints points", ...keywords], scatterers, {
    points: POINTS,
    incidences: counted(incidences),
  });

test("the field of an incidence does not depend on those that run with it", () => {
  const first = [0.3, 0.9, 0.2, 1];
  const [alone, together] = [[first], [first, [2, 2.5, 1, 1]]].map((incidences) =>
    map(2, ["Incidence file incidences 1"], incidences),
  );
  expect(relativeDifference(together.column("map_E.dat", -2), alone.column("map_E.dat", -1))).toBeLessThan(
    1e-11,
  );
});

test.each([3, 2])("averaged maps in scheme %i equal a quadrature over incidences", (scheme) => {
  const [right, left] = [2, -2].map((p) =>
    map(2, [`Incidence file incidences ${p}`, "MapQuantity 2 E B C"], directions(9)),
  );
  const unpolarised = (name) =>
    right.column(name, 6).map((value, j) => (value + left.column(name, 6)[j]) / 2);
  const chirality = [right, left].map(({ column }) => column("normalised_ldoc.dat", 4));
  const averaged = map(scheme, ["MapOaQuantity E B C"], []);
  for (const [j, numerical] of [unpolarised("map_E.dat"), unpolarised("map_B.dat"), ...chirality].entries()) {
    expect(relativeDifference(averaged.column("mapOaQuantity.dat", 4 + j), numerical)).toBeLessThan(1e-9);
  }
});

test("the blanked spheroid turns with its particle", () => {
  const keywords = ["ModeAndScheme 1 0", "MultipoleCutoff 2", "SpacePoints points", ...WITH_GRAIN];
  // α = β = π/2 turns the long axis from z to y.
  const grain = `TF1 0 0 0 50 ${Math.PI / 2} ${Math.PI / 2} 0 3`;
  const { column } = run(keywords, [grain], {
    grain: GRAIN,
    points: counted([
      [0, 40, 0],
      [40, 0, 0],
    ]),
  });
  expect(column("map_E.dat", -1).map((intensity) => intensity === 0)).toEqual([true, false]);
});

test("a selection keeps the entries that it names", () => {
  const kept = (selection) => {
    const keywords = ["ModeAndScheme 2 0", "MultipoleCutoff 2", "DumpPrestagedA", ...WITH_GRAIN];
    const { rows } = run([...keywords, "MultipoleSelections 1", selection], ["TF1_S1 0 0 0 50 0 0 0"], {
      grain: GRAIN,
    });
    return rows("prestagedA.txt")
      .slice(1)
      .map(([row, column]) => `${row},${column}`);
  };
  // Waves 10 and 14 are the electric dipole and quadrupole with m = 0.
  expect(kept("EE1:1 rows")).toEqual(["10,10", "10,14"]);
  expect(kept("EE1:1 columns")).toEqual(["10,10", "14,10"]);
  expect(kept("EE1:0 blocks")).toEqual([]);
});

test("a dumped T-matrix, read back as one particle, gives the cluster's spectrum", () => {
  const keywords = [
    "ModeAndScheme 2 3",
    "MultipoleCutoff 4 4 -30",
    "Wavelength 500 600 2",
    "Incidence 0.4 1.1 0.7",
  ];
  const cluster = run([...keywords, "DumpCollectiveTmatrix"], CHIRAL);
  const particle = run([...keywords, ...WITH_GRAIN], ["TF1 0 0 0 70 0 0 0"], {
    grain: cluster.text("tmat_col.txt"),
  });
  const names = ["csExt1X", "csSca3R", "csAbsOA", "cdExtOA"];
  expect(cluster.totals(...names)).toHaveLength(12);
  expect(relativeDifference(particle.totals(...names), cluster.totals(...names))).toBeLessThan(1e-11);
});

test("the electric polarisability is symmetric, as reciprocity demands", () => {
  const rows = run(["ModeAndScheme 2 2", "MultipoleCutoff 3", "DumpCollectiveTmatrix"], CHIRAL).rows(
    "alpha_col.txt",
  );
  const entries = new Map(rows.map((row) => [String(row.slice(0, 6)), row.slice(6)]));
  for (const order of [1, 2, 3]) {
    const block = rows.filter(([s, t, n, l]) => s === 2 && t === 2 && n === order && l === order);
    const transposed = block.flatMap(([s, t, n, l, m, k]) => entries.get(String([s, t, l, n, k, m])));
    expect(
      relativeDifference(
        transposed,
        block.flatMap((row) => row.slice(6)),
      ),
    ).toBeLessThan(1e-10);
  }
});

test("DF10 is the tenth dielectric function", () => {
  const extinction = (constants) =>
    run(
      ["ModeAndScheme 2 0", `DielectricFunctions ${constants.length}`, ...constants],
      [`DF${constants.length} 0 0 0 30`],
    ).totals("csExt1X");
  expect(extinction([...Array(9).fill('"4 0"'), '"-9 1"'])).toEqual(extinction(['"-9 1"']));
});
