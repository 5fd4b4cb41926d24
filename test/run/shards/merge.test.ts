import { cpSync, readdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { comparePaths } from "../../../src/compare/compare-paths.js";
import { planJobs } from "../../../src/run/jobs.js";
import { jobsOfShard } from "../../../src/run/shards/shard.js";
import { clusterDeck } from "../../support/cluster-deck.js";
import { scatterdeck } from "../../support/command.js";
import { scratchFolder } from "../../support/scratch-folder.js";

const SPECTRUM = clusterDeck({ spheres: 3, wavelengths: 5 });
const example = (name) => {
  const folder = new URL(`../../../inputs/${name}/`, import.meta.url);
  return readFileSync(new URL(readdirSync(folder)[0], folder), "utf8");
};

function computeShards(folder, count, ...args) {
  for (let i = 1; i <= count; i++) {
    expect(scatterdeck(folder, "deck", "--shard", `${i}/${count}`, "--out", "parts", ...args).status).toBe(0);
  }
}

test.each([
  ["a spectrum", SPECTRUM, 2],
  ["one map, cut by points", clusterDeck({ spheres: 2, mapSide: 150 }), 3],
  ["one job, with a shard left empty", clusterDeck({ spheres: 2 }), 2],
  ["MSTM's loops", example("mstm4-loops"), 2],
  ["a distribution of sizes", example("mishchenko-distribution"), 2],
  ["automatic sizes", "&tmd NPNAX=3, NKMAX=auto, EPS=1, AXMAX=0.3 /", 2],
])("the shards of %s merge to the files of a whole run", async (_, deck, count) => {
  const folder = scratchFolder({ deck });
  computeShards(folder, count);
  expect(scatterdeck(folder, "merge", "deck", "parts", "--out", "merged").status).toBe(0);
  scatterdeck(folder, "deck", "--out", "whole");
  const { files, extra } = await comparePaths(join(folder, "merged"), join(folder, "whole"), {
    rtol: 0,
    atol: 0,
  });
  expect(files.length).toBeGreaterThan(0);
  expect([files.filter(({ agree }) => !agree), extra]).toEqual([[], []]);
  expect(readdirSync(join(folder, "parts"))).toHaveLength(count);
});

test("merge refuses shards that are missing, damaged, doubled or foreign, and writes nothing", () => {
  const folder = scratchFolder({ deck: SPECTRUM });
  computeShards(folder, 3);
  const second = join(folder, "set/deck.shard-2-of-3");
  const compute = (...args) => scatterdeck(folder, "deck", "--out", "set", "--shard", ...args);
  for (const [spoil, message] of [
    [() => rmSync(second), /missing: 2\. \[missing-shard\]/],
    [() => truncateSync(second, statSync(second).size - 1), /2-of-3: error: .*\[damaged-shard\]/],
    [() => writeFileSync(second, "text"), /2-of-3: error: .*not a shard/],
    [() => cpSync(join(folder, "set/deck.shard-1-of-3"), second), /Shard 1 is given twice/],
    [() => compute("2/4"), /one of 4.*\[foreign-shard\]/],
    [() => compute("2/3", "--solver", "iterative"), /solver=iterative.*\[foreign-shard\]/],
    [
      () => writeFileSync(join(folder, "deck"), SPECTRUM.replace("2.4", "2.5")),
      /another deck.*\[foreign-shard\]/,
    ],
  ]) {
    rmSync(join(folder, "set"), { recursive: true, force: true });
    cpSync(join(folder, "parts"), join(folder, "set"), { recursive: true });
    spoil();
    const before = readdirSync(join(folder, "set"));
    const { status, stderr } = scatterdeck(folder, "merge", "deck", "--out", "set");
    expect([status, stderr, readdirSync(join(folder, "set"))]).toEqual([
      1,
      expect.stringMatching(message),
      before,
    ]);
  }
  expect(scatterdeck(folder, "merge", "deck").stderr).toContain("[missing-shard]");
  expect(scatterdeck(folder, "merge", "deck", "nowhere").stderr).toContain("[unreadable-file]");
});

test.each(["0/3", "4/3", "3"])("--shard %s is a wrong command line", (shard) => {
  expect(scatterdeck(scratchFolder({ deck: SPECTRUM }), "deck", "--shard", shard).status).toBe(2);
});

test("the shards hold every point of every job exactly once", () => {
  const run = fc
    .tuple(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 0, max: 50 }))
    .map(([jobs, points]) => ({
      wavelengths: Array(jobs).fill(500),
      incidences: Array(1000),
      polarisations: Array(1),
      requests: { nearField: { points: { kind: "list", coordinates: new Float64Array(3 * points) } } },
    }));
  const pointsOf = (jobs) =>
    jobs.flatMap(({ index, range: [first, end] }) =>
      Array.from({ length: end - first }, (_, i) => `${index} ${first + i}`),
    );
  fc.assert(
    fc.property(
      fc.array(run, { minLength: 1, maxLength: 3 }),
      fc.integer({ min: 1, max: 40 }),
      (runs, count) => {
        const jobs = planJobs(runs);
        const dealt = Array.from({ length: count }, (_, i) => jobsOfShard(jobs, { index: i + 1, count }));
        expect(pointsOf(dealt.flat()).sort()).toEqual(pointsOf(jobs).sort());
      },
    ),
    { seed: 8 },
  );
});
