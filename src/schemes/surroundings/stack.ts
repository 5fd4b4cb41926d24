import { layerAt } from "../../config/surroundings.js";
import { abs, add, type Complex, complex, div, mul, scale, sqrt, sub } from "../../math/complex.js";
import type { Medium } from "../../waves/medium.js";

/** The two ways along z that a plane wave can take. They index a `DownUp`. */
export const DOWN = 0;
export const UP = 1;
export const WAYS = [DOWN, UP] as const;
export type Way = (typeof WAYS)[number];

export const opposite = (way: Way): Way => (way === UP ? DOWN : UP);

/**
 * A wave that grazes a layer has k_z = 0, by which amplitudes are divided. Its κ is moved by this share. In a half-space
 * the terms go as 1/k_z and the results as k_z, so the least move is best. In a finite layer they go as 1/k_z² and
 * k_z², and rounding and the move then cost 1e-8 each.
 */
const GRAZING = { halfSpace: 2e-15, finite: 1e-8 };

/** The margin between the last singularity and a path that takes no notice of it. */
const CLEARANCE = 1.25;

/** Plane layers at one wavelength, from the lowest up. Neighbours of one index are one layer. */
export class Stack {
  readonly media: readonly Medium[];
  readonly boundaries: readonly number[];
  readonly permittivities: readonly Complex[];
  /** The number of the highest layer. */
  readonly top: number;

  constructor(media: readonly Medium[], boundaries: readonly number[]) {
    const differs = (j: number): boolean => abs(sub(media[j].index, media[j + 1].index)) > 0;
    this.media = media.filter((_, j) => j === 0 || differs(j - 1));
    this.boundaries = boundaries.filter((_, j) => differs(j));
    this.permittivities = this.media.map(({ index }) => mul(index, index));
    this.top = this.boundaries.length;
  }

  layerAt(z: number): number {
    return layerAt(this.boundaries, z);
  }

  /** The half-space in which a wave that goes this way ends. */
  outer(way: Way): number {
    return way === UP ? this.top : 0;
  }

  /** From a height in a layer to the boundary that lies this way; Infinity if there is none. */
  ahead(layer: number, z: number, way: Way): number {
    return way === UP
      ? (this.boundaries[layer] ?? Infinity) - z
      : z - (this.boundaries[layer - 1] ?? -Infinity);
  }

  /** From the boundary that a wave going this way has left. */
  behind(layer: number, z: number, way: Way): number {
    return this.ahead(layer, z, opposite(way));
  }

  /** To the nearest boundary. */
  clearance(z: number): number {
    return Math.min(...WAYS.map((way) => this.ahead(this.layerAt(z), z, way)));
  }

  thickness(layer: number): number {
    return layer === 0 || layer === this.top ? Infinity : this.boundaries[layer] - this.boundaries[layer - 1];
  }

  /** The shortest way along z between two heights that meets a boundary. */
  detour(first: number, second: number): number {
    const layer = this.layerAt(first);
    if (layer !== this.layerAt(second)) return Math.abs(first - second);
    return Math.min(...WAYS.map((way) => this.ahead(layer, first, way) + this.ahead(layer, second, way)));
  }

  isClear(layer: number): boolean {
    const { re, im } = this.media[layer].index;
    return im === 0 && re > 0;
  }

  /** The same real κ, unless it grazes a layer. */
  offGrazing(kappa: number): number {
    let moved = kappa;
    for (let layer = 0; layer <= this.top; layer++) {
      const { left } = this.media[layer];
      const share = Number.isFinite(this.thickness(layer)) ? GRAZING.finite : GRAZING.halfSpace;
      if (Math.abs(moved - left.re) + left.im < share * left.re) moved = left.re * (1 + share);
    }
    return moved;
  }

  /**
   * A κ beyond every branch point and pole that lies within `depth` of the real axis: the layers' wavenumbers, the
   * plasmon k₀√(ε₁ε₂/(ε₁ + ε₂)) of each boundary and, beside a metal, the modes of films.
   */
  singularReach(depth: number): number {
    const { vacuumWavenumber } = this.media[0];
    const { permittivities } = this;
    const points = this.media.map(({ left }) => left);
    const reflections = this.boundaries.map((_, j) => {
      const [below, above] = [permittivities[j], permittivities[j + 1]];
      const both = add(below, above);
      const sum = abs(both) > 0 ? both : complex(Number.EPSILON);
      if (below.re * above.re < 0) points.push(scale(sqrt(div(mul(below, above), sum)), vacuumWavenumber));
      return abs(div(sub(below, above), sum));
    });
    const near = points.filter(({ im }) => Math.abs(im) < depth).map(({ re }) => re);
    return CLEARANCE * (Math.max(vacuumWavenumber, ...near) + this.filmReach(reflections));
  }

  /**
   * What the modes of films add to κ beside a metal. Without retardation the reflection of the layers below is at most
   * B ← (r + Be)/(1 − rBe), with e = exp(−2κt), and there is no mode once B stays finite. Retardation gives a dielectric
   * film between good conductors κ² ≈ k² + 2εk₀/(t√|ε_metal|).
   */
  private filmReach(reflections: readonly number[]): number {
    const { permittivities } = this;
    const metals = permittivities.filter(({ re }) => re < 0).map(abs);
    if (metals.length === 0 || this.top < 2) return 0;
    const isBounded = (kappa: number): boolean => {
      let bound = reflections[0];
      for (let j = 1; j < this.top && bound >= 0; j++) {
        const returning = bound * Math.exp(-2 * kappa * this.thickness(j));
        bound = (reflections[j] + returning) / (1 - reflections[j] * returning);
      }
      return bound >= 0 && bound < Infinity;
    };
    const { vacuumWavenumber } = this.media[0];
    let kappa = vacuumWavenumber / 4;
    while (!isBounded(kappa)) kappa *= CLEARANCE;
    const gaps = permittivities.map(
      ({ re }, j) =>
        (2 * Math.max(0, re) * vacuumWavenumber) / (this.thickness(j) * Math.sqrt(Math.min(...metals))),
    );
    return kappa + Math.sqrt(Math.max(...gaps));
  }
}
