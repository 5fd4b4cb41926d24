import fc from "fast-check";
import { expect, test } from "vitest";
import { logNormalRadii, packSpheres } from "../../../src/deck/generators/packing.js";
import { exponential, logarithm } from "../../../src/deck/generators/portable-math.js";
import { RandomNumbers } from "../../../src/deck/generators/random-numbers.js";

const UNIT_VOLUMES = { box: 8, cylinder: 2 * Math.PI, ball: (4 * Math.PI) / 3 };
const ALL = [true, true, true];
const NONE = [false, false, false];

function pack({ count, fraction, shape = "box", periodic = ALL, sigma = 0, seed = 1, fixed = false }) {
  const random = new RandomNumbers(seed);
  const radii = logNormalRadii(count, 1, sigma, random);
  const volume = radii.reduce((sum, radius) => sum + UNIT_VOLUMES.ball * radius ** 3, 0);
  const size = Math.cbrt(volume / fraction / UNIT_VOLUMES[shape]);
  const container = { shape, half: [size, size, size], periodic };
  return { ...packSpheres(container, radii, random, fixed), radii, size, periodic };
}

function separation(a, b, { size, periodic }) {
  let square = 0;
  for (let axis = 0; axis < 3; axis++) {
    const offset = Math.abs(a[axis] - b[axis]);
    square += (periodic[axis] ? Math.min(offset, 2 * size - offset) : offset) ** 2;
  }
  return Math.sqrt(square);
}

/** Each pair's distance over the sum of its radii, where that is below `most`. */
function closePairs(packing, most) {
  const { centres, radii } = packing;
  const ratios = [];
  for (let i = 0; i < centres.length; i++) {
    for (let j = 0; j < i; j++) {
      const ratio = separation(centres[i], centres[j], packing) / (radii[i] + radii[j]);
      if (ratio < most) ratios.push(ratio);
    }
  }
  return ratios;
}

test("the portable functions are those of Math, to rounding", () => {
  fc.assert(
    fc.property(fc.double({ min: -60, max: 60, noNaN: true }), (x) => {
      expect(Math.abs(exponential(x) / Math.exp(x) - 1)).toBeLessThan(2e-14);
      expect(Math.abs(logarithm(Math.exp(x)) - x)).toBeLessThan(2e-14);
    }),
    { seed: 1 },
  );
});

test("log-normal radii have their median and spread", () => {
  const logs = logNormalRadii(40_000, 3, 0.4, new RandomNumbers(5)).map(
    (radius) => Math.log(radius / 3) / 0.4,
  );
  const moment = (n) => logs.reduce((sum, x) => sum + x ** n, 0) / logs.length;
  // Four standard errors: the variances of x, x² and x⁴ are 1, 2 and 96.
  expect(Math.abs(moment(1))).toBeLessThan(0.02);
  expect(Math.abs(moment(2) - 1)).toBeLessThan(0.03);
  expect(Math.abs(moment(4) - 3)).toBeLessThan(0.2);
});

test("spheres overlap neither each other, their images nor the hard walls", () => {
  const cases = fc.record({
    count: fc.integer({ min: 25, max: 70 }),
    fraction: fc.double({ min: 0.001, max: 0.42, noNaN: true }),
    shape: fc.constantFrom("box", "cylinder", "ball"),
    flags: fc.tuple(fc.boolean(), fc.boolean(), fc.boolean()),
    sigma: fc.constantFrom(0, 0.2),
    seed: fc.nat(),
    fixed: fc.boolean(),
  });
  fc.assert(
    fc.property(cases, ({ flags, ...request }) => {
      const round = { box: 0, cylinder: 2, ball: 3 }[request.shape];
      const periodic = flags.map((flag, axis) => flag && axis >= round);
      const packing = pack({ ...request, periodic });
      expect(packing.kind).toBe("packed");
      expect(closePairs(packing, 1 - 1e-14)).toEqual([]);
      const reaches = packing.centres.flatMap((centre, i) => [
        Math.hypot(...centre.slice(0, round)) + packing.radii[i],
        ...centre.map((x, axis) => Math.abs(x) + (periodic[axis] ? 0 : packing.radii[i])),
      ]);
      expect(Math.max(...reaches)).toBeLessThan(packing.size * (1 + 1e-14));
      if (request.fixed) expect(packing.centres[0]).toEqual([0, 0, 0]);
    }),
    { seed: 2, numRuns: 25 },
  );
});

