import type { Shape } from "../../../config/shape.js";
import { profileOf } from "../../profiles/index.js";
import { cylinder } from "./cylinder.js";
import { ellipsoid } from "./ellipsoid.js";
import { polyhedron } from "./polyhedron.js";
import { box, prism } from "./prism.js";
import { bodyOfRevolution } from "./revolution.js";
import type { Solid } from "./solid.js";

export function solidOf(shape: Shape): Solid {
  switch (shape.kind) {
    case "spheroid":
      return ellipsoid(shape.a, shape.a, shape.c);
    case "cylinder":
      return cylinder(shape.radius, shape.length);
    case "ellipsoid":
      return ellipsoid(shape.a, shape.b, shape.c);
    case "box":
      return box(shape.x, shape.y, shape.z);
    case "prism":
      return prism(shape.sides, shape.side, shape.length);
    case "mesh":
      return polyhedron(shape.mesh);
    case "chebyshev":
      return bodyOfRevolution(profileOf(shape));
  }
}
