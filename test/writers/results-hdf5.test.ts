import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { File, ready } from "h5wasm/node";
import { expect, onTestFinished, test } from "vitest";
import { scatterdeck } from "../support/command.js";
import { scratchFolder } from "../support/scratch-folder.js";

const PATIENT = { timeout: 120_000 };

async function run(deck, folder = scratchFolder()) {
  expect(scatterdeck(folder, deck, "--hdf5", "all.h5").status).toBe(0);
  await ready;
  const file = new File(join(folder, "all.h5"), "r");
  onTestFinished(() => void file.close());
  return { file, values: (name) => file.get(`run_1/${name}`).value };
}

const numbersIn = (line) => line.trim().split(/\s+/).map(Number);
const rowsOf = (path) =>
  readFileSync(path, "utf8")
    .split("\n")
    .map(numbersIn)
    .filter((row) => row.length > 1 && !row.includes(NaN));

function expectClose(values, wanted, tolerance) {
  const size = Math.max(...wanted.map(Math.abs));
  expect(values.length).toBe(wanted.length);
  expect(Math.max(...wanted.map((value, at) => Math.abs(values[at] - value)))).toBeLessThan(tolerance * size);
}

test("polarimetry is that of TERMS, with rows before columns, units and provenance", PATIENT, async () => {
  const deck = resolve("inputs/polarimetry-incidences/input");
  const { file, values } = await run(deck);
  const byRows = (row) => Array.from({ length: 16 }, (_, at) => row[6 + (at >> 2) + 4 * (at & 3)]);
  expectClose(
    values("phase_matrix"),
    rowsOf("reference/polarimetry-incidences/Stokes_phase_Mat.dat").flatMap(byRows),
    1e-6,
  );
  const { unit, axes } = file.get("run_1/phase_matrix").attrs;
  expect([unit.value, axes.value, file.attrs.format.value]).toEqual([
    "nm^2/sr",
    "wavelength incidence direction row column",
    1,
  ]);
  expect(file.get("Provenance/deck").value).toBe(readFileSync(deck, "utf8"));
});

test("a map of many pieces and two wavelengths is its text file", PATIENT, async () => {
  const deck =
    "ModeAndScheme 1 0\nWavelength 500 600 1\nMultipoleCutoff 1\nMapQuantity 2 E\nSpacePoints -50 50 200 -40 40 170 3 3 0\nScatterers 1\nAu 5 0 0 20\n";
  const folder = scratchFolder({ deck });
  const { values } = await run("deck", folder);
  const rows = rowsOf(join(folder, "map_E.dat"));
  const [intensity, points] = [values("electric_intensity"), values("point")];
  expect([intensity.length, points.length]).toEqual([2 * 201 * 171, 3 * 201 * 171]);
  const isWrong = (row, at) =>
    Math.abs(intensity[at] / row[6] - 1) > 1e-12 ||
    Math.abs(points[(3 * at + 1) % points.length] - row[2]) > 1e-3;
  expect([rows.length, rows.filter(isWrong).length]).toEqual([intensity.length, 0]);
});

test("one sphere has the same cross-sections in all three dialects", PATIENT, async () => {
  const folder = scratchFolder({
    terms: `Wavelength ${2 * Math.PI}\nDielectricFunctions 1\n"2.24 0.3"\nScatterers 1\nDF1 0 0 0 1.3\n`,
    mstm: "number_spheres\n1\nreal_ref_index_scale_factor\n1.5\nimag_ref_index_scale_factor\n0.1\nmie_epsilon\n-8\nsphere_sizes_and_positions\n1.3 0 0 0\nend_of_options\n",
    ampld: `&tmd RAT=1, NDISTR=4, AXMAX=1.3, B=0.1, GAM=0.5, NKMAX=-1, R1=1.2999999, R2=1.3000001, NPNAX=1, EPS=1, NP=-1, LAM=${2 * Math.PI}, MRR=1.5, MRI=0.1 /\n`,
  });
  const totals = [];
  for (const [deck, prefix] of [
    ["terms", ""],
    ["mstm", ""],
    ["ampld", "mean_"],
  ]) {
    const { values } = await run(join(folder, deck));
    totals.push(["extinction", "scattering", "absorption"].map((kind) => values(prefix + kind)[0]));
  }
  for (const other of totals.slice(1)) expectClose(other, totals[0], 1e-6);
});
