import type { AxisymmetricShape } from "../../config/shape.js";
import { length, sphericalAngles, type Vector3 } from "../../math/geometry.js";
import { cosineSeriesProfile } from "./cosine-series.js";
import { cylinderProfile } from "./cylinder.js";
import type { Profile } from "./profile.js";
import { spheroidProfile } from "./spheroid.js";

export function profileOf(shape: AxisymmetricShape): Profile {
  switch (shape.kind) {
    case "spheroid":
      return spheroidProfile(shape.a, shape.c);
    case "cylinder":
      return cylinderProfile(shape.radius, shape.length);
    case "chebyshev":
      return cosineSeriesProfile(shape.radius, shape.coefficients);
  }
}

/** Whether a point, given in the body's own frame, is inside it. The surface counts as outside. */
export function contains(profile: Profile, point: Vector3): boolean {
  return length(point) < profile.at(sphericalAngles(point).theta).r;
}
