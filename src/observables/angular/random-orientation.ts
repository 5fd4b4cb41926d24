import { PHASE_MATRIX_WIDTH, type RandomOrientation } from "../../config/angular.js";
import { Refusal } from "../../config/diagnostic.js";
import type { AxialTMatrix, DenseTMatrix, TMatrix } from "../../config/t-matrix.js";
import type { Engine } from "../../linalg/engine.js";
import { orderOfMode } from "../../waves/modes.js";
import { modesOfDegree } from "../../waves/t-matrix.js";
import { HIGHEST_COUPLED_ORDER } from "./clebsch-gordan.js";
import { phaseMatricesOf } from "./helicity.js";
import { element, expandPhaseMatrices, polarRule } from "./phase-expansion.js";
import { rankSumTask } from "./rank-sums.js";
import { rankTensor } from "./rank-tensor.js";
import { sphereAmplitudes } from "./sphere-amplitudes.js";

/** From these orders on, the sums take longer than starting a thread. */
const ORDER_WORTH_SHARING = { axial: 70, dense: 16 };

/** The elements that couple (I, Q) to (U, V), and so change sign in a mirror. */
const ODD_ELEMENTS = [13, 14, 23, 24, 31, 32, 41, 42].map(element);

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
  tMatrix: AxialTMatrix | DenseTMatrix,
  k: number,
  thetas: Float64Array,
  weights: Float64Array,
  { team }: Engine,
): Float64Array {
  const { order, structure } = tMatrix;
  const shares = order < ORDER_WORTH_SHARING[structure] ? 1 : team.size;
  const tensor = rankTensor(tMatrix, weights, shares > 1);
  // A body of revolution is its own mirror image, so the terms of −q are the mirror images of those of q.
  const lowest = structure === "axial" ? 1 : -order - 1;
  const projections = Array.from({ length: order + 2 - lowest }, (_, i) => ({
    q: lowest + i,
    weight: (structure === "axial" ? 2 : 1) / k ** 2,
  }));
  if (structure === "axial") projections.unshift({ q: 0, weight: 1 / k ** 2 });
  const inputs = Array.from({ length: shares }, (_, share) => ({
    tensor,
    thetas,
    projections: projections.filter((_, i) => i % shares === share),
  }));
  const matrices = team
    .map(rankSumTask, inputs)
    .reduce((sum, part) => sum.map((value, i) => value + part[i]));
  for (let at = 0; structure === "axial" && at < matrices.length; at += PHASE_MATRIX_WIDTH) {
    for (const place of ODD_ELEMENTS) matrices[at + place] = 0;
  }
  return matrices;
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
  const matrices =
    tMatrix.structure === "spherical"
      ? phaseMatricesOf(sphereAmplitudes(tMatrix, k, rule.thetas, orderWeights))
      : averagedPhaseMatrices(tMatrix, k, rule.thetas, orderWeights, engine);
  return {
    expansion: expandPhaseMatrices(matrices, rule),
    extinction: (-2 * Math.PI * weightedTrace(tMatrix, orderWeights)) / k ** 2,
  };
}
