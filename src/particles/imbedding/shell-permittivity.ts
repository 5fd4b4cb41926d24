import type { Backend } from "../../linalg/backend.js";
import { type Complex, div, ONE, sub } from "../../math/complex.js";
import {
  addToDiagonal,
  addUpper,
  type Dense,
  denseZeros,
  mirrorUpper,
  part,
  product,
  subtractUpperProduct,
  transposeInto,
  type Width,
} from "./dense.js";
import type { ClassHarmonics } from "./harmonics.js";
import { Overlaps } from "./overlaps.js";
import type { NormalSpectra } from "./shell-spectra.js";
import type { Spectrum, SphereGrid } from "./sphere-grid.js";
import { invertSymmetric } from "./symmetric-inverse.js";

/** What a shell is made of. */
export interface ShellMaterial {
  /** For each region, the part of the shell inside its outer surface. */
  readonly fillings: readonly Spectrum[];
  readonly normals: NormalSpectra;
}

/**
 * The matrix Q of D = QE in a shell, on the radial harmonics followed by the tangential ones. With ⟦F⟧ the matrix of
 * a function of direction, and Λ that of E ↦ n̂·E:
 *
 *     Q = ⟦ε⟧ − Λᵀ (⟦ε⟧ − ⟦1/ε⟧⁻¹) Λ
 *
 * The field along the surface is continuous and takes ⟦ε⟧; across it D is, which takes ⟦1/ε⟧⁻¹. ⟦ε⟧ alone would
 * multiply two functions that jump together, and converge as 1/order.
 */
export class ShellPermittivity {
  private readonly overlaps: Overlaps;
  private readonly scalarCount: number;
  private readonly tangentialCount: number;
  private readonly filling: Dense;
  private readonly lambda: Dense;
  private readonly difference: Dense;
  private readonly weighted: Dense;
  private readonly transposed: Dense;
  private normals?: NormalSpectra;

  constructor(
    private readonly backend: Backend,
    grid: SphereGrid,
    private readonly harmonics: ClassHarmonics,
    private readonly permittivities: readonly Complex[],
    width: Width,
  ) {
    const scalars = harmonics.scalar.table.columns;
    const tangential = harmonics.polar.table.columns;
    const larger = Math.max(scalars, tangential);
    this.scalarCount = scalars;
    this.tangentialCount = tangential;
    this.overlaps = new Overlaps(backend, grid, larger);
    this.filling = denseZeros(larger, larger, 1);
    this.lambda = denseZeros(scalars, scalars + tangential, 1);
    this.difference = denseZeros(scalars, scalars, width);
    this.weighted = denseZeros(scalars, scalars + tangential, width);
    this.transposed = denseZeros(scalars + tangential, scalars, width);
  }

  /** target −= Q, for a symmetric target. */
  subtractFrom(target: Dense, { fillings, normals }: ShellMaterial): void {
    const { backend, difference, weighted, transposed, lambda } = this;
    this.subtractMeans(target, fillings);
    if (normals !== this.normals) this.projectOnNormals(normals);
    product(backend, weighted, difference, lambda);
    transposeInto(transposed, weighted);
    subtractUpperProduct(backend, target, transposed, lambda);
    mirrorUpper(target);
  }

  /** Takes ⟦ε⟧ from the upper triangle of `target`, and leaves ⟦1/ε⟧⁻¹ − ⟦ε⟧ in `difference`. */
  private subtractMeans(target: Dense, fillings: readonly Spectrum[]): void {
    const { difference, scalarCount, tangentialCount, overlaps, permittivities } = this;
    const { scalar, polar, azimuthal } = this.harmonics;
    const scalarFilling = part(this.filling, 0, 0, scalarCount, scalarCount);
    const tangentialFilling = part(this.filling, 0, 0, tangentialCount, tangentialCount);
    const negativeMean = part(this.weighted, 0, 0, scalarCount, scalarCount);
    difference.data.fill(0);
    negativeMean.data.fill(0);
    for (const [region, spectrum] of fillings.entries()) {
      const outside = permittivities[region + 1] ?? ONE;
      const drop = sub(outside, permittivities[region]);
      const inverseRise = sub(div(ONE, permittivities[region]), div(ONE, outside));
      overlaps.integrate(scalarFilling, [[scalar, spectrum, scalar]]);
      addUpper(difference, scalarFilling, inverseRise.re, inverseRise.im);
      addUpper(negativeMean, scalarFilling, drop.re, drop.im);
      addUpper(target, scalarFilling, drop.re, drop.im);
      overlaps.integrate(tangentialFilling, [
        [polar, spectrum, polar],
        [azimuthal, spectrum, azimuthal],
      ]);
      const tangentialPart = part(target, scalarCount, scalarCount, tangentialCount, tangentialCount);
      addUpper(tangentialPart, tangentialFilling, drop.re, drop.im);
    }
    for (let i = 0; i < target.rows; i++) addToDiagonal(target, i, -1);
    for (let i = 0; i < scalarCount; i++) {
      addToDiagonal(difference, i, 1);
      addToDiagonal(negativeMean, i, -1);
    }
    mirrorUpper(difference);
    mirrorUpper(negativeMean);
    invertSymmetric(this.backend, difference);
    for (let i = 0; i < difference.data.length; i++) difference.data[i] += negativeMean.data[i];
  }

  private projectOnNormals(normals: NormalSpectra): void {
    const { lambda, scalarCount, tangentialCount, overlaps } = this;
    const { scalar, polar, azimuthal } = this.harmonics;
    const radial = part(lambda, 0, 0, scalarCount, scalarCount);
    overlaps.integrate(radial, [[scalar, normals[0], scalar]]);
    mirrorUpper(radial);
    overlaps.integrate(part(lambda, 0, scalarCount, scalarCount, tangentialCount), [
      [scalar, normals[1], polar],
      [scalar, normals[2], azimuthal],
    ]);
    this.normals = normals;
  }
}
