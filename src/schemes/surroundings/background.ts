import { Refusal } from "../../config/diagnostic.js";
import type { Incidence, Polarisation } from "../../config/run-config.js";
import type { Lateral } from "../../config/surroundings.js";
import { type ComplexMatrix, columnOf } from "../../linalg/matrix.js";
import { add, type Complex, complex, mul, phase, scale, sub } from "../../math/complex.js";
import { modeCount } from "../../waves/modes.js";
import type { Anchor } from "./anchor.js";
import { type Pair, PLANE_POLARISATIONS, StackWaves } from "./fresnel.js";
import { SitePatterns } from "./patterns.js";
import { DOWN, opposite, type Stack, UP, type Way } from "./stack.js";

/** Below this |cos β|, the k_z that follows from κ = k sin β has lost half of its digits. */
const LEAST_COSINE = 1e-4;

/** The way that an incident wave goes. It is refused if it brings no power to the layers. */
export function wayOf(stack: Stack, { angles: [, beta] }: Incidence): Way {
  const way = Math.cos(beta) > 0 ? UP : DOWN;
  if (Math.abs(Math.cos(beta)) < LEAST_COSINE) {
    throw new Refusal({
      code: "grazing-incidence",
      cause: "The light runs along the layers or the lattice, and brings no power to them.",
      remedy: "Keep the polar angle of incidence at least 0.01° away from 90°.",
    });
  }
  if (stack.isClear(stack.outer(opposite(way)))) return way;
  throw new Refusal({
    code: "unsupported-material",
    cause: `The light comes from ${way === UP ? "below" : "above"}, through a half-space that is not transparent, where it has no definite irradiance.`,
    remedy: "Give that half-space a real refractive index, or send the light from the other side.",
  });
}

/** The field of one incidence in the layers, without the scatterers. */
export class Background {
  readonly way: Way;
  /** The half-space that the light comes from. */
  readonly origin: number;
  readonly waves: StackWaves;
  readonly azimuth: number;
  readonly lateral: Lateral;
  /** The angle from θ̂ to 𝓡x̂. */
  private readonly turn: number;

  constructor(
    readonly stack: Stack,
    incidence: Incidence,
    private readonly phaseHeight: number,
  ) {
    const [alpha, beta, gamma] = incidence.angles;
    this.way = wayOf(stack, incidence);
    this.origin = stack.outer(opposite(this.way));
    const kappa = stack.media[this.origin].left.re * Math.abs(Math.sin(beta));
    const reversed = Math.sin(beta) < 0 ? Math.PI : 0;
    this.azimuth = alpha + reversed;
    this.turn = gamma + reversed;
    this.lateral = [kappa * Math.cos(this.azimuth), kappa * Math.sin(this.azimuth)];
    this.waves = new StackWaves(stack, complex(stack.offGrazing(kappa)));
  }

  /** The real refractive index where the light comes from, which is its irradiance. */
  get irradiance(): number {
    return this.stack.media[this.origin].index.re;
  }

  /** A polarisation along θ̂ and φ̂. */
  components([x, y]: Polarisation): readonly [Complex, Complex] {
    const [cos, sin] = [Math.cos(this.turn), Math.sin(this.turn)];
    return [sub(scale(x, cos), scale(y, sin)), add(scale(x, sin), scale(y, cos))];
  }

  /**
   * The waves of a layer on the z axis, for a unit incident wave along θ̂ or φ̂. In a half-space that is clear, `z` may
   * lie anywhere.
   */
  amplitudes(polarisation: number, layer: number, z: number): Pair {
    const { stack, waves, way, origin, phaseHeight } = this;
    const arriving = waves.advance(origin, stack.ahead(origin, phaseHeight, way));
    const carried = waves.carry(polarisation, layer, origin, way);
    const at = (each: Way): Complex =>
      layer === origin && each === way
        ? waves.advance(origin, way === UP ? z - phaseHeight : phaseHeight - z)
        : mul(mul(arriving, carried[each]), waves.advance(layer, stack.behind(layer, z, each)));
    return [at(DOWN), at(UP)];
  }

  /** Adds the regular coefficients about each anchor to its rows, with a column for each polarisation. */
  addCoefficients(
    anchors: readonly Anchor[],
    polarisations: readonly Polarisation[],
    into: ComplexMatrix,
  ): void {
    const patterns = new SitePatterns(anchors);
    patterns.pointTo(this.waves, this.azimuth);
    const fields = polarisations.map((polarisation) => this.components(polarisation));
    for (const [i, { position, layer, order, offset }] of anchors.entries()) {
      const lateral = phase(this.lateral[0] * position[0] + this.lateral[1] * position[1]);
      const values = new Float64Array(2 * modeCount(order));
      for (const p of PLANE_POLARISATIONS) {
        patterns.bySite[i].receive(p, this.amplitudes(p, layer, position[2]), values, 0);
        for (const [column, field] of fields.entries()) {
          const { re, im } = mul(lateral, field[p]);
          const data = columnOf(into, column);
          for (let at = 0, to = 2 * offset; at < values.length; at += 2, to += 2) {
            data[to] += re * values[at] - im * values[at + 1];
            data[to + 1] += re * values[at + 1] + im * values[at];
          }
        }
      }
    }
  }
}
