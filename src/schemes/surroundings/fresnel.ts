import { abs, absSquared, type Complex, complex, div, mul, ONE, sub, ZERO } from "../../math/complex.js";
import { DOWN, opposite, type Stack, UP, type Way } from "./stack.js";

/** The field of a plane wave along θ̂ and along φ̂ of its own direction. */
export const TM = 0;
export const TE = 1;
export const PLANE_POLARISATIONS = [TM, TE] as const;

/** Amplitudes of the waves that go down and up. */
export type Pair = readonly [down: Complex, up: Complex];

const NOTHING: Pair = [ZERO, ZERO];

/** One amplitude for this way, and another for the opposite. */
export const pairOf = (way: Way, along: Complex, against: Complex = ZERO): Pair =>
  way === UP ? [against, along] : [along, against];

/** k_z = √(k² − κ²), with Im k_z ≥ 0, for κ in the fourth quadrant. */
export function normalWavenumber(k: Complex, kappa: Complex): Complex {
  const re = (k.re - kappa.re) * (k.re + kappa.re) - (k.im - kappa.im) * (k.im + kappa.im);
  const im = Math.abs(k.re * k.im - kappa.re * kappa.im);
  const larger = Math.sqrt((Math.sqrt(re * re + 4 * im * im) + Math.abs(re)) / 2);
  return re >= 0 ? complex(larger, im && im / larger) : complex(im / larger, larger);
}

/**
 * Where each complex number starts among the doubles of a layer. The crossing is exp(i k_z t), zero in a half-space.
 * The others belong to the boundary ahead of a wave, with all the layers behind it taken in, and follow by
 * 4·polarisation + 2·way. They are those of ψ, which is E_y in a TE wave and H_y in a TM wave.
 */
const CROSSING = 0;
const REFLECTION = 2;
const TRANSMISSION = 10;
const LAYER = 18;

/** The plane waves of one lateral wavenumber κ in a stack. Only decaying exponentials occur, so no layer is too thick. */
export class StackWaves {
  readonly kz: Complex[] = [];
  private faces?: number[];

  constructor(
    readonly stack: Stack,
    readonly kappa: Complex,
  ) {
    for (let layer = 0; layer <= stack.top; layer++)
      this.kz.push(normalWavenumber(stack.media[layer].left, kappa));
  }

  /** exp(i k_z · distance), and zero for a wave that never arrives. */
  advance(layer: number, distance: number): Complex {
    if (distance === Infinity) return ZERO;
    const { re, im } = this.kz[layer];
    const size = Math.exp(-im * distance);
    return complex(size * Math.cos(re * distance), size * Math.sin(re * distance));
  }

  private solveFaces(): number[] {
    const { stack } = this;
    const faces = new Array<number>(LAYER * (stack.top + 1)).fill(0);
    for (let layer = 1; layer < stack.top; layer++) {
      const { re, im } = this.advance(layer, stack.thickness(layer));
      faces[LAYER * layer + CROSSING] = re;
      faces[LAYER * layer + CROSSING + 1] = im;
    }
    for (let polarisation = 0; polarisation < 2; polarisation++) {
      for (let j = 1; j <= stack.top; j++) {
        this.solveFace(faces, polarisation, j, DOWN);
        this.solveFace(faces, polarisation, stack.top - j, UP);
      }
    }
    return faces;
  }

