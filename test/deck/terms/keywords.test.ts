import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { LEFT_CIRCULAR } from "../../../src/config/polarisations.js";
import { KEYWORDS } from "../../../src/deck/terms/keywords.js";
import { permittivityAt } from "../../../src/materials/permittivity.js";
import { lower, refusalOf } from "../../support/deck-folder.js";

const SPHERE = "Scatterers 1\nAu 0 0 0 20\n";
const TABLE = "DielectricFunctions 1\nt.dat\nScatterers 1\nDF1 0 0 0 100\n";

test("a bare deck has TERMS's defaults", async () => {
  const { run, layout, warnings, differences } = await lower(SPHERE);
  expect(run).toMatchObject({ wavelengths: [666], scheme: "mackowski", collectiveOrder: 8 });
  expect(run.requests).toMatchObject({
    crossSections: "origin",
    orientationAverage: true,
    centredAverage: false,
  });
  expect([layout.mode, run.polarisations.length, warnings, differences]).toEqual([2, 4, [], []]);
});

test("Fortran numbers, comments, any letter case, commas and surplus words are read", async () => {
  const { run, codes } = await lower(
    "modeandscheme\t2 1 # c\rMEDIUM 9\rMedium -1.5D0, more\nWavelength 4.5d2 6+2 2\nDielectricFunctions 1\n" +
      "'-4.5,1.5e0' more\nScatterers 2\n# between\ndf1@AG -3.d1, 0,+5 2.E1 10\nDF1@Ag 25. 1e1 -5 20 10 99\nnever read",
  );
  expect(run).toMatchObject({ wavelengths: [450, 525, 600], host: { permittivity: { re: 2.25 } } });
  expect(run.scatterers).toMatchObject([
    { position: [-30, 0, 5], particle: 0 },
    { position: [25, 10, -5], particle: 0 },
  ]);
  expect(run.particles[0].regions).toEqual([
    { radius: 10, material: { kind: "constant", permittivity: { re: -4.5, im: 1.5 } } },
    { radius: 20, material: { kind: "built-in", name: "Ag" } },
  ]);
  expect(codes).toEqual([]);
});

test("incidences are even in cos β and scattering angles even in β, with α outermost", async () => {
  const { run } = await lower(
    `ModeAndScheme 3 0\nIncidence -2 -2 0.3 -2 2 2\nScatteringAngles 1 -2 0\n${SPHERE}`,
  );
  const [low, high] = [Math.acos(0.25), Math.acos(0.75)];
  const wanted = [Math.PI / 4, (3 * Math.PI) / 4].flatMap((alpha) => [alpha, low, 0.3, alpha, high, 0.3]);
  expect(run.incidences.flatMap(({ angles }) => angles)).toEqual(
    wanted.map((angle) => expect.closeTo(angle, 14)),
  );
  expect(run.requests.polarimetry).toEqual([
    [1, Math.PI / 4, 0],
    [1, (3 * Math.PI) / 4, 0],
  ]);
  expect([run.scheme, run.polarisations, run.incidences[0].weight]).toEqual([
    "inversion",
    [LEFT_CIRCULAR],
    0.25,
  ]);
});

test.each([
  [0, false, false],
  [2, false, true],
  [3, true, true],
])(
  "scatterer-centred scheme %i asks for its own averages",
  async (scheme, orientationAverage, centredAverage) => {
    const { run } = await lower(`ModeAndScheme 2 ${scheme}\nScattererCentredCrossSections\n${SPHERE}`);
    expect(run.requests).toMatchObject({ crossSections: "scatterers", orientationAverage, centredAverage });
  },
);

test("all of a deck's errors come at once, each once and with its place", async () => {
  const errors = await refusalOf(
    "Wavelenght 500\nMultipoleCutoff 4 2\nDielectricFunction 1\nnone.dat\nScatterers 4\nDF1 0 0 0 9\nDF1 0 0 30 9\nAu 0 0 x 9\nCu 0 0 90 9",
  );
  expect(errors.map(({ code, location }) => `${location.line}:${location.column} ${code}`)).toEqual([
    "1:1 unknown-keyword",
    "2:19 bad-value",
    "3:1 unknown-keyword",
    "4:1 missing-file",
    "8:8 bad-number",
    "9:1 unknown-label",
  ]);
  expect(errors[0].remedy).toBe("Did you mean Wavelength?");
});

