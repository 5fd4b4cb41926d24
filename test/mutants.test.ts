import fc from "fast-check";
import { expect, test } from "vitest";
import { Refusal } from "../src/config/diagnostic.js";
import { runText } from "./support/any-deck.js";
import { anyEdit, edited } from "./support/edits.js";

const FAR_FIELD = `ModeAndScheme 2 3
Wavelength 500 600 1
Medium 1.77
MultipoleCutoff 2 3 -8
Incidence -2 0.4 0.2
ScatteringRatios
DielectricFunctions 2
"-2.25 0.1"
eps
MultipoleSelections 1
EE1:2_MM2:1 blocks
Scatterers 2
DF1@DF2 0 0 0 10 8
Au_S1 3 30 0 12`;

const NEAR_FIELD = `ModeAndScheme 1 2
Wavelength file waves
MultipoleCutoff 2
Incidence file beams 2
SpacePoints points
MapQuantity 2 E B C
MapOaQuantity E
DumpScaCoeff
Materials 2
gnor Au diffusion=2e-4
chiral left=(1.5,0.1) right=1.4
Scatterers 2
MT1 0 0 0 5
MT2 0 13 0 6`;

const POLARIMETRY = `ModeAndScheme 3 1
Wavelength 500
MultipoleCutoff 2 3
ScatteringAngles 0.1 -2 0
DumpCollectiveTmatrix
TmatrixFiles 1
tmat
Shapes 1
spheroid Ag a=5 c=8
Scatterers 2
TF1 30 0 0 10 0.1 0.2 0.3 2
SH1 0 0 0 8 0 1 0`;

const MSTM =
  "mie_epsilon\n-2\nnumber_spheres\n2\nsphere_position_file\npos\nnumber_scattering_angles\n3\nmedium_real_ref_index\n1.2\n";

const SIDE_FILES = {
  eps: "400 2 0\n550 2.5 0.1\n700 3 0\n",
  waves: "2\n500\n600\n",
  beams: "1\n0.1 0.2 0.3 1\n",
  points: "3\n0 0 0\n0 0 5\n4 5 6\n",
  tmat: "#\n# lambda= 500 nelements= 2\n2 2 1 1 0 0 -0.1 0.2\n1 2 2 1 1 0 0.01 0\n",
  pos: "0.8 0 0 -0.7 1.5 0.02\n0.5 0.9 0.2 0.5 1.3 0\n",
};

/** Numbers that are legal nearly everywhere, so that most of their mutants are solved. */
const anyNumber = fc.record({
  place: fc.noBias(fc.nat(9999)),
  number: fc.constantFrom("0", "1", "-1", "2", "-2", "1e-29", "1e-12", "1e-5", "1e4", "1e9", "1e29", "-1e29"),
});

function renumbered(text, { place, number }) {
  const parts = text.split(/(?<![\w.])(-?\d[\d.]*(?:[de]-?\d+)?)/i);
  return parts.length < 3
    ? text
    : parts.with(1 + 2 * (place % Math.floor(parts.length / 2)), number).join("");
}

const mutate = (text, edit) => ("number" in edit ? renumbered(text, edit) : edited(text, edit));

// Mutants of MSTM's decks and stored files are run in deck/mstm/mutations.test.ts.
test.each([
  ["a TERMS spectrum", FAR_FIELD, "deck"],
  ["a TERMS map", NEAR_FIELD, "deck"],
  ["TERMS polarimetry", POLARIMETRY, "deck"],
  ["a dielectric table", FAR_FIELD, "eps"],
  ["a list of wavelengths", NEAR_FIELD, "waves"],
  ["a list of incidences", NEAR_FIELD, "beams"],
  ["a list of points", NEAR_FIELD, "points"],
  ["a T-matrix file", POLARIMETRY, "tmat"],
  ["a position file of MSTM 3", MSTM, "pos"],
  [
    "&tmd",
    "&tmd NPNAX=1, NDISTR=2, NKMAX=0, AXMAX=0.05, B=0.1, R1=0.02, R2=0.1,\n EPS=1.5, LAM=0.6, MRR=1.5, MRI=0.01, NPNA=3\n/",
    "deck",
  ],
  ["&ampld", "&ampld AXI=0.5, RAT=1, LAM=6.28, MRR=1.5, MRI=0.02,\n EPS=0.7, BETA=30, THET=20\n/", "deck"],
])("every mutant of %s runs, or is refused with a place", async (_, deck, name) => {
  const outcomes = { ran: 0, refused: 0 };
  const edits = fc.array(fc.oneof(anyNumber, anyNumber, anyEdit), { minLength: 1, maxLength: 2 });
  const property = fc.asyncProperty(edits, async (list) => {
    const files = { ...SIDE_FILES, deck };
    files[name] = list.reduce(mutate, files[name]);
    const outcome = await runText(files.deck, files, { mostSeconds: 0.05 }).catch((thrown) => thrown);
    if (outcome instanceof Refusal) {
      for (const { code, location } of outcome.diagnostics) {
        expect(code, files[name]).not.toBe("not-finite");
        expect(location?.file, `${outcome.message}\n${files[name]}`).toBeTruthy();
      }
      outcomes.refused++;
    } else if (outcome instanceof Error) throw new Error(files[name], { cause: outcome });
    else if (outcome) {
      for (const { cause, remedy } of outcome.warnings)
        expect(cause + remedy).not.toMatch(/NaN|Infinity|undefined/);
      outcomes.ran++;
    }
  });
  await fc.assert(property, { seed: 9, numRuns: name === "deck" ? 100 : 30, endOnFailure: true });
  expect(Math.min(outcomes.ran, outcomes.refused)).toBeGreaterThan(0);
});
