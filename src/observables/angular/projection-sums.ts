import { PHASE_MATRIX_WIDTH } from "../../config/angular.js";
import type { Backend } from "../../linalg/backend.js";
import {
  addPhaseMatrices,
  CHANNELS,
  CHANNELS_WIDTH,
  incidentHelicity,
  scatteredHelicity,
} from "./helicity.js";
import { polarAngles, wignerTable } from "./wigner-ladder.js";

/**
 * A T-matrix is a sum of irreducible tensors, which a turn of the particle mixes only within one rank L. With
 * M = k − k′, weights w on the incident orders, and the factors of the far field in front,
 *
 *     T^LM_nn′ = i^(n′−n) w_n′ √((2n+1)(2n′+1)/(2L+1)) Σ_k (−1)^k′ ⟨n k, n′ −k′ | L M⟩ T_nk,n′k′
 *
 * Light of helicity λ′ along z then makes, of projection q of each component (L, M), the outgoing waves
 *
 *     B_n = Σ_n′ ⟨n, q + λ′, n′, −λ′ | L q⟩ T^LM_nn′
 */
export interface ProjectedWaves {
  readonly order: number;
  /** The number of components with L ≥ |q|. */
  count(q: number): number;
  /** Adds B to zeros, as [channel][n − 1][component][Re, Im]. */
  fill(waves: Float64Array, q: number): void;
}

/**
 * The terms of these q in k² times the orientation-averaged phase matrices. Rotation matrices are orthogonal, so
 * the average is an incoherent sum over (L, M, q) of the amplitude matrices k S_λλ′(Θ) = Σ_n dⁿ_{q+λ′,λ}(Θ) B_n.
 */
export function sumProjections(
  projected: ProjectedWaves,
  projections: readonly number[],
  thetas: Float64Array,
  backend: Backend,
): Float64Array {
  const { order } = projected;
  const count = thetas.length;
  const angles = polarAngles(thetas);
  const waves = new Float64Array(CHANNELS_WIDTH * projected.count(0) * order);
  const amplitudes = new Float64Array(CHANNELS_WIDTH * projected.count(0) * count);
  const matrices = new Float64Array(PHASE_MATRIX_WIDTH * count);
  for (const q of projections) {
    const rows = 2 * projected.count(q);
    if (rows === 0) continue;
    projected.fill(waves.fill(0, 0, CHANNELS * order * rows), q);
    for (let channel = 0; channel < CHANNELS; channel++) {
      const m = q + incidentHelicity(channel);
      const values = amplitudes.subarray(channel * rows * count, (channel + 1) * rows * count);
      if (Math.abs(m) > order) {
        values.fill(0);
        continue;
      }
      const table = wignerTable(m, scatteredHelicity(channel), angles, order);
      const end = (channel + 1) * order * rows;
      backend.multiplyReal(
        { rows, columns: count, stride: rows, values },
        {
          rows,
          columns: table.columns,
          stride: rows,
          values: waves.subarray(end - table.columns * rows, end),
        },
        table,
        { right: "transpose" },
      );
    }
    for (let i = 0; i < count; i++) {
      addPhaseMatrices(matrices, PHASE_MATRIX_WIDTH * i, amplitudes, rows * i, rows * count, rows / 2);
    }
  }
  return matrices;
}
