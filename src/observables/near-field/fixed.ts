import { boundingBox } from "../../config/points.js";
import { FIELD_WIDTH } from "../../config/results.js";
import type { Incidence, NearFieldRequest, Polarisation } from "../../config/run-config.js";
import type { Backend } from "../../linalg/backend.js";
import { copyInto, sharedZeros, zeros } from "../../linalg/matrix.js";
import type { Vector3 } from "../../math/geometry.js";
import { beamOrder } from "../../schemes/illumination.js";
import type { Stack } from "../../schemes/surroundings/stack.js";
import type { Medium } from "../../waves/medium.js";
import { PlaneWave } from "../../waves/plane-wave.js";
import { plainSite } from "../../waves/site.js";
import { familiesIn, WaveField } from "../../waves/wave-field.js";
import type { Job } from "../job.js";
import { type AmbientModel, ambientModel } from "../surroundings/near-field.js";
import { LargeSphereField, largeSphereSources } from "./large-sphere.js";
import { OUTSIDE, type Place } from "./locate.js";
import { highestInnerOrder, outsideBut, type Source, type Sources, sourcesOf } from "./sources.js";
import { radiatorsOf } from "./spheroids.js";

/** Where the scattered fields start among the doubles of one point and illumination. */
export const SCATTERED = FIELD_WIDTH / 2;

/** All that a thread needs to evaluate the fields of the run's illuminations. */
export interface FixedModel {
  readonly sources: Sources;
  /** Whether they are those of `largeSphereSources`. */
  readonly isLargeSphere: boolean;
  readonly medium: Medium;
  readonly incidences: readonly Incidence[];
  readonly polarisations: readonly Polarisation[];
  /** Absent for plane waves, which are evaluated exactly and not by a series. */
  readonly beam?: readonly Source[];
  /** Within layers or a lattice, it gives the incident field. */
  readonly ambient?: AmbientModel;
  readonly scatteredInside: boolean;
  readonly maxOrder: number;
}

function beamSources(job: Job, { points }: NearFieldRequest): Source[] | undefined {
  const { beam } = job.config;
  if (!beam) return undefined;
  const { low, high } = boundingBox(points);
  const reach = Math.hypot(...beam.focus.map((centre, i) => Math.max(centre - low[i], high[i] - centre)));
  const order = beamOrder(beam, job.medium, reach, 1);
  const focused = job.illumination().focused(beam, order);
  const coefficients = sharedZeros(focused.rows, focused.columns);
  copyInto(coefficients, focused);
  const families = familiesIn(job.medium, { ...plainSite(beam.focus, order), kind: "regular" });
  return families.map((family) => ({ family, coefficients }));
}

export function fixedModel(
  job: Job,
  request: NearFieldRequest,
  highestOrder: number,
  nearSpheroids: readonly number[],
): FixedModel {
  const beam = beamSources(job, request);
  const largeSphere = largeSphereSources(job);
  const sources = largeSphere ?? sourcesOf(job, job.scattered(), job.exciting, nearSpheroids);
  return {
    sources,
    isLargeSphere: largeSphere !== undefined,
    medium: job.medium,
    incidences: job.config.incidences,
    polarisations: job.config.polarisations,
    beam,
    ambient: ambientModel(job),
    scatteredInside: request.scatteredInside ?? false,
    maxOrder: Math.max(highestOrder, highestInnerOrder(sources), beam?.[0].family.order ?? 0),
  };
}

/** Evaluates the total and scattered fields of every illumination, one point at a time. */
export class FixedFields {
  /** Doubles for each point. */
  readonly width: number;
  private readonly waves: WaveField | LargeSphereField;
  private readonly planeWaves: PlaneWave[];
  private readonly radiator: ReturnType<typeof radiatorsOf>;

  constructor(
    private readonly model: FixedModel,
    backend: Backend,
    private readonly stack?: Stack,
  ) {
    this.radiator = radiatorsOf(model.sources.spheroids, backend);
    this.width = FIELD_WIDTH * model.incidences.length * model.polarisations.length;
    this.waves = model.isLargeSphere
      ? new LargeSphereField(model, model.maxOrder)
      : new WaveField(model.maxOrder);
    this.planeWaves = model.incidences.map(({ angles }) => new PlaneWave(model.medium, angles));
  }

  private addSources(sources: readonly Source[], point: Vector3, fields: Float64Array, offset: number): void {
    if (this.waves instanceof LargeSphereField) {
      for (const source of sources) this.waves.add(source, point, fields, offset);
      return;
    }
    for (const { family, coefficients } of sources) {
      this.waves.moveTo(family, point);
      for (let j = 0; j < coefficients.columns; j++) {
        this.waves.addField(coefficients.data, 2 * j * coefficients.stride, fields, offset + j * FIELD_WIDTH);
      }
    }
  }

  private addSpheroid(scatterer: number, point: Vector3, fields: Float64Array, offset: number): void {
    const radiated = zeros(this.width / FIELD_WIDTH, SCATTERED / 2);
    this.radiator(scatterer).addField(point, radiated);
    for (let j = 0; j < radiated.rows; j++) {
      for (let i = 0; i < SCATTERED; i++) {
        fields[offset + j * FIELD_WIDTH + i] += radiated.data[2 * (j + (i >> 1) * radiated.stride) + (i % 2)];
      }
    }
  }

  private addIncident(point: Vector3, fields: Float64Array, offset: number): void {
    if (this.model.ambient) return;
    if (this.model.beam) {
      this.addSources(this.model.beam, point, fields, offset);
      return;
    }
    let at = offset;
    for (const wave of this.planeWaves) {
      for (const polarisation of this.model.polarisations) {
        wave.addField(point, polarisation, fields, at);
        at += FIELD_WIDTH;
      }
    }
  }

  /** A scatterer's own waves reach only the points of its layer. */
  private inSight(sources: readonly Source[], point: Vector3): readonly Source[] {
    const { stack } = this;
    if (!stack) return sources;
    return sources.filter(({ family }) => stack.layerAt(family.position[2]) === stack.layerAt(point[2]));
  }

  /** Adds to `width` doubles from `offset`, which hold zeros or what `AmbientFields` has put there. */
  evaluate(
    point: Vector3,
    { scatterer, region, nearSpheroids }: Place,
    fields: Float64Array,
    offset: number,
  ): void {
    const { sources, scatteredInside } = this.model;
    if (scatterer === OUTSIDE) {
      this.addSources(
        this.inSight(outsideBut(sources, nearSpheroids), point),
        point,
        fields,
        offset + SCATTERED,
      );
      for (const j of nearSpheroids) this.addSpheroid(j, point, fields, offset + SCATTERED);
      this.addIncident(point, fields, offset);
      for (let at = offset; at < offset + this.width; at += FIELD_WIDTH) {
        for (let i = at; i < at + SCATTERED; i++) fields[i] += fields[i + SCATTERED];
      }
      return;
    }
    this.addSources(sources.inside[scatterer][region] ?? [], point, fields, offset);
    if (!scatteredInside) return;
    this.addIncident(point, fields, offset + SCATTERED);
    for (let at = offset; at < offset + this.width; at += FIELD_WIDTH) {
      for (let i = at; i < at + SCATTERED; i++) fields[i + SCATTERED] = fields[i] - fields[i + SCATTERED];
    }
  }
}
