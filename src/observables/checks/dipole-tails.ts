import { type CloseSource, forEachCloseSource } from "../../config/close-sources.js";
import type { Material } from "../../config/material.js";
import { layerAt } from "../../config/surroundings.js";
import { abs, add, type Complex, mul, scale, sub } from "../../math/complex.js";
import { powerOfTwo } from "../../math/power-of-two.js";
import { mediumAt } from "../../particles/mie/region.js";
import type { Member } from "../../schemes/cluster.js";
import type { Medium } from "../../waves/medium.js";
import type { Job } from "../job.js";
import { squareAt } from "./order-terms.js";

/** Only a source at the very surface comes nearer to 1 than this, and its series has no sum. */
const SLOWEST_FALL = 0.999;
/** Of many sources around a scatterer, about this share point at it, and so act with their full strength. */
const FACING = 1 / 3;

/** The strongest source beside a scatterer. Its |p|² times `factor` is what the scatterer's missing orders would add. */
export interface DipoleTail extends CloseSource {
  readonly factor: number;
}

const permittivityOf = ({ index }: Medium): Complex => mul(index, index);

/** The static polarisability of order n of a sphere, over R²ⁿ⁺¹. For large n it is the reflection of a plane. */
function contrast(job: Job, material: Material | undefined, around: Medium, n: number): number {
  if (!material || material.kind === "perfect-conductor") return 1;
  const [inside, outside] = [mediumAt(material, job.wavelength), around].map(permittivityOf);
  return abs(sub(inside, outside)) / abs(add(inside, scale(outside, 1 + 1 / n)));
}

/** Σ (a + k)² xᵏ over k ≥ 0. */
const squaresSum = (a: number, x: number): number =>
  a ** 2 / (1 - x) + (2 * a * x) / (1 - x) ** 2 + (x * (1 + x)) / (1 - x) ** 3;

/**
 * A static dipole p that points at a sphere's centre gives order n the term βₙ|p|² (n + 1)² R²ⁿ⁺¹/d²ⁿ⁺⁴ from outside,
 * and βₙ|p|² n² d²ⁿ⁻²/R²ⁿ⁺¹ from within. This is their sum from order `first` on, without β|p|².
 */
function staticSum(radius: number, distance: number, first: number): number {
  const x = Math.min(SLOWEST_FALL, (Math.min(radius, distance) / Math.max(radius, distance)) ** 2);
  if (distance < radius) return (x ** (first - 1) * squaresSum(first, x)) / radius ** 3;
  return (x ** (first + 0.5) * squaresSum(first + 1, x)) / distance ** 3;
}

function reflectance(job: Job, { boundary }: CloseSource, { port, medium }: Member): number {
  const { surroundings } = job.config;
  if (boundary === undefined || !surroundings) return 1;
  const beyond = layerAt(surroundings.boundaries, port.position[2]) > boundary ? boundary : boundary + 1;
  return contrast(job, surroundings.materials[beyond], medium, Infinity) ** 2;
}

/** |p|², in the unit in which a term is |p||E|: the dipole's T is 2ik³α/3. */
export function dipoleSquare({ port, medium }: Member, scattered: Float64Array): number {
  const square = squareAt(scattered, port, 0, 1) + squareAt(scattered, port, 1, 1);
  return (1.5 * square * powerOfTwo(-2 * port.exponents[1])) / abs(medium.left) ** 3;
}

/**
 * For each scatterer that has a close source, a floor under its missing terms. The trend of a solution shows nothing at
 * order 1, nor of a small neighbour whose terms are still growing.
 */
export function dipoleTails(job: Job): (DipoleTail | undefined)[] {
  const { members } = job.cluster();
  const strongest = new Array<DipoleTail | undefined>(members.length);
  const [largest, sums] = [0, 1].map(() => new Float64Array(members.length));
  forEachCloseSource(job.config, (close) => {
    const { target, source, distance } = close;
    const member = members[target];
    const sum = staticSum(member.scatterer.radius, distance, member.body.knownOrder + 1);
    const factor = sum * reflectance(job, close, member);
    const strength = factor * members[source].scatterer.radius ** 6;
    sums[target] += strength;
    if (strength < largest[target]) return;
    largest[target] = strength;
    strongest[target] = { ...close, factor };
  });
  return Array.from(strongest, (tail, j) => {
    if (!tail) return undefined;
    const { scatterer, medium, body } = members[j];
    const particle = job.config.particles[scatterer.particle];
    const material = particle.kind === "imported" ? undefined : particle.regions.at(-1)?.material;
    const crowding = Math.max(1, (FACING * sums[j]) / largest[j] || 0);
    return { ...tail, factor: tail.factor * crowding * contrast(job, material, medium, body.knownOrder + 1) };
  });
}
