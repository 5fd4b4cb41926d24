import { expect, test } from "vitest";
import { InputFiles } from "../../src/deck/input-files.js";
import { chooseDialect } from "../../src/run/dialects.js";
import { checkLimits, jobsThatFit } from "../../src/run/limits/index.js";
import { withFiles } from "../support/deck-folder.js";

/** Reads a deck, and neither opens a writer nor solves. "|" ends a line. */
function prepared(deck, foresee = undefined) {
  const text = deck.replaceAll("|", "\n");
  return withFiles({ deck: text }, (files) => chooseDialect(text).prepare("deck", files, undefined, foresee));
}

const SPHERE = "Scatterers 1|Au 0 0 50 20";
const layers = (count, thickness, other = 4) =>
  `Wavelength 500|Layers ${count}|${Array.from({ length: count }, (_, i) => `${i % 2 ? other : 2.25} ${-thickness * i}|`).join("")}${SPHERE}`;

// A scatterer of an unknown material shows that the count came before any lowering.
test.each([
  [/combinations/, "Sweep a 1 2 9999|Wavelength 400 800 999999|Scatterers 1|Xx 0 0 0 {a}"],
  [/combinations/, "Sweep n 1 5000 4999|Wavelength 400 800 {n}|Scatterers 1|Xx 0 0 0 9"],
  [/combinations/, "Wavelength 400 800 99999|Configurations 1000|Scatterers 1|Xx packing count=9 radius=1"],
  [/scatterers together/, "Sweep a 1 2 9999|Scatterers 1|Xx packing count=100000 radius={a} fraction=0.1"],
  [/more than 2000000 terms/, `Wavelength 500|Lattice 3e5|${SPHERE}`],
  [/more than 2000000 terms/, `Wavelength 5000 500 1|Lattice 1e5|${SPHERE}`],
  [/2000 layers, 490 wavelengths thick/, layers(2000, 70)],
  [/1001 layers, with a metal/, layers(1001, 0.01, "Ag")],
])("reading alone refuses %s (%#)", async (reason, deck) => {
  const { diagnostics } = await prepared(deck).catch((thrown) => thrown);
  expect(diagnostics.map(({ code }) => code)).toEqual(["too-large"]);
  expect(diagnostics[0].cause).toMatch(reason);
});

test.each([layers(1000, 70), layers(2000, 1), `Wavelength 500|Lattice 3e4|${SPHERE}`])(
  "a deck within those limits is read (%#)",
  async (deck) => {
    expect((await prepared(deck)).runs).toHaveLength(1);
  },
);

test("the last point of a sweep is tried against the memory before those between", async () => {
  const seen = [];
  const foresee = (run) => {
    seen.push(run.collectiveOrder);
    checkLimits([run], {}, 8e9);
  };
  const deck = "Sweep n 4 400 396|MultipoleCutoff 4 {n}|DumpCollectiveTmatrix t|Scatterers 1|Au 9 0 0 5";
  await expect(prepared(deck, foresee)).rejects.toThrow(/With n=400: The run needs/);
  expect(seen).toEqual([4, 400]);
});

test("so is the last pass of a loop against its limits", async () => {
  const deck = "sphere_data|0,0,0,1,(1.5,0)|end_of_sphere_data|loop_variable|length_scale_factor|1,20001,100";
  await expect(prepared(deck)).rejects.toThrow(/size parameter.*2\.?000/);
});

test("a shape that is out of reach only at the largest size is refused before the smallest is solved", async () => {
  const limitsOf = async (size) =>
    checkLimits((await prepared(`&tmd MRI=1e4 NPNAX=1 AXMAX=${size} /`)).runs, {});
  await expect(limitsOf(0.2)).rejects.toThrow("[t-matrix-not-converged]");
  expect((await limitsOf(0.01)).jobs).toBe(7);
});

test("a job whose T-matrix is too large for a message is never dealt to a worker", async () => {
  const fitting = async (order) => {
    const { runs } = await prepared(`MultipoleCutoff 4 ${order}|DumpCollectiveTmatrix t|${SPHERE}`);
    return jobsThatFit(runs[0], {}, 1e12);
  };
  expect(await fitting(10)).toBeGreaterThan(100);
  expect(await fitting(90)).toBe(1);
});

test.each([
  [2e9, /Xx/],
  [1e9, /scatterers together, more than fit in 1000 MB of memory/],
])(
  "six million scatterers in a sweep are refused only where they cannot fit: %d bytes",
  async (memory, fault) => {
    // The unknown material ends the reading at the first point, once the count has passed.
    const deck = "Sweep a 1 2 5999\nScatterers 1\nXx packing count=1000 radius={a} fraction=0.1";
    const read = ({ folder }) =>
      chooseDialect(deck).prepare("deck", new InputFiles(folder, folder, () => memory));
    await expect(withFiles({ deck }, read)).rejects.toThrow(fault);
  },
);
