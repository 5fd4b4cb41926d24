import { Refusal } from "../../config/diagnostic.js";
import type { Material } from "../../config/material.js";
import { longitudinalResponse } from "../../materials/non-local.js";
import { refractiveIndices } from "../../materials/permittivity.js";
import { complex, ZERO } from "../../math/complex.js";
import { add2, diagonal2, type Matrix2, mul2, scale2, solve2, ZERO2 } from "../../math/matrix2.js";
import { type Medium, mediumOf } from "../../waves/medium.js";
import type { WaveFamily } from "../../waves/wave-field.js";
import { LongitudinalWaves } from "./longitudinal.js";
import {
  admittanceOf,
  type BalancePair,
  balancePair,
  mismatch,
  type SurfaceFields,
  SurfaceWaves,
  surfaceField,
} from "./surface-waves.js";

export type InteriorFamily = Omit<WaveFamily, "position">;

/** One order of the field in a region, given the admittance of what lies within it. */
export interface RegionOrder {
  /** At the region's outer surface. */
  readonly admittance: Matrix2;
  /** From u at the outer surface: the coefficients of each family of the region, and u at the inner surface. */
  inward(u: Matrix2): { coefficients: Matrix2[]; innerField: Matrix2 };
}

/** The core or a coat of a sphere. */
export interface Region {
  readonly radius: number;
  readonly lossless: boolean;
  /** Whether its waves keep M and N apart. */
  readonly achiral: boolean;
  readonly families: readonly InteriorFamily[];
  /** Absent where two wavenumbers do not describe it. */
  readonly medium?: Medium;
  solve(n: number, innerAdmittance: Matrix2): RegionOrder;
}

export function mediumAt(material: Material, wavelength: number): Medium {
  const { left, right } = refractiveIndices(material, wavelength);
  return mediumOf(wavelength, left, right);
}

/** E_X = E_Z = 0 makes the admittance (∞, 0). This is as good as infinite, and its square is still a double. */
const CONDUCTOR: Matrix2 = diagonal2(complex(2 ** 200), ZERO);

const NO_FIELDS: SurfaceFields = { u: ZERO2, w: ZERO2 };

/** Takes the amplitudes of W± = M ± N to the coefficients of M and N. */
const FROM_HELICITY: Matrix2 = [complex(1), complex(1), complex(1), complex(-1)];

/** The power of two in exp(|Im k| r) must fit the 32 bits of a balance exponent. */
const MOST_SKIN_DEPTHS = 1e9;

function checkOpacity({ left, right }: Medium, radius: number): void {
  const depths = radius * Math.max(Math.abs(left.im), Math.abs(right.im));
  if (depths <= MOST_SKIN_DEPTHS) return;
  throw new Refusal({
    code: "out-of-range",
    cause: `A sphere of radius ${radius} is ${depths.toExponential(1)} skin depths deep, and the limit is ${MOST_SKIN_DEPTHS.toExponential()}.`,
    remedy: "Check its size and its permittivity. For a perfect conductor, list conductor under Materials.",
  });
}

class MaterialRegion implements Region {
  readonly lossless: boolean;
  readonly achiral: boolean;
  readonly families: InteriorFamily[] = [];
  readonly medium?: Medium;
  private readonly longitudinal?: LongitudinalWaves;
  /** The fields of the regular and of the outgoing waves, on the inner and the outer face. */
  private readonly regular: (n: number) => [SurfaceFields, SurfaceFields];
  private readonly outgoing?: (n: number) => [SurfaceFields, SurfaceFields];

