import { expect, test } from "vitest";
import { block, zeros } from "../../src/linalg/matrix.js";
import { addInto, frobeniusNorm, partsOf, scaleBy, subtractFrom } from "../../src/linalg/whole-array.js";

test("views and whole-array operations keep to a block", () => {
  const whole = zeros(3, 3);
  const inner = block(whole, 1, 1, 2, 2);
  const source = zeros(2, 2);
  partsOf(source).re.set(1, 0, 3);
  partsOf(source).im.set(0, 1, 4);
  addInto(inner, source);
  scaleBy(inner, 3);
  subtractFrom(inner, source);
  expect([...whole.data]).toEqual([0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 6, 0, 0, 0, 0, 8, 0, 0]);
  expect(frobeniusNorm(inner)).toBe(10);
});
