import type { SphereParticle } from "../../config/particle.js";
import type { SphericalTMatrix } from "../../config/t-matrix.js";
import { abs, complex, sub, ZERO } from "../../math/complex.js";
import { adjoint2, diagonal2, type Matrix2, mul2, scale2, solve2, sub2, ZERO2 } from "../../math/matrix2.js";
import { balanceExponents, type Medium } from "../../waves/medium.js";
import { sphericalTMatrix, unbalanceTMatrix } from "../../waves/t-matrix-edits.js";
import { type InteriorFamily, type Region, type RegionOrder, regionOf } from "./region.js";
import { mismatch, SurfaceWaves, surfaceField } from "./surface-waves.js";

const isSameMedium = (a: Medium, b: Medium): boolean =>
  abs(sub(a.left, b.left)) + abs(sub(a.right, b.right)) === 0;

/** The field in the core or a coat, as linear maps of the balanced exciting coefficients. */
export interface RegionField {
  readonly radius: number;
  readonly waves: readonly { readonly family: InteriorFamily; readonly coefficients: SphericalTMatrix }[];
  /** Element n − 1: the Hermitian form Q for which Σ_m e†Qe is the power absorbed within `radius`, over the irradiance of a unit wave in vacuum. */
  readonly absorption: readonly Matrix2[];
}

/**
 * Mie theory for any number of coats. The admittance of each order is carried from the core outward, and the field
 * back inward; only balanced radial functions appear, so no size or opacity overflows.
 */
export class MieSphere {
  /** The balance of the waves outside. */
  readonly exponents: Int32Array;
  /** In that balance. */
  readonly response: SphericalTMatrix;
  readonly lossless: boolean;
  private readonly regions: Region[];
  private readonly regular: SurfaceWaves;
  private readonly outgoing: SurfaceWaves;

  constructor(
    { regions }: SphereParticle,
    wavelength: number,
    private readonly medium: Medium,
    private readonly order: number,
  ) {
    const { radius } = regions[regions.length - 1];
    this.regions = regions.map((region, q) =>
      regionOf(region.material, wavelength, regions[q - 1]?.radius ?? 0, region.radius, order),
    );
    this.lossless = this.regions.every((region) => region.lossless);
    this.exponents = balanceExponents(medium.left, radius, order);
    this.regular = new SurfaceWaves("regular", medium, radius, order);
    this.outgoing = new SurfaceWaves("outgoing", medium, radius, order);
    // Rounding would otherwise pass for a scattered wave, and be normalised to a plausible pattern.
    const isMatched = this.regions.every((region) => region.medium && isSameMedium(region.medium, medium));
    this.response = sphericalTMatrix(order, (n) => {
      if (isMatched) return ZERO2;
      const { admittance } = this.outward(n)[regions.length - 1];
      const arriving = mismatch(this.regular.standard(n, this.exponents), admittance);
      return scale2(solve2(mismatch(this.outgoing.standard(n, this.exponents), admittance), arriving), -1);
    });
  }

  /** −b_n and −a_n, with no balance. */
  tMatrix(): SphericalTMatrix {
    return unbalanceTMatrix(this.response, this.exponents);
  }

  private outward(n: number): RegionOrder[] {
    let admittance = ZERO2;
    let real = true;
    return this.regions.map((region) => {
      const solution = region.solve(n, admittance);
      admittance = solution.admittance;
      // Without loss the admittance is real. Rounding left in it would swamp the extinction of a small sphere.
      real &&= region.lossless && region.achiral;
      if (real) admittance = diagonal2(complex(admittance[0].re), complex(admittance[3].re));
      return { admittance, inward: solution.inward };
    });
  }

  /** From the core outward. `kept(n)` projects the exciting waves of an order on those that have a field inside. */
  interior(kept: (n: number) => Matrix2): RegionField[] {
    const irradiance = this.medium.vacuumWavenumber ** 2;
    const coefficients = this.regions.map((): Matrix2[][] => []);
    const absorption = this.regions.map((): Matrix2[] => []);
    for (let n = 1; n <= this.order; n++) {
      const solutions = this.outward(n);
      const [arriving, departing] = [this.regular, this.outgoing].map((waves) =>
        waves.standard(n, this.exponents),
      );
      let u = mul2(surfaceField(arriving, departing, solutions[solutions.length - 1].admittance), kept(n));
      for (let q = solutions.length - 1; q >= 0; q--) {
        const { admittance, inward } = solutions[q];
        // −Im(u†Zu) = u† · i(Z − Z†)/2 · u
        const factor = complex(0, 0.5 / irradiance);
        const loss = mul2([factor, ZERO, ZERO, factor], sub2(admittance, adjoint2(admittance)));
        absorption[q].push(mul2(adjoint2(u), mul2(loss, u)));
        const field = inward(u);
        coefficients[q].push(field.coefficients);
        u = field.innerField;
      }
    }
    return this.regions.map(({ radius, families }, q) => ({
      radius,
      absorption: absorption[q],
      waves: families.map((family, f) => ({
        family,
        coefficients: sphericalTMatrix(this.order, (n) => coefficients[q][n - 1][f]),
      })),
    }));
  }
}
