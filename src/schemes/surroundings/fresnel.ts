import {
  absSquared,
  add,
  type Complex,
  complex,
  div,
  exp,
  mul,
  ONE,
  scale,
  sqrt,
  sub,
  ZERO,
} from "../../math/complex.js";
import { DOWN, permittivityOf, type Stack, UP, type Way } from "./stack.js";

/** The field of a plane wave along θ̂ and along φ̂ of its own direction. */
export const TM = 0;
export const TE = 1;
export const PLANE_POLARISATIONS = [TM, TE] as const;

/** Amplitudes of the waves that go down and up. */
export type Pair = readonly [down: Complex, up: Complex];

/** At the boundary ahead of a wave in each layer, with all the layers behind that boundary taken in. */
interface Faces {
  readonly reflections: Complex[];
  /** Of ψ, which is E_y in a TE wave and H_y in a TM wave. */
  readonly transmissions: Complex[];
}

/** k_z = √(k² − κ²), with Im k_z ≥ 0, for κ in the fourth quadrant. */
export function normalWavenumber(k: Complex, kappa: Complex): Complex {
  const { re, im } = mul(sub(k, kappa), add(k, kappa));
  return sqrt(complex(re, Math.abs(im)));
}

/** Exactly on a guided mode a divisor is zero, where a neighbouring κ would give about this. */
const offPole = (divisor: Complex, size: Complex): Complex =>
  absSquared(divisor) > 0 ? divisor : scale(size, Number.EPSILON);

/** The plane waves of one lateral wavenumber κ in a stack. Only decaying exponentials occur, so no layer is too thick. */
export class StackWaves {
  readonly kz: readonly Complex[];
  /** exp(i k_z t) across each layer; zero in a half-space. */
  private readonly crossings: readonly Complex[];
  /** [polarisation][way] */
  private readonly faces: readonly (readonly Faces[])[];

  constructor(
    readonly stack: Stack,
    readonly kappa: Complex,
  ) {
    this.kz = stack.media.map(({ left }) => normalWavenumber(left, kappa));
    this.crossings = this.kz.map((_, layer) => this.advance(layer, stack.thickness(layer)));
    const admittances = [this.kz.map((kz, layer) => div(kz, permittivityOf(stack.media[layer]))), this.kz];
    this.faces = admittances.map((each) => [this.facesOf(each, DOWN), this.facesOf(each, UP)]);
  }

  /** exp(i k_z · distance), and zero for a wave that never arrives. */
  advance(layer: number, distance: number): Complex {
    const { re, im } = this.kz[layer];
    return distance === Infinity ? ZERO : exp(complex(-im * distance, re * distance));
  }

  /** With X the reflection that returns through the next layer: R = (Y₁(1 + X) − Y₂(1 − X))/(Y₁(1 + X) + Y₂(1 − X)). */
  private facesOf(admittances: readonly Complex[], way: Way): Faces {
    const reflections = admittances.map(() => ZERO);
    const transmissions = admittances.map(() => ZERO);
    const step = way === UP ? 1 : -1;
    for (let j = this.stack.outer(way) - step; j >= 0 && j <= this.stack.top; j -= step) {
      const crossing = this.crossings[j + step];
      const returning = mul(reflections[j + step], mul(crossing, crossing));
      const near = mul(admittances[j], add(ONE, returning));
      const far = mul(admittances[j + step], sub(ONE, returning));
      const divisor = offPole(add(near, far), admittances[j]);
      reflections[j] = div(sub(near, far), divisor);
      transmissions[j] = div(scale(admittances[j], 2), divisor);
    }
    return { reflections, transmissions };
  }

  /**
   * The waves in layer `target`, each at the boundary that it leaves, when waves in layer `source` have the amplitudes
   * `sent` at the boundaries ahead of them. The sent waves themselves are left out.
   */
  carry(polarisation: number, target: number, source: number, sent: Pair): Pair {
    const faces = this.faces[polarisation];
    const [floor, ceiling] = [faces[DOWN].reflections[source], faces[UP].reflections[source]];
    const [rising, falling] = [mul(floor, this.crossings[source]), mul(ceiling, this.crossings[source])];
    const divisor = offPole(sub(ONE, mul(rising, falling)), ONE);
    const down = div(add(sent[DOWN], mul(falling, sent[UP])), divisor);
    const up = div(add(sent[UP], mul(rising, sent[DOWN])), divisor);
    if (target === source) return [mul(ceiling, up), mul(floor, down)];

    const step = target > source ? 1 : -1;
    const { reflections, transmissions } = faces[step > 0 ? UP : DOWN];
    let onward = mul(step > 0 ? up : down, transmissions[source]);
    for (let j = source + step; j !== target; j += step)
      onward = mul(onward, mul(this.crossings[j], transmissions[j]));
    const { media } = this.stack;
    if (polarisation === TM) onward = mul(onward, div(media[source].index, media[target].index));
    const back = mul(onward, mul(this.crossings[target], reflections[target]));
    return step > 0 ? [back, onward] : [onward, back];
  }

  /** What `carry` gives for a unit wave that is sent one way. */
  carryOne(polarisation: number, target: number, source: number, way: Way): Pair {
    return this.carry(polarisation, target, source, way === UP ? [ZERO, ONE] : [ONE, ZERO]);
  }

  /** The power along z of a lone plane wave of unit amplitude, over that of a unit wave in vacuum along its path. */
  flux(polarisation: number, layer: number): number {
    const medium = this.stack.media[layer];
    const kz = this.kz[layer];
    const admittance =
      polarisation === TE ? kz.re : absSquared(medium.index) * div(kz, permittivityOf(medium)).re;
    return admittance / medium.vacuumWavenumber;
  }
}
