import type { OrientationAverage } from "../config/results.js";
import type { TMatrix } from "../config/t-matrix.js";
import type { ComplexMatrix } from "../linalg/matrix.js";
import { realDot } from "../math/matrix-sums.js";
import { beamProfile } from "../schemes/illumination.js";
import { orderOfMode } from "../waves/modes.js";
import type { Job } from "./job.js";
import { losslessNoise } from "./lossless.js";
import { completeCrossSections, powerWeights } from "./power.js";

/** A diagonal block of a T-matrix, its M modes before its N modes, that stands for `copies` equal ones. */
interface Block {
  readonly matrix: ComplexMatrix;
  readonly copies: number;
  /** Half of the copies have the opposite MN and NM parts. */
  readonly mirrored: boolean;
  orderOf(column: number): number;
}

function blocksOf(t: TMatrix): Block[] {
  if (t.structure === "dense") {
    return [
      { matrix: t.matrix, copies: 1, mirrored: false, orderOf: (column) => orderOfMode(column, t.order) },
    ];
  }
  if (t.structure === "axial") {
    return t.blocks.map((matrix, m) => ({
      matrix,
      copies: m === 0 ? 1 : 2,
      mirrored: m > 0,
      orderOf: (column) => Math.max(1, m) + column,
    }));
  }
  return Array.from({ length: t.order }, (_, i) => ({
    matrix: { rows: 2, columns: 2, stride: 2, data: t.entries.subarray(8 * i, 8 * i + 8) },
    copies: 2 * i + 3,
    mirrored: false,
    orderOf: () => i + 1,
  }));
}

/**
 * Light of helicity h from all directions has ⟨a a†⟩ = 2π(I + hΣ), with Σ the exchange of M and N. So
 * ext = −2π Re tr W𝒯(I + hΣ) and sca = 2π tr 𝒯†W𝒯(I + hΣ), with W the power weights. Shares go by the column's order.
 */
export function orientationAverage(job: Job, t: TMatrix = job.unorientedTMatrix()): OrientationAverage {
  const { same, swapped } = powerWeights(job.medium);
  const profile = job.config.beam && beamProfile(job.config.beam, job.medium);
  const [extinction, scattering, extinctionDichroism, scatteringDichroism] = [0, 1, 2, 3].map(
    () => new Float64Array(t.order + 1),
  );
  let size = 0;
  for (const { matrix, copies, mirrored, orderOf } of blocksOf(t)) {
    const { data, stride } = matrix;
    const half = matrix.rows / 2;
    const dot = (x: number, y: number): number => realDot(data, x, data, y, half);
    const odd = mirrored ? 0 : 1;
    for (let j = 0; j < half; j++) {
      // The four quarters of the two columns: NM is the N rows of the M column.
      const [mm, nm, mn, nn] = [0, half, half * stride, half * stride + half].map(
        (start) => start + j * stride,
      );
      const trace = data[2 * (mm + j)] + data[2 * (nn + j)];
      const swappedTrace = odd * (data[2 * (nm + j)] + data[2 * (mn + j)]);
      const square = dot(mm, mm) + dot(nm, nm) + dot(mn, mn) + dot(nn, nn);
      const rowsSwapped = 2 * odd * (dot(mm, nm) + dot(mn, nn));
      const columnsSwapped = 2 * odd * (dot(mm, mn) + dot(nm, nn));
      const bothSwapped = 2 * (dot(mm, nn) + dot(nm, mn));
      const n = orderOf(j);
      const weight = 2 * Math.PI * copies * (profile ? profile(n) ** 2 : 1);
      extinction[n] -= weight * (same * trace + swapped * swappedTrace);
      scattering[n] += weight * (same * square + swapped * rowsSwapped);
      extinctionDichroism[n] += 2 * weight * (same * swappedTrace + swapped * trace);
      scatteringDichroism[n] -= 2 * weight * (same * columnsSwapped + swapped * bothSwapped);
      size += weight * same * Math.sqrt(square);
    }
  }
  const noise = losslessNoise(job) * size;
  return {
    mean: completeCrossSections(extinction, scattering, noise),
    dichroism: completeCrossSections(extinctionDichroism, scatteringDichroism, noise),
  };
}
