import type { CrossSections } from "../../config/results.js";

/** What is printed as zero may add up to this many times the deck's threshold. Beyond it TERMS has stopped too soon. */
const HARMLESS = 100;
/** A share below this fraction of the total is zero by symmetry, and says nothing of convergence. */
const VANISHING = 1e-20;

/** The shares, with zeros after the first that is below `threshold` times their running sum. The total stays whole. */
function stopEarly(shares: Float64Array, threshold: number): Float64Array {
  let sum = 0;
  for (let n = 1; n < shares.length; n++) {
    sum += shares[n];
    const share = Math.abs(shares[n] / sum);
    if (!(share > VANISHING && share < threshold)) continue;
    const rest = shares.subarray(n + 1).reduce((total, later) => total + Math.abs(later), 0);
    return rest <= HARMLESS * threshold * Math.abs(sum) ? shares.slice().fill(0, n + 1) : shares;
  }
  return shares;
}

/** TERMS ends its sums of extinction and of scattering at a negligible order, and prints zero for the later ones. */
export function withEarlyStop(sections: CrossSections, threshold: number | undefined): CrossSections {
  if (threshold === undefined) return sections;
  const extinction = stopEarly(sections.extinction, threshold);
  const scattering = stopEarly(sections.scattering, threshold);
  const absorption = sections.absorption.map((whole, n) => (n === 0 ? whole : extinction[n] - scattering[n]));
  return { extinction, scattering, absorption };
}
