import type { Mesh } from "../../../config/shape.js";
import { polyhedron } from "./polyhedron.js";
import type { Solid } from "./solid.js";

/** A convex polygon, anticlockwise, drawn out along z. */
function extrusion(outline: readonly (readonly [x: number, y: number])[], length: number): Mesh {
  const count = outline.length;
  const vertices = [-length / 2, length / 2].flatMap((z) => outline.flatMap(([x, y]) => [x, y, z]));
  const triangles = outline.flatMap((_, i) => {
    const next = (i + 1) % count;
    const side = [i, next, count + next, i, count + next, count + i];
    return i === 0 || next === 0 ? side : [...side, 0, next, i, count, count + i, count + next];
  });
  return { vertices: Float64Array.from(vertices), triangles: Uint32Array.from(triangles) };
}

/** Full edges along x, y, z. */
export function box(x: number, y: number, z: number): Solid {
  const outline = [
    [x / 2, y / 2],
    [-x / 2, y / 2],
    [-x / 2, -y / 2],
    [x / 2, -y / 2],
  ] as const;
  return polyhedron(extrusion(outline, z), { fold: x === y ? 4 : 2, mirrorAzimuth: 0, parity: "mirror" });
}

/** A regular prism about z, with a vertex on +x. */
export function prism(sides: number, side: number, length: number): Solid {
  const radius = side / (2 * Math.sin(Math.PI / sides));
  const outline = Array.from({ length: sides }, (_, i) => {
    const angle = (2 * Math.PI * i) / sides;
    return [radius * Math.cos(angle), radius * Math.sin(angle)] as const;
  });
  return polyhedron(extrusion(outline, length), { fold: sides, mirrorAzimuth: 0, parity: "mirror" });
}
