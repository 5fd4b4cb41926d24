import type { DenseTMatrix } from "../../config/t-matrix.js";
import type { Engine, Task } from "../../linalg/engine.js";
import { ClebschGordan } from "./clebsch-gordan.js";
import { CHANNELS_WIDTH, incidentHelicity } from "./helicity.js";
import { type ProjectedWaves, sumProjections } from "./projection-sums.js";
import { pairIndex, type RankTensor, rankTensor } from "./rank-tensor.js";

/** From this order on, the sums take longer than starting a thread. */
const ORDER_WORTH_SHARING = 16;

interface ProjectionInput {
  readonly tensor: RankTensor;
  readonly thetas: Float64Array;
  readonly projections: readonly number[];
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

/** `ProjectedWaves.fill` */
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

export const projectionTask: Task<ProjectionInput, Float64Array> = {
  name: "observables/angular/projections",
  run: ({ tensor, thetas, projections }, { backend }) => {
    const coupling = new ClebschGordan(tensor.order);
    const boundaries = rankBoundaries(tensor);
    const projected: ProjectedWaves = {
      order: tensor.order,
      count: (q) => tensor.components.length - boundaries[Math.abs(q)],
      fill: (waves, q) => sumIncidentOrders(waves, tensor, q, boundaries, coupling),
    };
    return sumProjections(projected, projections, thetas, backend);
  },
};

/** k² times the orientation-averaged phase matrices of any particle. */
export function denseAverage(
  tMatrix: DenseTMatrix,
  thetas: Float64Array,
  weights: Float64Array,
  { team }: Engine,
): Float64Array {
  const { order } = tMatrix;
  const shares = order < ORDER_WORTH_SHARING ? 1 : team.size;
  const tensor = rankTensor(tMatrix, weights, shares > 1);
  const projections = Array.from({ length: 2 * order + 3 }, (_, i) => i - order - 1);
  const inputs = Array.from({ length: shares }, (_, share) => ({
    tensor,
    thetas,
    projections: projections.filter((_, i) => i % shares === share),
  }));
  return team.map(projectionTask, inputs).reduce((sum, part) => sum.map((value, i) => value + part[i]));
}
