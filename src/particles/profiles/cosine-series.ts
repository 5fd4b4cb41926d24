import * as dd from "../../math/double-double.js";
import { gaussLegendre } from "../../math/quadrature.js";
import type { Profile, ProfilePoint } from "./profile.js";

/** Samples, or Gauss nodes, to each half-wave of the highest term: ample for the area of a deep ripple. */
const SAMPLES_PER_HALF_WAVE = 32;

/** Each step keeps 2/3 of the bracket, so that the value, quadratic about the peak, is exact to rounding. */
const PEAK_STEPS = 45;

/** The largest value on [0, π] of a function that `samples` even steps resolve. */
function maximum(f: (theta: number) => number, samples: number): number {
  const step = Math.PI / samples;
  let best = Math.max(f(0), f(Math.PI));
  for (let i = 0; i <= samples; i++) {
    let from = (i - 1) * step;
    let to = (i + 1) * step;
    if (f(i * step) < Math.max(f(from), f(to))) continue;
    for (let j = 0; j < PEAK_STEPS; j++) {
      const third = (to - from) / 3;
      if (f(from + third) < f(to - third)) from += third;
      else to -= third;
    }
    best = Math.max(best, f(from));
  }
  return best;
}

/** r(θ) = radius · (1 + Σ_j coefficients[j] cos jθ). A Chebyshev particle has one term. */
export function cosineSeriesProfile(radius: number, coefficients: readonly number[]): Profile {
  const terms = coefficients.map((size, j) => ({ size, j })).filter(({ size }) => size !== 0);
  const at = (theta: number): ProfilePoint => {
    let sum = 1;
    let slope = 0;
    for (const { size, j } of terms) {
      sum += size * Math.cos(j * theta);
      slope -= size * j * Math.sin(j * theta);
    }
    return { r: radius * sum, slope: radius * slope };
  };

  const halfWaves = Math.max(2, coefficients.length);
  const { nodes, weights } = gaussLegendre(SAMPLES_PER_HALF_WAVE, 0, Math.PI / halfWaves);
  let volume = 0;
  let surfaceArea = 0;
  for (let panel = 0; panel < halfWaves; panel++) {
    nodes.forEach((node, i) => {
      const theta = node + (panel * Math.PI) / halfWaves;
      const { r, slope } = at(theta);
      const ring = 2 * Math.PI * weights[i] * r * Math.sin(theta);
      volume += (ring * r * r) / 3;
      surfaceArea += ring * Math.hypot(r, slope);
    });
  }

  const samples = SAMPLES_PER_HALF_WAVE * halfWaves;
  const slopes = coefficients.map((size, j) => Math.abs(size) * j);
  return {
    mirrored: terms.every(({ j }) => j % 2 === 0),
    edges: [],
    ripple: Math.max(2, slopes.indexOf(Math.max(...slopes))),
    circumscribedRadius: maximum((theta) => at(theta).r, samples),
    inscribedRadius: -maximum((theta) => -at(theta).r, samples),
    halfWidth: maximum((theta) => at(theta).r * Math.sin(theta), samples),
    halfLength: Math.min(at(0).r, at(Math.PI).r),
    volume,
    surfaceArea,
    at,
    preciselyAt(cos: dd.DoubleDouble, sin: dd.DoubleDouble): ProfilePoint<dd.DoubleDouble> {
      let sum = dd.of(1);
      let slope = dd.of(0);
      let cosJ = dd.of(1);
      let sinJ = dd.of(0);
      coefficients.forEach((size, j) => {
        sum = dd.add(sum, dd.scale(cosJ, size));
        slope = dd.sub(slope, dd.scale(dd.scale(sinJ, size), j));
        const next = dd.sub(dd.mul(cosJ, cos), dd.mul(sinJ, sin));
        sinJ = dd.add(dd.mul(sinJ, cos), dd.mul(cosJ, sin));
        cosJ = next;
      });
      return { r: dd.scale(sum, radius), slope: dd.scale(slope, radius) };
    },
  };
}
