import type { BoxMap } from "../../config/mstm-layout.js";
import type { Scatterer } from "../../config/particle.js";
import { FIELD_WIDTH, type NearFieldChunk } from "../../config/results.js";
import type { GridAxis } from "../../config/run-config.js";
import { distance, type Vector3 } from "../../math/geometry.js";
import type { OutputFile } from "../output-file.js";
import { ES, I, labelled, present } from "./format.js";

/** Doubles in E and H together. */
const BOTH_FIELDS = 12;

/** The coordinates of an axis that are within `reach` of `centre`, and one more on each side. */
function* coordinatesNear({ from, step, count }: GridAxis, centre: number, reach: number): Generator<number> {
  const first = count === 1 ? 0 : Math.max(0, Math.floor((centre - reach - from) / step));
  const last = count === 1 ? 0 : Math.min(count - 1, Math.ceil((centre + reach - from) / step));
  for (let at = first; at <= last; at++) yield from + at * step;
}

const holds = ({ position, radius }: Scatterer, point: Vector3): boolean =>
  distance(position, point) <= radius;

/** A point belongs to the innermost sphere around it. */
function ownsPoint(sphere: Scatterer, inclusions: readonly Scatterer[], { axes }: BoxMap): boolean {
  const near = (axis: number): Generator<number> =>
    coordinatesNear(axes[axis], sphere.position[axis], sphere.radius);
  for (const z of near(2)) {
    for (const y of near(1)) {
      for (const x of near(0)) {
        if (holds(sphere, [x, y, z]) && !inclusions.some((inner) => holds(inner, [x, y, z]))) return true;
      }
    }
  }
  return false;
}

/** The spheres that own a point: the most deeply nested first, and otherwise in the deck's order. */
function owners(scatterers: readonly Scatterer[], map: BoxMap): Scatterer[] {
  const inclusions = scatterers.map((): Scatterer[] => []);
  for (const sphere of scatterers)
    if (sphere.container !== undefined) inclusions[sphere.container].push(sphere);
  const depth = ({ container }: Scatterer): number =>
    container === undefined ? 0 : 1 + depth(scatterers[container]);
  return scatterers
    .filter((sphere, index) => ownsPoint(sphere, inclusions[index], map))
    .sort((a, b) => depth(b) - depth(a));
}

export function writeBoxHeading(file: OutputFile, map: BoxMap, scatterers: readonly Scatterer[]): void {
  const spheres = owners(scatterers, map);
  labelled(file, "run number:", I(5, map.number), I(5, spheres.length));
  for (const { position, radius } of spheres) file.line(ES(12, 4, ...position, radius));
  // The number of plane boundaries in the box.
  file.line(I(5, 0));
  for (const corner of map.corners) file.line(ES(12, 4, ...corner));
  file.line(I(5, ...map.axes.map(({ count }) => count)));
}

/** x, y, z, then E and H for each polarisation. */
export function writeBoxPoints(file: OutputFile, map: BoxMap, chunk: NearFieldChunk): void {
  const fields = present(chunk.fields);
  const offset = map.scatteredOnly ? BOTH_FIELDS : 0;
  for (let point = 0; point < chunk.scatterer.length; point++) {
    for (let axis = 0; axis < 3; axis++) file.scientific(chunk.coordinates[3 * point + axis], 12, 4);
    for (let polarisation = 0; polarisation < 2; polarisation++) {
      const first = (2 * point + polarisation) * FIELD_WIDTH + offset;
      for (let i = 0; i < BOTH_FIELDS; i++) file.scientific(fields[first + i], 12, 4);
    }
    file.line();
  }
}