  constructor(
    material: Material,
    wavelength: number,
    private readonly inner: number,
    readonly radius: number,
    private readonly order: number,
  ) {
    const medium = mediumAt(material, wavelength);
    checkOpacity(medium, radius);
    const response = longitudinalResponse(material, wavelength);
    this.medium = response ? undefined : medium;
    this.achiral = !medium.active;
    this.lossless = !response && [medium.left, medium.right].every((k) => k.re === 0 || k.im === 0);
    this.longitudinal = response && new LongitudinalWaves(response, medium, inner, radius, order);
    // Each kind is balanced on the face where it is largest.
    this.regular = this.addWaves("regular", medium, balancePair(medium, radius, order));
    if (inner > 0) this.outgoing = this.addWaves("outgoing", medium, balancePair(medium, inner, order));
    if (this.longitudinal) {
      const { wavenumber, regularBalance, outgoingBalance } = this.longitudinal;
      const common = { order, wavenumber, index: medium.index, character: "longitudinal" } as const;
      this.families.push({ ...common, kind: "regular", exponents: regularBalance });
      if (inner > 0) this.families.push({ ...common, kind: "outgoing", exponents: outgoingBalance });
    }
  }

  private addWaves(
    kind: WaveFamily["kind"],
    medium: Medium,
    balance: BalancePair,
  ): (n: number) => [SurfaceFields, SurfaceFields] {
    const common = { kind, order: this.order, index: medium.index };
    const first = { ...common, wavenumber: medium.left, exponents: balance[0] };
    if (!medium.active) this.families.push({ ...first, character: "transverse" });
    else {
      const second = { ...common, wavenumber: medium.right, exponents: balance[1] };
      this.families.push({ ...first, character: 1 }, { ...second, character: -1 });
    }
    const outer = new SurfaceWaves(kind, medium, this.radius, this.order);
    const inner = this.inner > 0 ? new SurfaceWaves(kind, medium, this.inner, this.order) : undefined;
    return (n) => {
      const faces: [SurfaceFields, SurfaceFields] = [
        inner?.own(n, balance) ?? NO_FIELDS,
        outer.own(n, balance),
      ];
      return this.longitudinal?.dress(n, ...faces) ?? faces;
    };
  }

  solve(n: number, innerAdmittance: Matrix2): RegionOrder {
    const [regularIn, regularOut] = this.regular(n);
    let total = regularOut;
    let reflection: Matrix2 | undefined;
    let innerField = ZERO2;
    if (this.outgoing) {
      const [outgoingIn, outgoingOut] = this.outgoing(n);
      reflection = scale2(
        solve2(mismatch(outgoingIn, innerAdmittance), mismatch(regularIn, innerAdmittance)),
        -1,
      );
      innerField = surfaceField(regularIn, outgoingIn, innerAdmittance);
      total = {
        u: add2(regularOut.u, mul2(outgoingOut.u, reflection)),
        w: add2(regularOut.w, mul2(outgoingOut.w, reflection)),
      };
    }
    return {
      admittance: admittanceOf(total),
      inward: (u) => {
        const regular = solve2(total.u, u);
        const transverse = reflection ? [regular, mul2(reflection, regular)] : [regular];
        const within = mul2(innerField, regular);
        return { coefficients: this.coefficients(n, transverse, within, u), innerField: within };
      },
    };
  }

  private coefficients(
    n: number,
    transverse: Matrix2[],
    innerField: Matrix2,
    outerField: Matrix2,
  ): Matrix2[] {
    if (!this.achiral)
      return transverse.map((part) => mul2(FROM_HELICITY, part)).flatMap((part) => [part, part]);
    if (!this.longitudinal) return transverse;
    const faces: Matrix2 = [innerField[1], outerField[1], innerField[3], outerField[3]];
    const both = mul2(this.longitudinal.amplitudes(n), faces);
    const solution = (row: number): Matrix2 => [ZERO, both[row], ZERO, both[row + 2]];
    return [...transverse, solution(1), ...(this.outgoing ? [solution(0)] : [])];
  }
}

/** The region between two radii, the inner one zero for a core. */
export function regionOf(
  material: Material,
  wavelength: number,
  inner: number,
  outer: number,
  order: number,
): Region {
  if (material.kind !== "perfect-conductor")
    return new MaterialRegion(material, wavelength, inner, outer, order);
  const solution: RegionOrder = {
    admittance: CONDUCTOR,
    inward: () => ({ coefficients: [], innerField: ZERO2 }),
  };
  return { radius: outer, lossless: true, achiral: true, families: [], solve: () => solution };
}
