import type { Complex } from "../../src/math/complex.js";
import { distance, type EulerAngles, length, type Vector3 } from "../../src/math/geometry.js";

/** The sizes are named as in TERMS's `Shapes` and in the library. */
export interface Shape {
  readonly kind: "sphere" | "spheroid" | "cylinder" | "ellipsoid";
  readonly sizes: Readonly<Record<string, number>>;
}

export interface Body {
  readonly shape: Shape;
  /** Of the circumscribing sphere. */
  readonly radius: number;
  readonly permittivity: Complex;
  readonly core?: { readonly radius: number; readonly permittivity: Complex };
  /** How a sphere is written, if not as one. */
  readonly disguise?: "spheroid" | "ellipsoid" | "file";
  readonly position: Vector3;
  readonly orientation?: EulerAngles;
}

/** A log-normal law for the scale of all lengths. */
export interface Sizes {
  readonly count: number | "auto";
  readonly low: number;
  readonly high: number;
  readonly median: number;
  /** ln²σ */
  readonly variance: number;
}

/** What is to be computed, in no dialect. Lengths are in nm, and angles in radians. */
export interface Problem {
  readonly wavelength: number;
  /** Its permittivity. */
  readonly host: number;
  readonly bodies: readonly Body[];
  /** From the top down. */
  readonly layers?: readonly { readonly permittivity: Complex; readonly top: number }[];
  /** The periods along x and y. */
  readonly lattice?: readonly [number, number];
  readonly incidences: readonly EulerAngles[];
  readonly beam?: { readonly waist: number; readonly focus: Vector3 };
  readonly emitter?: { readonly position: Vector3; readonly direction: Vector3 };
  /** Over orientations: of the field if there are points, and else of the cross-sections. */
  readonly average?: boolean;
  readonly points?: readonly Vector3[];
  /** [θ, φ] */
  readonly directions?: readonly (readonly [number, number])[];
  readonly scatteringMatrix?: boolean;
  readonly tMatrix?: boolean;
  readonly sizes?: Sizes;
  /** Arrays that the answer must have. */
  readonly expected: readonly string[];
}

/** With neither an order nor a tolerance, the front end's defaults apply. */
export interface Orders {
  readonly order?: number;
  /** With an order: the expansion about the origin is to add no error of its own. */
  readonly ampleOrigin?: boolean;
  readonly tolerance?: number;
  /** By `--tolerance`, in place of the deck's own keyword. */
  readonly byFlag?: boolean;
  /** The share of its default tolerance to which a shape's T-matrix is held. */
  readonly shapeRefinement?: number;
}

export const sphereOf = (radius: number): Pick<Body, "shape" | "radius"> => ({
  shape: { kind: "sphere", sizes: { radius } },
  radius,
});

/** The shape that a deck gives for the body. */
export function writtenShape({ shape, disguise, radius }: Body): Shape {
  if (disguise === "spheroid") return { kind: disguise, sizes: { a: radius, c: radius } };
  if (disguise === "ellipsoid") return { kind: disguise, sizes: { a: radius, b: radius, c: radius } };
  return shape;
}

export const undisguised = (problem: Problem): Problem => ({
  ...problem,
  bodies: problem.bodies.map((body) => ({ ...body, disguise: undefined })),
});

export const isPlainSphere = ({ shape, disguise }: Body): boolean => shape.kind === "sphere" && !disguise;

export const isInside = (inner: Body, outer: Body): boolean =>
  distance(inner.position, outer.position) + inner.radius < outer.radius;

export const isNested = ({ bodies }: Problem): boolean =>
  bodies.some((inner) => bodies.some((outer) => isInside(inner, outer)));

export const isOpen = ({ layers, lattice }: Problem): boolean => !layers && !lattice;

export const isAloneAtOrigin = ({ bodies }: Problem): boolean =>
  bodies.length === 1 && length(bodies[0].position) === 0;

export const wavenumberOf = ({ wavelength, host }: Problem): number =>
  (2 * Math.PI * Math.sqrt(host)) / wavelength;

const largestSize = (problem: Problem, reach: (body: Body) => number): number =>
  wavenumberOf(problem) * (problem.sizes?.high ?? 1) * Math.max(...problem.bodies.map(reach));

/** The size parameter of the largest body. */
export const sizeOf = (problem: Problem): number => largestSize(problem, ({ radius }) => radius);

/** The size parameter of the sphere about the origin that holds all bodies. */
export const extentOf = (problem: Problem): number =>
  largestSize(problem, ({ position, radius }) => length(position) + radius);

/** Wiscombe's count of the terms of Mie's series, at size parameter x. */
export const usualOrder = (x: number): number => Math.ceil(x + 4 * Math.cbrt(x) + 2);

/** An order past which the far field of a source of size parameter x is below 1e-10. */
export const ampleOrder = (x: number): number => Math.ceil(x + 7 * Math.cbrt(x) + 4);

/** Up to this extent, a T-matrix about the origin takes a small part of a second. */
const COMPACT_EXTENT = 3.5;

export const isCompact = (problem: Problem): boolean => extentOf(problem) <= COMPACT_EXTENT;

export const hasCheapTMatrix = (problem: Problem): boolean => isCompact(problem) || isAloneAtOrigin(problem);
