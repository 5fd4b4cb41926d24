import { expect, test } from "vitest";
import { block, zeros } from "../../src/linalg/matrix.js";
import { joinParts, relativeDistance } from "../../src/linalg/whole-array.js";

test("a distance keeps to its blocks", () => {
  const whole = zeros(3, 3);
  whole.data.fill(9);
  const inner = block(whole, 1, 1, 1, 2);
  const other = zeros(1, 2);
  other.data.set([9, 9, 9, 0]);
  expect(relativeDistance(inner, other)).toBe(0.5);
  expect(relativeDistance(zeros(2, 2), zeros(2, 2))).toBe(0);
});

test("parts of unequal widths are joined, and padded with zeros", () => {
  const whole = joinParts([
    { start: [0, 0], shape: [1, 2], data: Float64Array.of(1, 2) },
    { start: [1, 0], shape: [1, 3], data: Float64Array.of(3, 4, 5) },
  ]);
  expect([whole.shape, [...whole.data]]).toEqual([
    [2, 3],
    [1, 2, 0, 3, 4, 5],
  ]);
});
