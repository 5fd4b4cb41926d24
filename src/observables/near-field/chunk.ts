import { AVERAGE_WIDTH, type NearFieldChunk, NO_VALID_EXPANSION } from "../../config/results.js";
import type { Backend } from "../../linalg/backend.js";
import type { Task } from "../../linalg/engine.js";
import type { Vector3 } from "../../math/geometry.js";
import { AmbientFields, type Probe } from "../surroundings/near-field.js";
import { type AveragedModel, averageFields } from "./averaged.js";
import { FixedFields, type FixedModel, SCATTERED } from "./fixed.js";
import { locate, OUTSIDE, type Outline, type Place } from "./locate.js";

export interface MapModel {
  readonly outlines: readonly Outline[];
  readonly closedSurfaces: boolean;
  readonly fixed?: FixedModel;
  readonly averaged?: AveragedModel;
}

export interface ChunkOrder {
  readonly model: MapModel;
  readonly firstPoint: number;
  readonly coordinates: Float64Array;
}

export interface ChunkAnswer {
  readonly chunk: NearFieldChunk;
  /** Whether any of its fields come from a series that need not converge. */
  readonly isDoubtful: boolean;
}

const isValid = (place: Place): boolean => place.nearShapes.length === 0;

function fixedFields(
  model: FixedModel,
  points: readonly Vector3[],
  places: readonly Place[],
  backend: Backend,
  ambient?: AmbientFields,
): Float64Array {
  const evaluator = new FixedFields(model, backend, ambient?.environment.stack);
  const fields = new Float64Array(evaluator.width * points.length);
  if (ambient) {
    const probes = (isOutside: boolean, shift: number): Probe[] =>
      places.flatMap((place, p) =>
        isValid(place) && (place.scatterer === OUTSIDE) === isOutside
          ? { point: points[p], offset: p * evaluator.width + shift }
          : [],
      );
    ambient.addBackground(
      [...probes(true, 0), ...(model.scatteredInside ? probes(false, SCATTERED) : [])],
      fields,
    );
    ambient.addIndirect(probes(true, SCATTERED), fields);
  }
  for (const [p, place] of places.entries()) {
    if (isValid(place)) evaluator.evaluate(points[p], place, fields, p * evaluator.width);
  }
  return fields;
}

function averages(
  model: AveragedModel,
  points: readonly Vector3[],
  places: readonly Place[],
  backend: Backend,
): Float64Array {
  const groups = new Map<string, number[]>();
  for (const [p, place] of places.entries()) {
    const key = `${place.scatterer} ${place.region} ${place.nearSpheroids}`;
    if (isValid(place))
      groups
        .set(key, groups.get(key) ?? [])
        .get(key)
        ?.push(p);
  }
  const all = new Float64Array(AVERAGE_WIDTH * points.length);
  for (const group of groups.values()) {
    const values = averageFields(
      model,
      places[group[0]],
      group.map((p) => points[p]),
      backend,
    );
    for (const [i, p] of group.entries()) {
      all.set(values.subarray(AVERAGE_WIDTH * i, AVERAGE_WIDTH * (i + 1)), AVERAGE_WIDTH * p);
    }
  }
  return all;
}

export const chunkTask: Task<ChunkOrder, ChunkAnswer> = {
  name: "observables/near-field/chunk",
  run({ model, firstPoint, coordinates }, { backend }): ChunkAnswer {
    const { outlines, closedSurfaces, fixed, averaged } = model;
    const given = Array.from(
      { length: coordinates.length / 3 },
      (_, p): Vector3 => [coordinates[3 * p], coordinates[3 * p + 1], coordinates[3 * p + 2]],
    );
    const ambient = fixed?.ambient && new AmbientFields(fixed.ambient, backend);
    const points = ambient ? given.map((point) => ambient.fold(point)) : given;
    const places = points.map((point) =>
      locate(ambient?.inSight(outlines, point) ?? outlines, point, closedSurfaces),
    );
    const fields = fixed && fixedFields(fixed, points, places, backend, ambient);
    if (fields) ambient?.unfold(given, points, fields);
    const depthOf = ({ scatterer, region }: Place): number =>
      scatterer === OUTSIDE ? 0 : region + 1 - Math.max(1, outlines[scatterer].radii.length);
    const chunk = {
      firstPoint,
      coordinates,
      scatterer: Int32Array.from(places, (place) => place.nearShapes[0] ?? place.scatterer),
      region: Int32Array.from(places, (place) => (isValid(place) ? depthOf(place) : NO_VALID_EXPANSION)),
      fields,
      averages: averaged && averages(averaged, points, places, backend),
    };
    return { chunk, isDoubtful: places.some((place) => place.isDoubtful && isValid(place)) };
  },
};
