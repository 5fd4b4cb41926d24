import { cross, dot, minus, ORIGIN, plus, type Vector3 } from "../../math/geometry.js";

export type Triangle = [number, number, number];

/** Cuts a flat polygon, convex or not, into triangles of the same sense, by clipping its ears. */
export function triangulate(corners: readonly number[], points: readonly Vector3[]): Triangle[] {
  const area = (a: number, b: number, c: number): Vector3 =>
    cross(minus(points[b], points[a]), minus(points[c], points[a]));
  const normal = corners
    .slice(2)
    .reduce((sum, c, at) => plus(sum, area(corners[0], corners[at + 1], c)), ORIGIN);
  const turn = (a: number, b: number, c: number): number => dot(area(a, b, c), normal);
  const left = [...corners];
  const around = (at: number): Triangle => [
    left[at],
    left[(at + 1) % left.length],
    left[(at + 2) % left.length],
  ];
  const isEar = ([a, b, c]: Triangle): boolean =>
    turn(a, b, c) > 0 &&
    left.every(
      (p) => p === a || p === b || p === c || Math.min(turn(a, b, p), turn(b, c, p), turn(c, a, p)) < 0,
    );
  const triangles: Triangle[] = [];
  while (left.length > 3) {
    // A polygon with no area has no ear, and any cut will do.
    const ear = Math.max(
      0,
      left.findIndex((_, at) => isEar(around(at))),
    );
    triangles.push(around(ear));
    left.splice((ear + 1) % left.length, 1);
  }
  return left.length === 3 ? [...triangles, around(0)] : triangles;
}
