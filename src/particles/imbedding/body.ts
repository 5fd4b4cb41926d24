import { abs, absSquared, add, type Complex, ONE, sub } from "../../math/complex.js";
import { length, ORIGIN, plus, rotate, times, type Vector3 } from "../../math/geometry.js";
import type { Width } from "./dense.js";
import type { NormalForm } from "./normal-forms.js";
import type { Solid } from "./solids/solid.js";
import { commonSymmetry, type Symmetry } from "./symmetry.js";

export interface Region {
  readonly solid: Solid;
  /** Relative to the host. */
  readonly permittivity: Complex;
}

/** Nested regions, from the core outward, at one wavelength. Sizes are radii times the host's wavenumber. */
export interface Body {
  readonly regions: readonly Region[];
  readonly wavenumber: number;
  readonly symmetry: Symmetry;
  /** The shells begin here, on a homogeneous sphere. */
  readonly innerSize: number;
  readonly innerPermittivity: Complex;
  readonly outerSize: number;
  /** The largest |(ε₁ − ε₂)/(ε₁ + ε₂)|² across a surface. It sets how singular the field is at an edge; above 1, one side is a metal. */
  readonly contrast: number;
  /** The largest sharpness of a region, times its contrast. */
  readonly edgeStrength: number;
  /** The largest sharpness of a region with rims, times the root of its contrast. */
  readonly rimStrength: number;
  /** The largest |√ε|, and at least 1. */
  readonly largestIndex: number;
  /** The outer radius over the thickness, of the most slender region. */
  readonly slenderness: number;
  readonly width: Width;
  readonly form: NormalForm;
}

/** Where the surface passes through the origin, a sphere of this part of the thickness is taken as homogeneous. */
const SMALLEST_CORE = 0.03;
/** A direction that is special to no shape. */
const ANY_DIRECTION = rotate([0, 0, 1], [0.577, 1.202, 0]);
/** Beyond this a contrast says no more about the convergence: the body is a metal. */
const LARGEST_CONTRAST = 1.5;

function contrastOf(regions: readonly Region[], index: number): number {
  const inside = regions[index].permittivity;
  const outside = regions[index + 1]?.permittivity ?? ONE;
  return Math.min(LARGEST_CONTRAST, absSquared(sub(inside, outside)) / absSquared(add(inside, outside)));
}

export function bodyOf(regions: readonly Region[], wavenumber: number): Body {
  const solids = regions.map((region) => region.solid);
  const innerRadius = Math.min(...solids.map((s) => Math.max(s.innerRadius, SMALLEST_CORE * s.thickness)));
  const core = regions.find(
    ({ solid }) => solid.crossings(ANY_DIRECTION).filter((range) => range > innerRadius / 2).length % 2 === 1,
  );
  const contrast = Math.max(...regions.map((_, i) => contrastOf(regions, i)));
  return {
    regions,
    wavenumber,
    symmetry: solids.map((solid) => solid.symmetry).reduce(commonSymmetry),
    innerSize: wavenumber * innerRadius,
    innerPermittivity: core?.permittivity ?? ONE,
    outerSize: wavenumber * Math.max(...solids.map((solid) => solid.outerRadius)),
    contrast,
    form: contrast > 1 ? "vector" : "projector",
    edgeStrength: Math.max(...solids.map((solid, i) => solid.sharpness * contrastOf(regions, i))),
    rimStrength: Math.max(
      ...solids.map((solid, i) => (solid.hasRims ? solid.sharpness * Math.sqrt(contrastOf(regions, i)) : 0)),
    ),
    largestIndex: Math.sqrt(Math.max(1, ...regions.map((region) => abs(region.permittivity)))),
    slenderness: Math.max(...solids.map((solid) => solid.outerRadius / solid.thickness)),
    width: regions.every((region) => region.permittivity.im === 0) ? 1 : 2,
  };
}

/** Keeps the weight of a point that lies on a surface finite. */
const LEAST_DISTANCE = 1e-9;

/** A field of unit vectors that is normal to every surface: their normals, weighted by the inverse square of the distance. */
export function normalAt({ regions }: Body, direction: Vector3, radius: number): Vector3 {
  let sum = ORIGIN;
  for (const { solid } of regions) {
    const { normal, distance } = solid.nearSurface(direction, radius);
    sum = plus(sum, times(normal, (distance / radius + LEAST_DISTANCE) ** -2));
  }
  return times(sum, 1 / length(sum));
}
