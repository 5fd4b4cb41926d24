import { expect, test } from "vitest";
import { forEachClosePair } from "../../../src/config/close-pairs.js";
import { growAggregate } from "../../../src/deck/generators/fractal.js";
import { RandomNumbers } from "../../../src/deck/generators/random-numbers.js";
import { distance } from "../../../src/math/geometry.js";

const grow = (count, dimension, prefactor, seed = 1) =>
  growAggregate(count, { dimension, prefactor }, new RandomNumbers(seed));

function pairDistances(centres) {
  return centres.flatMap((a, i) => centres.slice(0, i).map((b) => distance(a, b)));
}

test.each([
  [1, 1.8, 1.3],
  [2, 1.8, 1.3],
  [3, 1.8, 1.3],
  [37, 1.2, 1.6],
  [200, 1.8, 1.3],
  [150, 1.8, 2.2],
  [300, 2.5, 0.9],
])(
  "%d spheres of dimension %d and prefactor %d hang together, without overlap, by their law",
  (count, dimension, prefactor) => {
    const { centres } = grow(count, dimension, prefactor);
    const groups = centres.map((_, i) => i);
    const root = (i) => (groups[i] === i ? i : root(groups[i]));
    const balls = centres.map((position) => ({ position, radius: 1 }));
    forEachClosePair(balls, 1 + 1e-9, (i, j, apart) => {
      expect(apart).toBeGreaterThanOrEqual(2);
      groups[root(i)] = root(j);
      return true;
    });
    expect(centres).toHaveLength(count);
    expect(new Set(groups.map((_, i) => root(i))).size).toBe(1);
    if (count < 3) return;
    const gyration = pairDistances(centres).reduce((sum, d) => sum + d * d, 0) / count ** 2 + 3 / 5;
    expect(prefactor * gyration ** (dimension / 2)).toBeCloseTo(count, 8);
  },
);

test.each([
  [1.4, 1.5],
  [1.8, 1.3],
  [2.2, 1],
])("the number of neighbours within r grows as r to the dimension %d", (dimension, prefactor) => {
  const count = 1200;
  const distances = [1, 2].flatMap((seed) => pairDistances(grow(count, dimension, prefactor, seed).centres));
  // Between the size of a sphere and that of the aggregate, whose edge lowers the slope a little.
  const [near, far] = [5, 0.5 * (count / prefactor) ** (1 / dimension)];
  const mass = (r) => 1 + distances.filter((d) => d < r).length / count;
  expect(Math.abs(Math.log(mass(far) / mass(near)) / Math.log(far / near) - dimension)).toBeLessThan(0.12);
});

test("a law that is too compact or too open tells the prefactor that was reached", () => {
  const compact = grow(5, 3, 2);
  expect(compact).toMatchObject({ kind: "unreached", count: 5 });
  // A close-packed ball has 0.74/(3/5)^1.5.
  expect(compact.prefactor).toBeLessThan(1.6);
  expect(compact.prefactor).toBeGreaterThan(0.7);
  // Nothing is more open than a straight chain, whose prefactor at dimension 1 is about √3.
  const open = grow(40, 1, 1);
  expect(open.kind).toBe("unreached");
  expect(open.prefactor).toBeGreaterThan(1.73);
  expect(open.prefactor).toBeLessThan(2.5);
});
