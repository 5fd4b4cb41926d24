import type { DecayRates } from "../config/results.js";
import type { Emitter } from "../config/run-config.js";
import { type ComplexMatrix, columnOf, zeros } from "../linalg/matrix.js";
import { realDot } from "../math/matrix-sums.js";
import { rowsOf } from "../schemes/cluster.js";
import { applyOverlap } from "../schemes/overlap.js";
import { ELECTRIC, modeCount, modeIndex } from "../waves/modes.js";
import { plainSite } from "../waves/site.js";
import { Translation } from "../waves/translation.js";
import type { Job } from "./job.js";

/** The coefficients d of a unit electric dipole: the conjugates of Y₁ₘ along its direction, scaled to |d| = 1. */
function dipoleWaves({ direction: [x, y, z] }: Emitter): ComplexMatrix {
  const waves = zeros(modeCount(1), 1);
  const half = Math.SQRT1_2;
  waves.data.set([half * x, half * y, z, 0, -half * x, half * y], 2 * modeIndex(ELECTRIC, 1, -1, 1));
  return waves;
}

/**
 * A dipole radiates the outgoing waves d, which reach scatterer j as H(j ← dipole) d. Over the power that it gives off
 * alone in the host, it then gives off 1 + Re d† Σ_j H(dipole ← j) c_j, of which 1 + 2 Re d† Σ_j J(dipole ← j) c_j + c†Jc
 * reaches the far field.
 */
export function decayRates(job: Job, emitters: readonly Emitter[]): DecayRates[] {
  const { domains, size } = job.cluster();
  const [host] = domains;
  const { backend } = job.engine;
  const sources = emitters.map((emitter) => ({
    site: plainSite(emitter.position, 1),
    waves: dipoleWaves(emitter),
  }));
  const column = (matrix: ComplexMatrix, j: number): ComplexMatrix => ({
    ...matrix,
    columns: 1,
    data: columnOf(matrix, j),
  });

  const incident = zeros(size, emitters.length);
  for (const [j, { site, waves }] of sources.entries()) {
    for (const port of host.ports) {
      new Translation("outgoing", host.medium, port, site).addTo(
        rowsOf(column(incident, j), port),
        waves,
        backend,
      );
    }
  }
  const scattered = job.system().scatter(incident);
  const overlapped = applyOverlap(host, scattered, job.context);

  return sources.map(({ site, waves }, j) => {
    const [near, far] = (["outgoing", "regular"] as const).map((kind) => {
      const returned = zeros(waves.rows, 1);
      for (const port of host.ports) {
        new Translation(kind, host.medium, site, port).addTo(
          returned,
          rowsOf(column(scattered, j), port),
          backend,
        );
      }
      return realDot(waves.data, 0, returned.data, 0, waves.rows);
    });
    const radiative = 1 + 2 * far + realDot(columnOf(scattered, j), 0, columnOf(overlapped, j), 0, size);
    // Beside a lossless particle the total is the small real part of a huge near field, and the radiated power equals it.
    const lossless = job.cluster().members.every(({ body }) => body.sphere?.lossless);
    return { total: lossless ? radiative : 1 + near, radiative };
  });
}
