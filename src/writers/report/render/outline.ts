import type { Vector3 } from "../../../math/geometry.js";
import type { ShapeDescription } from "../../quantities/describe-run.js";

export type Point = readonly [x: number, y: number];

/** Enough that a round outline looks round at the size of a figure. */
const AZIMUTHS = 48;
const POLAR_ANGLES = Array.from({ length: 37 }, (_, at) => (Math.PI * at) / 36);

/** Rings of `sides` points about z, each given by its radius and height. */
function rings(profile: readonly Point[], sides = AZIMUTHS): Vector3[] {
  return profile.flatMap(([radius, z]) =>
    Array.from({ length: sides }, (_, at): Vector3 => {
      const phi = (2 * Math.PI * at) / sides;
      return [radius * Math.cos(phi), radius * Math.sin(phi), z];
    }),
  );
}

const revolved = (radiusAt: (theta: number) => number): Vector3[] =>
  rings(POLAR_ANGLES.map((theta) => [radiusAt(theta) * Math.sin(theta), radiusAt(theta) * Math.cos(theta)]));

const ellipsoid = (a: number, b: number, c: number): Vector3[] =>
  revolved(() => 1).map(([x, y, z]) => [a * x, b * y, c * z]);

const column = (radius: number, length: number, sides?: number): Vector3[] =>
  rings(
    [
      [radius, -length / 2],
      [radius, length / 2],
    ],
    sides,
  );

/** Points of the surface, in the shape's own axes. */
export function surfacePoints(shape: Exclude<ShapeDescription, { kind: "sphere" }>): Vector3[] {
  switch (shape.kind) {
    case "spheroid":
      return ellipsoid(shape.a, shape.a, shape.c);
    case "ellipsoid":
      return ellipsoid(shape.a, shape.b, shape.c);
    case "cylinder":
      return column(shape.radius, shape.length);
    case "prism":
      return column(shape.side / (2 * Math.sin(Math.PI / shape.sides)), shape.length, shape.sides);
    case "box":
      return Array.from({ length: 8 }, (_, at) => [
        shape.x * ((at & 1) - 0.5),
        shape.y * (((at >> 1) & 1) - 0.5),
        shape.z * ((at >> 2) - 0.5),
      ]);
    case "chebyshev":
      return revolved(
        (theta) =>
          shape.radius * shape.coefficients.reduce((sum, term, j) => sum + term * Math.cos(j * theta), 1),
      );
    case "mesh": {
      const { vertices } = shape;
      return Array.from({ length: vertices.length / 3 }, (_, at) => [
        vertices[3 * at],
        vertices[3 * at + 1],
        vertices[3 * at + 2],
      ]);
    }
  }
}

/** By Andrew's monotone chain. */
export function convexHull(points: readonly Point[]): Point[] {
  const turnsLeft = (a: Point, b: Point, c: Point): boolean =>
    (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
  const chain = (sorted: readonly Point[]): Point[] => {
    const kept: Point[] = [];
    for (const point of sorted) {
      while (kept.length > 1 && !turnsLeft(kept[kept.length - 2], kept[kept.length - 1], point)) kept.pop();
      kept.push(point);
    }
    return kept.slice(0, -1);
  };
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  return [...chain(sorted), ...chain(sorted.toReversed())];
}
