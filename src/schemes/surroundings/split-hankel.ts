import { add, type Complex, complex, div, exp, mul, ONE, scale, sub, ZERO } from "../../math/complex.js";
import { Faddeeva } from "../../math/faddeeva.js";

/** Up to this rη the series in (rη)² loses two digits at most, and so many terms end it. */
const SERIES = { reach: 2, terms: 34 };

/**
 * Ewald's two parts of h_p(kr) = (2/ik√π)(2r/k)ᵖ ∫ t²ᵖ exp(−r²t² + k²/4t²) dt, above and below t = η, for
 * p = 0 … degree and times unitᵖ.
 */
export class SplitHankel {
  private readonly faddeeva = new Faddeeva();
  /** k/2η */
  private readonly half: Complex;
  /** exp(k²/4η²) */
  private readonly excess: Complex;
  /** K_p = ∫ t²ᵖ exp(k²/4t²) dt from 0 to η, over η²ᵖ⁺¹. */
  private readonly moments: Complex[];

  constructor(
    private readonly k: Complex,
    private readonly eta: number,
    private readonly degree: number,
    private readonly unit: number,
  ) {
    const half = scale(k, 0.5 / eta);
    this.half = half;
    this.excess = exp(mul(half, half));
    const tail = mul(mul(complex(0, Math.sqrt(Math.PI)), half), this.faddeeva.at(half));
    this.moments = [mul(this.excess, add(ONE, tail))];
    for (let p = 1; p < degree + SERIES.terms; p++)
      this.moments.push(
        scale(add(this.excess, scale(mul(mul(half, half), this.moments[p - 1]), 2)), 1 / (2 * p + 1)),
      );
  }

  above(r: number): Complex[] {
    return this.recur(r, 0);
  }

  /** The part above less the whole wave. It is finite at r = 0, where the two that it is the difference of are not. */
  home(r: number): Complex[] {
    const { k, eta, unit, moments } = this;
    if (r * eta > SERIES.reach) return this.recur(r, 1);
    const growth = div(complex(2 * r * eta * eta * unit), k);
    const values: Complex[] = [];
    for (let p = 0, factor = div(complex(0, (2 * eta) / Math.sqrt(Math.PI)), k); p <= this.degree; p++) {
      let sum = ZERO;
      for (let j = SERIES.terms - 1; j >= 0; j--)
        sum = sub(moments[p + j], scale(sum, (r * eta) ** 2 / (j + 1)));
      values.push(mul(factor, sum));
      factor = mul(factor, growth);
    }
    return values;
  }

  /**
   * The part above less `wholes` times h_p. With I_p the integral from η up,
   * 2r² I_p = (2p − 1) I_p−1 − (k²/2) I_p−2 + η²ᵖ⁻¹ exp(−r²η² + k²/4η²).
   */
  private recur(r: number, wholes: number): Complex[] {
    const { k, eta, unit, half, faddeeva } = this;
    const gauss = scale(this.excess, Math.exp(-((r * eta) ** 2)));
    const wave = exp(complex(-k.im * r, k.re * r));
    // e^(∓ikr) erfc(rη ∓ ik/2η), the second by erfc(−x) = 2 − erfc(x) where its argument leaves the half-plane.
    const inward = mul(gauss, faddeeva.at(complex(half.re, r * eta + half.im)));
    const lift = r * eta - half.im;
    const w = mul(gauss, faddeeva.at(lift >= 0 ? complex(-half.re, lift) : complex(half.re, -lift)));
    const outward = sub(lift >= 0 ? w : sub(scale(wave, 2), w), scale(wave, 2 * wholes));
    const inverse = div(complex(1 / r), k);
    const growth = scale(inverse, 2 * unit * (r * eta) ** 2);
    const values = [mul(mul(complex(0, -0.5), inverse), add(outward, inward))];
    let behind = scale(mul(inverse, sub(outward, inward)), 0.5 / unit);
    let edge = mul(mul(complex(0, -1 / (r * eta * Math.sqrt(Math.PI))), inverse), gauss);
    for (let p = 0; p < this.degree; p++) {
      edge = mul(edge, growth);
      values.push(
        add(sub(scale(mul(values[p], inverse), (2 * p + 1) * unit), scale(behind, unit * unit)), edge),
      );
      behind = values[p];
    }
    return values;
  }
}
