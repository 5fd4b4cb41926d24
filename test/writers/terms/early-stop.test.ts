import { expect, test } from "vitest";
import { withEarlyStop } from "../../../src/writers/terms/early-stop.js";

function printed(...shares) {
  const extinction = Float64Array.of(
    shares.reduce((sum, share) => sum + share),
    ...shares,
  );
  const sections = { extinction, scattering: new Float64Array(extinction.length), absorption: extinction };
  return [...withEarlyStop(sections, 1e-8).absorption];
}

test("orders after a negligible one are printed as zero, and stay in the total", () => {
  expect(printed(1, 1e-9, 5e-8)).toEqual([1 + 1e-9 + 5e-8, 1, 1e-9, 0]);
});

test("an order that is small by chance or by symmetry hides nothing that matters", () => {
  expect(printed(1, 1e-9, 1e-3).at(-1)).toBe(1e-3);
  expect(printed(1, 1e-30, 5e-8).at(-1)).toBe(5e-8);
});
