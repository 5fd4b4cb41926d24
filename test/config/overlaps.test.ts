import fc from "fast-check";
import { expect, test } from "vitest";
import { forEachClosePair } from "../../src/config/close-pairs.js";
import { checkOverlaps, findContainers } from "../../src/config/overlaps.js";
import { distance } from "../../src/math/geometry.js";
import { runText } from "../support/any-deck.js";
import { lower } from "../support/deck-folder.js";

const ball = (z, radius, more = {}) => ({ position: [0, 0, z], radius, ...more });

function warningsOf(balls, particles = undefined) {
  const warnings = [];
  checkOverlaps(balls, (warning) => warnings.push(warning), particles);
  return warnings;
}

test("the cell grid finds the same pairs as trying them all, for radii over four decades", () => {
  const coordinate = fc.integer({ min: -5000, max: 5000 }).map((value) => value / 100);
  const radius = fc.integer({ min: -25, max: 15 }).map((exponent) => 10 ** (exponent / 10));
  const anyBall = fc.record({ position: fc.tuple(coordinate, coordinate, coordinate), radius });
  const property = fc.property(fc.array(anyBall, { maxLength: 80, size: "max" }), (balls) => {
    const found = [];
    forEachClosePair(balls, 1.1, (first, second) => found.push(`${first} ${second}`) > 0);
    const meet = (a, b) => distance(a.position, b.position) < 1.1 * (a.radius + b.radius);
    const all = balls.flatMap((a, i) => balls.flatMap((b, j) => (i < j && meet(a, b) ? [`${i} ${j}`] : [])));
    expect(found.sort()).toEqual(all.sort());
  });
  fc.assert(property, { seed: 27, numRuns: 100 });
});

test("overlap gives one warning, with the worst pair, its lines, its depth and the number of pairs", () => {
  const balls = [0, 190, 340].map((z, at) => ball(z, 100, { location: { file: "deck", line: at + 7 } }));
  const [warning, ...others] = warningsOf(balls);
  expect(warning.cause).toMatch(/2 \(deck:8\) and 3 \(deck:9\) overlap by a depth of 50\b.*2 pairs/);
  expect(others).toEqual([]);
});

test("touching and nested spheres are legal, but one that sticks out of its container is not", () => {
  expect(warningsOf([ball(0.1, 0.1), ball(0.3, 0.1)])).toEqual([]);
  expect(warningsOf([ball(0, 9), ball(0, 5, { container: 0 }), ball(0, 2, { container: 1 })])).toEqual([]);
  expect(warningsOf([ball(0, 9), ball(5, 5, { container: 0 })])).toHaveLength(1);
});

test("two spheres with one centre are refused", () => {
  expect(() => warningsOf([ball(3, 2), ball(3, 2)])).toThrow(/same centre/);
});

test("a sphere's container is the smallest that wholly holds it", () => {
  const balls = [ball(1, 1), ball(0, 50), ball(0, 3), ball(49, 2), ball(100, 2)];
  expect(findContainers(balls)).toEqual([2, undefined, 1, undefined, undefined]);
});

test.each([4, 6, 10])(
  "an aggregate written with %i digits has no overlap, though its rounded spheres cross",
  async (digits) => {
    const { run } = await lower(
      "Scatterers 1\nAu fractal count=60 radius=14.7 dimension=1.8 prefactor=1.3 seed=3",
    );
    const balls = run.scatterers.map(({ position, radius }) => ({
      position: position.map((x) => Number(x.toPrecision(digits))),
      radius,
    }));
    const crossing = balls.filter((a, i) =>
      balls.slice(0, i).some((b) => distance(a.position, b.position) < 29.4 - 1e-10),
    );
    expect(crossing.length).toBeGreaterThan(5);
    expect(warningsOf(balls)).toEqual([]);
  },
);

test("rounded contact draws no warning from a whole run, in either dialect", async () => {
  const terms =
    'ModeAndScheme 2 0|MultipoleCutoff 6|DielectricFunctions 1|"2.25 0"|Scatterers 2|DF1 0 0 0 15|DF1 17.32 17.32 17.32 15';
  const mstm = "number_spheres|2|sphere_data|0,0,0,1,(1.2,0)|1.154,1.155,1.155,1,(1.2,0)|end_of_sphere_data";
  for (const deck of [terms, mstm]) expect((await runText(deck)).codes).toEqual([]);
});

test("rounding excuses neither an overlap that was typed, nor a real one far from the origin", () => {
  expect(warningsOf([ball(0, 100), ball(199, 100)])).toHaveLength(1);
  expect(warningsOf([ball(1e6, 100), ball(1e6 + 195, 100)])).toHaveLength(1);
});

test("a sphere that touches its container's wall, but for rounding, is inside it", () => {
  expect(findContainers([ball(0, 100), ball(66.67, 33.34), ball(-67, 34)])).toEqual([
    undefined,
    0,
    undefined,
  ]);
});

test("a deep overlap is called invalid and a slight one approximate, of bodies or of circumscribing spheres", () => {
  const particles = [{ kind: "sphere" }, { kind: "shape" }];
  const causeOf = (z, particle) =>
    warningsOf([ball(0, 100, { particle: 0 }), ball(z, 100, { particle })], particles)[0].cause;
  expect(causeOf(160, 0)).toMatch(/^Scatterers 1 and 2 overlap .* 40% .* is invalid/);
  expect(causeOf(197, 0)).toMatch(/^Scatterers 1 and 2 overlap .* 3% .* is approximate/);
  expect(causeOf(160, 1)).toMatch(/circumscribing spheres that overlap .* is invalid/);
  expect(causeOf(197, 1)).toMatch(/circumscribing spheres that overlap .* is approximate/);
});
