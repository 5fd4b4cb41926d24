import type { Vector3 } from "../../math/geometry.js";
import { gaussLegendre } from "../../math/quadrature.js";
import { sharedArrays } from "./arrays.js";
import type { Symmetry } from "./symmetry.js";

/**
 * All that waves up to one order can see of a function F(θ, φ). For each μ = j·fold it holds weights on a few
 * polar angles, laid out as [j][cos, sin][angle], such that ∫ F f(θ) cos μφ dΩ = Σ weight · f(angle) for any f that
 * is a product of two waves' functions of θ. So a rough F costs no more than a smooth one once it is projected.
 */
export type Spectrum = Float64Array;

export interface SphereGrid {
  readonly symmetry: Symmetry;
  readonly order: number;
  /** Evenly spaced; with a mirror z → −z, the northern ones only. */
  readonly angles: Float64Array;
  /** How many values of μ a spectrum holds. */
  readonly harmonics: number;
}

/** A circle of latitude, sampled over one period of the body. */
export interface Ring {
  readonly theta: number;
  readonly count: number;
  /** From the mirror plane. */
  azimuth(i: number): number;
  direction(i: number): Vector3;
  /**
   * Adds the Fourier sums of this ring's samples, [j][cos, sin], to a spectrum. A product of two waves is even or
   * odd about the poles as μ + `shift` is, with `shift` the number of tangential components among the two.
   */
  project(spectrum: Spectrum, sums: Float64Array, shift: number): void;
}

const PANEL_NODES = 4;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

export function sphereGrid(symmetry: Symmetry, order: number): SphereGrid {
  const count = 2 * order + 2;
  const angles = Float64Array.from(
    { length: symmetry.parity === "mirror" ? count / 2 : count },
    (_, j) => (Math.PI * (j + 0.5)) / count,
  );
  return { symmetry, order, angles, harmonics: Math.floor((2 * order) / symmetry.fold) + 1 };
}

export const emptySpectra = (grid: SphereGrid, count: number): Spectrum[] =>
  sharedArrays(count, 2 * grid.harmonics * grid.angles.length);

/** cos μφ and sin μφ, as [j][cos, sin]. */
export function fillPhases(phases: Float64Array, { symmetry }: SphereGrid, azimuth: number): void {
  phases[0] = 1;
  phases[1] = 0;
  const cos = Math.cos(symmetry.fold * azimuth);
  const sin = Math.sin(symmetry.fold * azimuth);
  for (let j = 2; j < phases.length; j += 2) {
    phases[j] = phases[j - 2] * cos - phases[j - 1] * sin;
    phases[j + 1] = phases[j - 2] * sin + phases[j - 1] * cos;
  }
}

/** Interpolation to θ from the grid's angles, exact for cosine series and for sine series of degree 2·order. */
function interpolants({ order, angles }: SphereGrid, theta: number, weight: number): Float64Array[] {
  const dirichlet = (t: number): number =>
    t === 0 ? 4 * order + 1 : Math.sin((2 * order + 0.5) * t) / Math.sin(t / 2);
  const factor = weight / (2 * angles.length);
  return [1, -1].map((sign) =>
    angles.map((angle) => factor * (dirichlet(theta - angle) + sign * dirichlet(theta + angle))),
  );
}

function ringAt(grid: SphereGrid, theta: number, weight: number, count: number, offset: number): Ring {
  const { fold, mirrorAzimuth = 0 } = grid.symmetry;
  const size = grid.angles.length;
  const byParity = interpolants(grid, theta, (2 * Math.PI * weight * Math.sin(theta)) / count);
  const azimuth = (i: number): number => (2 * Math.PI * (i + offset)) / (count * fold);
  const sin = Math.sin(theta);
  const cos = Math.cos(theta);
  return {
    theta,
    count,
    azimuth,
    direction(i: number): Vector3 {
      const phi = mirrorAzimuth + azimuth(i);
      return [sin * Math.cos(phi), sin * Math.sin(phi), cos];
    },
    project(spectrum: Spectrum, sums: Float64Array, shift: number): void {
      for (let k = 0; k < sums.length; k++) {
        if (sums[k] === 0) continue;
        const mu = k < 2 ? 0 : (k >> 1) * fold;
        const row = byParity[(mu + shift) % 2];
        const sum = sums[k];
        for (let j = 0; j < size; j++) spectrum[k * size + j] += sum * row[j];
      }
    },
  };
}

/**
 * About `count` rings, on Gauss panels. Each starts at another azimuth, so that no face lines up with the samples;
 * the south mirrors the north.
 */
export function* rings(grid: SphereGrid, count: number): Iterable<Ring> {
  const panels = Math.ceil(count / (2 * PANEL_NODES));
  const width = Math.PI / (2 * panels);
  const { nodes, weights } = gaussLegendre(PANEL_NODES, 0, width);
  for (let i = 0; i < panels * PANEL_NODES; i++) {
    const theta = width * Math.floor(i / PANEL_NODES) + nodes[i % PANEL_NODES];
    const around = Math.max(4 * grid.order + 2, 2 * count * Math.sin(theta));
    const samples = Math.max(1, Math.ceil(around / grid.symmetry.fold));
    for (const angle of [theta, Math.PI - theta]) {
      yield ringAt(grid, angle, weights[i % PANEL_NODES], samples, ((i + 1) * GOLDEN) % 1);
    }
  }
}
