import type { RandomOrientation } from "../../config/angular.js";
import { Refusal } from "../../config/diagnostic.js";
import type { TMatrix } from "../../config/t-matrix.js";
import type { Engine } from "../../linalg/engine.js";
import { orderOfMode } from "../../waves/modes.js";
import { modesOfDegree } from "../../waves/t-matrix.js";
import { axialAverage } from "./axial-average.js";
import { HIGHEST_COUPLED_ORDER } from "./clebsch-gordan.js";
import { denseAverage } from "./dense-average.js";
import { phaseMatricesOf } from "./helicity.js";
import { expandPhaseMatrices, polarRule } from "./phase-expansion.js";
import { sphereAmplitudes } from "./sphere-amplitudes.js";

/** Σ w_n² Re T_ll */
function weightedTrace(tMatrix: TMatrix, weights: Float64Array): number {
  const { order } = tMatrix;
  let trace = 0;
  if (tMatrix.structure === "spherical") {
    const { entries } = tMatrix;
    for (let n = 1; n <= order; n++)
      trace += (2 * n + 1) * weights[n] ** 2 * (entries[8 * n - 8] + entries[8 * n - 2]);
  } else if (tMatrix.structure === "axial") {
    for (const [m, { data, stride }] of tMatrix.blocks.entries()) {
      for (const [i, { n }] of modesOfDegree(m, order).entries()) {
        trace += (m === 0 ? 1 : 2) * weights[n] ** 2 * data[2 * i * (stride + 1)];
      }
    }
  } else {
    const { data, stride, rows } = tMatrix.matrix;
    for (let i = 0; i < rows; i++) trace += weights[orderOfMode(i, order)] ** 2 * data[2 * i * (stride + 1)];
  }
  return trace;
}

function averagedPhaseMatrices(
  tMatrix: TMatrix,
  k: number,
  thetas: Float64Array,
  weights: Float64Array,
  engine: Engine,
): Float64Array {
  if (tMatrix.structure === "spherical")
    return phaseMatricesOf(sphereAmplitudes(tMatrix, k, thetas, weights));
  const scaled = weights.map((weight) => weight / k);
  return tMatrix.structure === "axial"
    ? axialAverage(tMatrix, thetas, scaled, engine.backend)
    : denseAverage(tMatrix, thetas, scaled, engine);
}

/**
 * The phase matrix and the extinction, averaged exactly over all orientations. Neither reciprocity nor a mirror
 * plane is assumed. For a T-matrix of order N the expansion has 2N + 1 rows, and the work grows as N² for a
 * sphere, N⁴ for a body of revolution and N⁵ otherwise.
 *
 * @param orderWeights Element n multiplies the incident waves of order n, as a beam focused on the origin does.
 */
export function randomOrientation(
  tMatrix: TMatrix,
  k: number,
  engine: Engine,
  orderWeights: Float64Array = new Float64Array(tMatrix.order + 1).fill(1),
): RandomOrientation {
  if (tMatrix.structure !== "spherical" && tMatrix.order > HIGHEST_COUPLED_ORDER) {
    throw new Refusal({
      code: "order-too-high",
      cause: `The average over orientations of a T-matrix of order ${tMatrix.order} is out of reach; the limit is ${HIGHEST_COUPLED_ORDER}.`,
      remedy: "Lower the order.",
    });
  }
  const rule = polarRule(2 * tMatrix.order + 1);
  const matrices = averagedPhaseMatrices(tMatrix, k, rule.thetas, orderWeights, engine);
  return {
    expansion: expandPhaseMatrices(matrices, rule),
    extinction: (-2 * Math.PI * weightedTrace(tMatrix, orderWeights)) / k ** 2,
  };
}
