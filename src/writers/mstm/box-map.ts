import type { BoxMap } from "../../config/mstm-layout.js";
import type { Scatterer } from "../../config/particle.js";
import { FIELD_WIDTH, type NearFieldChunk } from "../../config/results.js";
import type { GridAxis, RunConfig } from "../../config/run-config.js";
import type { LatticeVectors } from "../../config/surroundings.js";
import { distance, ORIGIN, plus, type Vector3 } from "../../math/geometry.js";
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

/** The shifts to those cells of a rectangular lattice in which a sphere reaches the box, with x fastest. */
function cellsOf({ position, radius }: Scatterer, { corners }: BoxMap, lattice: LatticeVectors): Vector3[] {
  const [xs, ys] = [0, 1].map((axis) => {
    const period = lattice[axis][axis];
    const first = Math.ceil((corners[0][axis] - radius - position[axis]) / period);
    const last = Math.floor((corners[1][axis] + radius - position[axis]) / period);
    return Array.from({ length: last - first + 1 }, (_, cell) => (first + cell) * period);
  });
  return ys.flatMap((y) => xs.map((x): Vector3 => [x, y, 0]));
}

/** The spheres and images that own a point: the most deeply nested first, and otherwise in the deck's order. */
function owners({ scatterers, surroundings }: RunConfig, map: BoxMap): Scatterer[] {
  const inclusions = scatterers.map((): Scatterer[] => []);
  for (const sphere of scatterers)
    if (sphere.container !== undefined) inclusions[sphere.container].push(sphere);
  const depth = ({ container }: Scatterer): number =>
    container === undefined ? 0 : 1 + depth(scatterers[container]);
  return scatterers
    .flatMap((sphere, index) =>
      (surroundings?.lattice ? cellsOf(sphere, map, surroundings.lattice) : [ORIGIN]).flatMap((shift) => {
        const [image, ...inside] = [sphere, ...inclusions[index]].map((one) => ({
          ...one,
          position: plus(one.position, shift),
        }));
        return ownsPoint(image, inside, map) ? image : [];
      }),
    )
    .sort((a, b) => depth(b) - depth(a));
}

export function writeBoxHeading(file: OutputFile, map: BoxMap, config: RunConfig): void {
  const spheres = owners(config, map);
  labelled(file, "run number:", I(5, map.number), I(5, spheres.length));
  for (const { position, radius } of spheres) file.line(ES(12, 4, ...position, radius));
  const within = (config.surroundings?.boundaries ?? []).filter(
    (z) => z > map.corners[0][2] && z <= map.corners[1][2],
  );
  file.line(I(5, within.length));
  for (const z of within) file.line(ES(12, 4, z));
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
