import fc from "fast-check";
import { expect, test } from "vitest";
import { forEachClosePair } from "../../src/config/close-pairs.js";
import { checkOverlaps, findContainers } from "../../src/config/overlaps.js";
import { distance } from "../../src/math/geometry.js";

const ball = (z, radius, more = {}) => ({ position: [0, 0, z], radius, ...more });

function warningsOf(balls) {
  const warnings = [];
  checkOverlaps(balls, (warning) => warnings.push(warning));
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
