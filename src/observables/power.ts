import type { CrossSections } from "../config/results.js";
import { realDot } from "../math/matrix-sums.js";
import type { Medium } from "../waves/medium.js";
import { harmonicCount } from "../waves/modes.js";

/**
 * Outgoing waves carry the power c† (same · I + swapped · Σ) c, as an area, where Σ exchanges M and N. Each helicity
 * counts with its own 1/k², so `swapped` is zero unless the host is optically active.
 */
export interface PowerWeights {
  readonly same: number;
  readonly swapped: number;
}

export function powerWeights({ left, right }: Medium): PowerWeights {
  return { same: (left.re ** -2 + right.re ** -2) / 2, swapped: (left.re ** -2 - right.re ** -2) / 2 };
}

/** Adds factor · Re x†Wy, order by order, to elements 1 … order of `shares`. */
export function addPowers(
  shares: Float64Array,
  x: Float64Array,
  y: Float64Array,
  order: number,
  { same, swapped }: PowerWeights,
  factor: number,
): void {
  const half = harmonicCount(order);
  for (let n = 1; n <= order; n++) {
    const [m, e, count] = [harmonicCount(n - 1), half + harmonicCount(n - 1), 2 * n + 1];
    let power = same * (realDot(x, m, y, m, count) + realDot(x, e, y, e, count));
    if (swapped !== 0) power += swapped * (realDot(x, m, y, e, count) + realDot(x, e, y, m, count));
    shares[n] += factor * power;
  }
}

/**
 * Fills in the totals, and the absorption as the difference.
 *
 * The extinction of small, clear particles is a tiny real part, of relative size (kR)³, and can drown in the error of
 * the solve. `noise` bounds that error where the absorption is known to be `absorbed`. Within it, the extinction is
 * taken as that plus the scattering, which suffer no such cancellation.
 */
export function completeCrossSections(
  extinction: Float64Array,
  scattering: Float64Array,
  noise = 0,
  absorbed = 0,
): CrossSections {
  for (const shares of [extinction, scattering])
    shares[0] = shares.subarray(1).reduce((sum, share) => sum + share, 0);
  const excess = extinction[0] - scattering[0] - absorbed;
  if (Math.abs(excess) < noise) {
    let strongest = 1;
    for (let n = 2; n < scattering.length; n++) if (scattering[n] > scattering[strongest]) strongest = n;
    extinction[strongest] -= excess;
    extinction[0] = scattering[0] + absorbed;
  }
  return { extinction, scattering, absorption: extinction.map((share, n) => share - scattering[n]) };
}
