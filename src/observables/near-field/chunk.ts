import { AVERAGE_WIDTH, type NearFieldChunk, NO_VALID_EXPANSION } from "../../config/results.js";
import type { Backend } from "../../linalg/backend.js";
import type { Task } from "../../linalg/engine.js";
import type { Vector3 } from "../../math/geometry.js";
import { type AveragedModel, averageFields } from "./averaged.js";
import { FixedFields, type FixedModel } from "./fixed.js";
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

const isValid = (place: Place): boolean => place.nearShapes.length === 0;

function fixedFields(
  model: FixedModel,
  points: readonly Vector3[],
  places: readonly Place[],
  backend: Backend,
): Float64Array {
  const evaluator = new FixedFields(model, backend);
  const fields = new Float64Array(evaluator.width * points.length);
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

export const chunkTask: Task<ChunkOrder, NearFieldChunk> = {
  name: "observables/near-field/chunk",
  run({ model, firstPoint, coordinates }, { backend }): NearFieldChunk {
    const { outlines, closedSurfaces, fixed, averaged } = model;
    const points = Array.from(
      { length: coordinates.length / 3 },
      (_, p): Vector3 => [coordinates[3 * p], coordinates[3 * p + 1], coordinates[3 * p + 2]],
    );
    const places = points.map((point) => locate(outlines, point, closedSurfaces));
    const depthOf = ({ scatterer, region }: Place): number =>
      scatterer === OUTSIDE ? 0 : region + 1 - Math.max(1, outlines[scatterer].radii.length);
    return {
      firstPoint,
      coordinates,
      scatterer: Int32Array.from(places, (place) => place.nearShapes[0] ?? place.scatterer),
      region: Int32Array.from(places, (place) => (isValid(place) ? depthOf(place) : NO_VALID_EXPANSION)),
      fields: fixed && fixedFields(fixed, points, places, backend),
      averages: averaged && averages(averaged, points, places, backend),
    };
  },
};
