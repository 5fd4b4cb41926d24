import * as dd from "../../math/double-double.js";
import type { Profile, ProfilePoint } from "./profile.js";

function spheroidArea(a: number, c: number): number {
  // With q = √|a² − c²|/min(a, c): arcsin e = arctan q if prolate, and artanh e = arsinh q if oblate.
  const q = Math.sqrt(Math.abs((a - c) * (a + c))) / Math.min(a, c);
  if (q === 0) return 4 * Math.PI * a * a;
  return 2 * Math.PI * (a * a + (c * c * (c > a ? Math.atan(q) : (a / c) * Math.asinh(q))) / q);
}

/** r(θ) = ac/√(a² cos²θ + c² sin²θ), for the equatorial semi-axis a and the polar one c. */
export function spheroidProfile(a: number, c: number): Profile {
  return {
    mirrored: true,
    edges: [],
    ripple: 2,
    circumscribedRadius: Math.max(a, c),
    inscribedRadius: Math.min(a, c),
    halfWidth: a,
    halfLength: c,
    volume: (4 / 3) * Math.PI * a * a * c,
    surfaceArea: spheroidArea(a, c),
    at(theta: number): ProfilePoint {
      const cos = Math.cos(theta);
      const sin = Math.sin(theta);
      const square = (a * cos) ** 2 + (c * sin) ** 2;
      const r = (a * c) / Math.sqrt(square);
      return { r, slope: (r * (a - c) * (a + c) * sin * cos) / square };
    },
    preciselyAt(cos: dd.DoubleDouble, sin: dd.DoubleDouble): ProfilePoint<dd.DoubleDouble> {
      const aa = dd.scale(dd.of(a), a);
      const cc = dd.scale(dd.of(c), c);
      const square = dd.add(dd.mul(aa, dd.mul(cos, cos)), dd.mul(cc, dd.mul(sin, sin)));
      const r = dd.div(dd.scale(dd.of(a), c), dd.sqrt(square));
      return { r, slope: dd.div(dd.mul(dd.mul(r, dd.sub(aa, cc)), dd.mul(sin, cos)), square) };
    },
  };
}
