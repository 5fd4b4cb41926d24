import { FIELD_WIDTH } from "../../config/results.js";
import type { Incidence, Polarisation } from "../../config/run-config.js";
import type { SphericalTMatrix } from "../../config/t-matrix.js";
import { type ComplexMatrix, sharedZeros } from "../../linalg/matrix.js";
import { add, mul, powerOfI, scale, setEntry } from "../../math/complex.js";
import { inverseRotation, minus, ORIGIN, rotate, type Vector3 } from "../../math/geometry.js";
import { powerOfTwo } from "../../math/power-of-two.js";
import type { Medium } from "../../waves/medium.js";
import { PlaneWave } from "../../waves/plane-wave.js";
import { sphericalBlock } from "../../waves/t-matrix-edits.js";
import { type AngularTables, familiesIn, WaveField } from "../../waves/wave-field.js";
import type { Job } from "../job.js";
import type { Source, Sources } from "./sources.js";

/** Up to this order, summing over all degrees m is as quick. */
const HIGHEST_SMALL_ORDER = 30;
const HELICITIES = [1, -1] as const;
/** Doubles of E and H. */
const WIDTH = FIELD_WIDTH / 2;

/** The tables of `AngularFunctions` for m = 1 alone. */
class FirstDegree implements AngularTables {
  readonly y: Float64Array;
  readonly pi: Float64Array;
  readonly tau: Float64Array;
  readonly index = (n: number): number => n;

  constructor(maxOrder: number) {
    [this.y, this.pi, this.tau] = [0, 1, 2].map(() => new Float64Array(maxOrder + 1));
  }

  /** From Mie's πₙ = dPₙ/d cos θ and τₙ = n cos θ πₙ − (n + 1) πₙ₋₁. */
  evaluate(cos: number, sin: number, order: number): void {
    for (let n = 1, current = 1, previous = 0; n <= order; n++) {
      const norm = -Math.sqrt((2 * n + 1) / (4 * Math.PI)) / (n * (n + 1));
      this.y[n] = norm * Math.sqrt(n * (n + 1)) * current * sin;
      this.pi[n] = norm * current;
      this.tau[n] = norm * (n * cos * current - (n + 1) * previous);
      const next = ((2 * n + 1) * cos * current - (n + 1) * previous) / n;
      previous = current;
      current = next;
    }
  }
}

/**
 * Seen along the light, a plane wave of helicity h raises only the degree m = h in a sphere, so the work grows as the order
 * and not as its square. These sources have the rows M₁, N₁, M₂, … and a column for each helicity. There are none for
 * anything but one large sphere in plane waves.
 */
export function largeSphereSources(job: Job): Sources | undefined {
  const { scatterers, beam, surroundings, knownCoefficients, scheme } = job.config;
  if (scatterers.length > 1 || beam || surroundings || knownCoefficients) return undefined;
  const [member] = job.cluster().members;
  const { port, body } = member;
  const isCut = scheme === "mackowski" && !job.centred();
  if (isCut || !body.sphere || body.response.structure !== "spherical" || port.order <= HIGHEST_SMALL_ORDER)
    return undefined;
  const raisedBy = (response: SphericalTMatrix): ComplexMatrix => {
    const coefficients = sharedZeros(2 * port.order, 2);
    for (let n = 1; n <= port.order; n++) {
      const size = Math.sqrt(2 * Math.PI * (2 * n + 1)) * powerOfTwo(-port.exponents[n]);
      const t = sphericalBlock(response, n);
      for (const [column, helicity] of HELICITIES.entries()) {
        for (let type = 0; type < 2; type++) {
          const entry = mul(scale(powerOfI(n + 1), size), add(t[type], scale(t[type + 2], helicity)));
          setEntry(coefficients.data, 2 * (n - 1) + type + column * coefficients.stride, entry);
        }
      }
    }
    return coefficients;
  };
  const scattered = raisedBy(body.response);
  const regions = job.interior(member).map(({ waves }) =>
    waves.map(({ family, coefficients }) => ({
      family: { ...family, position: port.position },
      coefficients: raisedBy(coefficients),
    })),
  );
  return {
    outside: familiesIn(job.medium, { ...port, kind: "outgoing" }).map((family) => ({
      family,
      coefficients: scattered,
    })),
    inside: [regions],
    spheroids: new Map(),
  };
}

/** Evaluates the sources of `largeSphereSources`. */
export class LargeSphereField {
  private readonly waves: WaveField;
  private readonly mode = new Float64Array(WIDTH);
  private readonly sum = new Float64Array(WIDTH);

  constructor(
    private readonly light: {
      readonly medium: Medium;
      readonly incidences: readonly Incidence[];
      readonly polarisations: readonly Polarisation[];
    },
    maxOrder: number,
  ) {
    this.waves = new WaveField(maxOrder, new FirstDegree(maxOrder));
  }

  /** E and H in the axes of the light, for a unit wave of one helicity, at the point last moved to. */
  private sumSeries({ family, coefficients: { data, stride } }: Source, column: number): Float64Array {
    const { waves, mode, sum } = this;
    sum.fill(0);
    for (let row = 0; row < 2 * family.order; row++) {
      const re = data[2 * (row + column * stride)];
      const im = data[2 * (row + column * stride) + 1];
      waves.addMode(row & 1, (row >> 1) + 1, HELICITIES[column], mode.fill(0), 0);
      for (let i = 0; i < WIDTH; i += 2) {
        sum[i] += re * mode[i] - im * mode[i + 1];
        sum[i + 1] += re * mode[i + 1] + im * mode[i];
      }
    }
    return sum;
  }

  /** Adds E and H for each illumination, FIELD_WIDTH doubles apart. */
  add(source: Source, point: Vector3, fields: Float64Array, offset: number): void {
    const { medium, incidences, polarisations } = this.light;
    const { position } = source.family;
    for (const [i, { angles }] of incidences.entries()) {
      const wave = new PlaneWave(medium, angles);
      this.waves.moveTo(
        { ...source.family, position: ORIGIN },
        rotate(minus(point, position), inverseRotation(angles)),
      );
      for (const [column, helicity] of HELICITIES.entries()) {
        const sum = this.sumSeries(source, column);
        for (const first of [0, WIDTH / 2]) {
          const [re, im] = [first, first + 1].map((at) =>
            rotate([sum[at], sum[at + 2], sum[at + 4]], angles),
          );
          for (const [p, polarisation] of polarisations.entries()) {
            const amplitude = wave.amplitudeAt(position, polarisation, helicity);
            const at = offset + (i * polarisations.length + p) * FIELD_WIDTH + first;
            for (let axis = 0; axis < 3; axis++) {
              fields[at + 2 * axis] += amplitude.re * re[axis] - amplitude.im * im[axis];
              fields[at + 2 * axis + 1] += amplitude.re * im[axis] + amplitude.im * re[axis];
            }
          }
        }
      }
    }
  }
}
