import type { LongitudinalResponse } from "../../materials/non-local.js";
import { radialFunctions, shiftedEntry, type WaveKind } from "../../math/bessel.js";
import { add, type Complex, div, mul, ONE, scale, sub, ZERO } from "../../math/complex.js";
import { diagonal2, type Matrix2, mul2, scale2, solve2 } from "../../math/matrix2.js";
import { balanceExponents, type Medium } from "../../waves/medium.js";
import type { SurfaceFields } from "./surface-waves.js";

interface Profile {
  readonly value: Complex;
  readonly slope: Complex;
}

/** zₙ(kr)/k and its derivative by r, for any n, in the given balance. */
function profiles(kind: WaveKind, k: Complex, radius: number, balance: Int32Array): (n: number) => Profile {
  const kr = scale(k, radius);
  const series = radialFunctions(kind, kr, balance.length - 1);
  return (n) => {
    const shift = kind === "regular" ? balance[n] : -balance[n];
    const z = shiftedEntry(series, n, shift);
    return { value: div(z, k), slope: sub(shiftedEntry(series, n - 1, shift), scale(div(z, kr), n + 1)) };
  };
}

/**
 * The extra field ∇(f(r) Y_nm) in a non-local metal between two radii, the inner one zero for a core. No free
 * current crosses a face, so there f′ = ν (1/ε_b − 1/ε) u₂/(k₀r)² with ν = √(n(n+1)); and w₂ gains k₀ ν f.
 * Matrices run over the (inner, outer) face and the (outgoing, regular) solution.
 */
export class LongitudinalWaves {
  readonly wavenumber: Complex;
  readonly regularBalance: Int32Array;
  readonly outgoingBalance: Int32Array;
  private readonly profiles: ((n: number) => Profile)[];
  private readonly sources: Matrix2;
  private readonly vacuumWavenumber: number;

  constructor(response: LongitudinalResponse, medium: Medium, inner: number, outer: number, order: number) {
    const k = response.wavenumber;
    this.wavenumber = k;
    this.vacuumWavenumber = medium.vacuumWavenumber;
    this.regularBalance = balanceExponents(k, outer, order);
    this.outgoingBalance = balanceExponents(k, inner || outer, order);
    const regular = profiles("regular", k, outer, this.regularBalance);
    const absent = (): Profile => ({ value: ZERO, slope: ZERO });
    this.profiles =
      inner === 0
        ? [(): Profile => ({ value: ZERO, slope: ONE }), absent, absent, regular]
        : [
            profiles("outgoing", k, inner, this.outgoingBalance),
            profiles("outgoing", k, outer, this.outgoingBalance),
            profiles("regular", k, inner, this.regularBalance),
            regular,
          ];
    const contrast = sub(div(ONE, response.boundPermittivity), div(ONE, mul(medium.index, medium.index)));
    const source = (radius: number): Complex => scale(contrast, (medium.vacuumWavenumber * radius) ** -2);
    this.sources = diagonal2(inner === 0 ? ZERO : source(inner), source(outer));
  }

  private table(n: number, part: keyof Profile): Matrix2 {
    const [a, b, c, d] = this.profiles.map((profile) => profile(n)[part]);
    return [a, b, c, d];
  }

  /** The coefficients of the two solutions, from u₂ on the two faces. */
  amplitudes(n: number): Matrix2 {
    return solve2(this.table(n, "slope"), scale2(this.sources, Math.sqrt(n * (n + 1))));
  }

  /** The fields of a transverse wave on the two faces, together with the longitudinal field that it drags along. */
  dress(n: number, inner: SurfaceFields, outer: SurfaceFields): [SurfaceFields, SurfaceFields] {
    const gains = scale2(
      mul2(this.table(n, "value"), this.amplitudes(n)),
      this.vacuumWavenumber * Math.sqrt(n * (n + 1)),
    );
    const dressed = ({ u, w }: SurfaceFields, face: number): SurfaceFields => {
      const gain = add(mul(gains[face], inner.u[3]), mul(gains[face + 2], outer.u[3]));
      return { u, w: [w[0], w[1], w[2], add(w[3], gain)] };
    };
    return [dressed(inner, 0), dressed(outer, 1)];
  }
}
