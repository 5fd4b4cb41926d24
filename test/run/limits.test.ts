import { describe, expect, test } from "vitest";
import { checkLimits, estimateRun, jobsThatFit } from "../../src/run/limits/index.js";
import { usableMemory } from "../../src/run/limits/memory.js";
import { refusalOfText, termsDeck } from "../support/any-deck.js";
import { seededNumbers } from "../support/numbers.js";
import { configOf, dielectric, sphere } from "../support/runs.js";

const glass = (top, ...scatterers) => termsDeck(`ModeAndScheme ${top}`, ["2.25 0"], ...scatterers);
const TRIMER = ["DF1 0 0 0 100", "DF1 300 0 20 90", "DF1 40 290 -70 80"];

function cloud(count) {
  const next = seededNumbers(3);
  const { particle } = sphere([0, 0, 0], [dielectric(2.25), 50]);
  return Array.from({ length: count }, () => ({
    particle,
    radius: 50,
    position: [0, 1, 2].map(() => 1e4 * next()),
  }));
}

test.each([
  [/expansion about the origin at order 10280/, glass("2 0|MultipoleCutoff 10280", "DF1 0 5 0 1e6")],
  [/collective T-matrix of order 400/, glass("2 1|MultipoleCutoff 4 400", ...TRIMER)],
  [/iterative solve/, glass("2 0|MultipoleCutoff 2000|ScattererCentredCrossSections", ...TRIMER)],
  [/dump of the system/, glass("2 0|MultipoleCutoff 60|DumpStagedA", ...TRIMER)],
  [/orientation averages/, glass("2 1|MultipoleCutoff 60|ScattererCentredCrossSections", ...TRIMER)],
  [
    /coefficients of 40000 illuminations/,
    glass("2 0|MultipoleCutoff 30|Incidence -100 -100 0|ScattererCentredCrossSections", ...TRIMER),
  ],
  [/scattering matrices/, glass("3 1|Incidence -100 -100 0 1|ScatteringAngles -300 -300 0", "DF1 0 0 0 100")],
  [/iterative solve/, "mie_epsilon|-1000|sphere_data|0,0,0,1,(1.5,0)|0,0,2,1,(1.5,0)|end_of_sphere_data"],
  [
    /would take .* for the map/,
    "ModeAndScheme 1 0|Wavelength 400 800 100000|MultipoleCutoff 100|SpacePoints 0 1 999 0 1 999 0 1 999|Scatterers 1|Au 0 0 0 9",
  ],
])("a run that cannot be done is refused for %s", async (reason, deck) => {
  const [{ code, cause, location }] = await refusalOfText(deck);
  expect([code, location.file]).toEqual(["too-large", "deck"]);
  expect(cause).toMatch(reason);
});

describe("the estimate", () => {
  const large = configOf(cloud(2000), 3);

  test("of a forced dense solve is its matrix, and is refused with the way out", () => {
    expect(estimateRun(large, { solver: "dense" }).bytes / (16 * 60_000 ** 2)).toBeCloseTo(1, 1);
    expect(() => checkLimits([large], { solver: "dense" }, 8e9)).toThrow(
      /58 GB .* 8 GB.*leave out --solver dense/,
    );
    expect(checkLimits([large], {}, 8e9).bytes).toBeLessThan(1e9);
  });

  test("counts on symmetry, unless that is turned off", () => {
    const { particle } = cloud(1)[0];
    const corners = [-1, 1].flatMap((x) =>
      [-2, 2].flatMap((y) => [-3, 3].map((z) => [60 * x, 60 * y, 60 * z])),
    );
    const box = configOf(
      corners.map((position) => ({ particle, position, radius: 50 })),
      40,
    );
    const [blocks, whole] = [true, false].map(
      (symmetry) => estimateRun(box, { solver: "dense", symmetry }).bytes,
    );
    expect(whole / blocks).toBeGreaterThan(7);
  });

  test("admits a hundred thousand spheres, one job at a time", () => {
    const huge = configOf(cloud(1e5), 3);
    expect(checkLimits([huge], {}, 8e9).unknowns).toBe(3e6);
    expect([jobsThatFit(huge, {}, 8e9), jobsThatFit(large, {}, 8e9) > 8]).toEqual([1, true]);
  });
});

test.each([
  ["no limit", { "/proc/self/cgroup": "0::/\n", "/sys/fs/cgroup/memory.max": "max\n" }, {}, 64e9],
  ["a container", { "/proc/self/cgroup": "0::/\n", "/sys/fs/cgroup/memory.max": "2000000000\n" }, {}, 2e9],
  [
    "a batch job's ancestor",
    { "/proc/self/cgroup": "0::/job/step\n", "/sys/fs/cgroup/job/memory.max": "3000000000" },
    {},
    3e9,
  ],
  [
    "version 1",
    {
      "/proc/self/cgroup": "5:cpu:/\n4:memory:/job\n",
      "/sys/fs/cgroup/memory/job/memory.limit_in_bytes": "4000000000",
    },
    {},
    4e9,
  ],
  ["the user's word", {}, { SCATTERDECK_MEMORY_GB: "100" }, 100e9],
])("usable memory with %s", (_, files, environment, bytes) => {
  expect(usableMemory({ installed: 64e9, environment, read: (path) => files[path] })).toBe(bytes);
});