  /**
   * With Y = k_z for TE and k_z/ε for TM, and X the reflection that returns through the next layer, T = 2Y₁/D and
   * R = (Y₁(1 + X) − Y₂(1 − X))/D, where D = Y₁(1 + X) + Y₂(1 − X).
   */
  private solveFace(faces: number[], polarisation: number, layer: number, way: Way): void {
    const { kz, stack } = this;
    const next = way === UP ? layer + 1 : layer - 1;
    const slot = 4 * polarisation + 2 * way;
    const own = polarisation === TE ? kz[layer] : mul(kz[layer], stack.permittivities[next]);
    const other = polarisation === TE ? kz[next] : mul(kz[next], stack.permittivities[layer]);
    const crossRe = faces[LAYER * next + CROSSING];
    const crossIm = faces[LAYER * next + CROSSING + 1];
    const twiceRe = crossRe * crossRe - crossIm * crossIm;
    const twiceIm = 2 * crossRe * crossIm;
    const beyond = LAYER * next + REFLECTION + slot;
    const xRe = faces[beyond] * twiceRe - faces[beyond + 1] * twiceIm;
    const xIm = faces[beyond] * twiceIm + faces[beyond + 1] * twiceRe;
    const nearRe = own.re * (1 + xRe) - own.im * xIm;
    const nearIm = own.im * (1 + xRe) + own.re * xIm;
    const farRe = other.re * (1 - xRe) + other.im * xIm;
    const farIm = other.im * (1 - xRe) - other.re * xIm;
    const sumIm = nearIm + farIm;
    // Exactly on a guided mode D is zero, where a neighbouring κ would give about this.
    const sumRe = nearRe + farRe || (sumIm === 0 ? Number.EPSILON * abs(own) : 0);
    const norm = sumRe * sumRe + sumIm * sumIm;
    const at = LAYER * layer + slot;
    faces[at + REFLECTION] = ((nearRe - farRe) * sumRe + (nearIm - farIm) * sumIm) / norm;
    faces[at + REFLECTION + 1] = ((nearIm - farIm) * sumRe - (nearRe - farRe) * sumIm) / norm;
    faces[at + TRANSMISSION] = (2 * (own.re * sumRe + own.im * sumIm)) / norm;
    faces[at + TRANSMISSION + 1] = (2 * (own.im * sumRe - own.re * sumIm)) / norm;
  }

  private entry(layer: number, start: number): Complex {
    this.faces ??= this.solveFaces();
    return complex(this.faces[LAYER * layer + start], this.faces[LAYER * layer + start + 1]);
  }

  /**
   * The waves in layer `target`, each at the boundary that it leaves, when a wave in layer `source` has unit amplitude
   * at the boundary ahead of it. That wave itself is left out.
   */
  carry(polarisation: number, target: number, source: number, way: Way): Pair {
    const { stack } = this;
    if (stack.outer(way) === source) return NOTHING;
    const ahead = 4 * polarisation + 2 * way;
    const behind = 4 * polarisation + 2 * opposite(way);
    const reflection = this.entry(source, REFLECTION + ahead);
    // What reaches the boundary ahead and the one behind, after any number of round trips.
    let onward = ONE;
    let back = ZERO;
    if (stack.outer(opposite(way)) !== source) {
      const crossing = this.entry(source, CROSSING);
      const returning = mul(reflection, crossing);
      const divisor = sub(ONE, mul(returning, mul(crossing, this.entry(source, REFLECTION + behind))));
      onward = div(ONE, absSquared(divisor) > 0 ? divisor : complex(Number.EPSILON));
      back = mul(onward, returning);
    }
    if (target === source)
      return pairOf(way, mul(back, this.entry(source, REFLECTION + behind)), mul(onward, reflection));

    const heading = target > source ? UP : DOWN;
    const step = heading === UP ? 1 : -1;
    const slot = heading === way ? ahead : behind;
    let passed = mul(heading === way ? onward : back, this.entry(source, TRANSMISSION + slot));
    for (let j = source + step; j !== target; j += step)
      passed = mul(passed, mul(this.entry(j, CROSSING), this.entry(j, TRANSMISSION + slot)));
    if (polarisation === TM) passed = mul(passed, div(stack.media[source].index, stack.media[target].index));
    return pairOf(
      heading,
      passed,
      mul(passed, mul(this.entry(target, CROSSING), this.entry(target, REFLECTION + slot))),
    );
  }

  /** The power along z of a lone plane wave of unit amplitude, over that of a unit wave in vacuum along its path. */
  flux(polarisation: number, layer: number): number {
    const medium = this.stack.media[layer];
    const kz = this.kz[layer];
    const admittance =
      polarisation === TE ? kz.re : absSquared(medium.index) * div(kz, this.stack.permittivities[layer]).re;
    return admittance / medium.vacuumWavenumber;
  }
}
