import { PHASE_MATRIX_WIDTH, type PhaseExpansion } from "../../config/angular.js";
import { gaussLegendre } from "../../math/quadrature.js";
import { climbWignerLadder, polarAngles } from "./wigner-ladder.js";

/** Where element ij (11 … 44) of a phase matrix is stored. */
export const element = (ij: number): number => Math.floor(ij / 10) - 1 + 4 * ((ij % 10) - 1);

/** The places that expand in each dˢ_mk, once `mixCentre` has put sums and differences in the central block. */
const FAMILIES = [
  { m: 0, k: 0, places: [11, 14, 41, 44].map(element) },
  { m: 0, k: 2, places: [12, 13, 21, 31, 24, 34, 42, 43].map(element) },
  { m: 2, k: 2, places: [22, 32].map(element) },
  { m: 2, k: -2, places: [33, 23].map(element) },
];

const CENTRAL_PAIRS = [
  [element(22), element(33)],
  [element(23), element(32)],
];

/** (x, y) → factor·(x + y, x − y) on the central pairs of each matrix. Factors 1 and ½ undo each other. */
function mixCentre(matrices: Float64Array, factor: number): Float64Array {
  for (let at = 0; at < matrices.length; at += PHASE_MATRIX_WIDTH) {
    for (const [first, second] of CENTRAL_PAIRS) {
      const difference = matrices[at + first] - matrices[at + second];
      matrices[at + first] = factor * (matrices[at + first] + matrices[at + second]);
      matrices[at + second] = factor * difference;
    }
  }
  return matrices;
}

export interface PolarRule {
  readonly thetas: Float64Array;
  readonly weights: Float64Array;
}

/** Gauss's rule in cos θ, on [from, to]. */
export function polarRule(count: number, from = -1, to = 1): PolarRule {
  const { nodes, weights } = gaussLegendre(count, from, to);
  return { thetas: nodes.map(Math.acos), weights };
}

/** The integral of element ij over the directions that a rule spans, from azimuth averages at its nodes. */
export function integrateElement(matrices: Float64Array, ij: number, { weights }: PolarRule): number {
  return (
    2 * Math.PI * weights.reduce((sum, w, i) => sum + w * matrices[PHASE_MATRIX_WIDTH * i + element(ij)], 0)
  );
}

/** The expansion of phase matrices given at the nodes of a rule: exact if it has no more rows than the rule has nodes. */
export function expandPhaseMatrices(matrices: Float64Array, { thetas, weights }: PolarRule): PhaseExpansion {
  const count = thetas.length;
  const angles = polarAngles(thetas);
  const mixed = mixCentre(matrices.slice(), 1);
  const expansion = new Float64Array(PHASE_MATRIX_WIDTH * count);
  for (const { m, k, places } of FAMILIES) {
    const columns = places
      .map((place) => ({ place, samples: weights.map((w, i) => w * mixed[PHASE_MATRIX_WIDTH * i + place]) }))
      .filter(({ samples }) => samples.some((sample) => sample !== 0));
    climbWignerLadder(m, k, angles, count - 1, (s, values) => {
      for (const { place, samples } of columns) {
        let sum = 0;
        for (let i = 0; i < count; i++) sum += samples[i] * values[i];
        expansion[PHASE_MATRIX_WIDTH * s + place] = (s + 0.5) * sum;
      }
    });
  }
  return mixCentre(expansion, 0.5);
}

/** The phase matrix at each scattering angle in [0, π]. */
export function phaseMatricesAt(expansion: PhaseExpansion, thetas: Float64Array): Float64Array {
  const angles = polarAngles(thetas);
  const mixed = mixCentre(expansion.slice(), 1);
  const matrices = new Float64Array(PHASE_MATRIX_WIDTH * thetas.length);
  for (const { m, k, places } of FAMILIES) {
    climbWignerLadder(m, k, angles, expansion.length / PHASE_MATRIX_WIDTH - 1, (s, values) => {
      for (const place of places) {
        const coefficient = mixed[PHASE_MATRIX_WIDTH * s + place];
        if (coefficient === 0) continue;
        for (let i = 0; i < values.length; i++)
          matrices[PHASE_MATRIX_WIDTH * i + place] += coefficient * values[i];
      }
    });
  }
  return mixCentre(matrices, 0.5);
}

export const scatteringCrossSection = (expansion: PhaseExpansion): number => 4 * Math.PI * expansion[0];

/** The mean cosine of the scattering angle, for unpolarised light; 0 if nothing is scattered. */
export function asymmetryParameter(expansion: PhaseExpansion): number {
  return expansion[0] === 0 ? 0 : expansion[PHASE_MATRIX_WIDTH] / (3 * expansion[0]);
}

/** The expansion of the scattering matrix F = 4π Z / C_sca, whose element 11 averages to 1. */
export function normalisedExpansion(expansion: PhaseExpansion): PhaseExpansion {
  return expansion[0] === 0 ? expansion : expansion.map((coefficient) => coefficient / expansion[0]);
}
