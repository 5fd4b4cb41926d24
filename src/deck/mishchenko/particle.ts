import type { Warn } from "../../config/diagnostic.js";
import type { MishchenkoParticle } from "../../config/mishchenko-layout.js";
import type { Particle } from "../../config/particle.js";
import { LINEAR_X, LINEAR_Y } from "../../config/polarisations.js";
import type { RunConfig } from "../../config/run-config.js";
import { scaledShape } from "../../config/scaled-shape.js";
import type { AxisymmetricShape } from "../../config/shape.js";
import { complex, mul, ONE } from "../../math/complex.js";
import { type EulerAngles, ORIGIN } from "../../math/geometry.js";
import { profileOf } from "../../particles/profiles/index.js";
import type { Namelist } from "./namelist.js";

const SPHEROID = -1;
const CYLINDER = -2;
const DROP = -3;

/** The falling drop of his fixed-orientation program: the coefficients of cos jθ. */
const DROP_COEFFICIENTS = [
  -0.0481, 0.0359, -0.1263, 0.0244, 0.0091, -0.0099, 0.0015, 0.0025, -0.0016, -0.0002, 0.001,
];

/** How near to 1 RAT must be to ask for equal volumes. */
const EQUAL_VOLUME_TOLERANCE = 1e-8;

/** No method reaches this aspect ratio, and within it no length underflows. */
const LARGEST_ASPECT = 1e6;

export function checkParticle(deck: Namelist, warn: Warn): void {
  const shape = deck.value("NP");
  const aspect = {
    described: `from ${1 / LARGEST_ASPECT} to ${LARGEST_ASPECT}`,
    holds: (eps: number): boolean => eps >= 1 / LARGEST_ASPECT && eps <= LARGEST_ASPECT,
  };
  if (shape === SPHEROID || shape === CYLINDER) deck.require("EPS", aspect, "as an aspect ratio");
  else if (shape > 0) {
    deck.require(
      "EPS",
      { described: "between -1 and 1", holds: (eps) => Math.abs(eps) < 1 },
      "for a Chebyshev particle",
    );
  } else if (shape === 0 || (shape === DROP && deck.group === "tmd")) {
    const remedy =
      "Write -1 for spheroids, -2 for cylinders, n ≥ 1 for Chebyshev particles or, in &ampld, -3 for the drop.";
    deck.refuse(`NP is ${shape}, which is no shape of &${deck.group}.`, remedy, "NP");
  }
  const [re, im] = [deck.value("MRR"), deck.value("MRI")];
  if (im === 0 && re === 0) {
    const cause = "MRR and MRI are both 0: no material has that index.";
    deck.refuse(cause, "Give the particle's refractive index over that of the host.", "MRR");
  }
  if (im < 0 && re > 0) {
    warn({
      code: "gain",
      cause: `MRI is ${im}: the particle has gain, and amplifies light.`,
      remedy:
        "With the time factor exp(−iωt), an absorber has MRI > 0. Change the sign if your source writes n − ik.",
      location: deck.location("MRI"),
    });
  }
}

/** The shape at some size. */
function outline(shape: number, eps: number): AxisymmetricShape {
  if (shape === SPHEROID) return { kind: "spheroid", a: eps, c: 1 };
  if (shape === CYLINDER) return { kind: "cylinder", radius: eps, length: 2 };
  const coefficients = shape === DROP ? DROP_COEFFICIENTS : [...new Array(shape).fill(0), eps];
  return { kind: "chebyshev", radius: 1, coefficients };
}

function equivalentRadius(shape: AxisymmetricShape, equalVolume: boolean): number {
  const { volume, surfaceArea } = profileOf(shape);
  return equalVolume ? Math.cbrt((3 * volume) / (4 * Math.PI)) : Math.sqrt(surfaceArea / (4 * Math.PI));
}

export function describeParticle(deck: Namelist): MishchenkoParticle {
  const [shape, eps] = [deck.value("NP"), deck.value("EPS")];
  const drop = { radius: 1 / equivalentRadius(outline(DROP, eps), true), coefficients: DROP_COEFFICIENTS };
  return {
    shape,
    eps,
    mirrored: shape === SPHEROID || shape % 2 === 0,
    drop: shape === DROP ? drop : undefined,
    equalVolume: Math.abs(deck.value("RAT") - 1) <= EQUAL_VOLUME_TOLERANCE,
    wavelength: deck.value("LAM"),
    index: [deck.value("MRR"), deck.value("MRI")],
    accuracy: deck.value("DDELT"),
  };
}

/** Past this order the terms of Mie's series are below rounding, at size parameter x. */
const mieOrder = (x: number): number => Math.ceil(x + 8 * Math.cbrt(x) + 4);

/** The work of one size grows as the square of this. */
const LARGEST_SPHERE = 1e5;

/**
 * All of a run but its light and its requests: one particle at the origin, with this equivalent radius.
 * `largest` is the greatest radius to which it will be scaled.
 */
export function loneParticle(
  deck: Namelist,
  radius: number,
  largest: number,
  orientation?: EulerAngles,
): Omit<RunConfig, "incidences" | "requests"> {
  const { shape: kind, eps, equalVolume, wavelength, index, accuracy } = describeParticle(deck);
  const material = { kind: "constant", permittivity: mul(complex(...index), complex(...index)) } as const;
  const unit = outline(kind, eps);
  const shape = scaledShape(unit, radius / equivalentRadius(unit, equalVolume));
  const location = deck.location();
  // A particle that matches its host scatters nothing, whatever its shape.
  const isSphere =
    (index[0] === 1 && index[1] === 0) || (kind === SPHEROID && eps === 1) || (kind > 0 && eps === 0);
  const size = (2 * Math.PI * largest) / wavelength;
  if (size > LARGEST_SPHERE) {
    const cause = `The size parameter 2πr/LAM reaches ${Number(size.toPrecision(3))}, which is out of reach.`;
    deck.refuse(cause, "Give the radii and LAM in one unit.", "LAM", "AXI", "AXMAX");
  }
  const particle: Particle = isSphere
    ? { kind: "sphere", regions: [{ material, radius }] }
    : { kind: "shape", regions: [{ material, shape }], tolerance: accuracy, location };
  const order = isSphere ? mieOrder(size) : Infinity;
  return {
    wavelengths: [wavelength],
    host: { kind: "constant", permittivity: ONE },
    particles: [particle],
    scatterers: [
      {
        particle: 0,
        position: ORIGIN,
        radius: profileOf(shape).circumscribedRadius,
        order,
        orientation,
        location,
      },
    ],
    scheme: "inversion",
    collectiveOrder: order,
    polarisations: [LINEAR_X, LINEAR_Y],
  };
}
