import type { Backend } from "../../linalg/backend.js";
import { type ComplexMatrix, zeros } from "../../linalg/matrix.js";
import { add, type Complex, complex, entryAt, mul, ONE, scale, setEntry } from "../../math/complex.js";
import { realDot } from "../../math/matrix-sums.js";
import type { Environment } from "../../schemes/surroundings/environment.js";
import { PLANE_POLARISATIONS, type StackWaves } from "../../schemes/surroundings/fresnel.js";
import { carriedInto, carriedWeights } from "../../schemes/surroundings/order-sums.js";
import { SitePatterns } from "../../schemes/surroundings/patterns.js";
import { UP, type Way } from "../../schemes/surroundings/stack.js";
import { modeCount } from "../../waves/modes.js";
import { CHANNELS, CHANNELS_WIDTH, incidentHelicity, scatteredHelicity } from "../angular/helicity.js";

/** Adds pattern · waves, mode by mode, to the sum of each m, which lies m entries from `centre`. */
function addByDegree(
  sums: Float64Array,
  centre: number,
  pattern: Float64Array,
  waves: Float64Array,
  start: number,
  order: number,
): void {
  for (let type = 0, i = 0, from = start; type < 2; type++) {
    for (let n = 1; n <= order; n++) {
      for (let to = centre - 2 * n; to <= centre + 2 * n; to += 2, i += 2, from += 2) {
        sums[to] += pattern[i] * waves[from] - pattern[i + 1] * waves[from + 1];
        sums[to + 1] += pattern[i] * waves[from + 1] + pattern[i + 1] * waves[from];
      }
    }
  }
}

/**
 * The plane waves that the scatterers send into the two half-spaces. Their field there is (1/2π) ∫ d²κ B exp(ik·r), so
 * the far field is −i k_z B exp(ikr)/r, and a diffraction order has the amplitude 2πB/A.
 */
export class Radiation {
  private readonly order: number;
  /** The lateral diagonal of the box around the centres. */
  private readonly extent: number;
  private readonly patterns: SitePatterns;
  private readonly pattern: Float64Array;
  private readonly sums: ComplexMatrix;

  /** @param scattered The waves that leave the ports, in any number of columns. */
  constructor(
    readonly environment: Environment,
    readonly scattered: ComplexMatrix,
    private readonly backend: Backend,
  ) {
    this.order = environment.anchors.reduce((most, { order }) => Math.max(most, order), 0);
    const [width, depth] = [0, 1].map((axis) => {
      const values = environment.anchors.map(({ position }) => position[axis]);
      return values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
    });
    this.extent = Math.hypot(width, depth);
    this.patterns = new SitePatterns(environment.anchors);
    this.pattern = new Float64Array(2 * modeCount(this.order));
    this.sums = zeros(2 * scattered.columns * (2 * this.order + 1), environment.anchors.length);
  }

  /** [anchor][column][polarisation][m]: each anchor's B at the azimuth 0, apart by m, without its lateral phase. */
  private byDegree(waves: StackWaves, way: Way, plane: number): ComplexMatrix {
    const { stack, anchors } = this.environment;
    const { data, stride, columns } = this.scattered;
    const { pattern, sums } = this;
    const outer = stack.outer(way);
    const degrees = 2 * this.order + 1;
    sums.data.fill(0);
    const onward = waves.advance(outer, stack.behind(outer, plane, way));
    this.patterns.pointTo(waves, 0);
    for (const p of PLANE_POLARISATIONS) {
      const carried = carriedInto(waves, p, outer, way);
      for (const [j, anchor] of anchors.entries()) {
        const weights: [Complex, Complex] = [...carriedWeights(waves, carried(anchor.layer), anchor, onward)];
        const rise = plane - anchor.position[2];
        if (anchor.layer === outer)
          weights[way] = add(weights[way], waves.advance(outer, way === UP ? rise : -rise));
        this.patterns.bySite[j].emit(p, weights, pattern, 0);
        for (let column = 0; column < columns; column++) {
          const centre = 2 * (j * sums.stride + (2 * column + p) * degrees + this.order);
          addByDegree(sums.data, centre, pattern, data, 2 * (anchor.offset + column * stride), anchor.order);
        }
      }
    }
    return sums;
  }