test.each([0, 0.3])("at σ = %d, random points find the volume fraction 0.6", (sigma) => {
  const packing = pack({ count: 500, fraction: 0.6, sigma });
  expect(closePairs(packing, 1 - 1e-14)).toEqual([]);
  const random = new RandomNumbers(9);
  const points = Array.from({ length: 6000 }, () => [0, 1, 2].map(() => packing.size * random.signed()));
  const hits = points.filter((point) =>
    packing.centres.some((centre, i) => separation(point, centre, packing) < packing.radii[i]),
  );
  // Three standard errors.
  expect(Math.abs(hits.length / points.length - 0.6)).toBeLessThan(0.02);
});

test.each([0.2, 0.4])(
  "at the fraction %d, the pair correlation at contact is that of a hard-sphere fluid",
  (fraction) => {
    const count = 2000;
    const ratios = closePairs(pack({ count, fraction }), 1.08);
    const correlation = (from, to) =>
      ratios.filter((ratio) => ratio >= from && ratio < to).length /
      (4 * count * fraction * (to ** 3 - from ** 3));
    const [inner, outer] = [correlation(1, 1.04), correlation(1.04, 1.08)];
    // Carnahan and Starling's value. Extrapolating from two shells of 300 to 1200 pairs is good to 9%, one sigma.
    const expected = (1 - fraction / 2) / (1 - fraction) ** 3;
    expect(Math.abs((inner * Math.sqrt(inner / outer)) / expected - 1)).toBeLessThan(0.15);
  },
);

test("few spheres in a ball lie as they do when all arrangements without overlap are equally likely", () => {
  const container = { shape: "ball", half: [3.2, 3.2, 3.2], periodic: NONE };
  const random = new RandomNumbers(3);
  const inBall = () =>
    random.direction().map(
      (
        (r) => (x) =>
          r * x
      )(2.2 * Math.cbrt(random.uniform())),
    );
  const exact = () => {
    for (;;) {
      const centres = [inBall(), inBall(), inBall(), inBall()];
      if (closePairs({ centres, radii: [1, 1, 1, 1], periodic: NONE }, 1).length === 0) return centres;
    }
  };
  const packed = () => packSpheres(container, Float64Array.of(1, 1, 1, 1), random).centres;
  const offset = (centres) =>
    [0, 1, 2].reduce((sum, k) => sum + centres.reduce((x, c) => x + c[k] / 4, 0) ** 2, 0);
  const mean = (draw, count) =>
    Array.from({ length: count }, () => offset(draw())).reduce((a, b) => a + b) / count;
  // The squared offset of the centre of mass spreads by 0.75 of its mean, so this is three standard errors.
  expect(Math.abs(mean(packed, 400) / mean(exact, 2000) - 1)).toBeLessThan(0.12);
});

test("too dense a packing tells the fraction of random close packing", () => {
  const { kind, share } = pack({ count: 300, fraction: 0.7 });
  expect(kind).toBe("jammed");
  expect(0.7 * share).toBeGreaterThan(0.61);
  expect(0.7 * share).toBeLessThan(0.65);
});

test("two spheres fill at most a quarter of a ball", () => {
  const { share } = pack({ count: 2, fraction: 0.3, shape: "ball", periodic: NONE });
  expect(0.3 * share).toBeGreaterThan(0.245);
  expect(0.3 * share).toBeLessThanOrEqual(0.25);
});
