import { type Diagnostic, Refusal } from "../config/diagnostic.js";
import type { Material } from "../config/material.js";
import { findContainers } from "../config/overlaps.js";
import type { Particle, Scatterer, ShapedParticle } from "../config/particle.js";
import type { RunConfig } from "../config/run-config.js";
import { refractiveIndices } from "../materials/permittivity.js";
import { inverseRotation, length, minus, rotate, times } from "../math/geometry.js";
import { solidOf } from "../particles/imbedding/solids/index.js";
import { contactFault } from "./material-checks.js";

type Cluster = Pick<RunConfig, "particles" | "scatterers">;

/** `cause` ends the sentence "Scatterer 2 lies inside scatterer 1, …". */
type Fault = Pick<Diagnostic, "cause" | "remedy">;

/** Whether the body itself, and not only its circumscribing sphere, holds the centre of `inner`. */
function bodyHolds({ regions }: ShapedParticle, outer: Scatterer, inner: Scatterer): boolean {
  const point = rotate(
    minus(inner.position, outer.position),
    inverseRotation(outer.orientation ?? [0, 0, 0]),
  );
  const radius = length(point);
  const solid = solidOf(regions[regions.length - 1].shape);
  const crossings = solid.crossings(radius > 0 ? times(point, 1 / radius) : [0, 0, 1]);
  return crossings.filter((crossing) => crossing > radius).length % 2 === 1;
}

function inclusionFault(
  inclusion: Particle,
  around: Material,
  wavelengths: readonly number[],
): Fault | undefined {
  if (inclusion.kind === "imported") {
    return {
      cause: "but it comes from a T-matrix file, which holds for a particle in the host medium",
      remedy: "Describe that particle by spheres or by a shape, or move it out.",
    };
  }
  if (inclusion.kind === "sphere") {
    const fault = contactFault(inclusion.regions[inclusion.regions.length - 1].material, around, wavelengths);
    if (!fault) return undefined;
    return {
      cause: `where ${fault[0].toLowerCase()}${fault.slice(1)}`,
      remedy: "Put a plain dielectric between them, or make the metal local.",
    };
  }
  const absorbs = (wavelength: number): boolean => refractiveIndices(around, wavelength).left.im !== 0;
  if (around.kind !== "chiral" && !wavelengths.some(absorbs)) return undefined;
  return {
    cause: `which ${around.kind === "chiral" ? "is optically active" : "absorbs"}, and only spheres have a T-matrix in such a material`,
    remedy: "Give the outer sphere one real, positive permittivity, or make the inner particle a sphere.",
  };
}

/** Why `outer` cannot hold `inner`, if so. */
function nestFault(
  { particles }: Cluster,
  outer: Scatterer,
  inner: Scatterer,
  wavelengths: readonly number[],
): Fault | undefined {
  const container = particles[outer.particle];
  if (container.kind !== "sphere") {
    return {
      cause: "which is not a sphere, and only a sphere can hold others",
      remedy: "Move it out. A core of the same kind and centre can be a region of the shape.",
    };
  }
  if (container.regions.length > 1) {
    return {
      cause: "which is coated, and only a homogeneous sphere can hold others",
      remedy: "List the core and each coat as a sphere of its own, with the same centre.",
    };
  }
  if (outer.selection?.length) {
    return {
      cause: "whose multipoles are selected, and a sphere that holds others needs them all",
      remedy: "Remove the selection from the outer sphere.",
    };
  }
  const [{ material }] = container.regions;
  if (material.kind === "perfect-conductor")
    return { cause: "a perfect conductor, which hides all within", remedy: "Delete it, or move it out." };
  if (material.kind === "non-local") {
    return {
      cause: "a non-local metal, whose longitudinal waves are not computed around an inclusion",
      remedy: "Make that metal local or, if the two have one centre, write them as one coated sphere.",
    };
  }
  return inclusionFault(particles[inner.particle], material, wavelengths);
}

/**
 * Gives its `container` to each scatterer that lies wholly inside a sphere. One that lies within no more than the
 * circumscribing sphere of another particle is not inside it, and is left for `checkOverlaps`.
 *
 * @throws Refusal for the first nest that cannot be solved
 */
export function nestScatterers(cluster: Cluster, wavelengths: readonly number[]): Cluster {
  const { particles, scatterers } = cluster;
  const around = findContainers(scatterers);
  const holds = (outer: Scatterer, inner: Scatterer): boolean => {
    const particle = particles[outer.particle];
    return particle.kind === "shape" ? bodyHolds(particle, outer, inner) : particle.kind === "sphere";
  };
  const nested = scatterers.map((inner, index): Scatterer => {
    let container = around[index];
    while (container !== undefined && !holds(scatterers[container], inner)) container = around[container];
    if (container === undefined) return inner;
    const fault = nestFault(cluster, scatterers[container], inner, wavelengths);
    if (!fault) return { ...inner, container };
    throw new Refusal({
      code: "unsupported-nest",
      cause: `Scatterer ${index + 1} lies inside scatterer ${container + 1}, ${fault.cause}.`,
      remedy: fault.remedy,
      location: inner.location,
    });
  });
  return { particles, scatterers: nested };
}
