import { expect, test } from "vitest";
import { ELECTRON_GASES } from "../../../src/materials/non-local.js";
import { permittivityAt } from "../../../src/materials/permittivity.js";
import { abs, add, complex, div, mul, scale, sub } from "../../../src/math/complex.js";
import { lower, refusalOf } from "../../support/deck-folder.js";

const shapeDeck = (row) => `Shapes 1\n${row}\nScatterers 2\nSH1 0 0 0 200 0 0.3 0\nsh1 900 0 0 200`;

test.each([
  ["spheroid Au a=20 c = 50", { kind: "spheroid", a: 20, c: 50 }, 50],
  ["Cylinder Au Radius=30 length=80 # rod", { kind: "cylinder", radius: 30, length: 80 }, 50],
  [
    "chebyshev Au radius=100 degree=2 deformation=-0.1",
    { kind: "chebyshev", radius: 100, coefficients: [0, 0, -0.1] },
    110,
  ],
  ["ellipsoid Au a=40 b=90 c=80", { kind: "ellipsoid", a: 40, b: 90, c: 80 }, 90],
  ["box Au x=20 y=40 z=40", { kind: "box", x: 20, y: 40, z: 40 }, 30],
  ["prism Au sides=6 side=30 length=80", { kind: "prism", sides: 6, side: 30, length: 80 }, 50],
])("%s is one particle with its own circumscribing sphere", async (row, shape, radius) => {
  const { run } = await lower(shapeDeck(row));
  expect(run.particles.map(({ regions }) => regions[0].shape)).toEqual([shape]);
  expect(run.scatterers[0]).toMatchObject({ orientation: [0, 0.3, 0], radius: expect.closeTo(radius, 10) });
});

test("a coated shape lists its core first, and one value serves every region", async () => {
  const { run } = await lower(shapeDeck("spheroid Au@Ag a=40, 60 c=80 tolerance=1d-4 method=imbedding"));
  expect(run.particles[0]).toMatchObject({
    regions: [
      { material: { name: "Au" }, shape: { a: 40, c: 80 } },
      { material: { name: "Ag" }, shape: { a: 60, c: 80 } },
    ],
    tolerance: 1e-4,
    method: "imbedding",
  });
});

test.each([
  ["spheriod Au a=1 c=2", /Did you mean spheroid/],
  ["spheroid Au a=1", /no c=/],
  ["spheroid Au a=1 b=1 c=2", /no option "b"/],
  ["spheroid Au a=1,5 c=2", /2 values/],
  ["spheroid Au a=1 c=2 nm", /"nm" is not of the form/],
  ["spheroid Au@Ag a=60,40 c=80", /not within/],
  ["prism Au sides=2 side=1 length=1", /from 3/],
])("the shape %j is refused", async (row, message) => {
  const errors = await refusalOf(shapeDeck(row));
  expect(errors.map(({ cause, remedy }) => `${cause} ${remedy}`)).toEqual([expect.stringMatching(message)]);
});

const MATERIALS = `DielectricFunctions 1
"2.13 0"
Materials 4
gnor Au2
hydrodynamic DF1 metal=Ag fermi=1e6
chiral left=1.5 right=(1.52, 0)
conductor
`;

test("non-local metals take a preset, and options replace its parts", async () => {
  const { run } = await lower(`${MATERIALS}Scatterers 1\nMT1@DF1@MT2 0 0 0 9 8 7`);
  const [core, , shell] = run.particles[0].regions.map(({ material }) => material.electrons);
  expect(core).toEqual(ELECTRON_GASES.Au);
  expect(shell).toEqual({ ...ELECTRON_GASES.Ag, fermiVelocity: 1e6, diffusion: 0 });
});

test("the host may be optically active, and a core a perfect conductor", async () => {
  const { run } = await lower(`Medium MT3\n${MATERIALS}Scatterers 1\nMT4@DF1 0 0 0 9 8`);
  expect(run.host).toEqual({ kind: "chiral", left: { re: 1.5, im: 0 }, right: { re: 1.52, im: 0 } });
  expect(run.particles[0].regions[0].material.kind).toBe("perfect-conductor");
});

test.each([
  "Scatterers 1\nMT1@MT2 0 0 0 9 8",
  "Scatterers 1\nAg@MT1 0 0 0 9 8",
  "Scatterers 2\nMT1 0 0 0 9\nMT1 0 0 18 9",
  "Scatterers 1\nDF1@MT4 0 0 0 9 8",
  "Medium MT4\nScatterers 1\nAu 0 0 0 9",
  "Shapes 1\nspheroid MT1 a=1 c=2\nScatterers 1\nSH1 0 0 0 2",
  "Shapes 1\nbox MT3 x=1 y=1 z=1\nScatterers 1\nSH1 0 0 0 2",
  "Medium MT3\nShapes 1\nbox Au x=1 y=1 z=1\nScatterers 1\nSH1 0 0 0 2",
])("%j combines materials in a way that is refused", async (tail) => {
  expect((await refusalOf(MATERIALS + tail)).map(({ code }) => code)).toEqual(["unsupported-material"]);
});

test("a material made of itself is refused", async () => {
  const errors = await refusalOf("Materials 2\ngnor MT2\ngnor MT1\nScatterers 1\nMT1 0 0 0 9");
  expect(errors.map(({ code }) => code)).toEqual(["circular-definition"]);
});

async function effectiveAt(wavelength, head, row, sideFiles) {
  const { run } = await lower(
    `${head}\nMaterials 1\neffective ${row}\nScatterers 1\nMT1 0 0 0 90`,
    sideFiles,
  );
  return permittivityAt(run.particles[0].regions[0].material, wavelength);
}

test.each([
  ["Medium 1.77", "", complex(1.77)],
  ['DielectricFunctions 1\n"2.1 0.3"', "matrix=DF1", complex(2.1, 0.3)],
])("tiny spheres obey Maxwell Garnett's rule with %j", async (head, option, matrix) => {
  const gold = permittivityAt({ kind: "built-in", name: "Au" }, 600);
  const share = scale(div(sub(gold, matrix), add(gold, scale(matrix, 2))), 0.15);
  const wanted = mul(matrix, div(add(complex(1), scale(share, 2)), sub(complex(1), share)));
  const found = await effectiveAt(
    600,
    `Wavelength 700 500 2\n${head}`,
    `Au radius=0.01 fraction=0.15 ${option}`,
  );
  expect(abs(sub(found, wanted))).toBeLessThan(1e-6);
});

test.each([
  [
    "a body of revolution",
    ["2 2 1 1 1 1 0 0.1", "2 2 1 1 -1 -1 0 0.1", "2 2 1 1 0 0 0 0.4", "1 1 2 2 0 0 1 1"],
  ],
  ["any particle", ["2 2 1 1 1 1 0 0.5", "2 2 1 1 0 0 0 0.1", "1 1 2 2 0 1 1 1"]],
])("the T-matrix of %s gives the medium of its mean polarisability", async (_, rows) => {
  const wavelength = 200 * Math.PI;
  const head = `Wavelength ${wavelength}\nTmatrixFiles 1\nt`;
  const t = `#\n# lambda= ${wavelength} nelements= ${rows.length}\n${rows.join("\n")}`;
  const found = await effectiveAt(wavelength, head, "TF1 density=1e-7", { t });
  const wanted = await effectiveAt(wavelength, head, `electric=${6e6 * Math.PI * 0.2} density=1e-7`, { t });
  expect(abs(sub(found, wanted))).toBeLessThan(1e-14);
  expect(found.re).toBeGreaterThan(1.3);
});
