import { expect, test } from "vitest";
import { ORIGIN } from "../../../src/math/geometry.js";
import { gaussLegendre } from "../../../src/math/quadrature.js";
import { composeRotations } from "../../../src/observables/angular/frames.js";
import {
  element,
  phaseMatricesAt,
  scatteringCrossSection,
} from "../../../src/observables/angular/phase-expansion.js";
import { randomOrientation } from "../../../src/observables/angular/random-orientation.js";
import { scatteringRatios } from "../../../src/observables/angular/ratios.js";
import { denseTMatrix, modesOfDegree, rotateTMatrix } from "../../../src/waves/t-matrix.js";
import { engine } from "../../support/engine.js";
import { relativeDifference } from "../../support/numbers.js";
import { amplitudeMatrix, phaseMatrix, randomTargets, scatteredBy } from "./reference.js";

const k = 1.7;
const STRUCTURES = ["spherical", "axial", "dense"];

test.each(STRUCTURES)(
  "all 16 elements of a %s T-matrix in a beam equal their numerical average",
  (structure) => {
    const order = 3;
    const tMatrix = randomTargets(order, 5)[structure];
    const dense = denseTMatrix(tMatrix);
    const weights = Float64Array.of(0, 0.9, 0.7, 0.4);
    const theta = 1.1;
    const { nodes, weights: polarWeights } = gaussLegendre(2 * order + 1);
    const turns = 4 * order + 1;
    const average = new Float64Array(16);
    let extinction = 0;
    for (const [i, cos] of nodes.entries()) {
      for (let j = 0; j < turns * turns; j++) {
        const incidence = [
          (2 * Math.PI * Math.floor(j / turns)) / turns,
          Math.acos(cos),
          (2 * Math.PI * j) / turns,
        ];
        const weight = polarWeights[i] / 2 / turns ** 2;
        const along = (frame, profile) => {
          const coefficients = scatteredBy(dense, incidence, engine.backend, profile);
          return amplitudeMatrix([{ position: ORIGIN, order, coefficients }], k, frame);
        };
        const matrix = phaseMatrix(along(composeRotations(incidence, [0, theta, 0]), weights));
        for (let at = 0; at < 16; at++) average[at] += weight * matrix[at];
        const forward = along(
          incidence,
          weights.map((w) => w * w),
        );
        extinction += (weight * 2 * Math.PI * (forward[0].im + forward[3].im)) / k;
      }
    }
    const result = randomOrientation(tMatrix, k, engine, weights);
    expect(
      relativeDifference(phaseMatricesAt(result.expansion, Float64Array.of(theta)), average),
    ).toBeLessThan(1e-12);
    expect(result.extinction / extinction).toBeCloseTo(1, 11);
  },
);

test.each(STRUCTURES)("a %s T-matrix gives the same expansion once it is dense and turned", (structure) => {
  const tMatrix = randomTargets(7, 11)[structure];
  const turned = rotateTMatrix(denseTMatrix(tMatrix), [0.4, 2.1, 5.2]);
  const { expansion } = randomOrientation(tMatrix, k, engine);
  expect(relativeDifference(randomOrientation(turned, k, engine).expansion, expansion)).toBeLessThan(1e-12);
  const squares = turned.matrix.data.reduce((sum, value) => sum + value * value, 0);
  expect(scatteringCrossSection(expansion) / ((2 * Math.PI * squares) / k ** 2)).toBeCloseTo(1, 12);
});

test("a body with a mirror plane and few blocks gives the same expansion once it is dense", () => {
  const order = 12;
  const blocks = randomTargets(order, 4)
    .axial.blocks.slice(0, 9)
    .map((block, m) => {
      const parities = modesOfDegree(m, order).map(({ type, n }) => (type + n) % 2);
      const allowed = (entry) => parities[entry % block.rows] === parities[Math.floor(entry / block.rows)];
      return { ...block, data: block.data.map((value, at) => (allowed(at >> 1) ? value : 0)) };
    });
  const tMatrix = { structure: "axial", order, blocks };
  const [axial, dense] = [tMatrix, denseTMatrix(tMatrix)].map(
    (t) => randomOrientation(t, k, engine).expansion,
  );
  expect(relativeDifference(axial, dense)).toBeLessThan(1e-12);
});

/** A dipole that is polarised only along z if `needle`, and is otherwise isotropic. It absorbs nothing. */
function dipole(needle) {
  const [re, im] = [-(Math.sin(0.3) ** 2), Math.sin(0.3) * Math.cos(0.3)];
  const block = { rows: 2, columns: 2, stride: 2, data: Float64Array.of(0, 0, 0, 0, 0, 0, re, im) };
  return randomOrientation(
    { structure: "axial", order: 1, blocks: needle ? [block] : [block, block] },
    k,
    engine,
  );
}

test("an isotropic dipole has Rayleigh's matrix, lidar ratio 8π/3 and no depolarisation", () => {
  const result = dipole(false);
  const matrix = phaseMatricesAt(result.expansion, Float64Array.of(0.8));
  expect(matrix[element(12)] / matrix[0]).toBeCloseTo(-(Math.sin(0.8) ** 2) / (1 + Math.cos(0.8) ** 2), 13);
  const { albedo, asymmetry, backscattering, lidarRatio, linearDepolarisation } = scatteringRatios(result);
  const values = [albedo, asymmetry, backscattering / result.extinction, lidarRatio, linearDepolarisation];
  expect(relativeDifference(values, [1, 0, 1.5, (8 * Math.PI) / 3, 0])).toBeLessThan(1e-14);
});

test("randomly oriented needles depolarise by 1/3 and by 1", () => {
  const { linearDepolarisation, circularDepolarisation } = scatteringRatios(dipole(true));
  expect(linearDepolarisation).toBeCloseTo(1 / 3, 13);
  expect(circularDepolarisation).toBeCloseTo(1, 13);
});

test("a target that scatters nothing has finite ratios", () => {
  const result = randomOrientation({ structure: "axial", order: 2, blocks: [] }, k, engine);
  expect(Object.values(scatteringRatios(result)).every((value) => value === 0)).toBe(true);
});
