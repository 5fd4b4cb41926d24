import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { block, copyOf, zeros } from "../../../src/linalg/matrix.js";
import { rowsOf } from "../../../src/schemes/cluster.js";
import { mutualCoupling } from "../../../src/schemes/coupling/operator.js";
import { couplingMatrix, overlapMatrix } from "../../../src/schemes/coupling/stored.js";
import { modeCount } from "../../../src/waves/modes.js";
import { Translation } from "../../../src/waves/translation.js";
import { engine } from "../../support/engine.js";
import { relativeDifference, seededMatrix } from "../../support/numbers.js";
import { cloudOf, MEDIA, scatterBalls } from "./clouds.js";

const context = { engine, options: { operator: "pairwise" } };

function storedMatrix(cloud, kind) {
  if (kind === "outgoing") return couplingMatrix(cloud);
  const matrix = overlapMatrix(cloud);
  for (const { offset, order } of cloud.domains[0].ports) {
    for (let j = 0; j < modeCount(order); j++)
      block(matrix, offset, offset + j, modeCount(order), 1).data.fill(0);
  }
  return matrix;
}

function errorAgainstStored(cloud, kind, columns) {
  const from = seededMatrix(cloud.size, columns, 1);
  const [got, want] = [zeros(cloud.size, columns), zeros(cloud.size, columns)];
  mutualCoupling(cloud.domains[0], kind, context)(got, from);
  engine.backend.multiply(want, storedMatrix(cloud, kind), from);
  return relativeDifference(got.data, want.data);
}

/** For pairs whose matrix is too large to store. */
function errorOfPair(balls, kind) {
  const cloud = cloudOf(balls, MEDIA.lossless);
  const [domain] = cloud.domains;
  const from = seededMatrix(cloud.size, 1, 2);
  const [got, want] = [zeros(cloud.size, 1), zeros(cloud.size, 1)];
  mutualCoupling(domain, kind, context)(got, from);
  for (const [target, source] of [domain.ports, domain.ports.toReversed()]) {
    const translation = new Translation(kind, domain.medium, target, source);
    translation.addTo(rowsOf(want, target), rowsOf(from, source), engine.backend);
  }
  return relativeDifference(got.data, want.data);
}

describe.each(["outgoing", "regular"])("the pairwise operator of the %s kind", (kind) => {
  test.each(Object.keys(MEDIA))("equals the stored matrix for mixed ports in a %s medium", (name) => {
    const kinds = fc.array(
      fc.tuple(fc.double({ min: 0.2, max: 2, noNaN: true }), fc.integer({ min: 1, max: 6 })),
      {
        minLength: 2,
        maxLength: 4,
      },
    );
    const scale = fc.constantFrom(1e-3, 0.1, 1, 6);
    fc.assert(
      fc.property(kinds, scale, fc.integer({ min: 1, max: 19 }), (sizes, unit, columns) => {
        const scaled = sizes.map(([radius, order]) => [unit * radius, order]);
        const balls = scatterBalls(sizes.length, scaled, [9 * unit, 8 * unit, 7 * unit], columns);
        expect(errorAgainstStored(cloudOf(balls, MEDIA[name]), kind, columns)).toBeLessThan(1e-12);
      }),
      { seed: 7, numRuns: 12 },
    );
  });

  test("holds along the axes, where the azimuth is undefined", () => {
    const positions = [
      [0, 0, 0],
      [0, 0, 2.5],
      [0, 0, -3],
      [2.7, 0, 0],
      [0, -2.4, 0],
      [1e-9, 0, 6],
    ];
    const balls = positions.map((position) => ({ position, radius: 1.1, order: 4 }));
    expect(errorAgainstStored(cloudOf(balls, MEDIA.lossless), kind, 2)).toBeLessThan(1e-13);
  });

  test.each([
    ["tiny spheres whose Hankel functions overflow", [0.01, 70], [0.012, 70], 0.023],
    ["large spheres", [60, 80], [45, 62], 107],
    ["a grain on a large sphere", [150, 180], [0.7, 3], 151],
    ["a sphere beyond the orders of the kernel", [280, 301], [0.7, 2], 283],
    ["spheres far apart", [1.3, 5], [0.7, 3], 4e3],
  ])("holds for %s", (_, [radius, order], [otherRadius, otherOrder], apart) => {
    const position = [0.48 * apart, -0.6 * apart, 0.64 * apart];
    const balls = [
      { position: [0, 0, 0], radius, order },
      { position, radius: otherRadius, order: otherOrder },
    ];
    expect(errorOfPair(balls, kind)).toBeLessThan(1e-11);
  });
});

test("operators that take turns add to blocks of larger matrices, and leave the rest alone", () => {
  const clouds = [3, 5].map((count) =>
    cloudOf(scatterBalls(count, [[0.8, count]], [6, 6, 6], count), MEDIA.active),
  );
  const couplings = clouds.map(({ domains }) => mutualCoupling(domains[0], "outgoing", context));
  for (const [turn, columns] of [1, 2, 5, 1].entries()) {
    const cloud = clouds[turn % 2];
    const from = block(seededMatrix(cloud.size + 3, columns, turn), 2, 0, cloud.size, columns);
    const got = seededMatrix(cloud.size + 5, columns + 1, 9);
    const want = copyOf(got);
    couplings[turn % 2](block(got, 4, 0, cloud.size, columns), from);
    engine.backend.multiply(block(want, 4, 0, cloud.size, columns), couplingMatrix(cloud), from, {
      accumulate: true,
    });
    expect(relativeDifference(got.data, want.data)).toBeLessThan(1e-13);
  }
});
