import type { Backend } from "../../linalg/backend.js";
import {
  type Dense,
  denseZeros,
  mirrorUpper,
  part,
  product,
  subtractSymmetricPart,
  subtractUpperProduct,
  transposeInto,
} from "./dense.js";
import type { ClassHarmonics } from "./harmonics.js";
import type { Overlaps } from "./overlaps.js";
import type { Spectrum } from "./sphere-grid.js";

/**
 * Two ways to let Δ = ⟦1/ε⟧⁻¹ − ⟦ε⟧ act on the part of E along the normal n̂. They have the same limit.
 *
 * - vector: ΛᵀΔΛ, with Λ the matrix of E ↦ n̂·E. It is the steadier one on a metal.
 * - projector: (ΔP + PΔ)/2, with P = ⟦n̂n̂ᵀ⟧. It does not see n̂ turn over between the two faces of a thin part, and
 *   loses nothing to the cut in order between two factors, so on a dielectric it needs about half the order.
 */
export type NormalForm = "vector" | "projector";

/** The functions of direction that a form needs, each a product of components of n̂ along r̂ (0), θ̂ (1) and φ̂ (2). */
export const NORMAL_COMPONENTS: Record<NormalForm, readonly (readonly number[])[]> = {
  vector: [[0], [1], [2]],
  // biome-ignore format: the upper triangle of n̂n̂ᵀ
  projector: [[0, 0], [0, 1], [0, 2], [1, 1], [1, 2], [2, 2]],
};

export interface NormalTerm {
  turnTo(normals: readonly Spectrum[]): void;
  /** Takes the term from the upper triangle of `target`. */
  subtractFrom(target: Dense): void;
}

export interface NormalContext {
  readonly backend: Backend;
  readonly overlaps: Overlaps;
  readonly harmonics: ClassHarmonics;
  /** Δ on the radial harmonics and, for the projector form, on the tangential ones. Filled anew for each shell. */
  readonly differences: readonly Dense[];
}

/** The rows of the scalar harmonics, which Λ and P form alike from their first three components. */
function integrateScalarRows(
  { overlaps, harmonics }: NormalContext,
  target: Dense,
  normals: readonly Spectrum[],
): void {
  const { scalar, polar, azimuthal } = harmonics;
  const scalars = scalar.table.columns;
  const radial = part(target, 0, 0, scalars, scalars);
  overlaps.integrate(radial, "upper", [[scalar, normals[0], scalar]]);
  mirrorUpper(radial);
  overlaps.integrate(part(target, 0, scalars, scalars, polar.table.columns), "whole", [
    [scalar, normals[1], polar],
    [scalar, normals[2], azimuthal],
  ]);
}

function vectorTerm(context: NormalContext, size: number): NormalTerm {
  const { backend, differences } = context;
  const { rows, width } = differences[0];
  const lambda = denseZeros(rows, size, 1);
  const weighted = denseZeros(rows, size, width);
  const transposed = denseZeros(size, rows, width);
  return {
    turnTo: (normals) => integrateScalarRows(context, lambda, normals),
    subtractFrom(target: Dense): void {
      product(backend, weighted, differences[0], lambda);
      transposeInto(transposed, weighted);
      subtractUpperProduct(backend, target, transposed, lambda);
    },
  };
}

function projectorTerm(context: NormalContext, size: number): NormalTerm {
  const { backend, overlaps, differences } = context;
  const { polar, azimuthal } = context.harmonics;
  const { rows: scalars, width } = differences[0];
  const projector = denseZeros(size, size, 1);
  const weighted = denseZeros(size, size, width);
  return {
    turnTo(normals: readonly Spectrum[]): void {
      integrateScalarRows(context, projector, normals);
      overlaps.integrate(part(projector, scalars, scalars, size - scalars, size - scalars), "upper", [
        [polar, normals[3], polar],
        [polar, normals[4], azimuthal],
        [azimuthal, normals[4], polar],
        [azimuthal, normals[5], azimuthal],
      ]);
      mirrorUpper(projector);
    },
    subtractFrom(target: Dense): void {
      for (const [family, difference] of differences.entries()) {
        const rowsOf = (matrix: Dense): Dense => part(matrix, family * scalars, 0, difference.rows, size);
        product(backend, rowsOf(weighted), difference, rowsOf(projector));
      }
      subtractSymmetricPart(target, weighted);
    },
  };
}

export function normalTerm(form: NormalForm, context: NormalContext): NormalTerm {
  const { scalar, polar } = context.harmonics;
  return (form === "vector" ? vectorTerm : projectorTerm)(
    context,
    scalar.table.columns + polar.table.columns,
  );
}
