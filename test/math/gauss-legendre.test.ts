import { expect, test } from "vitest";
import { gaussLegendre } from "../../src/math/quadrature.js";

test.each([20, 300, 2169, 6000])("%d nodes integrate a peak that only the last few of them see", (count) => {
  // Fejér's kernel (sin(Nθ/2)/sin(θ/2))² = N + 2 Σ (N − j) cos jθ is a polynomial in cos θ.
  let exact = 2 * count;
  for (let j = 2; j < count; j += 2) exact += (4 * (count - j)) / (1 - j * j);
  const { nodes, weights } = gaussLegendre(count);
  const kernel = (theta) => (Math.sin((count * theta) / 2) / Math.sin(theta / 2)) ** 2;
  const integral = nodes.reduce((sum, x, i) => sum + weights[i] * kernel(Math.acos(x)), 0);
  // A node next to 1 is rounded by about N² ε of its distance from 1.
  expect(Math.abs(integral / exact - 1)).toBeLessThan(1e-17 * count ** 2 + 1e-14);
});
