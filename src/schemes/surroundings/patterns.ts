import { type Complex, complex, div, mul, powerOfI, scale } from "../../math/complex.js";
import { powerOfTwo } from "../../math/power-of-two.js";
import { angularIndex } from "../../waves/angular-functions.js";
import { harmonicCount, harmonicIndex } from "../../waves/modes.js";
import type { Site } from "../../waves/site.js";
import { type Pair, type StackWaves, TM } from "./fresnel.js";
import { DOWN, UP } from "./stack.js";

/**
 * Takes spherical waves to plane waves and back, at directions that may be complex. With P_l = (−i)ⁿ X_nm for an M
 * wave and (−i)ⁿ⁻¹ r̂ × X_nm for an N wave, an outgoing wave is (1/2π) ∫ d²κ P_l exp(ik·r)/(k k_z) above and below its
 * centre. A plane wave of field e has the regular coefficients 4π Q_l·e, where Q_l continues conj(P_l).
 */
export class Patterns {
  /** π and τ of `AngularFunctions` for the upward direction, complex, over 2^eₙ. */
  private readonly pi: Float64Array;
  private readonly tau: Float64Array;
  /** √((n² − m²)/(4n² − 1)) */
  private readonly falls: Float64Array;
  /** 2^(eₙ₋₁ − eₙ) */
  private readonly ratios: Float64Array;
  /** e^(imφ) */
  private readonly turns: Float64Array;
  private readonly order: number;
  private readonly first: number;
  /** 1/(k k_z) */
  private density = complex(0);

  constructor({ order, exponents }: Pick<Site, "order" | "exponents">) {
    const size = angularIndex(order + 2, 0);
    this.order = order;
    this.pi = new Float64Array(2 * size);
    this.tau = new Float64Array(2 * size);
    this.falls = new Float64Array(size);
    for (let n = 1; n <= order + 1; n++) {
      for (let m = 0; m < n; m++)
        this.falls[angularIndex(n, m)] = Math.sqrt((n * n - m * m) / (4 * n * n - 1));
    }
    this.ratios = Float64Array.from({ length: order + 2 }, (_, n) =>
      n < 2 || n > order ? 1 : powerOfTwo(exponents[n - 1] - exponents[n]),
    );
    this.first = powerOfTwo(-exponents[1]) / Math.sqrt(4 * Math.PI);
    this.turns = new Float64Array(2 * order + 2);
    this.turnTo(0);
  }

  /** Sets the azimuth of κ. */
  turnTo(azimuth: number): void {
    const { turns } = this;
    const cos = Math.cos(azimuth);
    const sin = Math.sin(azimuth);
    turns[0] = 1;
    for (let m = 2; m < turns.length; m += 2) {
      turns[m] = turns[m - 2] * cos - turns[m - 1] * sin;
      turns[m + 1] = turns[m - 2] * sin + turns[m - 1] * cos;
    }
  }

  /** Sets the polar angle to that of these waves in a layer. */
  tiltTo(waves: StackWaves, layer: number): void {
    const k = waves.stack.media[layer].left;
    const cos = div(waves.kz[layer], k);
    const sin = div(waves.kappa, k);
    this.density = div(complex(1), mul(k, waves.kz[layer]));
    let sectoral = complex(this.first);
    for (let m = 1; m <= this.order; m++) {
      sectoral = scale(m === 1 ? sectoral : mul(sectoral, sin), -Math.sqrt(1 + 0.5 / m) * this.ratios[m]);
      this.climb(m, sectoral, cos, sin);
    }
  }

