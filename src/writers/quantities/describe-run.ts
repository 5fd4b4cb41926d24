// The configuration as `check --json` and `--hdf5` give it. Its keys are public, and so are spelled out here.
import type { Material } from "../../config/material.js";
import type { Particle } from "../../config/particle.js";
import { pointCount } from "../../config/points.js";
import type { RunConfig } from "../../config/run-config.js";
import type { Shape } from "../../config/shape.js";
import { permittivityAt } from "../../materials/permittivity.js";
import type { Complex } from "../../math/complex.js";
import { directionsOf } from "./setup.js";

type Pair = readonly [re: number, im: number];

export interface MaterialDescription {
  readonly kind: string;
  readonly name?: string;
  readonly credit?: string;
  /** At each wavelength; one value if it does not vary. A perfect conductor has none. */
  readonly permittivity?: readonly Pair[];
  readonly indices?: { readonly left: Pair; readonly right: Pair };
}

export type ShapeDescription =
  | Exclude<Shape, { kind: "mesh" }>
  | { readonly kind: "sphere"; readonly radius: number }
  | { readonly kind: "mesh"; readonly vertices: readonly number[]; readonly triangles: readonly number[] };

export interface ParticleDescription {
  /** From the core outward; none if only its T-matrix is known. */
  readonly regions: readonly { readonly shape: ShapeDescription; readonly material: MaterialDescription }[];
}

const pair = ({ re, im }: Complex): Pair => [re, im];

export function describeMaterial(material: Material, wavelengths: readonly number[]): MaterialDescription {
  const { kind } = material;
  if (kind === "perfect-conductor") return { kind };
  const base = kind === "non-local" ? material.base : material;
  const varies = base.kind !== "constant" && base.kind !== "chiral";
  return {
    kind: kind !== "index" ? kind : material.credit === undefined ? "table" : "refractiveindex.info",
    name: varies ? base.name : undefined,
    credit: base.kind === "index" ? base.credit : undefined,
    permittivity: (varies ? wavelengths : [wavelengths[0]]).map((at) => pair(permittivityAt(material, at))),
    indices: kind === "chiral" ? { left: pair(material.left), right: pair(material.right) } : undefined,
  };
}

function describeShape(shape: Shape): ShapeDescription {
  if (shape.kind !== "mesh") return shape;
  return { kind: "mesh", vertices: [...shape.mesh.vertices], triangles: [...shape.mesh.triangles] };
}

export function describeParticle(particle: Particle, wavelengths: readonly number[]): ParticleDescription {
  if (particle.kind === "imported") return { regions: [] };
  return {
    regions: particle.regions.map((region) => ({
      shape: "shape" in region ? describeShape(region.shape) : { kind: "sphere", radius: region.radius },
      material: describeMaterial(region.material, wavelengths),
    })),
  };
}

/** In words, what the run computes. */
export function describeOutputs({ requests: asked }: RunConfig): string[] {
  const outputs: [unknown, string][] = [
    [asked.crossSections || asked.scattererPowers, "cross-sections"],
    [
      asked.orientationAverage || asked.centredAverage || asked.randomOrientation || asked.grownTMatrix,
      "orientation averages",
    ],
    [asked.randomOrientation, "scattering matrix"],
    [asked.polarimetry || asked.farField, "far field"],
    [asked.outgoingLight, "reflection and transmission"],
    [asked.decayRates, "decay rates"],
    [asked.nearField?.fixed, "near field"],
    [asked.nearField?.averaged, "averaged near field"],
    [asked.collectiveTMatrix || asked.grownTMatrix, "T-matrix"],
  ];
  return outputs.filter(([isAsked]) => isAsked).map(([, name]) => name);
}

/** Ready for `JSON.stringify`. The order of a shape that keeps its whole T-matrix is null. */
export function describeRun(config: RunConfig): Record<string, unknown> {
  const { wavelengths, surroundings, beam, requests } = config;
  const rule = config.sizes?.[0].rule;
  return {
    wavelengths,
    host: describeMaterial(config.host, wavelengths),
    particles: config.particles.map((particle) => describeParticle(particle, wavelengths)),
    scatterers: config.scatterers.map(({ particle, position, radius, order, orientation, container }) => ({
      particle,
      position,
      radius,
      order,
      orientation,
      container,
    })),
    layers: surroundings && {
      boundaries: surroundings.boundaries,
      materials: surroundings.materials.map((material) => describeMaterial(material, wavelengths)),
    },
    lattice: surroundings?.lattice,
    // Automatic sizes differ from one wavelength to the next, and are not listed.
    sizes: rule?.tolerance === undefined ? config.sizes?.map(({ scale, weight }) => ({ scale, weight })) : [],
    sizeDistribution: rule?.distribution,
    sizeTolerance: rule?.tolerance,
    sampleCount: config.samples?.length,
    scheme: config.scheme,
    collectiveOrder: config.collectiveOrder,
    orderTolerance: config.orderTolerance,
    incidences: config.incidences.map(({ angles, weight }) => ({ angles, weight })),
    polarisations: config.polarisations.map((field) => field.map(pair)),
    beam: beam && { waist: beam.waist, focus: beam.focus },
    emitters: requests.decayRates?.map(({ position, direction }) => ({ position, direction })),
    outputs: describeOutputs(config),
    pointCount: requests.nearField ? pointCount(requests.nearField.points) : 0,
    directionCount: directionsOf(config).length,
  };
}
