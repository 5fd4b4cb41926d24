// The quick audit. `npm run audit -- --seed N` shows a draw that fails here. See docs/audit.md.
import { describe, expect, test } from "vitest";
import { permittivityAt } from "../../src/materials/permittivity.js";
import { complex } from "../../src/math/complex.js";
import { ORIGIN } from "../../src/math/geometry.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { auditDraw, auditSeed, type Finding } from "./audit.js";
import { CHANGES } from "./choices/changes.js";
import { Dice } from "./dice.js";
import { drawOf, seedsFrom } from "./draw.js";
import { FRONT_ENDS } from "./front-ends/index.js";
import { type Body, type Orders, type Problem, sphereOf } from "./problem.js";
import { Solver } from "./solve.js";
import { brokenBounds, violationsOf } from "./tally.js";

const DRAWS = 50;
/** A draw with one of these takes seconds, and is left to the long audit. */
const SLOW = ["cylinder", "ellipsoid", "sphere-as-ellipsoid"];

test("a quick draw breaks no law", { timeout: 600_000 }, async () => {
  const findings: Finding[] = [];
  for (const seed of seedsFrom(1, DRAWS))
    if (!drawOf(seed).choices.some((name) => SLOW.includes(name))) findings.push(await auditSeed(seed));
  expect(findings.flatMap(violationsOf)).toEqual([]);
  expect(brokenBounds(findings)).toEqual([]);
});

describe("problems that were once wrong in silence", () => {
  const gold = (wavelength: number) => permittivityAt({ kind: "built-in", name: "Au" }, wavelength);
  const plain = { host: 1, incidences: [[0, 0, 0]], expected: ["extinction"] } as const;
  const largeSphere: Problem = {
    ...plain,
    wavelength: 500,
    bodies: [{ ...sphereOf(1000), permittivity: complex(2.25), position: ORIGIN }],
  };
  const rod = (z: number): Body => ({
    shape: { kind: "spheroid", sizes: { a: 10, c: 30 } },
    radius: 30,
    permittivity: gold(720),
    position: [0, 0, z],
  });
  const rods: Problem = {
    ...plain,
    wavelength: 720,
    host: 1.7689,
    incidences: [[0, Math.PI / 2, 0]],
    bodies: [rod(-31), rod(31)],
  };
  const onMirror: Problem = {
    ...plain,
    wavelength: 625,
    incidences: [[0, 2.2, 0]],
    layers: [{ permittivity: gold(625), top: 0 }],
    bodies: [{ ...sphereOf(40), permittivity: gold(625), position: [0, 0, 41] }],
  };
  const farFieldOverMetal: Problem = {
    ...plain,
    wavelength: 581,
    incidences: [[0, Math.PI, 0]],
    layers: [{ permittivity: complex(-11.7, 1.43), top: -98 }],
    bodies: [{ ...sphereOf(16), permittivity: complex(3.6, 0.2), position: [-203, 29, -69] }],
    directions: [[0.18, 3.63]],
    expected: ["phase_matrix"],
  };
  const automatic = { tolerance: 1e-4 };

  test.each<[string, string, Problem, Orders]>([
    ["a large sphere at automatic orders", "terms-scheme-0", largeSphere, automatic],
    ["a large sphere at automatic orders", "terms-centred", largeSphere, automatic],
    ["a large sphere at the default orders", "library", largeSphere, {}],
    ["rods 2 nm apart at automatic orders", "terms-scheme-0", rods, { tolerance: 1e-2 }],
    ["a sphere 1 nm above gold at order 8", "terms-scheme-0", onMirror, { order: 8 }],
    ["a far field over a metal at automatic orders", "terms-scheme-0", farFieldOverMetal, automatic],
  ])("%s, in %s", async (_, name, problem, orders) => {
    const [frontEnd] = FRONT_ENDS.filter((one) => one.name === name);
    const [change] = CHANGES;
    const draw = { seed: 0, choices: [change.name], problem, orders, frontEnd };
    const finding = await auditDraw(
      { ...draw, change: change.make(problem, new Dice(1)) },
      new Solver(scratchFolder()),
    );
    expect(violationsOf(finding)).toEqual([]);
    expect(["judged", "warned"]).toContain(finding.outcome);
  });
});
