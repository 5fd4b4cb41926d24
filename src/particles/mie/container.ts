import type { SphericalTMatrix } from "../../config/t-matrix.js";
import { type Matrix2, scale2, solve2 } from "../../math/matrix2.js";
import { balanceExponents, type Medium } from "../../waves/medium.js";
import { sphericalTMatrix } from "../../waves/t-matrix-edits.js";
import { admittanceOf, mismatch, type SurfaceFields, SurfaceWaves } from "./surface-waves.js";

/**
 * The surface of a homogeneous sphere that holds other particles. Regular waves arrive from outside and outgoing
 * waves from within; the former's reflection is the sphere's ordinary T-matrix. All are in balance.
 */
export interface ContainerWall {
  readonly medium: Medium;
  /** The balance of the waves inside. */
  readonly exponents: Int32Array;
  /** Regular waves outside to regular waves inside. */
  readonly inward: SphericalTMatrix;
  /** Outgoing waves inside to outgoing waves outside. */
  readonly outward: SphericalTMatrix;
  /** Outgoing waves inside to regular waves inside. */
  readonly reflected: SphericalTMatrix;
}

export function containerWall(inside: Medium, outside: Medium, radius: number, order: number): ContainerWall {
  const [within, without] = [inside, outside].map((medium) => {
    const exponents = balanceExponents(medium.left, radius, order);
    const [regular, outgoing] = (["regular", "outgoing"] as const).map((kind) => {
      const waves = new SurfaceWaves(kind, medium, radius, order);
      return (n: number): SurfaceFields => waves.standard(n, exponents);
    });
    return { exponents, regular, outgoing };
  });
  type Waves = (n: number) => SurfaceFields;
  /** The waves `other` that also leave the surface drop out of w − Zu, where Z is their own admittance. */
  const raised = (departing: Waves, arriving: Waves, other: Waves, n: number): Matrix2 => {
    const admittance = admittanceOf(other(n));
    return solve2(mismatch(departing(n), admittance), mismatch(arriving(n), admittance));
  };
  return {
    medium: inside,
    exponents: within.exponents,
    inward: sphericalTMatrix(order, (n) => raised(within.regular, without.regular, without.outgoing, n)),
    outward: sphericalTMatrix(order, (n) => raised(without.outgoing, within.outgoing, within.regular, n)),
    reflected: sphericalTMatrix(order, (n) =>
      scale2(raised(within.regular, within.outgoing, without.outgoing, n), -1),
    ),
  };
}
