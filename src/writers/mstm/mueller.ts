import { PHASE_MATRIX_WIDTH, type PhaseExpansion } from "../../config/angular.js";
import { element, phaseMatricesAt } from "../../observables/angular/phase-expansion.js";
import { principalAngle, radians } from "./format.js";

/** Gives element ij of a 4 × 4 matrix, named as the number 10i + j with i and j from 1. */
export type Mueller = (name: number) => number;

export const ALL_ELEMENTS = [11, 12, 13, 14, 21, 22, 23, 24, 31, 32, 33, 34, 41, 42, 43, 44];

/** The heading of a map names the transposed elements; its columns are those of every other table. */
export const MAP_HEADING = ALL_ELEMENTS.map((name) => 10 * (name % 10) + Math.floor(name / 10));

export const columnNames = (names: readonly number[]): string =>
  names.map((name) => `     ${name}     `).join("");

/** Matrix number `index` of a list, with Bohren and Huffman's signs; zero past the end of the list. */
export function muellerAt(matrices: Float64Array, index: number): Mueller {
  return (name) => matrices[PHASE_MATRIX_WIDTH * index + element(name)] ?? 0;
}

/** The same matrix for Stokes vectors whose U and V are reversed. */
export function reversed(matrix: Mueller): Mueller {
  return (name) => (name > 30 === name % 10 > 2 ? matrix(name) : 0 - matrix(name));
}

/** For random orientation MSTM prints element 21 under the name 12; only a beam makes them differ. */
export function with21As12(matrix: Mueller): Mueller {
  return (name) => matrix(name === 12 ? 21 : name);
}

/** A target that matches its medium scatters nothing, and its ratios are printed as zero. */
export const ratio = (value: number, divisor: number): number => (divisor === 0 ? 0 : value / divisor);

/** Element 11 times `factor`, and the others either likewise or over element 11. */
export function scaledElements(
  matrix: Mueller,
  names: readonly number[],
  factor: number,
  asRatios: boolean,
): number[] {
  return names.map((name) =>
    asRatios && name !== 11 ? ratio(matrix(name), matrix(11)) : factor * matrix(name),
  );
}

export function matricesAtDegrees(expansion: PhaseExpansion, angles: readonly number[]): Float64Array {
  return phaseMatricesAt(
    expansion,
    Float64Array.from(angles, (angle) => radians(Math.abs(principalAngle(angle)))),
  );
}

/** The coefficients of degree w, with U and V reversed, scaled so that the first of element 11 is 1. */
export function coefficientsOfDegree(expansion: PhaseExpansion, w: number): Mueller {
  const coefficients = reversed(muellerAt(expansion, w));
  return (name) => ratio(coefficients(name), expansion[0]);
}
