import { expect, test } from "vitest";
import { effectivePermittivity } from "../../src/materials/effective-medium.js";
import { complex, sqrt, ZERO } from "../../src/math/complex.js";

test("electric and magnetic dipoles give the index found by iterating the published relations", () => {
  const dipoles = { electric: complex(1.41e-9, 1.31e-10), magnetic: complex(5.62e-10, 1.78e-11) };
  const index = sqrt(effectivePermittivity(dipoles, 4e10 / 4.2 ** 3));
  expect(index).toEqual({ re: expect.closeTo(1.99732, 5), im: expect.closeTo(0.19881, 5) });
});

test("electric dipoles alone obey Clausius and Mossotti", () => {
  const { re } = effectivePermittivity({ electric: complex(7), magnetic: ZERO }, 0.1);
  expect((re - 1) / (re + 2)).toBeCloseTo(0.7 / 3, 14);
});
