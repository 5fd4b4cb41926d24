import { PHASE_MATRIX_WIDTH } from "../../config/angular.js";
import type { CrossSections, Results } from "../../config/results.js";
import type { RunConfig } from "../../config/run-config.js";
import { cross, length, rotate } from "../../math/geometry.js";
import {
  element,
  phaseMatricesAt,
  scatteringCrossSection,
} from "../../observables/angular/phase-expansion.js";
import { WEAK_ABSORPTION } from "../../observables/probes/probe.js";

/** A result that adds over sizes. Its error is measured against `scale`, which is positive and adds likewise. */
export interface Watched {
  /** Completes "the mean …". */
  readonly name: string;
  readonly value: number;
  readonly scale: number;
  readonly kind: "power" | "absorption" | "dichroism" | "matrix";
  /** Of the scattering angle, for an element of a phase matrix. */
  readonly sine?: number;
}

/** Of a longer list of illuminations or directions, about this many are watched. */
const MOST_WATCHED = 32;
const DEGREES = [0, 10, 30, 60, 90, 120, 150, 170, 180];
const THETAS = Float64Array.from(DEGREES, (degrees) => (Math.PI * degrees) / 180);
const ELEMENTS = [11, 12, 22, 33, 34, 44].map(element);

/** Evenly spread indices, with the first and the last. */
function someOf(count: number): number[] {
  const kept = Math.min(count, MOST_WATCHED);
  return Array.from({ length: kept }, (_, i) => Math.round((i * (count - 1)) / Math.max(1, kept - 1)));
}

const weak = (kind: "absorption" | "dichroism", value: number, extinction: number): Watched => ({
  name: kind,
  kind,
  value,
  scale: Math.max(Math.abs(value), WEAK_ABSORPTION * Math.abs(extinction)),
});

const powers = (extinction: number, scattering: number): Watched[] => [
  { name: "extinction", kind: "power", value: extinction, scale: Math.abs(extinction) },
  { name: "scattering", kind: "power", value: scattering, scale: Math.abs(scattering) },
  weak("absorption", extinction - scattering, extinction),
];

const totals = ({ extinction, scattering }: CrossSections): Watched[] => powers(extinction[0], scattering[0]);

/** Each element is measured against element 11 of its matrix. */
function matrixElements(matrices: Float64Array, index: number, name: string, sine: number): Watched[] {
  const first = PHASE_MATRIX_WIDTH * index;
  return ELEMENTS.map((at) => ({
    name,
    kind: "matrix",
    value: matrices[first + at],
    scale: Math.abs(matrices[first]),
    sine,
  }));
}

/** The numbers by which a mean over sizes is judged. Every size of a run gives the same list. */
export function watchedOf(results: Results, { incidences, requests }: RunConfig): Watched[] {
  const { crossSections = [], orientationAverage, centredAverage, randomOrientation, polarimetry } = results;
  const watched = someOf(crossSections.length).flatMap((at) => totals(crossSections[at]));
  if (orientationAverage) {
    const { mean, dichroism } = orientationAverage;
    watched.push(...totals(mean), weak("dichroism", dichroism.extinction[0], mean.extinction[0]));
  }
  if (centredAverage) {
    const { extinction, scattering, extinctionDichroism } = centredAverage;
    watched.push(...powers(extinction, scattering), weak("dichroism", extinctionDichroism, extinction));
  }
  if (randomOrientation) {
    const { extinction, expansion } = randomOrientation;
    const matrices = phaseMatricesAt(expansion, THETAS);
    watched.push(
      ...powers(extinction, scatteringCrossSection(expansion)),
      ...DEGREES.flatMap((degrees, at) =>
        matrixElements(matrices, at, `scattering matrix at ${degrees}°`, Math.sin(THETAS[at])),
      ),
    );
  }
  if (polarimetry && requests.polarimetry) {
    const directions = requests.polarimetry;
    for (const at of someOf(incidences.length * directions.length)) {
      const [from, to] = [
        incidences[Math.floor(at / directions.length)].angles,
        directions[at % directions.length],
      ];
      const sine = length(cross(rotate([0, 0, 1], from), rotate([0, 0, 1], to)));
      watched.push(...matrixElements(polarimetry.phaseMatrices, at, "phase matrix", sine));
    }
  }
  return watched;
}
