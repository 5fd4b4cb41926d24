import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { block, zeros } from "../../src/linalg/matrix.js";
import { complex } from "../../src/math/complex.js";
import { rotate } from "../../src/math/geometry.js";
import { balanceExponents, mediumOf } from "../../src/waves/medium.js";
import { modeCount } from "../../src/waves/modes.js";
import { PlaneWave } from "../../src/waves/plane-wave.js";
import { WaveRotation } from "../../src/waves/rotation.js";
import { plainSite } from "../../src/waves/site.js";
import { Translation, writeReciprocal } from "../../src/waves/translation.js";
import { familiesIn, WaveField } from "../../src/waves/wave-field.js";
import { engine } from "../support/engine.js";
import { relativeDifference, seededMatrix } from "../support/numbers.js";

const media = {
  lossless: mediumOf(5.3, complex(1.2)),
  absorbing: mediumOf(5.3, complex(1.2, 0.3)),
  "optically active": mediumOf(5.3, complex(1.25, 0.01), complex(1.1, 0.02)),
};
const elliptical = [complex(0.6), complex(0.48, 0.64)];

function fieldOf(medium, kind, site, coefficients, point) {
  const fields = new Float64Array(12);
  const evaluator = new WaveField(site.order);
  for (const family of familiesIn(medium, { kind, ...site })) {
    evaluator.moveTo(family, point);
    evaluator.addField(coefficients.data, 0, fields, 0);
  }
  return fields;
}

function translate(kind, medium, target, source, coefficients) {
  const moved = zeros(modeCount(target.order), coefficients.columns);
  new Translation(kind, medium, target, source).addTo(moved, coefficients, engine.backend);
  return moved;
}

describe.each(Object.entries(media))("in a %s medium", (_, medium) => {
  const source = plainSite([0.3, -0.2, 0.4], 4);
  const coefficients = seededMatrix(modeCount(4), 1, 1);

  test.each([
    ["outgoing", "outgoing", "regular", [2.1, 1.3, -1.7], [2.3, 1.1, -1.4]],
    ["regular", "regular", "regular", [2.1, 1.3, -1.7], [2.9, 0.2, -1.1]],
    ["regular", "outgoing", "outgoing", [0.7, 0.1, 0.2], [4.1, -3.2, 2.6]],
    ["outgoing", "outgoing", "regular", [0.3, -0.2, -2.9], [0.3, -0.2, -2.9]],
  ])("a %s translation of %s waves reproduces the field", (kind, from, to, position, point) => {
    const target = plainSite(position, 26);
    const moved = translate(kind, medium, target, source, coefficients);
    const expected = fieldOf(medium, from, source, coefficients, point);
    expect(relativeDifference(fieldOf(medium, to, target, moved, point), expected)).toBeLessThan(1e-11);
  });

  test("the expansion of a plane wave sums to it", () => {
    const wave = new PlaneWave(medium, [0.7, 2.1, 4.4]);
    const site = plainSite([1.1, -0.4, 0.9], 22);
    const expected = new Float64Array(12);
    wave.addField([0.2, 0.7, -0.6], elliptical, expected, 0);
    const summed = fieldOf(medium, "regular", site, wave.coefficients(site, [elliptical]), [0.2, 0.7, -0.6]);
    expect(relativeDifference(summed, expected)).toBeLessThan(1e-13);
  });

  test("the matrix is that of rotate–shift–rotate, and reciprocity reverses it", () => {
    const coordinate = fc.integer({ min: -30, max: 30 }).map((i) => i / 7);
    const order = fc.integer({ min: 1, max: 6 });
    const property = fc.property(fc.tuple(coordinate, coordinate, coordinate), order, (position, n) => {
      const target = plainSite(position, n);
      const matrix = new Translation("outgoing", medium, target, source).matrix();
      const product = zeros(matrix.rows, 1);
      engine.backend.multiply(product, matrix, coefficients);
      const moved = translate("outgoing", medium, target, source, coefficients);
      expect(relativeDifference(product.data, moved.data)).toBeLessThan(1e-13);

      const reverse = zeros(matrix.columns, matrix.rows);
      writeReciprocal(reverse, matrix);
      const expected = new Translation("outgoing", medium, source, target).matrix();
      expect(relativeDifference(reverse.data, expected.data)).toBeLessThan(1e-13);
    });
    fc.assert(property, { seed: 5, numRuns: 15 });
  });
});

test("balanced, order 60 between spheres of size parameter 1e-5 stays in range and reproduces the field", () => {
  const medium = mediumOf(2e5 * Math.PI, complex(1));
  const site = (position, order) => ({ position, order, exponents: balanceExponents(medium.left, 1, order) });
  const [source, target] = [site([0, 0, 0], 12), site([1.3, -1.2, 1.4], 60)];
  const coefficients = seededMatrix(modeCount(12), 1, 2);
  const moved = translate("outgoing", medium, target, source, coefficients);
  const point = [1.0, -0.9, 1.1];
  const expected = fieldOf(medium, "outgoing", source, coefficients, point);
  expect(relativeDifference(fieldOf(medium, "regular", target, moved, point), expected)).toBeLessThan(1e-11);
});

test.each([3, 40, 150])("a plane wave of order 70 translated by kd = %d only changes its phase", (kd) => {
  const medium = mediumOf(2 * Math.PI, complex(1));
  const wave = new PlaneWave(medium, [0.7, 2.1, 4.4]);
  const source = plainSite([0, 0, 0], 70 + kd + 50);
  const target = plainSite(rotate([0, 0, kd], [1.1, 0.8, 0]), 70);
  const moved = translate("regular", medium, target, source, wave.coefficients(source, [elliptical]));
  expect(relativeDifference(moved.data, wave.coefficients(target, [elliptical]).data)).toBeLessThan(1e-11);
});

test("rotated coefficients give the rotated field, and the inverse undoes it", () => {
  const [site, angles, point] = [plainSite([0, 0, 0], 5), [0.4, 2.3, 5.1], [0.9, -1.3, 0.7]];
  const coefficients = block(seededMatrix(modeCount(5) + 3, 2, 3), 0, 0, modeCount(5), 1);
  const rotation = new WaveRotation(angles, 5);
  const turned = rotation.apply(coefficients);
  const before = fieldOf(media.lossless, "outgoing", site, coefficients, point);
  const after = fieldOf(media.lossless, "outgoing", site, turned, rotate(point, angles));
  const realE = (fields) => [fields[0], fields[2], fields[4]];
  expect(relativeDifference(realE(after), rotate(realE(before), angles))).toBeLessThan(1e-13);
  expect(relativeDifference(rotation.applyInverse(turned).data, coefficients.data)).toBeLessThan(1e-14);
});
