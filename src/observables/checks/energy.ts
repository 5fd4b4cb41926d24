import type { Diagnostic } from "../../config/diagnostic.js";
import type { Material } from "../../config/material.js";
import type { Results } from "../../config/results.js";
import type { TMatrix } from "../../config/t-matrix.js";
import { permittivityAt } from "../../materials/permittivity.js";
import { modeCount, modeIndex } from "../../waves/modes.js";
import { forEachEntry } from "../../waves/t-matrix.js";
import type { Job } from "../job.js";
import { sumOf } from "./order-powers.js";
import { describeError, describeScatterer, TOLERATED_ERROR } from "./wording.js";

/**
 * No wave may be scattered with more power than it loses: Σᵢ|Tᵢⱼ|² ≤ −Re Tⱼⱼ. This is the largest excess, as a share of
 * the largest of those powers.
 */
function excessOf(t: TMatrix): number {
  const [removed, scattered] = [0, 1].map(() => new Float64Array(modeCount(t.order)));
  forEachEntry(t, t.order, (row, column, re, im) => {
    const j = modeIndex(column.type, column.n, column.m, t.order);
    scattered[j] += re * re + im * im;
    if (modeIndex(row.type, row.n, row.m, t.order) === j) removed[j] = -re;
  });
  const excess = scattered.reduce((most, power, j) => Math.max(most, power - removed[j]), 0);
  return excess / scattered.reduce((most, power, j) => Math.max(most, power, Math.abs(removed[j])), 0);
}

export function checkPassivity({ config: { particles, scatterers }, medium }: Job): Diagnostic | undefined {
  if (medium.left.im !== 0) return undefined;
  for (const [index, particle] of particles.entries()) {
    const excess = particle.kind === "imported" ? excessOf(particle.tMatrices[0]) : 0;
    const user = excess > TOLERATED_ERROR ? scatterers.findIndex((one) => one.particle === index) : -1;
    if (user < 0) continue;
    return {
      code: "t-matrix-not-passive",
      cause: `The T-matrix of ${describeScatterer(scatterers, user)} does not conserve energy: it scatters more light than it takes, by ${describeError(excess)}.`,
      remedy:
        "Unless the particle has gain, check the file's accuracy, normalisation and sign: a sphere's entries are −aₙ and −bₙ.",
    };
  }
  return undefined;
}

function hasGain(material: Material, wavelength: number): boolean {
  if (material.kind === "perfect-conductor") return false;
  if (material.kind === "chiral") return material.left.im < 0 || material.right.im < 0;
  return permittivityAt(material, wavelength).im < 0;
}

/** Gain, a lossy host and a masked T-matrix break the balance on purpose, and layers take a share of their own. */
function mustBalance({ config: { particles, scatterers, surroundings }, medium, wavelength }: Job): boolean {
  const amplifies = particles.some(
    (particle) =>
      particle.kind !== "imported" && particle.regions.some(({ material }) => hasGain(material, wavelength)),
  );
  return (
    !amplifies && !surroundings && medium.left.im === 0 && !scatterers.some(({ selection }) => selection)
  );
}

/** Each extinction among the results, with the scattering or absorption that it cannot be less than. */
function balances(results: Partial<Results>): (readonly [extinction: number, part: number])[] {
  const {
    crossSections = [],
    orientationAverage,
    centredAverage,
    randomOrientation,
    scattererPowers,
  } = results;
  const series = [...crossSections, ...(orientationAverage ? [orientationAverage.mean] : [])];
  const pairs = series.map(({ extinction, scattering }) => [extinction[0], scattering[0]] as const);
  if (centredAverage) pairs.push([centredAverage.extinction, centredAverage.scattering]);
  if (randomOrientation)
    pairs.push([randomOrientation.extinction, 4 * Math.PI * randomOrientation.expansion[0]]);
  for (const { extinction, absorption } of scattererPowers
    ? [scattererPowers.first, scattererPowers.second]
    : []) {
    // A scatterer inside another removes nothing itself, and its absorption is counted in its container's.
    pairs.push([sumOf(extinction), sumOf(absorption.map((area, j) => (extinction[j] === 0 ? 0 : area)))]);
  }
  return pairs;
}

export function checkEnergy(job: Job, results: Partial<Results>): Diagnostic | undefined {
  const excess = balances(results).reduce(
    (most, [extinction, part]) =>
      Math.max(most, (part - extinction) / Math.max(Math.abs(extinction), part) || 0),
    0,
  );
  if (excess <= TOLERATED_ERROR || !mustBalance(job)) return undefined;
  return {
    code: "energy-not-conserved",
    cause: `Energy is not conserved: no material has gain, yet more light is scattered or absorbed than is removed, by ${describeError(excess)}.`,
    remedy:
      "Raise the multipole orders, tighten any tolerance that the deck sets, and check that no particles overlap.",
  };
}
