import type { Material } from "../../config/material.js";
import type { IndexPair, LoneEfficiencies } from "../../config/mstm-layout.js";
import type { SphereParticle } from "../../config/particle.js";
import { mul } from "../../math/complex.js";
import { MieSphere } from "../../particles/mie/sphere.js";
import { type Medium, mediumOf } from "../../waves/medium.js";
import { isActive } from "../../writers/mstm/run-writer.js";
import { mieTermCount, sphereOrder } from "./orders.js";
import type { Version } from "./syntax.js";

/** With this wavelength k₀ = 1, and every length is a size parameter. */
export const WAVELENGTH = 2 * Math.PI;

export const mediumFor = ({ left, right }: IndexPair): Medium => mediumOf(WAVELENGTH, left, right);

export function materialOf(indices: IndexPair): Material {
  return isActive(indices)
    ? { kind: "chiral", ...indices }
    : { kind: "constant", permittivity: mul(indices.left, indices.left) };
}

export interface LoneSphere {
  readonly particle: SphereParticle;
  readonly order: number;
  readonly lone: LoneEfficiencies;
}

/** In the medium. The series of a larger sphere is cut short, with a warning. */
const LARGEST_SIZE = 1e5;

/** The share of the extinction that MSTM's count of terms may leave out, and still be followed. */
const NEGLIGIBLE_TAIL = 1e-4;

/** MSTM counts its terms by the size in vacuum, which is too few for a large sphere in a denser medium. */
function termsWithin(terms: Float64Array, count: number): Float64Array {
  const sum = (part: Float64Array): number => Math.abs(part.reduce((total, term) => total + term, 0));
  return sum(terms.subarray(count)) > NEGLIGIBLE_TAIL * sum(terms) ? terms : terms.subarray(0, count);
}

/** A sphere's order by MSTM's rule, and its efficiencies alone at that order. */
export function loneSphere(
  radius: number,
  indices: IndexPair,
  around: IndexPair,
  rules: { version: Version; mieEpsilon: number },
): LoneSphere {
  const { version, mieEpsilon } = rules;
  const particle: SphereParticle = { kind: "sphere", regions: [{ material: materialOf(indices), radius }] };
  const medium = mediumFor(around);
  const count =
    mieEpsilon < 0
      ? Math.round(-mieEpsilon)
      : mieTermCount(Math.min(LARGEST_SIZE, radius * Math.max(1, medium.index.re)));
  const { entries } = new MieSphere(particle, WAVELENGTH, medium, count).tMatrix();
  const terms = Float64Array.from(
    { length: count },
    (_, at) => -(2 * at + 3) * (entries[8 * at] + entries[8 * at + 6]),
  );
  const order =
    mieEpsilon < 0 ? count : sphereOrder(termsWithin(terms, mieTermCount(radius)), mieEpsilon, version);
  let extinction = 0;
  let scattering = 0;
  for (let at = 0; at < order; at++) {
    extinction += terms[at];
    for (let i = 8 * at; i < 8 * at + 8; i++) scattering += (2 * at + 3) * entries[i] ** 2;
  }
  const factor = 2 / radius ** 2;
  return {
    particle,
    order,
    lone: { extinction: factor * extinction, absorption: factor * (extinction - scattering) },
  };
}
