import { expect, test } from "vitest";
import { axialIndex, axialTranslation } from "../../src/waves/axial-translation.js";
import { plainSite } from "../../src/waves/site.js";

test.each([
  [24, 30],
  [25, 250],
  [80, 107],
  [90, 4],
])("a regular shift keeps the power of every wave of order %i over kd = %i", (order, kd) => {
  const rows = order + kd + 100;
  const [target, source] = [rows, order].map((cut) => plainSite([0, 0, 0], cut));
  const shift = axialTranslation("regular", { re: kd, im: 0 }, target, source);
  for (let m = 0; m <= order; m++) {
    let power = 0;
    for (let nu = Math.max(1, m); nu <= rows; nu++) {
      const at = axialIndex(shift, m, nu, order);
      power += shift.a[at] ** 2 + shift.a[at + 1] ** 2 + shift.b[at] ** 2 + shift.b[at + 1] ** 2;
    }
    expect(Math.abs(power - 1)).toBeLessThan(1e-12);
  }
});
