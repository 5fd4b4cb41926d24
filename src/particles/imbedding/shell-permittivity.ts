import type { Backend } from "../../linalg/backend.js";
import { type Complex, div, ONE, sub } from "../../math/complex.js";
import { addToDiagonal, addUpper, type Dense, denseZeros, mirrorUpper, part, type Width } from "./dense.js";
import type { ClassHarmonics, Component } from "./harmonics.js";
import { type NormalForm, type NormalTerm, normalTerm } from "./normal-forms.js";
import { Overlaps } from "./overlaps.js";
import type { Spectrum, SphereGrid } from "./sphere-grid.js";
import { invertSymmetric } from "./symmetric-inverse.js";

/** What a body is made of. */
export interface Substance {
  /** From the core outward. */
  readonly permittivities: readonly Complex[];
  readonly width: Width;
  readonly form: NormalForm;
}

/** How it lies in one shell. */
export interface ShellMaterial {
  /** For each region, the part of the shell inside its outer surface. */
  readonly fillings: readonly Spectrum[];
  /** The components that `NORMAL_COMPONENTS` lists. */
  readonly normals: readonly Spectrum[];
}

/** The radial or the tangential harmonics: a function of direction does not mix the two. */
interface Family {
  readonly start: number;
  readonly components: readonly Component[];
  /** The matrix of each region's filling. */
  readonly matrices: readonly Dense[];
  /** ⟦1/ε⟧⁻¹ − ⟦ε⟧, if the normal form needs it. */
  readonly difference?: Dense;
}

/**
 * The matrix Q of D = QE in a shell, on the radial harmonics followed by the tangential ones. Write ⟦F⟧ for the
 * matrix of a function of direction. Along the surface E is continuous, and takes ⟦ε⟧; across it D is, which takes
 * ⟦1/ε⟧⁻¹. So Q = ⟦ε⟧ + (⟦1/ε⟧⁻¹ − ⟦ε⟧ acting on the normal part of E). ⟦ε⟧ alone would multiply two functions that
 * jump together, and converge as 1/order.
 */
export class ShellPermittivity {
  private readonly overlaps: Overlaps;
  private readonly families: readonly Family[];
  private readonly normalTerm: NormalTerm;
  private normals?: readonly Spectrum[];

  constructor(
    private readonly backend: Backend,
    grid: SphereGrid,
    harmonics: ClassHarmonics,
    private readonly substance: Substance,
  ) {
    const { scalar, polar, azimuthal } = harmonics;
    const family = (start: number, components: Component[], needsDifference: boolean): Family => {
      const size = components[0].table.columns;
      const difference = needsDifference ? denseZeros(size, size, substance.width) : undefined;
      const matrices = substance.permittivities.map(() => denseZeros(size, size, 1));
      return { start, components, matrices, difference };
    };
    this.families = [
      family(0, [scalar], true),
      family(scalar.table.columns, [polar, azimuthal], substance.form === "projector"),
    ];
    this.overlaps = new Overlaps(backend, grid, Math.max(scalar.table.columns, polar.table.columns));
    const differences = this.families.flatMap(({ difference }) => difference ?? []);
    this.normalTerm = normalTerm(substance.form, {
      backend,
      overlaps: this.overlaps,
      harmonics,
      differences,
    });
  }

  /** target −= Q, for a symmetric target. */
  subtractFrom(target: Dense, { fillings, normals }: ShellMaterial): void {
    for (const family of this.families) this.subtractMean(target, family, fillings);
    if (normals !== this.normals) this.normalTerm.turnTo(normals);
    this.normals = normals;
    this.normalTerm.subtractFrom(target);
    mirrorUpper(target);
  }

  /** Takes ⟦ε⟧ from the upper triangle of `target`, and fills the family's difference. */
  private subtractMean(target: Dense, family: Family, fillings: readonly Spectrum[]): void {
    const { start, components, matrices, difference } = family;
    const { permittivities } = this.substance;
    const size = matrices[0].rows;
    for (const [region, filling] of matrices.entries()) {
      this.overlaps.integrate(
        filling,
        "upper",
        components.map((component) => [component, fillings[region], component]),
      );
    }
    /** matrix += sign · ⟦f(ε)⟧, for f(1) = 1. */
    const addMean = (matrix: Dense, sign: number, f: (permittivity: Complex) => Complex): void => {
      for (const [region, filling] of matrices.entries()) {
        const jump = sub(f(permittivities[region]), f(permittivities[region + 1] ?? ONE));
        addUpper(matrix, filling, sign * jump.re, sign * jump.im);
      }
      for (let i = 0; i < size; i++) addToDiagonal(matrix, i, sign);
    };
    addMean(part(target, start, start, size, size), -1, (permittivity) => permittivity);
    if (!difference) return;
    difference.data.fill(0);
    addMean(difference, 1, (permittivity) => div(ONE, permittivity));
    mirrorUpper(difference);
    invertSymmetric(this.backend, difference);
    addMean(difference, -1, (permittivity) => permittivity);
    mirrorUpper(difference);
  }
}
