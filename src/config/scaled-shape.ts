import type { AxisymmetricShape, Shape } from "./shape.js";

/** The same shape with every length multiplied by `factor`. */
export function scaledShape(shape: AxisymmetricShape, factor: number): AxisymmetricShape;
export function scaledShape(shape: Shape, factor: number): Shape;
export function scaledShape(shape: Shape, factor: number): Shape {
  switch (shape.kind) {
    case "spheroid":
      return { ...shape, a: factor * shape.a, c: factor * shape.c };
    case "cylinder":
      return { ...shape, radius: factor * shape.radius, length: factor * shape.length };
    case "chebyshev":
      return { ...shape, radius: factor * shape.radius };
    case "ellipsoid":
      return { ...shape, a: factor * shape.a, b: factor * shape.b, c: factor * shape.c };
    case "box":
      return { ...shape, x: factor * shape.x, y: factor * shape.y, z: factor * shape.z };
    case "prism":
      return { ...shape, side: factor * shape.side, length: factor * shape.length };
    case "mesh":
      return {
        ...shape,
        mesh: { ...shape.mesh, vertices: shape.mesh.vertices.map((value) => factor * value) },
      };
  }
}
