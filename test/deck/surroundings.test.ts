import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scatterdeck } from "../support/command.js";
import { lower, refusalOf } from "../support/deck-folder.js";
import { lowerMstm, mismatch, mstmRefusal, numbersOf, runMstm, tableAfter } from "../support/mstm-deck.js";
import { scratchFolder } from "../support/scratch-folder.js";

const BALL = "Scatterers 1\nAu 0 0 30 30\n";
const GLASS = "Layers 1\n2.25 0\n";

test("Layers lists materials from the top down, and Lattice takes periods or vectors", async () => {
  const { run, codes } = await lower(
    `Medium -1.33\nLayers 2\nAu 0\n-1.5 -40\nLattice 300 400\nIncidence 0 3 0\n${BALL}`,
  );
  expect(run.surroundings).toMatchObject({
    boundaries: [-40, 0],
    materials: [{ permittivity: { re: 2.25 } }, { name: "Au" }, { permittivity: { re: 1.33 ** 2 } }],
    lattice: [
      [300, 0],
      [0, 400],
    ],
  });
  expect([run.scheme, run.requests.orientationAverage, codes]).toEqual(["direct", false, []]);
  expect((await lower(`Lattice 200 0 100 173\n${BALL}`)).run.surroundings.lattice).toEqual([
    [200, 0],
    [100, 173],
  ]);
});

test.each([
  [`ModeAndScheme 2 3\n${GLASS}`, "1 conflicting-keywords"],
  [`ModeAndScheme 1 1\n${GLASS}MapOaQuantity E\n`, "4 conflicting-keywords"],
  ["ModeAndScheme 3 0\nLattice 300\n", "1 conflicting-keywords"],
  ["Lattice 300\nGaussianBeam 2000\n", "2 conflicting-keywords"],
  ["Layers 2\n2.25 0\nAu 30\n", "3 bad-value"],
  ["Layers 1\nGlass 0\n", "2 unknown-label"],
  ["Lattice 300 0 100\n", "1 bad-value"],
  ["Lattice 300 0 600 0\n", "1 bad-value"],
  ["Layers 1\nAu 0\nIncidence 0 0 0\n", "3 unsupported-material"],
  [`${GLASS}Incidence 0 1.5707963 0\n`, "3 grazing-incidence"],
  ["Layers 1\n2.25 30\n", "4 crosses-boundary"],
])("TERMS refuses %j", async (head, expected) => {
  const diagnostics = await refusalOf(head + BALL);
  expect(diagnostics.map(({ code, location }) => `${location.line} ${code}`)).toEqual([expected]);
});

test("a sphere around a particle that crosses a boundary, or meets its image, draws a warning; touching does not", async () => {
  const lying = "Shapes 1\nspheroid Au a=20 c=40\nScatterers 1\nSH1 0 0 20 40 0 1.5707963 0\n";
  expect((await lower(GLASS + lying)).codes).toEqual(["crosses-boundary"]);
  expect((await lower(`Lattice 59\n${BALL}`)).codes).toEqual(["overlap"]);
  expect((await lower(`${GLASS}Lattice 60\n${BALL}`)).codes).toEqual([]);
});

const SPHERE = "sphere_data|0,0,-1.2,1,(1.6,0.05)|end_of_sphere_data|mie_epsilon|-3|";
const BOUNDARY = "number_plane_boundaries|1|layer_ref_index|(1,0),(1.5,0)|";
const CELL = "periodic_lattice|t|cell_width|5,4|";

test.each([
  [`${BOUNDARY}random_orientation|t`, "deck:11 conflicting-keywords"],
  [`${BOUNDARY}incident_sin_beta|1.2`, "deck:11 out-of-range"],
  [`${CELL}incident_beta_deg|90`, "deck:11 grazing-incidence"],
  ["number_plane_boundaries|2", "deck:7 out-of-range"],
  ["periodic_lattice|t", "deck:7 out-of-range"],
  ["number_plane_boundaries|1|layer_ref_index|(1,0),(1.5,-0.1)", "deck:9 unsupported-material"],
])("MSTM refuses %s", (tail, expected) => {
  expect(mstmRefusal(SPHERE + tail)).toEqual([expected]);
});

test("move_to_back sets the cluster on the last boundary, which the length scale has moved", () => {
  const layers = "number_plane_boundaries|2|layer_thickness|1|layer_ref_index|(1,0),(1.2,0),(1.5,0)|";
  const { run, codes } = lowerMstm(`${SPHERE}${layers}length_scale_factor|2|move_to_back|t`);
  expect([run.surroundings.boundaries, codes]).toEqual([[0, 2], []]);
  expect(run.scatterers[0].position[2]).toBeCloseTo(4, 14);
});

