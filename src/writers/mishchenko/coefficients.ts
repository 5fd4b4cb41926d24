import { PHASE_MATRIX_WIDTH, type PhaseExpansion } from "../../config/angular.js";
import { element } from "../../observables/angular/phase-expansion.js";

/** α₁, α₂, α₃, α₄, β₁, β₂ of one s. */
export type Coefficients = readonly number[];

/** The table ends with the first row from which all coefficients stay below this. */
const SMALLEST_COEFFICIENT = 1e-6;

/** His β are the coefficients of −F₁₂ and −F₃₄. Subtracting from 0 keeps a zero positive. */
export function coefficientRows(normalised: PhaseExpansion): Coefficients[] {
  const rows = Array.from({ length: normalised.length / PHASE_MATRIX_WIDTH }, (_, s) => {
    const at = (ij: number): number => normalised[PHASE_MATRIX_WIDTH * s + element(ij)];
    return [at(11), at(22), at(33), at(44), 0 - at(12), 0 - at(34)];
  });
  const last = rows.findLastIndex((row) => row.some((value) => Math.abs(value) >= SMALLEST_COEFFICIENT));
  return rows.slice(0, last + 2);
}

/** The slack that he allows the quadratic conditions. */
const SLACK = 1e-4;

/** Van der Mee and Hovenier's conditions, which the coefficients of every physical scattering matrix meet. */
export function isPhysical([a1, a2, a3, a4, b1, b2]: Coefficients, s: number): boolean {
  const d = 2 * s + 1;
  if ([s === 0 ? 0 : a1, a2, a3, a4, b1 / 0.48, b2 / 0.48].some((value) => Math.abs(value) >= d))
    return false;
  return Array.from({ length: 11 }, (_, step) => step / 10).every((c) =>
    [
      (d - c * a1) * (d - c * a2) - (c * b1) ** 2,
      (d - c * a4) * (d - c * a3) + (c * b2) ** 2,
      (d + c * a4) * (d - c * a3) - (c * b2) ** 2,
      (d - c * a4) * (d + c * a3) - (c * b2) ** 2,
    ].every((value) => value > -SLACK),
  );
}
