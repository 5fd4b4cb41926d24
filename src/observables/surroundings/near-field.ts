import { FIELD_WIDTH } from "../../config/results.js";
import type { Incidence, Polarisation } from "../../config/run-config.js";
import type { Surroundings } from "../../config/surroundings.js";
import type { Backend } from "../../linalg/backend.js";
import { block, type ComplexMatrix, copyInto, sharedZeros, zeros } from "../../linalg/matrix.js";
import { ORIGIN, type Vector3 } from "../../math/geometry.js";
import { type Anchor, groupsOf } from "../../schemes/surroundings/anchor.js";
import { Environment, stackAt } from "../../schemes/surroundings/environment.js";
import { modeCount } from "../../waves/modes.js";
import { plainSite } from "../../waves/site.js";
import { familiesIn, WaveField } from "../../waves/wave-field.js";
import { multiplyAt } from "../angular/helicity.js";
import type { Job } from "../job.js";
import type { Outline } from "../near-field/locate.js";

/** The field at a point is that of the regular waves of order 1 about it. */
const PROBE = plainSite(ORIGIN, 1);
const PROBE_ROWS = modeCount(1);

/** All that a thread needs for the part of a map that the layers and the lattice make. */
export interface AmbientModel {
  readonly surroundings: Surroundings;
  readonly wavelength: number;
  readonly anchors: readonly Anchor[];
  readonly scattered: ComplexMatrix;
  readonly incidences: readonly Incidence[];
  readonly polarisations: readonly Polarisation[];
}

export function ambientModel(job: Job): AmbientModel | undefined {
  const { environment } = job.cluster();
  if (!environment) return undefined;
  const scattered = sharedZeros(job.scattered().rows, job.scattered().columns);
  copyInto(scattered, job.scattered());
  const { surroundings, anchors } = environment;
  const { incidences, polarisations } = job.config;
  return { surroundings, wavelength: job.wavelength, anchors, scattered, incidences, polarisations };
}

/** A point of a map, and the double at which its first field is added. */
export interface Probe {
  readonly point: Vector3;
  readonly offset: number;
}

/** The fields of the bare layers, and those that reach a point by way of a boundary or from another cell. */
export class AmbientFields {
  readonly environment: Environment;
  private readonly waves = new WaveField(1);

  constructor(
    private readonly model: AmbientModel,
    private readonly backend: Backend,
  ) {
    const { surroundings, wavelength, anchors } = model;
    this.environment = new Environment(surroundings, stackAt(surroundings, wavelength), anchors);
  }

  /** The same point of another cell: of that in which it is nearest to the surface of a scatterer of the first cell. */
  fold(point: Vector3): Vector3 {
    const { lattice, anchors } = this.environment;
    if (!lattice) return point;
    const reach = Math.hypot(...lattice.vectors[0]) + Math.hypot(...lattice.vectors[1]);
    let best = { gap: Infinity, point };
    for (const { position, radius } of anchors) {
      for (const { x, y, indices } of lattice.within(
        [point[0] - position[0], point[1] - position[1]],
        reach,
      )) {
        const gap = Math.hypot(x, y, point[2] - position[2]) - radius;
        const isHome = indices[0] === 0 && indices[1] === 0;
        if (gap < best.gap)
          best = { gap, point: isHome ? point : [position[0] + x, position[1] + y, point[2]] };
      }
    }
    return best.point;
  }

  /** Beyond a boundary a shaped particle's field is made of plane waves alone, so there it has no extent. */
  inSight(outlines: readonly Outline[], point: Vector3): readonly Outline[] {
    const { stack } = this.environment;
    const isHidden = ({ kind, position }: Outline): boolean =>
      kind !== "sphere" && stack.layerAt(position[2]) !== stack.layerAt(point[2]);
    if (!outlines.some(isHidden)) return outlines;
    return outlines.map((outline) =>
      isHidden(outline) ? { ...outline, radius: 0, voidRadius: 0, spheroid: undefined } : outline,
    );
  }

  /** Takes the fields at the folded points to the points themselves. */
  unfold(points: readonly Vector3[], folded: readonly Vector3[], fields: Float64Array): void {
    const { incidences, polarisations } = this.model;
    const width = FIELD_WIDTH * polarisations.length;
    for (const [i, incidence] of incidences.entries()) {
      const bloch = this.environment.blochWaves(incidence);
      if (!bloch) return;
      for (const [p, [x, y]] of points.entries()) {
        const { re, im } = bloch.phaseAt(x - folded[p][0], y - folded[p][1]);
        const start = (p * incidences.length + i) * width;
        for (let at = start; at < start + width; at += 2) multiplyAt(fields, at, re, im);
      }
    }
  }

  addBackground(probes: readonly Probe[], fields: Float64Array): void {
    const { incidences, polarisations } = this.model;
    const targets = this.anchorsAt(probes);
    this.addFields(
      probes,
      targets,
      this.environment.incident(targets, PROBE_ROWS * probes.length, incidences, polarisations),
      fields,
    );
  }

  addIndirect(probes: readonly Probe[], fields: Float64Array): void {
    const { environment, backend } = this;
    const { incidences, scattered } = this.model;
    const systems = environment.lattice ? incidences : [incidences[0]];
    const count = scattered.columns / systems.length;
    for (const some of groupsOf(probes, ({ point }) => environment.stack.layerAt(point[2]))) {
      const targets = this.anchorsAt(some);
      const regular = zeros(PROBE_ROWS * some.length, scattered.columns);
      for (const [i, incidence] of systems.entries()) {
        const [to, from] = [regular, scattered].map((all) => block(all, 0, i * count, all.rows, count));
        environment.addIndirect(to, targets, from, incidence, backend);
      }
      this.addFields(some, targets, regular, fields);
    }
  }

  private anchorsAt(probes: readonly Probe[]): Anchor[] {
    return probes.map(({ point }, i) => ({
      ...PROBE,
      position: point,
      offset: PROBE_ROWS * i,
      layer: this.environment.stack.layerAt(point[2]),
      radius: 0,
    }));
  }

  private addFields(
    probes: readonly Probe[],
    targets: readonly Anchor[],
    regular: ComplexMatrix,
    fields: Float64Array,
  ): void {
    let current = -1;
    for (const [i, { layer, offset }] of targets.entries()) {
      if (layer !== current) {
        const [family] = familiesIn(this.environment.stack.media[layer], { ...PROBE, kind: "regular" });
        this.waves.moveTo(family, ORIGIN);
        current = layer;
      }
      for (let j = 0; j < regular.columns; j++)
        this.waves.addField(
          regular.data,
          2 * (offset + j * regular.stride),
          fields,
          probes[i].offset + j * FIELD_WIDTH,
        );
    }
  }
}
