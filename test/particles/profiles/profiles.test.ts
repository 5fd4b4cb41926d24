import { describe, expect, test } from "vitest";
import * as dd from "../../../src/math/double-double.js";
import { profileOf } from "../../../src/particles/profiles/index.js";

const SHAPES = [
  { kind: "spheroid", a: 1.3, c: 4.1 },
  { kind: "spheroid", a: 3.7, c: 0.6 },
  { kind: "spheroid", a: 2.2, c: 2.2 },
  { kind: "cylinder", radius: 1.4, length: 5.2 },
  { kind: "chebyshev", radius: 1.7, coefficients: [0, 0, 0, 0, -0.15] },
  { kind: "chebyshev", radius: 2.3, coefficients: [-0.05, 0.04, -0.13, 0.02, 0, 0.01] },
];

describe.each(SHAPES)("%j", (shape) => {
  const profile = profileOf(shape);

  test("has the volume, area and extent of a fine stack of cones through its points", () => {
    const angles = [...Array.from({ length: 20001 }, (_, i) => (Math.PI * i) / 20000), ...profile.edges];
    const points = angles
      .sort((a, b) => a - b)
      .map((theta) => [Math.sin(theta), Math.cos(theta)].map((part) => part * profile.at(theta).r));
    let volume = 0;
    let area = 0;
    for (let i = 1; i < points.length; i++) {
      const [[p, y], [q, z]] = [points[i - 1], points[i]];
      volume += (Math.PI * (y - z) * (p * p + p * q + q * q)) / 3;
      area += Math.PI * (p + q) * Math.hypot(p - q, y - z);
    }
    const radii = points.map((point) => Math.hypot(...point));
    expect(profile.volume / volume).toBeCloseTo(1, 6);
    expect(profile.surfaceArea / area).toBeCloseTo(1, 6);
    expect(profile.circumscribedRadius).toBeCloseTo(Math.max(...radii), 6);
    expect(profile.inscribedRadius).toBeCloseTo(Math.min(...radii), 6);
    expect(profile.halfWidth).toBeCloseTo(Math.max(...points.map(([rho]) => rho)), 6);
    expect(profile.mirrored).toBe(Math.abs(profile.at(0.4).r - profile.at(Math.PI - 0.4).r) < 1e-12);
  });

  test.each([0.21, 1.13, 1.9, 2.95])("has the slope of its radius at θ = %f, in both precisions", (theta) => {
    const { r, slope } = profile.at(theta);
    expect(slope).toBeCloseTo((profile.at(theta + 1e-6).r - profile.at(theta - 1e-6).r) / 2e-6, 7);
    const { sin, cos } = dd.sinCos(dd.of(theta));
    const precise = profile.preciselyAt(cos, sin);
    expect(precise.r.hi).toBeCloseTo(r, 13);
    expect(precise.slope.hi).toBeCloseTo(slope, 13);
  });
});
