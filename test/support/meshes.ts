import { rotate } from "../../src/math/geometry.js";

/** From points, and faces that are convex and anticlockwise from outside. */
export function meshOf(points, faces) {
  const triangles = faces.flatMap((face) => face.slice(2).flatMap((last, i) => [face[0], face[i + 1], last]));
  return {
    kind: "mesh",
    mesh: { vertices: Float64Array.from(points.flat()), triangles: Uint32Array.from(triangles) },
  };
}

/** A regular prism about z with a vertex on +x, its points then passed through `move`. */
export function prismMesh(sides, radius, length, move = (point) => point) {
  const around = Array.from({ length: sides }, (_, i) => i);
  const points = [-length / 2, length / 2].flatMap((z) =>
    around.map((i) => rotate([radius, 0, z], [(2 * Math.PI * i) / sides, 0, 0])),
  );
  const walls = around.map((i) => [i, (i + 1) % sides, sides + ((i + 1) % sides), sides + i]);
  return meshOf(points.map(move), [...walls, around.toReversed(), around.map((i) => sides + i)]);
}

/** Several closed meshes as one. */
export function joined(...shapes) {
  const vertices = [];
  const triangles = [];
  for (const { mesh } of shapes) {
    triangles.push(...mesh.triangles.map((vertex) => vertex + vertices.length / 3));
    vertices.push(...mesh.vertices);
  }
  return {
    kind: "mesh",
    mesh: { vertices: Float64Array.from(vertices), triangles: Uint32Array.from(triangles) },
  };
}

/** The same surface facing inward, to line a cavity. */
export const insideOut = ({ mesh }) => ({
  kind: "mesh",
  mesh: { ...mesh, triangles: mesh.triangles.toReversed() },
});
