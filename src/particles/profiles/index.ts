import type { AxisymmetricShape } from "../../config/shape.js";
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
