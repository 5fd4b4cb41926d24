import type { Polarisation } from "../config/run-config.js";
import { type ComplexMatrix, zeros } from "../linalg/matrix.js";
import { absSquared, add, type Complex, complex, exp, mul, phase, powerOfI, scale } from "../math/complex.js";
import { dot, type EulerAngles, rotate, type Vector3 } from "../math/geometry.js";
import { powerOfTwo } from "../math/power-of-two.js";
import { wignerSeries } from "../math/wigner.js";
import type { Medium } from "./medium.js";
import { harmonicCount, harmonicIndex, modeCount } from "./modes.js";
import type { Site } from "./site.js";

const HELICITIES = [1, -1] as const;

/** The amplitude of (x̂ + ihŷ)/√2 in a polarisation. */
function helicityAmplitude([x, y]: Polarisation, helicity: number): Complex {
  return scale(add(x, mul(complex(0, -helicity), y)), Math.SQRT1_2);
}

/** +1 for left-circular light, −1 for right-circular, 0 for linear. */
export function meanHelicity(polarisation: Polarisation): number {
  return absSquared(helicityAmplitude(polarisation, 1)) - absSquared(helicityAmplitude(polarisation, -1));
}

/** A plane wave of unit amplitude along 𝓡ẑ, with zero phase at the origin. */
export class PlaneWave {
  private readonly direction: Vector3;
  /** The M coefficients about the origin, for each helicity h; the N coefficients are h times these. */
  private readonly patterns: Float64Array[] = [];

  constructor(
    private readonly medium: Medium,
    private readonly angles: EulerAngles,
  ) {
    this.direction = rotate([0, 0, 1], angles);
  }

  /** a_nm = iⁿ⁺¹ √(2π(2n+1)) Dⁿ_mh(α, β, γ). Kept, since many sites share it. */
  private pattern(helicity: number, order: number): Float64Array {
    const slot = (1 - helicity) / 2;
    if (this.patterns[slot]?.length >= modeCount(order)) return this.patterns[slot];
    const [alpha, beta, gamma] = this.angles;
    const pattern = new Float64Array(2 * harmonicCount(order));
    const series = new Float64Array(order + 1);
    for (let m = -order; m <= order; m++) {
      wignerSeries(m, helicity, beta, order, series);
      const turn = phase(-m * alpha - helicity * gamma);
      for (let n = Math.max(1, Math.abs(m)); n <= order; n++) {
        const power = powerOfI(n + 1);
        const size = Math.sqrt(2 * Math.PI * (2 * n + 1)) * series[n];
        pattern[2 * harmonicIndex(n, m)] = size * (power.re * turn.re - power.im * turn.im);
        pattern[2 * harmonicIndex(n, m) + 1] = size * (power.re * turn.im + power.im * turn.re);
      }
    }
    this.patterns[slot] = pattern;
    return pattern;
  }

  /** Of the part with one helicity. */
  amplitudeAt(point: Vector3, polarisation: Polarisation, helicity: number): Complex {
    const k = helicity > 0 ? this.medium.left : this.medium.right;
    const path = dot(this.direction, point);
    return mul(helicityAmplitude(polarisation, helicity), exp(complex(-k.im * path, k.re * path)));
  }

  /** The regular coefficients about a site, in its balance, with a column for each polarisation. They are added to `into`. */
  coefficients(
    site: Site,
    polarisations: readonly Polarisation[],
    into: ComplexMatrix = zeros(modeCount(site.order), polarisations.length),
  ): ComplexMatrix {
    const { data } = into;
    for (const [column, polarisation] of polarisations.entries()) {
      const magnetic = 2 * column * into.stride;
      const electric = magnetic + 2 * harmonicCount(site.order);
      for (const helicity of HELICITIES) {
        const amplitude = this.amplitudeAt(site.position, polarisation, helicity);
        const pattern = this.pattern(helicity, site.order);
        for (let n = 1; n <= site.order; n++) {
          const balance = powerOfTwo(-site.exponents[n]);
          for (let i = 2 * harmonicCount(n - 1); i < 2 * harmonicCount(n); i += 2) {
            const re = balance * (amplitude.re * pattern[i] - amplitude.im * pattern[i + 1]);
            const im = balance * (amplitude.re * pattern[i + 1] + amplitude.im * pattern[i]);
            data[magnetic + i] += re;
            data[magnetic + i + 1] += im;
            data[electric + i] += helicity * re;
            data[electric + i + 1] += helicity * im;
          }
        }
      }
    }
    return into;
  }

  /** Adds E and then H = curl E/(ik₀) at a point, as twelve doubles from `offset`. */
  addField(point: Vector3, polarisation: Polarisation, fields: Float64Array, offset: number): void {
    const x = rotate([Math.SQRT1_2, 0, 0], this.angles);
    const y = rotate([0, Math.SQRT1_2, 0], this.angles);
    for (const helicity of HELICITIES) {
      const amplitude = this.amplitudeAt(point, polarisation, helicity);
      const admittance = mul(complex(0, -helicity), this.medium.index);
      for (let axis = 0; axis < 3; axis++) {
        const e = mul(amplitude, complex(x[axis], helicity * y[axis]));
        const h = mul(admittance, e);
        fields[offset + 2 * axis] += e.re;
        fields[offset + 2 * axis + 1] += e.im;
        fields[offset + 6 + 2 * axis] += h.re;
        fields[offset + 7 + 2 * axis] += h.im;
      }
    }
  }
}