const unitCell = ({ files }) => tableAfter(files["mstmtest.dat"], "unit cell")[0];

test("a lattice of next to nothing on a film that absorbs transmits what the film does", () => {
  const film = "number_plane_boundaries|2|layer_thickness|0.4|layer_ref_index|(1,0),(0.4,2.5),(1.5,0)|";
  const result = runMstm(`sphere_data|0,0,-1,0.001,(1.5,0)|end_of_sphere_data|${film}${CELL}`);
  expect(result.notes).toContain("mstm-lattice-transmittance");
  const [reflectance, transmittance] = tableAfter(result.files["mstmtest.dat"], "Fresnel")[0];
  expect(mismatch(unitCell(result).slice(0, 3), [reflectance, 0, transmittance])).toBeLessThan(1e-4);
});

test("a lattice reflects the same whether it is lit from above, by incident_sin_beta, or in a medium", () => {
  const usual = unitCell(runMstm(`${SPHERE}${CELL}incident_beta_deg|30`));
  const scaled =
    "layer_ref_index|(2,0)|ref_index_scale_factor|(2,0)|length_scale_factor|0.5|incident_beta_deg|30";
  for (const tail of ["incident_beta_deg|150", "incident_sin_beta|0.5", scaled]) {
    const result = runMstm(SPHERE + CELL + tail);
    expect(result.notes).toContain("mstm-lattice-power");
    expect(mismatch(unitCell(result), usual)).toBeLessThan(1e-5);
  }
});

test("the tables of a TERMS deck hold MSTM's numbers for the same lattice, in text, and fill their HDF5 datasets", () => {
  const folder = scratchFolder();
  const deck = `Wavelength ${200 * Math.PI}\nLayers 1\n2.25 0\nLattice 500 400\nIncidence 0 0 0\nMultipoleCutoff 3\nDielectricFunctions 1\n"2.5575 0.16"\nScatterers 1\nDF1 0 0 120 100\n`;
  writeFileSync(join(folder, "text"), deck);
  writeFileSync(join(folder, "binary"), `OutputFormat HDF5\n${deck}`);
  for (const name of ["text", "binary"]) expect(scatterdeck(folder, name)).toMatchObject({ status: 0 });
  const rows = (name) =>
    readFileSync(join(folder, name), "utf8")
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => line.trim().split(/\s+/).map(Number));
  const [[, , reflectance, transmittance, absorptance]] = rows("lattice1X.dat");
  const mstm = unitCell(runMstm(`${SPHERE}${BOUNDARY}${CELL}incident_beta_deg|180`));
  expect(mismatch([reflectance, absorptance, transmittance], mstm.slice(3, 6))).toBeLessThan(1e-5);
  const downward = rows("diffractionOrders.dat").filter(([, , side]) => side === -1);
  expect(downward.map((row) => row.slice(3, 5))).toEqual([
    [0, 0],
    [1, 0],
    [-1, 0],
  ]);
  expect(downward.reduce((sum, row) => sum + row[7], 0)).toBeCloseTo(reflectance, 14);
});

test("what goes into guided modes does not depend on calculate_up_down_scattering", () => {
  const slab = `${SPHERE}number_plane_boundaries|2|layer_thickness|3|layer_ref_index|(1,0),(1.6,0),(1,0)|`;
  const [shown, hidden] = ["t", "f"].map((value) => runMstm(`${slab}calculate_up_down_scattering|${value}`));
  expect(hidden.notes).toContain("mstm-guided-power");
  expect(hidden.files["mstmtest.dat"]).not.toContain("hemispherical");
  const [ours, theirs] = [hidden, shown].map(({ files }) => tableAfter(files["mstmtest.dat"], "waveguide"));
  expect(mismatch(ours, theirs)).toBe(0);
});

test("each side's orders are labelled with their own directions", () => {
  const { files, notes } = runMstm(`${SPHERE}${BOUNDARY}${CELL}`);
  expect(notes).toContain("mstm-order-labels");
  const rows = files["mstmtest.dat"].trim().split("\n").slice(-3).map(numbersOf);
  const sine = (2 * Math.PI) / 5 / 1.5;
  expect(
    mismatch(
      rows.map(([kx]) => kx),
      [0, sine, -sine],
    ),
  ).toBeLessThan(1e-5);
});
