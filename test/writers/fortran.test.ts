import fc from "fast-check";
import { expect, test } from "vitest";
import { fortran, widening } from "../../src/writers/fortran.js";
import { putScientific } from "../../src/writers/scientific-bytes.js";

/** What gfortran printed under F7.2, F8.6, F4.0, E13.5, E11.5, D15.7, ES12.4, ES24.17E2 and ES9.1. */
const GFORTRAN = [
  [
    0,
    "   0.00|0.000000|  0.|  0.00000E+00|0.00000E+00|  0.0000000D+00|  0.0000E+00| 0.00000000000000000E+00|  0.0E+00",
  ],
  [
    -0,
    "  -0.00|-.000000| -0.| -0.00000E+00|-.00000E+00| -0.0000000D+00| -0.0000E+00|-0.00000000000000000E+00| -0.0E+00",
  ],
  [
    0.5,
    "   0.50|0.500000|  0.|  0.50000E+00|0.50000E+00|  0.5000000D+00|  5.0000E-01| 5.00000000000000000E-01|  5.0E-01",
  ],
  [
    -0.5,
    "  -0.50|-.500000| -0.| -0.50000E+00|-.50000E+00| -0.5000000D+00| -5.0000E-01|-5.00000000000000000E-01| -5.0E-01",
  ],
  [
    2.5,
    "   2.50|2.500000|  2.|  0.25000E+01|0.25000E+01|  0.2500000D+01|  2.5000E+00| 2.50000000000000000E+00|  2.5E+00",
  ],
  [
    400.125,
    " 400.12|********|400.|  0.40012E+03|0.40012E+03|  0.4001250D+03|  4.0012E+02| 4.00125000000000000E+02|  4.0E+02",
  ],
  [
    400.375,
    " 400.38|********|400.|  0.40038E+03|0.40038E+03|  0.4003750D+03|  4.0038E+02| 4.00375000000000000E+02|  4.0E+02",
  ],
  [
    -0.001,
    "  -0.00|-.001000| -0.| -0.10000E-02|-.10000E-02| -0.1000000D-02| -1.0000E-03|-1.00000000000000002E-03| -1.0E-03",
  ],
  [
    9999.996,
    "*******|********|****|  0.10000E+05|0.10000E+05|  0.9999996D+04|  1.0000E+04| 9.99999599999999919E+03|  1.0E+04",
  ],
  [
    12500,
    "*******|********|****|  0.12500E+05|0.12500E+05|  0.1250000D+05|  1.2500E+04| 1.25000000000000000E+04|  1.2E+04",
  ],
  [
    9.99996e99,
    "*******|********|****|  0.10000+101|0.10000+101|  0.9999960+100|  1.0000+100| 9.99995999999999991E+99|  1.0+100",
  ],
  [
    -1.5e-120,
    "  -0.00|-.000000| -0.| -0.15000-119|-.15000-119| -0.1500000-119| -1.5000-120|************************| -1.5-120",
  ],
  [
    1e22,
    "*******|********|****|  0.10000E+23|0.10000E+23|  0.1000000D+23|  1.0000E+22| 1.00000000000000000E+22|  1.0E+22",
  ],
  [
    0.1,
    "   0.10|0.100000|  0.|  0.10000E+00|0.10000E+00|  0.1000000D+00|  1.0000E-01| 1.00000000000000006E-01|  1.0E-01",
  ],
  [
    -123.456789,
    "-123.46|********|****| -0.12346E+03|-.12346E+03| -0.1234568D+03| -1.2346E+02|-1.23456789000000001E+02| -1.2E+02",
  ],
];

test.each(GFORTRAN)("%s is printed as gfortran prints it", (x, printed) => {
  const { F, E, D, ES } = fortran;
  const fields = [F(x, 7, 2), F(x, 8, 6), F(x, 4, 0), E(x, 13, 5), E(x, 11, 5), D(x, 15, 7)];
  expect([...fields, ES(x, 12, 4), ES(x, 24, 17, 2), ES(x, 9, 1)].join("|")).toBe(printed);
});

test("a value that overflows its field becomes asterisks, or widens the field and stays apart", () => {
  expect([fortran.I(-12, 4), fortran.I(12345, 4)]).toEqual([" -12", "****"]);
  expect([widening.I(12345, 4), widening.F(10600, 7, 2)]).toEqual([" 12345", " 10600.00"]);
  expect(widening.ES(-1e-120, 10, 3, 2)).toBe(" -1.000E-120");
});

test.each([Number.NaN, Number.POSITIVE_INFINITY])("%s is never printed", (x) => {
  for (const descriptor of Object.values(widening)) expect(() => descriptor(x, 12, 4)).toThrow(RangeError);
  expect(putScientific(new Uint8Array(25), 0, x, 25, 17)).toBe(false);
});

test("the fast path gives the digits of the exact one, also at ties and beside powers of ten", () => {
  const values = fc.oneof(
    fc.tuple(fc.integer(), fc.integer({ min: -105, max: 90 })).map(([k, e]) => Math.sin(k) * 10 ** e),
    fc.tuple(fc.integer(), fc.nat(30)).map(([k, e]) => k / 2 ** e),
    fc
      .tuple(fc.integer({ min: -100, max: 100 }), fc.integer({ min: -3, max: 3 }))
      .map(([e, ulps]) => 10 ** e * (1 + ulps * 2 ** -53)),
  );
  const bytes = Buffer.alloc(25);
  let fast = 0;
  const agrees = (x, decimals) => {
    if (!putScientific(bytes, 0, x, 25, decimals)) return true;
    fast++;
    return bytes.toString() === fortran.ES(x, 25, decimals, 2);
  };
  fc.assert(fc.property(values, fc.nat(17), agrees), { seed: 1, numRuns: 20_000 });
  expect(fast).toBeGreaterThan(15_000);
});
