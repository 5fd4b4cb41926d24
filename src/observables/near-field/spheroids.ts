import type { Backend } from "../../linalg/backend.js";
import { type ComplexMatrix, copyInto, copyOf, sharedZeros, zeros } from "../../linalg/matrix.js";
import { scale } from "../../math/complex.js";
import { type EulerAngles, rotate, type Vector3 } from "../../math/geometry.js";
import { powerOfTwo } from "../../math/power-of-two.js";
import { mediumAt } from "../../particles/mie/region.js";
import { COMPONENTS } from "../../particles/null-field/surface-fields/channels.js";
import { spheroidField } from "../../particles/null-field/surface-fields/index.js";
import {
  RadiatedField,
  type RadiatingSurface,
} from "../../particles/null-field/surface-fields/radiated-field.js";
import { type Member, rowsOf } from "../../schemes/cluster.js";
import { WaveRotation } from "../../waves/rotation.js";
import { plainSite, weighOrders } from "../../waves/site.js";
import { familiesIn, type WaveFamily } from "../../waves/wave-field.js";
import type { Job } from "../job.js";
import { inOwnAxes } from "./locate.js";

/** The surface of a placed spheroid, whose integral stands in for its outgoing series near it. */
export interface SpheroidSource {
  readonly position: Vector3;
  readonly orientation: EulerAngles;
  readonly hostIndex: number;
  readonly surface: RadiatingSurface;
}

export interface SolvedSpheroid {
  readonly inside: readonly { readonly family: WaveFamily; readonly coefficients: ComplexMatrix }[];
  readonly outside: SpheroidSource;
}

/** The field on both sides of a member's surface, for the waves that arrive at it; undefined if it cannot be had. */
export function solveSpheroid(job: Job, member: Member, arriving: ComplexMatrix): SolvedSpheroid | undefined {
  const { scatterer, medium: host, port } = member;
  const particle = job.config.particles[scatterer.particle];
  if (particle.kind !== "shape") return undefined;
  const [{ shape, material }] = particle.regions;
  const medium = mediumAt(material, job.wavelength);
  if (shape.kind !== "spheroid" || medium.active || host.active || host.left.im !== 0) return undefined;

  const { position, orientation = [0, 0, 0] } = scatterer;
  const exciting = copyOf(rowsOf(arriving, port));
  weighOrders(exciting, port.order, (n) => powerOfTwo(port.exponents[n]));
  const wavenumber = host.left.re;
  const field = spheroidField(
    { shape, wavenumber, relativeIndex: scale(medium.left, 1 / wavenumber), tolerance: particle.tolerance },
    new WaveRotation(orientation, port.order).applyInverse(exciting),
    port.order,
    job.engine,
  );
  if (!field) return undefined;

  const { order } = field.internal;
  const coefficients = sharedZeros(field.internal.coefficients.rows, exciting.columns);
  copyInto(coefficients, new WaveRotation(orientation, order, port.order).apply(field.internal.coefficients));
  const families = familiesIn(medium, { ...plainSite(position, order), kind: "regular" });
  return {
    inside: families.map((family) => ({ family, coefficients })),
    outside: { position, orientation, hostIndex: host.index.re, surface: field.surface },
  };
}

/** Evaluates a spheroid's scattered field near it, in the axes of the run. */
class SpheroidRadiator {
  private readonly radiated: RadiatedField;
  /** Takes E and H from the spheroid's axes to the run's, and gives H the host's index. */
  private readonly turn = zeros(COMPONENTS, COMPONENTS);
  private readonly turned: ComplexMatrix;

  constructor(
    private readonly source: SpheroidSource,
    private readonly backend: Backend,
  ) {
    this.radiated = new RadiatedField(source.surface);
    this.turned = zeros(source.surface.mixture.rows, COMPONENTS);
    for (let own = 0; own < COMPONENTS; own++) {
      const axis = rotate(
        [Number(own % 3 === 0), Number(own % 3 === 1), Number(own % 3 === 2)],
        source.orientation,
      );
      const [first, factor] = own < 3 ? [0, 1] : [3, source.hostIndex];
      for (const [i, value] of axis.entries())
        this.turn.data[2 * (own + (first + i) * COMPONENTS)] = factor * value;
    }
  }

  /** Adds to `fields`, which has a row for each column of the arriving waves, and a column for each component. */
  addField(point: Vector3, fields: ComplexMatrix): void {
    const { backend, source, turned } = this;
    backend.multiply(turned, this.radiated.at(inOwnAxes(source, point)), this.turn);
    backend.multiply(fields, source.surface.mixture, turned, { left: "transpose", accumulate: true });
  }
}

/** Gives the radiator of each spheroid, which is made when it is first needed. */
export function radiatorsOf(
  spheroids: ReadonlyMap<number, SpheroidSource>,
  backend: Backend,
): (scatterer: number) => SpheroidRadiator {
  const made = new Map<number, SpheroidRadiator>();
  return (scatterer) => {
    const source = spheroids.get(scatterer);
    if (!source) throw new Error(`Scatterer ${scatterer} has no surface field.`);
    const radiator = made.get(scatterer) ?? new SpheroidRadiator(source, backend);
    made.set(scatterer, radiator);
    return radiator;
  };
}
