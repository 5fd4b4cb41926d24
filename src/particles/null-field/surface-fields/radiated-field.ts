import { type ComplexMatrix, zeros } from "../../../linalg/matrix.js";
import { type Complex, complex, mul, phase } from "../../../math/complex.js";
import type { Vector3 } from "../../../math/geometry.js";
import { COMPONENTS } from "./channels.js";
import { RingKernels } from "./ring-kernels.js";
import { type Currents, TERMS } from "./surface-currents.js";

/** Plain data from which any thread can compute a spheroid's scattered field. Lengths are in the unit 1/k. */
export interface RadiatingSurface {
  readonly wavenumber: number;
  readonly a: number;
  readonly c: number;
  readonly panels: number;
  readonly currents: readonly Currents[];
  /** How much of each channel (a row) is in each column of the exciting waves. */
  readonly mixture: ComplexMatrix;
}

/**
 * A point is moved out to at least this distance from the surface, relative to the spheroid's sharpest radius of
 * curvature. The field then changes by about as much, and rounding costs no more.
 */
const NEAREST = 1e-8;
/** But it is moved no nearer than this, relative to the spheroid's size, since coordinates have only 16 digits. */
const RESOLVED = 1e-11;

/** Evaluates the scattered E, and H = curl E/(ik), anywhere outside a spheroid. */
export class RadiatedField {
  readonly #kernels: RingKernels;
  readonly #circular = new Float64Array(2 * COMPONENTS);
  readonly #fields: ComplexMatrix;

  constructor(private readonly surface: RadiatingSurface) {
    const { a, c, panels, currents, mixture } = surface;
    this.#kernels = new RingKernels(a, c, panels, Math.max(...currents.map(({ m }) => Math.abs(m))));
    this.#fields = zeros(mixture.rows, COMPONENTS);
  }

  /** The field of each channel (a row) at a point, both in the spheroid's axes. The next call overwrites it. */
  at([x, y, z]: Vector3): ComplexMatrix {
    const { wavenumber, currents } = this.surface;
    this.#kernels.moveTo(...this.#clearOfSurface(wavenumber * Math.hypot(x, y), wavenumber * z));
    const azimuth = Math.atan2(y, x);
    let row = 0;
    for (const { m, columns } of currents) {
      const turns = [1, -1, 0].map((shift) => phase((m + shift) * azimuth));
      for (let first = 0; first < columns.columns; first += 2 * TERMS.length) {
        this.#sumTerms(m, columns, first);
        this.#store(row++, turns);
      }
    }
    return this.#fields;
  }

  #clearOfSurface(rho: number, z: number): [rho: number, z: number] {
    const { a, c } = this.surface;
    const gradient = Math.hypot(rho / (a * a), z / (c * c));
    const height = ((rho / a) ** 2 + (z / c) ** 2 - 1) / (2 * gradient);
    const least = Math.max((NEAREST * Math.min(a, c) ** 2) / Math.max(a, c), RESOLVED * Math.max(a, c));
    const lift = Math.max(0, least - height) / gradient;
    return [rho * (1 + lift / (a * a)), z * (1 + lift / (c * c))];
  }

  #sumTerms(m: number, { rows, data }: ComplexMatrix, first: number): void {
    const { weights } = this.#kernels;
    const circular = this.#circular.fill(0);
    const toH = 2 * rows * TERMS.length;
    for (let i = 0; i < TERMS.length; i++) {
      const { component, kernel, shift } = TERMS[i];
      let eRe = 0;
      let eIm = 0;
      let hRe = 0;
      let hIm = 0;
      let w = this.#kernels.startOf(kernel, m + shift);
      for (let at = 2 * rows * (first + i), end = at + 2 * rows; at < end; at += 2, w += 2) {
        const re = weights[w];
        const im = weights[w + 1];
        eRe += re * data[at] - im * data[at + 1];
        eIm += re * data[at + 1] + im * data[at];
        hRe += re * data[at + toH] - im * data[at + toH + 1];
        hIm += re * data[at + toH + 1] + im * data[at + toH];
      }
      circular[2 * component] += eRe;
      circular[2 * component + 1] += eIm;
      circular[2 * component + 6] += hRe;
      circular[2 * component + 7] += hIm;
    }
  }

  /** Turns the circular components from the azimuth 0 to the point's, and makes them Cartesian. */
  #store(row: number, turns: readonly Complex[]): void {
    const { data, stride } = this.#fields;
    const circular = this.#circular;
    for (let first = 0; first < COMPONENTS; first += 3) {
      const [plus, minus, z] = turns.map((turn, i) =>
        mul(turn, complex(circular[2 * (first + i)], circular[2 * (first + i) + 1])),
      );
      const at = 2 * (row + first * stride);
      data[at] = (plus.re + minus.re) / 2;
      data[at + 1] = (plus.im + minus.im) / 2;
      data[at + 2 * stride] = (plus.im - minus.im) / 2;
      data[at + 2 * stride + 1] = (minus.re - plus.re) / 2;
      data[at + 4 * stride] = z.re;
      data[at + 4 * stride + 1] = z.im;
    }
  }
}
