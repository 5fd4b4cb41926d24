import type { SizeNode } from "../../config/angular.js";
import type { Material } from "../../config/material.js";
import type { RunConfig } from "../../config/run-config.js";
import { permittivityAt } from "../../materials/permittivity.js";
import { abs, add, type Complex, div, ONE, sqrt } from "../../math/complex.js";
import { length } from "../../math/geometry.js";
import { mediumAt } from "../../particles/mie/region.js";
import { realWavenumber } from "../../waves/medium.js";
import type { Watched } from "./watched.js";

/** A region of a particle, taken as a sphere of its own material in the host. */
interface Resonator {
  /** kr, at scale 1. */
  readonly size: number;
  /** Over the host's, of the wave that circles it. */
  readonly index: Complex;
  /** It is a metal whose multipoles resonate at any size, and whose high ones hardly radiate. */
  readonly isPlasmonic: boolean;
  /** The scatterers that have it, and resonate together. */
  readonly count: number;
}

/** What can resonate in a job. */
export interface Resonators {
  readonly wavenumber: number;
  readonly regions: readonly Resonator[];
  /** The largest phase between the origin and a surface, at scale 1. */
  readonly opticalSize: number;
}

/** The multipoles of a small sphere resonate at ε = −1 − 1/n, and those of a larger one somewhat below. */
const LOWEST_PLASMONIC = -3;

/** A metal is circled by its surface plasmon, of index √(ε/(ε + 1)). */
function circlingWave(
  material: Material,
  host: Material,
  wavelength: number,
): Pick<Resonator, "index" | "isPlasmonic"> {
  if (material.kind === "perfect-conductor") return { index: ONE, isPlasmonic: false };
  const ratio = div(permittivityAt(material, wavelength), permittivityAt(host, wavelength));
  if (ratio.re >= -1) return { index: sqrt(ratio), isPlasmonic: false };
  return { index: sqrt(div(ratio, add(ratio, ONE))), isPlasmonic: ratio.re > LOWEST_PLASMONIC };
}

/** @param config Of one wavelength and one sample. */
export function resonatorsOf({
  wavelengths: [wavelength],
  host,
  particles,
  scatterers,
}: RunConfig): Resonators {
  const wavenumber = realWavenumber(mediumAt(host, wavelength));
  const uses = new Map<number, { radius: number; count: number }>();
  for (const { particle, radius } of scatterers)
    uses.set(particle, { radius, count: 1 + (uses.get(particle)?.count ?? 0) });
  const regions = [...uses].flatMap(([at, { radius, count }]) => {
    const particle = particles[at];
    return (particle.kind === "imported" ? [] : particle.regions).map((region) => ({
      size: wavenumber * ("radius" in region ? region.radius : radius),
      ...circlingWave(region.material, host, wavelength),
      count,
    }));
  });
  const opticalSize =
    scatterers.reduce((most, { position }) => Math.max(most, wavenumber * length(position)), 0) +
    regions.reduce((most, { size, index }) => Math.max(most, size * Math.max(1, index.re)), 0);
  return { wavenumber, regions, opticalSize };
}

/**
 * The width in x of the narrowest resonance of a clear sphere of index m. Its order, ν = n + ½, has
 * mx ≈ ν + 1.856 ν^⅓ − m/√(m² − 1), and its width is 2/((m² − 1) x² yₙ(x)²), with Debye's asymptotic form for yₙ.
 */
function radiativeWidth(x: number, m: number): number {
  if (m <= 1) return Infinity;
  const contrast = m * m - 1;
  const nu = m * x - 1.856 * Math.cbrt(m * x) + Math.min(m / Math.sqrt(contrast), Math.cbrt(m * x));
  const barrier = nu > x ? nu * Math.acosh(nu / x) - Math.sqrt(nu * nu - x * x) : 0;
  return (2 / contrast) * Math.exp(-2 * barrier);
}

/** The two parts of the width in x of the narrowest resonance. */
function widthsOf({ index, isPlasmonic }: Resonator, x: number): { absorbed: number; radiated: number } {
  return {
    absorbed: (2 * x * Math.abs(index.im)) / abs(index),
    radiated: isPlasmonic ? 0 : radiativeWidth(x, index.re),
  };
}

