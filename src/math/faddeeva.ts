import { add, type Complex, complex, div, mul, scale } from "./complex.js";

/** So many terms leave a relative error near 1e-15. */
const TERMS = 40;
const POLE = Math.sqrt(TERMS / Math.SQRT2);

/** The cosine coefficients of (L² + t²) exp(−t²) in θ, where t = L tan(θ/2), from the highest down to the first. */
function seriesCoefficients(): Float64Array {
  const points = 2 * TERMS;
  const coefficients = new Float64Array(TERMS);
  for (let j = 0; j < points; j++) {
    const theta = (Math.PI * j) / points;
    const t = POLE * Math.tan(theta / 2);
    const value = ((j === 0 ? 0.5 : 1) * (POLE * POLE + t * t) * Math.exp(-t * t)) / points;
    for (let n = 1; n <= TERMS; n++) coefficients[TERMS - n] += value * Math.cos(n * theta);
  }
  return coefficients;
}

/** Faddeeva's function, by a power series in (L + iz)/(L − iz), which maps the upper half-plane onto the unit disc. */
export class Faddeeva {
  private readonly coefficients = seriesCoefficients();

  /** w(z) = exp(−z²) erfc(−iz), for Im z ≥ 0. */
  at(z: Complex): Complex {
    const inverse = div(complex(1), complex(POLE + z.im, -z.re));
    const ratio = mul(complex(POLE - z.im, z.re), inverse);
    let re = 0;
    let im = 0;
    for (let n = 0; n < TERMS; n++) {
      const next = re * ratio.re - im * ratio.im + this.coefficients[n];
      im = re * ratio.im + im * ratio.re;
      re = next;
    }
    return mul(inverse, add(scale(mul(complex(re, im), inverse), 2), complex(1 / Math.sqrt(Math.PI))));
  }

  erfc(x: number): number {
    const tail = Math.exp(-x * x) * this.at(complex(0, Math.abs(x))).re;
    return x < 0 ? 2 - tail : tail;
  }
}
