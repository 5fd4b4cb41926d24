import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { InputFiles } from "../../src/deck/input-files.js";
import { orientationSums } from "../../src/deck/t-matrix/orientation-sums.js";
import { relativeDistance } from "../../src/linalg/whole-array.js";
import { convertTMatrix } from "../../src/run/convert/index.js";
import { readSource } from "../../src/run/convert/read-source.js";
import { denseTMatrix } from "../../src/waves/t-matrix.js";
import { stampOf } from "../../src/writers/commit/journal.js";
import { scatterdeck } from "../support/command.js";
import { scratchFolder } from "../support/scratch-folder.js";

const PATIENT = { timeout: 120_000 };
const TERMS_FILE = resolve("reference/t-matrix-round-trip/trimer.tmat");
const MSTM_FILE = resolve("reference/mstm4-random-tmatrix/tmattemp.dat");

const load = async (path, options = {}) =>
  (await readSource(path, new InputFiles("."), options, () => {})).matrices[0];
const convert = (from, to, options = {}, warn = () => {}) => convertTMatrix([from, to], options, "0", warn);
const distance = (a, b) => relativeDistance(denseTMatrix(a.tMatrix).matrix, denseTMatrix(b.tMatrix).matrix);

test.each([
  ["hdf5", 0],
  ["terms", 1e-15],
  ["mstm3", 1e-8],
  ["mstm4", 1e-8],
])("a matrix that TERMS wrote survives the %s format", PATIENT, async (to, tolerance) => {
  const original = await load(TERMS_FILE);
  const known = { wavelength: original.wavelength, medium: original.hostPermittivity, radius: 80 };
  const path = join(scratchFolder(), "copy");
  await convert(TERMS_FILE, path, { ...known, to });
  const copy = await load(path, to.startsWith("mstm") ? known : {});
  expect(distance(original, copy)).toBeLessThanOrEqual(tolerance);
  expect([copy.wavelength, copy.hostPermittivity]).toEqual([original.wavelength, original.hostPermittivity]);
});

test("the file of MSTM 4.0 comes back line for line", PATIENT, async () => {
  const folder = scratchFolder();
  await convert(MSTM_FILE, join(folder, "t.h5"), { wavelength: 500, medium: 1 });
  await convert(join(folder, "t.h5"), join(folder, "t.dat"), { to: "mstm4" });
  expect(readFileSync(join(folder, "t.dat"), "utf8")).toBe(readFileSync(MSTM_FILE, "utf8"));
});

test(
  "the files of MSTM 2.2 and 3.0 give the matrix that a TERMS deck dumps as .tmat.h5",
  PATIENT,
  async () => {
    const spheres = ["0.5 0.7 0.1 -0.2", "0.4 -0.7 -0.1 0.2"];
    const mstm = (name) =>
      `number_spheres\n2\nreal_ref_index_scale_factor\n1.5\nimag_ref_index_scale_factor\n0.1\nmie_epsilon\n-3\nsolution_epsilon\n1d-20
fixed_or_random_orientation\n1\nt_matrix_file\n${name}\nsphere_sizes_and_positions\n${spheres.join("\n")}\nend_of_options\n`;
    const rows = spheres.map((row) => row.replace(/(\S+) (.*)/, "DF1 $2 $1"));
    const terms = `ModeAndScheme 2 1\nWavelength ${2 * Math.PI}\nMultipoleCutoff 3 7\nDumpCollectiveTmatrix t.h5\nDielectricFunctions 1\n"2.24 0.3"\nScatterers 2\n${rows.join("\n")}\n`;
    const folder = scratchFolder({ mstm2: mstm("t2"), mstm3: mstm("t3"), terms });
    for (const dialect of ["mstm2", "mstm3", "terms"])
      expect(scatterdeck(folder, dialect, "--dialect", dialect).status).toBe(0);
    const cut = async (name) => ({
      tMatrix: denseTMatrix((await load(join(folder, name), { wavelength: 2 * Math.PI })).tMatrix, 3),
    });
    for (const name of ["t2", "t3"]) expect(distance(await cut("t.h5"), await cut(name))).toBeLessThan(1e-6);
  },
);

test("what a format cannot hold is refused, and nothing is written", PATIENT, async () => {
  const block = (wavelength) => `# lambda= ${wavelength} nelements= 1\n1 2 1 2 0 1 0.5 0\n`;
  const folder = scratchFolder({ t: `title\n${block(400)}${block(500)}` });
  const [from, to] = [join(folder, "t"), join(folder, "out")];
  await expect(convert(from, to, { to: "mstm4" })).rejects.toThrow(/holds one wavelength/);
  await expect(convert(from, to, { to: "mstm4", wavelength: 500 })).rejects.toThrow(/not-reciprocal/);
  await expect(convert(MSTM_FILE, to)).rejects.toThrow(/--wavelength/);
  await expect(convert(from, from)).rejects.toThrow(/output-overwrites-input/);
  expect(existsSync(to)).toBe(false);
});

test("a lossless dipole at resonance removes what it scatters", () => {
  const entries = Float64Array.of(0, 0, 0, 0, 0, 0, -1, 0);
  expect(orientationSums({ structure: "spherical", order: 1, entries })).toEqual([
    { extinction: 3, scattering: 3 },
  ]);
});

test("a killed commit is settled before the source is read, in either folder, and the user is told", () => {
  const staging = ".scatterdeck-elsewhere-1-abcdef";
  const folder = scratchFolder({
    "from/t.tmat": "an earlier run's",
    [`from/${staging}/0`]: readFileSync(TERMS_FILE, "utf8"),
    [`to/${staging}/0`]: "a table",
  });
  const stamp = (...path) => stampOf(statSync(join(folder, ...path)));
  for (const [part, earlier] of [["from", stamp("from/t.tmat")], ["to"]]) {
    const moves = [{ target: "t.tmat", staged: [staging, "0"], stamp: stamp(part, staging, "0"), earlier }];
    writeFileSync(join(folder, part, ".scatterdeck-journal"), JSON.stringify({ format: 1, moves }));
  }
  const { status, stderr } = scatterdeck(folder, "convert", "from/t.tmat", "to/copy.tmat");
  expect(status, stderr).toBe(0);
  expect(stderr).toMatch(/from: note: .*\[results-recovered\].*to: note: .*\[results-recovered\]/s);
  expect(existsSync(join(folder, "to/copy.tmat"))).toBe(true);
});