test.each([
  ["Medium 1,77", "ambiguous-comma"],
  ['DielectricFunctions 1\n"2,25 0"', "ambiguous-comma"],
  ["Scatterers 1\nAu 0 0 10,5 20", "ambiguous-comma"],
  ["Wavelength 4oo\nDielectricFunctions 1\nt.dat\nScatterers 1\nDF1 0 0 0 9", "bad-number"],
  ["Medium Au", "unsupported-material"],
  ["Medium 2\nModeAndScheme 2 1", "misplaced-keyword"],
  ["SpacePoints 0 1 1 0 1 1 0 1 1", "misplaced-keyword"],
  ["Incidence 0 45 0", "bad-value"],
  ["ModeAndScheme 1 1\nIncidence 0 0 0", "missing-value"],
  ["Incidence -2000 -2000 -2000", "too-large"],
  ["ModeAndScheme 3 1\nWavelength 400 500 1\nIncidence -2 0 0 1", "conflicting-keywords"],
  ["DipoleSource 1\n0 0 0 1 0 0", "unsupported-keyword"],
  ['DielectricFunctions 2\n"2 0"', "missing-rows"],
  ["Scatterers 1\nAu@Ag 0 0 0 60 70", "core-outside-coat"],
  ["Scatterers 2\nAu 1 2 3 9\nAu 1 2 3 9", "same-centre"],
  ["Scatterers 1\nAu_S1 0 0 0 9", "unknown-label"],
  ["Wavelength 150\nScatterers 1\nSi 0 0 0 9", "wavelength-out-of-range"],
])("%j is refused as %s", async (head, code) => {
  const errors = await refusalOf(head.includes("Scatterers") ? head : `${head}\n${SPHERE}`, {
    "t.dat": "400 2 0",
  });
  expect(errors.map((error) => error.code)).toEqual([code]);
});

test.each([
  ['DielectricFunctions 1\n"2 -0.1"\nScatterers 1\nDF1 0 0 0 9', "gain"],
  [`DielectricFunctions 1\n"2 0"\n"3 0"\n${SPHERE}`, "surplus-rows"],
  [`${SPHERE}Au 0 0 90 9`, "surplus-rows"],
  [`${SPHERE}Medium 2`, "late-keyword"],
  [`Wavelength 400 800\n${SPHERE}`, "unused-value"],
  [`Wavelength 0.6\n${SPHERE}`, "suspect-unit"],
  [`DumpScaCoeff\n${SPHERE}`, "idle-keyword"],
  [`GaussianBeam 100\n${SPHERE}`, "tight-focus"],
  ["Scatterers 2\nAu 0 0 0 100\nAu 0 0 150 100", "overlap"],
])("%j runs with the warning %s", async (deck, code) => {
  expect((await lower(deck)).codes).toEqual([code]);
});

test("a table in descending order is sorted", async () => {
  const { run } = await lower(`Wavelength 550\n${TABLE}`, { "t.dat": "700 3 0\n500 2 0\n" });
  expect(permittivityAt(run.particles[0].regions[0].material, 550)).toEqual({ re: 2.25, im: 0 });
});

test.each([
  ["400 2 0\n600 3 0", /t\.dat runs from 400 to 600 nm.* 700 nm/],
  ["400 2 0\n400 3 0\n800 3 0", /another permittivity on line 1/],
  ["wl,n,k\n400,2,0\n600,3,0", /t\.dat .*400 to 600 nm.* 700 nm/],
])("the table %j is refused before any wavelength is solved", async (table, cause) => {
  const [error] = await refusalOf(`Wavelength 400 700 3\n${TABLE}`, { "t.dat": table });
  expect(error.cause).toMatch(cause);
});

test("there is no cap on files or coats, and DF12 is not DF1", async () => {
  const rows = Array.from({ length: 12 }, (_, at) => `"${at + 2} 0"`).join("\n");
  const { run, differences } = await lower(
    `DielectricFunctions 12\n${rows}\nScatterers 1\nDF12@DF1@DF2@DF3@DF10 0 0 0 9 8 7 6 5`,
  );
  expect(run.particles[0].regions.map(({ material }) => material.permittivity.re)).toEqual([13, 2, 3, 4, 11]);
  expect(differences.map(({ code }) => code)).toEqual(["terms-long-label"]);
});

test("the manual names every keyword", () => {
  const manual = readFileSync("docs/terms.md", "utf8");
  expect(KEYWORDS.map(({ name }) => name).filter((name) => !manual.includes(`\`${name}`))).toEqual([]);
});
