import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { length } from "../../../src/math/geometry.js";
import { scatterdeck } from "../../support/command.js";
import { lower, refusalOf } from "../../support/deck-folder.js";
import { solve } from "../../support/runs.js";
import { scratchFolder } from "../../support/scratch-folder.js";

const deckOf = (keywords, ...rows) =>
  [...keywords.split("|"), `Scatterers ${rows.length}`, ...rows].join("\n");
const PACKING = "Au packing count=5 radius=20 fraction=0.2";
const SMALL = "ModeAndScheme 2 1|Wavelength 520|MultipoleCutoff 2 4";

// These are promises to users: a change that moves one of them breaks every deck with a seed.
test.each([
  ["Au packing count=30 radius=10 fraction=0.2 seed=1", "97f7fbbcf27110cb"],
  [
    "Au packing count=60 radius=7 fraction=0.55 sigma=0.2 container=box periodic=xy aspect=0.8 seed=77",
    "1fca6a9d9b696740",
  ],
  [
    "Au packing count=40 radius=3 fraction=0.4 container=cylinder height=20 gap=0.1 seed=0",
    "9c71302d131ffb53",
  ],
  ["Au fractal count=100 radius=10 dimension=1.8 prefactor=1.3 seed=1", "139b4334498f236a"],
  ["Au fractal count=50 radius=10 dimension=1.9 prefactor=2 seed=2147483647", "b478f2dc93830930"],
])("%s is the same to the last bit, on every platform and in every release", async (row, digest) => {
  const { layout } = await lower(deckOf("", row));
  expect(createHash("sha256").update(layout.generatedRows[0].join("\n")).digest("hex").slice(0, 16)).toBe(
    digest,
  );
});

test("a packing fills the container that its fraction implies, about its centre", async () => {
  const row = "Au@Ag packing count=300 radius=4,5 fraction=0.3 container=box height=30 centre=100,0,15 gap=1";
  const { run, codes } = await lower(deckOf("", row));
  const halfWidth = Math.sqrt((300 * (4 / 3) * Math.PI * 125) / 0.3 / 30) / 2;
  const reach = (axis, centre) =>
    Math.max(...run.scatterers.map(({ position }) => Math.abs(position[axis] - centre))) + 5.5;
  for (const share of [reach(0, 100) / halfWidth, reach(1, 0) / halfWidth, reach(2, 15) / 15]) {
    expect(share).toBeGreaterThan(0.99);
    expect(share).toBeLessThan(1 + 1e-12);
  }
  expect(run.particles.map(({ regions }) => regions.map(({ radius }) => radius))).toEqual([[4, 5]]);
  expect(codes).toEqual([]);
});

test("shapes are turned evenly, unless they are fixed, and keep their circumscribing spheres apart", async () => {
  const shapes = "Shapes 1|spheroid Au a=5 c=10";
  const { run, codes } = await lower(deckOf(shapes, "SH1 fractal count=900 dimension=1.8 prefactor=1.3"));
  const tilt = run.scatterers.reduce((sum, { orientation }) => sum + Math.cos(orientation[1]) ** 2, 0) / 900;
  expect(Math.abs(tilt - 1 / 3)).toBeLessThan(0.03);
  expect(codes).toEqual([]);
  const pair = await lower(
    deckOf(shapes, "SH1 fractal count=2 dimension=1.8 prefactor=1.3 orientation=fixed"),
  );
  expect(pair.run.scatterers[0].orientation).toBeUndefined();
  expect(length(pair.run.scatterers[0].position)).toBeCloseTo(10, 6);
});

test("groups with one seed differ, and a group that meets another scatterer gets a warning", async () => {
  const { run, codes } = await lower(deckOf("", PACKING, `${PACKING} centre=0,0,500`, "Ag 0 0 0 50"));
  expect(run.scatterers).toHaveLength(11);
  expect(run.scatterers[0].position[0]).not.toBe(run.scatterers[5].position[0]);
  expect(codes).toEqual(["overlap"]);
});

