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

/** A sphere's order by MSTM's rule, and its efficiencies alone at that order. */
export function loneSphere(
  radius: number,
  indices: IndexPair,
  around: IndexPair,
  rules: { version: Version; mieEpsilon: number },
): LoneSphere {
  const { version, mieEpsilon } = rules;
  const particle: SphereParticle = { kind: "sphere", regions: [{ material: materialOf(indices), radius }] };
  const count = mieEpsilon < 0 ? Math.round(-mieEpsilon) : mieTermCount(radius);
  const { entries } = new MieSphere(particle, WAVELENGTH, mediumFor(around), count).tMatrix();
  const terms = Float64Array.from(
    { length: count },
    (_, at) => -(2 * at + 3) * (entries[8 * at] + entries[8 * at + 6]),
  );
  const order = mieEpsilon < 0 ? count : sphereOrder(terms, mieEpsilon, version);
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