/** The width in ln r of the finest detail of the results at this scale: a resonance, or else a fringe of interference. */
export function finestDetail({ regions, opticalSize }: Resonators, scale: number): number {
  return regions.reduce(
    (finest, region) => {
      const x = region.size * scale;
      const { absorbed, radiated } = widthsOf(region, x);
      return Math.min(finest, (absorbed + radiated) / x);
    },
    1 / (opticalSize * scale),
  );
}

/**
 * Whatever the index, a sphere has about half a resonance in each unit of x and each factor e of width. So the chance
 * that a node lies on one that is narrower than the spacing h is proportional to h. The factor is fitted to Mie theory.
 */
const HITS_PER_SPACING = 0.25;
/** Resonances up to this many times as wide as absorption alone makes them add to the absorption. It is fitted likewise. */
const ABSORBING_WIDTHS = 70;

/** A wave absorbs at most a quarter of what it can scatter. Most targets have no dichroism, so none is presumed. */
const HEIGHTS = { power: 1, absorption: 1 / 4, dichroism: 0 };

/** n + ½ of the waves whose resonances matter most. */
const orderAt = (x: number, m: number): number => Math.min(m * x, x + 2 * Math.cbrt(x)) + 0.5;

/** How much one wave of order ν − ½ adds to a number at the top of its resonance, where its Mie coefficient is 1. */
function heightOf({ kind, scale, sine = 0 }: Watched, nu: number, wavenumber: number): number {
  if (kind !== "matrix") return (HEIGHTS[kind] * 4 * Math.PI * nu) / wavenumber ** 2;
  const amplitude = Math.sqrt(Math.min(nu * nu, (2 * nu) / (Math.PI * sine))) / wavenumber;
  return amplitude * (amplitude + 2 * Math.sqrt(scale));
}

/**
 * Resonances that are narrower than the spacing of the nodes can leave no trace in any of them, so no comparison of
 * nodes finds their error. This is its expected square in each watched number of one node, times the node's weight.
 *
 * @param spacing In ln r.
 */
export function hiddenVariances(
  { wavenumber, regions }: Resonators,
  { scale, weight }: SizeNode,
  spacing: number,
  watched: readonly Watched[],
): number[] {
  const variances = watched.map(() => 0);
  for (const region of regions) {
    const { size, index, count } = region;
    const x = size * scale;
    const step = x * spacing;
    const { absorbed, radiated } = widthsOf(region, x);
    // An even rule is off by exp(−πγ/h) of the area of a Lorentzian of width γ.
    const unresolved = Math.exp((-2 * Math.PI * (radiated + absorbed)) / step);
    if (!(unresolved > 0)) continue;
    const nu = orderAt(x, index.re);
    for (const [at, one] of watched.entries()) {
      const width = Math.min(1, step, one.kind === "absorption" ? ABSORBING_WIDTHS * absorbed : Infinity);
      const height = count * heightOf(one, nu, wavenumber);
      variances[at] += HITS_PER_SPACING * width * unresolved * (weight * height) ** 2;
    }
  }
  return variances;
}

/** Successive orders resonate from about this to 1 apart in x, which makes a regular ripple. */
const SHORTEST_RIPPLE = 0.5;
/** Its amplitude, over the height of one resonance. It is fitted to Mie theory. */
const RIPPLE_SHARE = 0.15;

/**
 * Nodes that are a period of the ripple apart all meet it in the same phase, and so show a smooth curve at the wrong
 * height. This is the most that it adds to each watched cross-section of one node, times the node's weight.
 *
 * @param spacing In ln r.
 */
export function aliasedRipple(
  { wavenumber, regions }: Resonators,
  { scale, weight }: SizeNode,
  spacing: number,
  watched: readonly Watched[],
): number[] {
  const heights = watched.map(() => 0);
  for (const region of regions) {
    const { size, index, count } = region;
    const x = size * scale;
    if (x * spacing < SHORTEST_RIPPLE) continue;
    const share = RIPPLE_SHARE * Math.exp(-Math.PI * widthsOf(region, x).absorbed);
    for (const [at, one] of watched.entries()) {
      if (one.kind === "matrix" || (one.kind === "absorption" && index.im === 0)) continue;
      heights[at] += share * weight * count * heightOf(one, orderAt(x, index.re), wavenumber);
    }
  }
  return heights;
}
