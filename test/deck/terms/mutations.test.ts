import fc from "fast-check";
import { expect, test } from "vitest";
import { Refusal } from "../../../src/config/diagnostic.js";
import { lower } from "../../support/deck-folder.js";
import { anyEdit, edited } from "../../support/edits.js";

const FILES = {
  deck: `ModeAndScheme 1 2
Wavelength file waves
Medium 1.77
MultipoleCutoff 3 4 -8
Incidence file beams 2
Incidence -2 -3 0.2 -1 2 2 1
ScatteringAngles 0.1 -2 0
SpacePoints points
SpacePoints -5 5 2 0 0 0 1 9 3
MapQuantity 2 E B
MapOaQuantity C
OutputFormat HDF5 map
DielectricFunctions 2
"2.25 0.1"
eps
TmatrixFiles 1
tmat
MultipoleSelections 1
EE1:2_MM2:1 blocks
Materials 5
gnor Au diffusion=2e-4
chiral left=(1.5,0.1) right=1.4
conductor
effective Ag@DF1 radius=1,2 fraction=0.1 matrix=DF2
effective TF1 density=1e-7
Shapes 3
chebyshev DF1@Au radius=5,9 degree=4 deformation=0.1 tolerance=1e-4
prism MT4 sides=6 side=4 length=9 method=imbedding
mesh MT5 file=obj
Scatterers 5
MT3@DF2@MT1_S1 0 0 0 10 8 5
MT2 0 30 0 10
TF1 30 0 0 10 0.1 0.2 0.3 2
SH2 0 0 30 10 0 1 0
SH3 0 0 60 10
`,
  waves: "2\n500\n600\n",
  beams: "1\n0.1 0.2 0.3 1\n",
  points: "2\n1 2 3\n4 5 6\n",
  eps: "400 2 0\n550 2.5 0.1\n700 3 0\n",
  tmat: "#\n# lambda= 500 nelements= 2\n2 2 1 1 0 0 -0.1 0.2\n1 2 2 1 1 0 0.01 0\n# lambda= 600 nelements= 1\n2 2 1 1 0 0 -0.1 0.2\n",
  obj: "v 0 0 0\nv 5 0 0\nv 0 5 0\nv 0 0 5\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 1 4 3\n",
};

function numbersIn(value) {
  if (typeof value === "number") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(numbersIn) : [];
}

test("the deck to be mutated is sound", async () => {
  expect((await lower(FILES.deck, FILES)).run.scatterers).toHaveLength(5);
});

test.each(Object.keys(FILES))(
  "every mutant of %s lowers to finite numbers or gets a located refusal",
  async (name) => {
    const property = fc.asyncProperty(fc.array(anyEdit, { minLength: 1, maxLength: 3 }), async (edits) => {
      const files = { ...FILES, [name]: edits.reduce(edited, FILES[name]) };
      const outcome = await lower(files.deck, files).catch((thrown) => thrown);
      if (!(outcome instanceof Error)) return numbersIn(outcome.run).every(Number.isFinite);
      if (!(outcome instanceof Refusal)) throw outcome;
      expect(outcome.message).not.toMatch(/undefined|\[object/);
      return outcome.diagnostics.every(({ location, remedy }) => location.file in FILES && remedy.length > 0);
    });
    await fc.assert(property, { seed: 9, numRuns: name === "deck" ? 600 : 80 });
  },
);
