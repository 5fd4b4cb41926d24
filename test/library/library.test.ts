import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import * as library from "../../src/index.js";
import { scratchFolder } from "../support/scratch-folder.js";

const { createProblem, parseDeck, readDeck, ScatterdeckError, solve } = library;
const PATIENT = { timeout: 120_000 };

const column = (path, at) =>
  readFileSync(path, "utf8")
    .split("\n")
    .filter((line) => /^\s*\d/.test(line))
    .map((line) => Number(line.trim().split(/\s+/)[at]));
const expectClose = (value, wanted, tolerance) =>
  expect(Math.abs(value / wanted - 1)).toBeLessThan(tolerance);
const sphere = (radius, material, position?) => ({ shape: { kind: "sphere", radius }, material, position });
const solved = async (spec) => solve(await createProblem(spec), { threads: 1 });

test("the library exports these names and no others", () => {
  expect(Object.keys(library).sort()).toEqual([
    "ScatterdeckError",
    "createProblem",
    "parseDeck",
    "readDeck",
    "solve",
  ]);
});

test("a deck gives the spectrum that TERMS wrote, with its progress", PATIENT, async () => {
  const fractions = [];
  const solution = await solve(await readDeck("inputs/gold-dimer/input"), {
    onProgress: (done) => fractions.push(done),
  });
  const { values, unit, axes } = solution.get("extinction");
  expect([unit, axes, values.shape]).toEqual([
    "nm^2",
    ["wavelength", "incidence", "polarisation"],
    [11, 1, 4],
  ]);
  for (const [at, wanted] of column("reference/gold-dimer/csExt2Y.dat", 1).entries())
    expectClose(values.get(at, 0, 1), wanted, 1e-8);
  expect(fractions).toEqual(Array.from({ length: 11 }, (_, at) => (at + 1) / 11));
  expect(() => solution.get("extintion")).toThrow(/It has .*extinction/);
  expect(() => solution.names(1)).toThrow(ScatterdeckError);
});

test("a hand-built sphere has the efficiencies of Bohren and Huffman's Appendix A", PATIENT, async () => {
  const solution = await solved({
    wavelengths: [632.8],
    scatterers: [sphere(525, { index: 1.55 }, [900, 30, -70])],
    directions: [[Math.PI, 0]],
  });
  const area = Math.PI * 525 ** 2;
  expectClose(solution.get("scattering").values.get(0, 0, 0) / area, 3.10543, 1e-4);
  expectClose((4 * Math.PI * solution.get("phase_matrix").values.get(0, 0, 0, 0, 0)) / area, 2.92534, 1e-4);
});

test("a hand-built cluster is the deck that says the same", PATIENT, async () => {
  const built = await solved({
    wavelengths: [530, 610],
    host: { permittivity: 1.77 },
    order: 4,
    incidences: [[0.3, 0.8, 0.1]],
    orientationAverage: true,
    tMatrix: true,
    points: [[3, 70, 11]],
    scatterers: [
      {
        ...sphere(21, "Au", [-30, 4, 9]),
        cores: [sphere(12, { permittivity: [2.3, 0.1] })].map(({ shape, material }) => ({ shape, material })),
      },
      {
        shape: { kind: "spheroid", a: 14, c: 22 },
        material: { permittivity: [2.3, 0.1] },
        position: [28, -5, 2],
        orientation: [0.2, 0.9, 0],
      },
    ],
  });
  const deck = `ModeAndScheme 2 1\nWavelength 530 610 1\nMedium 1.77\nMultipoleCutoff 4 12\nIncidence 0.3 0.8 0.1\nDielectricFunctions 1\n"2.3 0.1"
Shapes 1\nspheroid DF1 a=14 c=22\nScatterers 2\nDF1@Au -30 4 9 21 12\nSH1 28 -5 2 22 0.2 0.9 0\n`;
  const folder = scratchFolder();
  const parsed = await solve(await parseDeck(deck, { folder }));
  for (const name of ["extinction", "scattering", "mean_extinction", "mean_absorption"]) {
    for (const [at, wanted] of parsed.get(name).values.data.entries())
      expectClose(built.get(name).values.data[at], wanted, 1e-7);
  }
  expect(built.get("electric_field").values.shape).toEqual([2, 1, 1, 4, 3, 2]);
  expect(readdirSync(folder)).toEqual([]);
});

describe("hand-built input is checked", PATIENT, () => {
  const good = { wavelengths: [500], scatterers: [sphere(20, "Au")] };
  test.each([
    [{ wavelength: [500] }, /unknown key "wavelength".*wavelengths/],
    [{ wavelengths: [500, NaN] }, /spec\.wavelengths\[1\] is NaN/],
    [{ scatterers: [sphere(-1, "Au")] }, /scatterers\[0\]\.shape\.radius is -1/],
    [{ scatterers: [sphere(20, "Cu")] }, /material is "Cu"/],
    [{ scatterers: [sphere(20, "Au"), sphere(20, "Ag")] }, /spec\.scatterers\[1\]/],
    [{ host: "Au" }, /not transparent/],
    [{ order: () => 3 }, /not plain data/],
  ])("%j", async (change, message) => {
    const error = await createProblem({ ...good, ...change }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ScatterdeckError);
    expect(error.message).toMatch(message);
  });
});

test("a bad deck gives an error with its place, and a forged problem is refused", PATIENT, async () => {
  const error = await parseDeck("Wavelength 500\r\nScatterers 1\r\nAu 0 0 0 -3\r\n").catch(
    (thrown) => thrown,
  );
  expect([error.name, error.errors[0].location.line]).toEqual(["ScatterdeckError", 3]);
  await expect(solve({ warnings: [], runCount: 1 })).rejects.toThrow(/not a problem/);
});

test("an abort, or a listener that throws, ends a solve that has far to go", PATIENT, async () => {
  const scatterers = Array.from({ length: 5 }, (_, at) => sphere(20, "Au", [45 * at, at * at, at ** 3]));
  const problem = await createProblem({
    wavelengths: Array.from({ length: 3e4 }, (_, at) => 500 + at / 1e2),
    scatterers,
    order: 7,
  });
  const controller = new AbortController();
  const solving = solve(problem, {
    threads: 1,
    signal: controller.signal,
    onProgress: () => controller.abort("enough"),
  });
  await expect(solving).rejects.toBe("enough");
  await expect(solve(problem, { signal: controller.signal })).rejects.toBe("enough");
  const onProgress = () => {
    throw new RangeError("mine");
  };
  await expect(solve(problem, { threads: 1, onProgress })).rejects.toThrow(RangeError);
});

test(
  "the built library prints nothing, even of a warning, and leaves its caller free to end",
  PATIENT,
  () => {
    const entry = new URL("../../dist/index.js", import.meta.url).href;
    const program = `import { parseDeck, solve } from "${entry}";
    const { warnings } = await solve(await parseDeck("Wavelength 500\\nScatterers 2\\nAu 0 0 0 20\\nAu 0 0 30 20"));
    process.exitCode = warnings.length > 0 ? 7 : 1;`;
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      [join(scratchFolder({ "a.mjs": program }), "a.mjs")],
      { encoding: "utf8" },
    );
    expect([status, stdout, stderr]).toEqual([7, "", ""]);
  },
);