  /** The mean of |B|² over the azimuth, for each column. */
  meanSquares(waves: StackWaves, way: Way): number[] {
    const squares = new Array<number>(this.scattered.columns).fill(0);
    if (this.environment.anchors.length === 1) {
      // Parseval's theorem.
      const { data } = this.byDegree(waves, way, 0);
      const length = data.length / squares.length;
      return squares.map((_, j) => realDot(data, (j * length) / 2, data, (j * length) / 2, length / 2));
    }
    const size = waves.kappa.re * this.extent;
    const count = 2 * this.order + 1 + Math.ceil(size + 7 * Math.cbrt(size));
    const azimuths: number[] = [];
    for (let j = 0; j < count; j++) azimuths.push((2 * Math.PI * j) / count);
    const { data } = this.amplitudes(waves, way, azimuths);
    for (let i = 0; i < data.length; i++) squares[(i >> 2) % squares.length] += (data[i] * data[i]) / count;
    return squares;
  }

  /**
   * B for one real κ, with a column for each azimuth and the rows 2·column + polarisation.
   * @param plane The height to which B refers. For a wave that decays, it must lie beyond all scatterers and boundaries.
   */
  amplitudes(waves: StackWaves, way: Way, azimuths: readonly number[], plane = 0): ComplexMatrix {
    const { anchors } = this.environment;
    const sums = this.byDegree(waves, way, plane);
    const phases = zeros(anchors.length, azimuths.length);
    for (let a = 0, at = 0; a < azimuths.length; a++) {
      const x = waves.kappa.re * Math.cos(azimuths[a]);
      const y = waves.kappa.re * Math.sin(azimuths[a]);
      for (let j = 0; j < anchors.length; j++, at += 2) {
        const angle = x * anchors[j].position[0] + y * anchors[j].position[1];
        phases.data[at] = Math.cos(angle);
        phases.data[at + 1] = -Math.sin(angle);
      }
    }
    const series = zeros(sums.rows, azimuths.length);
    this.backend.multiply(series, sums, phases);
    const amplitudes = zeros(2 * this.scattered.columns, azimuths.length);
    const degrees = 2 * this.order + 1;
    for (let a = 0, to = 0; a < azimuths.length; a++) {
      const cos = Math.cos(azimuths[a]);
      const sin = Math.sin(azimuths[a]);
      const lowCos = Math.cos(this.order * azimuths[a]);
      const lowSin = -Math.sin(this.order * azimuths[a]);
      for (let row = 0; row < amplitudes.rows; row++, to += 2) {
        let re = 0;
        let im = 0;
        for (let at = degrees * (to + 2) - 2; at >= degrees * to; at -= 2) {
          const next = re * cos - im * sin + series.data[at];
          im = re * sin + im * cos + series.data[at + 1];
          re = next;
        }
        amplitudes.data[to] = re * lowCos - im * lowSin;
        amplitudes.data[to + 1] = re * lowSin + im * lowCos;
      }
    }
    return amplitudes;
  }
}

/** The helicity channels of an amplitude matrix on θ̂ and φ̂, scaled so that its Mueller matrix gains `factor`. */
export function channelsOf(amplitudes: Float64Array, factor: number): Float64Array {
  const channels = new Float64Array(CHANNELS_WIDTH);
  for (let channel = 0; channel < CHANNELS; channel++) {
    const [out, into] = [scatteredHelicity(channel), incidentHelicity(channel)];
    const weights = [ONE, complex(0, -out), complex(0, into), complex(out * into)];
    const sum = weights.map((weight, i) => mul(weight, entryAt(amplitudes, i))).reduce(add);
    setEntry(channels, channel, scale(sum, Math.sqrt(factor) / 2));
  }
  return channels;
}