  /** The recurrence in n for y/sin θ. τ of m = 0 is y of m = 1. */
  private climb(m: number, start: Complex, cos: Complex, sin: Complex): void {
    const { pi, tau, falls, ratios } = this;
    let { re, im } = start;
    let behindRe = 0;
    let behindIm = 0;
    for (let n = m, at = angularIndex(m, m); n <= this.order; at += ++n) {
      const inverse = 1 / Math.sqrt(n * (n + 1));
      const cosRe = cos.re * re - cos.im * im;
      const cosIm = cos.re * im + cos.im * re;
      pi[2 * at] = m * re * inverse;
      pi[2 * at + 1] = m * im * inverse;
      tau[2 * at] = (n * cosRe - (2 * n + 1) * behindRe) * inverse;
      tau[2 * at + 1] = (n * cosIm - (2 * n + 1) * behindIm) * inverse;
      if (m === 1) {
        tau[2 * at - 2] = sin.re * re - sin.im * im;
        tau[2 * at - 1] = sin.re * im + sin.im * re;
      }
      const fall = falls[at + n + 1];
      const nextRe = ((cosRe - behindRe) * ratios[n + 1]) / fall;
      const nextIm = ((cosIm - behindIm) * ratios[n + 1]) / fall;
      behindRe = re * fall * ratios[n + 1];
      behindIm = im * fall * ratios[n + 1];
      re = nextRe;
      im = nextIm;
    }
  }

  /** Writes Σ weight · P_l/(k k_z) over both ways, along θ̂ or φ̂, as a vector of modes from double `start`. */
  emit(polarisation: number, weights: Pair, into: Float64Array, start: number): void {
    const factor = mul(this.density, polarisation === TM ? complex(0, 1) : complex(-1));
    this.write(polarisation, mul(factor, weights[DOWN]), mul(factor, weights[UP]), 1, into, start);
  }

  /** Writes the regular coefficients of the waves down and up, which have these amplitudes at the centre. */
  receive(polarisation: number, amplitudes: Pair, into: Float64Array, start: number): void {
    const factor = polarisation === TM ? complex(0, -4 * Math.PI) : complex(-4 * Math.PI);
    this.write(polarisation, mul(factor, amplitudes[DOWN]), mul(factor, amplitudes[UP]), -1, into, start);
  }

  /** Turned downward, π gains (−1)ⁿ⁺ᵐ and τ the opposite sign. `sense` is +1 for P and −1 for Q. */
  private write(
    polarisation: number,
    down: Complex,
    up: Complex,
    sense: number,
    into: Float64Array,
    start: number,
  ): void {
    const { order, turns } = this;
    for (let type = 0; type < 2; type++) {
      const isPi = type === polarisation;
      const table = isPi ? this.pi : this.tau;
      const flip = isPi ? 1 : -1;
      for (let n = 1; n <= order; n++) {
        const power = powerOfI(-sense * n);
        const centre = start + 2 * (type * harmonicCount(order) + harmonicIndex(n, 0));
        let at = 2 * angularIndex(n, 0);
        for (let m = 0, parity = n % 2 === 0 ? flip : -flip, mirror = -flip; m <= n; m++, at += 2) {
          const bothRe = up.re + parity * down.re;
          const bothIm = up.im + parity * down.im;
          const weightRe = power.re * bothRe - power.im * bothIm;
          const weightIm = power.re * bothIm + power.im * bothRe;
          const re = weightRe * table[at] - weightIm * table[at + 1];
          const im = weightRe * table[at + 1] + weightIm * table[at];
          const cos = turns[2 * m];
          const sin = sense * turns[2 * m + 1];
          into[centre - 2 * m] = mirror * (re * cos + im * sin);
          into[centre - 2 * m + 1] = mirror * (im * cos - re * sin);
          into[centre + 2 * m] = re * cos - im * sin;
          into[centre + 2 * m + 1] = im * cos + re * sin;
          parity = -parity;
          mirror = -mirror;
        }
      }
    }
  }
}

/** One `Patterns` for each of some sites. Sites of one layer that share their exponents share it. */
export class SitePatterns {
  readonly bySite: readonly Patterns[];
  private readonly distinct: { readonly layer: number; readonly patterns: Patterns }[] = [];

  constructor(sites: readonly (Site & { readonly layer: number })[]) {
    const known = new Map<string, Patterns>();
    this.bySite = sites.map((site) => {
      const key = `${site.layer} ${site.exponents}`;
      const patterns = known.get(key) ?? new Patterns(site);
      if (!known.has(key)) this.distinct.push({ layer: site.layer, patterns });
      known.set(key, patterns);
      return patterns;
    });
  }

  pointTo(waves: StackWaves, azimuth: number): void {
    for (const { layer, patterns } of this.distinct) {
      patterns.tiltTo(waves, layer);
      patterns.turnTo(azimuth);
    }
  }
}
