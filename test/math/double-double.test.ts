import fc from "fast-check";
import { expect, test } from "vitest";
import * as dd from "../../src/math/double-double.js";
import * as precise from "../../src/math/double-double-complex.js";

const BITS = 400n;
const ONE = 1n << BITS;
const exact = ({ hi, lo }) => (BigInt(Math.round(hi * 2 ** 200)) + BigInt(Math.round(lo * 2 ** 200))) << 200n;
const errorOf = (got, want, size = want) => Math.abs(Number(exact(got) - want) / Number(size));
const numbers = fc
  .tuple(fc.integer({ min: 1, max: 1e9 }), fc.integer({ min: 1, max: 1e9 }))
  .map(([a, b]) => dd.div(dd.of(a), dd.of(b)));

/** The terms xʲ/j! in fixed point, summed with the signs that `pattern` gives to j mod 4. */
function series(x, pattern) {
  let sum = 0n;
  for (let j = 0, term = ONE; term !== 0n; j++, term = (term * x) / ONE / BigInt(j))
    sum += pattern[j % 4] * term;
  return sum;
}

test("arithmetic keeps 30 digits", () => {
  fc.assert(
    fc.property(numbers, numbers, (a, b) => {
      const [x, y] = [exact(a), exact(b)];
      expect(errorOf(dd.add(a, b), x + y)).toBeLessThan(1e-30);
      expect(errorOf(dd.sub(a, b), x - y, x + y)).toBeLessThan(1e-30);
      expect(errorOf(dd.mul(a, b), (x * y) / ONE)).toBeLessThan(1e-30);
      expect(errorOf(dd.div(a, b), (x * ONE) / y)).toBeLessThan(1e-30);
      expect(errorOf(dd.mul(dd.sqrt(a), dd.sqrt(a)), x)).toBeLessThan(1e-30);
    }),
    { seed: 5 },
  );
});

test.each([0.013, 0.9, 2.3, 4.1, -5.7, 37.9])(
  "the circular and hyperbolic functions of %f keep 29 digits",
  (value) => {
    const x = dd.of(value);
    const { sin, cos } = dd.sinCos(x);
    const { sinh, cosh } = dd.sinhCosh(x);
    expect(errorOf(sin, series(exact(x), [0n, 1n, 0n, -1n]), ONE)).toBeLessThan(1e-29);
    expect(errorOf(cos, series(exact(x), [1n, 0n, -1n, 0n]), ONE)).toBeLessThan(1e-29);
    expect(errorOf(sinh, series(exact(x), [0n, 1n, 0n, 1n]))).toBeLessThan(1e-29);
    expect(errorOf(cosh, series(exact(x), [1n, 0n, 1n, 0n]))).toBeLessThan(1e-29);
  },
);

test("a complex number whose square would overflow still has an inverse", () => {
  const z = precise.of({ re: 3e200, im: -7e199 });
  const { re, im } = precise.mul(z, precise.inverse(z));
  expect(Math.hypot(dd.sub(re, dd.of(1)).hi, im.hi)).toBeLessThan(1e-30);
});
