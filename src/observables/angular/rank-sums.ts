import { PHASE_MATRIX_WIDTH } from "../../config/angular.js";
import type { Engine, Task } from "../../linalg/engine.js";
import { ClebschGordan } from "./clebsch-gordan.js";
import {
  addPhaseMatrices,
  CHANNELS,
  CHANNELS_WIDTH,
  incidentHelicity,
  scatteredHelicity,
} from "./helicity.js";
import { pairIndex, type RankTensor } from "./rank-tensor.js";
import { polarAngles, wignerTable } from "./wigner-ladder.js";

interface RankSumInput {
  readonly tensor: RankTensor;
  readonly thetas: Float64Array;
  /** The values of q to sum over, and the factor on the terms of each. */
  readonly projections: readonly { readonly q: number; readonly weight: number }[];
}

/** For each rank, the place in `tensor.components` of the first with that rank or more. */
function rankBoundaries({ order, ranks }: RankTensor): Int32Array {
  const boundaries = new Int32Array(2 * order + 2);
  for (let l = 0, i = 0; l < boundaries.length; l++) {
    while (i < ranks.length && ranks[i] < l) i++;
    boundaries[l] = i;
  }
  return boundaries;
}

/**
 * Adds B^LM_n = Σ_n′ ⟨n, q + λ′, n′, −λ′ | L q⟩ T^LM_nn′ to `sums`, laid out [channel][n − 1][component][Re, Im]
 * over the components of rank |q| and more.
 */
function sumIncidentOrders(
  sums: Float64Array,
  tensor: RankTensor,
  q: number,
  boundaries: Int32Array,
  coupling: ClebschGordan,
): void {
  const { order, starts, channels, components, ranks } = tensor;
  const { values } = coupling;
  const skipped = boundaries[Math.abs(q)];
  const rows = 2 * (components.length - skipped);
  const other = 2 * order * rows;
  for (let n = Math.max(1, Math.abs(q) - 1); n <= order; n++) {
    for (let incidentN = 1; incidentN <= order; incidentN++) {
      const end = boundaries[n + incidentN + 1];
      if (boundaries[Math.max(Math.abs(q), Math.abs(n - incidentN))] >= end) continue;
      coupling.choosePair(n, incidentN);
      for (let channel = 0; channel < 2; channel++) {
        const helicity = incidentHelicity(channel);
        if (Math.abs(q + helicity) > n) continue;
        const start = starts[pairIndex(n, incidentN, order)] + 2 * channel;
        const column = (channel * order + n - 1) * rows - 2 * skipped;
        for (let i = boundaries[coupling.series(q + helicity, -helicity)]; i < end; i++) {
          const factor = values[ranks[i]];
          const from = start + CHANNELS_WIDTH * components[i];
          const to = column + 2 * i;
          sums[to] += factor * channels[from];
          sums[to + 1] += factor * channels[from + 1];
          sums[to + other] += factor * channels[from + 4];
          sums[to + other + 1] += factor * channels[from + 5];
        }
      }
    }
  }
}

/**
 * k² times the orientation-averaged phase matrices. With light along z, the rotation matrices' orthogonality
 * leaves an incoherent sum over (L, M, q) of amplitude matrices
 *
 *     k S_λλ′(Θ) = Σ_n dⁿ_{q+λ′,λ}(Θ) B^LM_n
 */
function sumOverRanks({ tensor, thetas, projections }: RankSumInput, { backend }: Engine): Float64Array {
  const { order, components } = tensor;
  const count = thetas.length;
  const angles = polarAngles(thetas);
  const coupling = new ClebschGordan(order);
  const boundaries = rankBoundaries(tensor);
  const sums = new Float64Array(CHANNELS_WIDTH * components.length * order);
  const amplitudes = new Float64Array(CHANNELS_WIDTH * components.length * count);
  const matrices = new Float64Array(PHASE_MATRIX_WIDTH * count);
  const terms = new Float64Array(matrices.length);
  for (const { q, weight } of projections) {
    const rows = 2 * (components.length - boundaries[Math.abs(q)]);
    if (rows === 0) continue;
    sumIncidentOrders(sums.fill(0, 0, CHANNELS * order * rows), tensor, q, boundaries, coupling);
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
          values: sums.subarray(end - table.columns * rows, end),
        },
        table,
        { right: "transpose" },
      );
    }
    terms.fill(0);
    for (let i = 0; i < count; i++) {
      addPhaseMatrices(terms, PHASE_MATRIX_WIDTH * i, amplitudes, rows * i, rows * count, rows / 2);
    }
    for (let i = 0; i < terms.length; i++) matrices[i] += weight * terms[i];
  }
  return matrices;
}

export const rankSumTask: Task<RankSumInput, Float64Array> = {
  name: "observables/angular/rank-sums",
  run: sumOverRanks,
};
