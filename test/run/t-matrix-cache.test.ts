import { readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { defaultCacheFolder } from "../../src/run/cache-folder.js";
import { openTMatrixCache } from "../../src/run/t-matrix-cache.js";
import { shaped, tMatrixOf } from "../support/imbedding.js";
import { prismMesh } from "../support/meshes.js";
import { seededMatrix } from "../support/numbers.js";
import { scratchFolder } from "../support/scratch-folder.js";

const KEEP_ALL = { leastSeconds: 0, mostBytes: 1e9 };
const problemOf = (shape, im = 0) => ({
  regions: [{ shape, permittivity: { re: 2, im } }],
  wavenumber: 0.01,
});
const PROBLEM = problemOf(prismMesh(3, 60, 110));
const RESULT = {
  tMatrix: { structure: "dense", order: 1, matrix: seededMatrix(6, 6, 3) },
  error: 1e-3,
  method: "imbedding",
};

function solves(cache, problem = PROBLEM) {
  const solve = vi.fn(() => RESULT);
  expect(cache.remember(problem, solve)).toEqual(RESULT);
  return solve.mock.calls.length > 0;
}

test.each([
  { kind: "prism", sides: 6, side: 40, length: 70 },
  { kind: "spheroid", a: 40, c: 70 },
])("the T-matrix of a $kind comes back unchanged", (shape) => {
  const cache = openTMatrixCache(join(scratchFolder(), "not", "yet"), KEEP_ALL);
  const particle = shaped([[shape, 1.5, 0.1]]);
  const { tMatrix, ...rest } = tMatrixOf(particle, { cache });
  const again = tMatrixOf(particle, { cache, on: null });
  expect(again).toMatchObject(rest);
  const entries = (t) =>
    (t.blocks ?? [t.matrix]).flatMap(({ data }) => Array.from(data, (value) => value + 0));
  expect(entries(again.tMatrix)).toEqual(entries(tMatrix));
});

test("any change of content is another entry", () => {
  const cache = openTMatrixCache(scratchFolder(), KEEP_ALL);
  const others = [
    problemOf(prismMesh(3, 60, 110.0000001)),
    problemOf(prismMesh(3, 60, 110), 1e-12),
    { ...PROBLEM, wavenumber: 0.011 },
    { ...PROBLEM, tolerance: 1e-3 },
    { ...PROBLEM, outputOrder: 9 },
    { ...PROBLEM, method: "imbedding" },
  ];
  expect([PROBLEM, ...others].every((problem) => solves(cache, problem))).toBe(true);
  expect(solves(cache, problemOf(prismMesh(3, 60, 110)))).toBe(false);
});

test("an entry with a changed bit, or cut short, is computed and stored again", () => {
  const folder = scratchFolder();
  const cache = openTMatrixCache(folder, KEEP_ALL);
  solves(cache);
  const path = join(folder, readdirSync(folder)[0]);
  const whole = readFileSync(path);
  const damage = (at, cut) => {
    writeFileSync(path, cut ? whole.subarray(0, at) : whole.with(at, whole[at] ^ 4));
    expect([solves(cache), solves(cache)]).toEqual([true, false]);
  };
  fc.assert(fc.property(fc.nat(whole.length - 1), fc.boolean(), damage), { seed: 6, numRuns: 40 });
});

test("a cheap T-matrix is not kept", () => {
  const folder = scratchFolder();
  solves(openTMatrixCache(folder, { ...KEEP_ALL, leastSeconds: 100 }));
  expect(readdirSync(folder)).toEqual([]);
});

test("a folder that cannot be made is no failure", () => {
  const cache = openTMatrixCache(join(scratchFolder({ file: "" }), "file", "cache"), KEEP_ALL);
  expect([solves(cache), solves(cache)]).toEqual([true, true]);
});

test("a full cache drops its oldest entry, and no other file", () => {
  const folder = scratchFolder();
  solves(openTMatrixCache(folder, KEEP_ALL));
  const oldest = join(folder, readdirSync(folder)[0]);
  const cache = openTMatrixCache(folder, { leastSeconds: 0, mostBytes: 1.5 * statSync(oldest).size });
  writeFileSync(join(folder, "notes.t-matrix"), "x".repeat(5000));
  for (const path of [oldest, join(folder, "notes.t-matrix")]) utimesSync(path, 1, 1);
  const newer = { ...PROBLEM, wavenumber: 0.02 };
  expect([solves(cache, newer), solves(cache, newer), solves(cache)]).toEqual([true, false, true]);
  expect(readdirSync(folder)).toContain("notes.t-matrix");
});

test("the default folder follows the platform's custom", () => {
  expect(defaultCacheFolder({}, "linux")).toBe(join(homedir(), ".cache", "scatterdeck"));
  expect(defaultCacheFolder({ XDG_CACHE_HOME: resolve("fast") }, "linux")).toBe(
    resolve("fast", "scatterdeck"),
  );
  expect(defaultCacheFolder({}, "darwin")).toBe(join(homedir(), "Library", "Caches", "scatterdeck"));
  expect(defaultCacheFolder({ LOCALAPPDATA: "local" }, "win32")).toBe(join("local", "scatterdeck", "Cache"));
  expect(defaultCacheFolder({ SCATTERDECK_CACHE_DIR: "mine" }, "darwin")).toBe(resolve("mine"));
});