test.each([
  ["unreachable-cluster", "", "Au packing count=30 radius=10 fraction=0.7", /jam at .* about 0\.[45]/],
  ["unreachable-cluster", "", `${PACKING} container=box height=30`, /narrower/],
  ["unreachable-cluster", "", "Au fractal count=4 radius=1 dimension=3 prefactor=2", /no nearer/],
  ["missing-value", "", "Au packing count=5 radius=20", /fraction=/],
  ["bad-value", "", "Au paking count=5 radius=20", /not a known kind/],
  ["bad-value", "", `${PACKING} periodic=z`, /round wall/],
  ["bad-value", "", `${PACKING} seed=1.5`, /whole number/],
  ["unknown-option", "", `${PACKING} orientation=fixed`, /no orientation/],
  ["core-outside-coat", "", "Au@Ag packing count=5 radius=20,10 fraction=0.1", /radius of its own/],
  ["too-large", "Configurations 100000", "Au packing count=500 radius=1 fraction=0.1", /50000000/],
  ["conflicting-keywords", "Configurations 2", "Au 0 0 0 20", /has none/],
  ["conflicting-keywords", "ModeAndScheme 1 0|Configurations 2", PACKING, /near field/],
  ["conflicting-keywords", "DumpCollectiveTmatrix|Configurations 2", PACKING, /DumpCollectiveTmatrix/],
  ["conflicting-keywords", "Emitters 1|0 0 900 0 0 1|Configurations 2", PACKING, /Emitters/],
])("%s: %s %s", async (code, keywords, row, cause) => {
  expect(await refusalOf(deckOf(keywords, row))).toMatchObject([
    { code, cause: expect.stringMatching(cause) },
  ]);
});

test.each([
  [`${SMALL}|Incidence 0 -2 0`, (r) => r.crossSections[5].scattering[0]],
  [`${SMALL}|SizeDistribution power-law 2 1 0.1`, (r) => r.orientationAverage.mean.absorption[0]],
  [`${SMALL}|ScatteringMatrix`, (r) => r.randomOrientation.expansion[16]],
  ["ModeAndScheme 3 1|MultipoleCutoff 2 4|ScatteringAngles 1 2 0", (r) => r.polarimetry.phaseMatrices[4]],
  [
    "ModeAndScheme 2 0|MultipoleCutoff 2|Lattice 300",
    (r) => r.outgoingLight[0].diffraction.shares[0].reflectance,
  ],
])("Configurations gives the mean of the runs with the following seeds: %s", async (keywords, pick) => {
  const picked = async (more, seed) =>
    pick(solve((await lower(deckOf(keywords + more, `${PACKING} sigma=0.1 seed=${seed}`))).run));
  const each = [await picked("", 4), await picked("", 5), await picked("", 6)];
  expect(new Set(each).size).toBe(3);
  expect((await picked("|Configurations 3", 4)) / ((each[0] + each[1] + each[2]) / 3)).toBeCloseTo(1, 10);
});

test("the written rows reproduce each configuration, and two of them give the standard error", () => {
  const folder = scratchFolder();
  const read = (name) => readFileSync(join(folder, name), "utf8");
  const numbers = (name) => read(name).trim().split("\n").at(-1).trim().split(/\s+/).map(Number);
  const run = (name, deck) => {
    writeFileSync(join(folder, `${name}.deck`), deck);
    expect(scatterdeck(folder, `${name}.deck`, "--out", name).status).toBe(0);
  };
  run("mean", deckOf(`${SMALL}|Configurations 2`, PACKING, "Ag 0 0 90 10"));
  const lists = read("mean/generated_scatterers.txt")
    .split(/# configuration \d\n/)
    .slice(1);
  for (const [at, list] of lists.entries()) run(`one${at}`, `${SMALL.replaceAll("|", "\n")}\n${list}`);
  const columns = read("mean/standardErrors.dat").split("\n")[0].split(" | ");
  for (const name of ["csExt1X", "csSca3R", "csAbsOA"]) {
    const [a, b] = [0, 1].map((at) => numbers(`one${at}/${name}.dat`)[1]);
    expect(numbers(`mean/${name}.dat`)[1] / ((a + b) / 2)).toBeCloseTo(1, 10);
    expect(numbers("mean/standardErrors.dat")[columns.indexOf(name)] / (Math.abs(a - b) / 2)).toBeCloseTo(
      1,
      8,
    );
  }
});
