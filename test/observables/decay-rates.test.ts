import { expect, test } from "vitest";
import { riccatiBessel, sphericalBessel, sphericalHankel } from "../../src/math/bessel.js";
import { absSquared, add, complex, mul } from "../../src/math/complex.js";
import { plus, rotate, times } from "../../src/math/geometry.js";
import { MieSphere } from "../../src/particles/mie/sphere.js";
import { mediumOf } from "../../src/waves/medium.js";
import { sphericalBlock } from "../../src/waves/t-matrix-edits.js";
import { refusalOf } from "../support/deck-folder.js";
import { relativeDifference } from "../support/numbers.js";
import { configOf, dielectric, GOLD, lopsidedTrimer, solve, sphere } from "../support/runs.js";

const ORDER = 60;

/** The closed sums for a dipole at a distance from the centre of a sphere: total and radiative, radial and then tangential. */
function analyticRates(particle, wavelength, index, distance) {
  const t = new MieSphere(particle, wavelength, mediumOf(wavelength, complex(index)), ORDER).tMatrix();
  const y = complex((2 * Math.PI * index * distance) / wavelength);
  const rates = [1, 0, 1, 0];
  for (let n = 1; n <= ORDER; n++) {
    const [psi, xi] = [sphericalBessel, sphericalHankel].map((series) =>
      riccatiBessel(series(y, ORDER), y, n, 0),
    );
    const [magnetic, , , electric] = sphericalBlock(t, n);
    const terms = [
      [0, (1.5 * (2 * n + 1) * n * (n + 1)) / y.re ** 4, electric, "value"],
      [2, (0.75 * (2 * n + 1)) / y.re ** 2, magnetic, "value"],
      [2, (0.75 * (2 * n + 1)) / y.re ** 2, electric, "slope"],
    ];
    for (const [at, weight, entry, part] of terms) {
      rates[at] += weight * mul(mul(entry, xi[part]), xi[part]).re;
      rates[at + 1] += weight * absSquared(add(psi[part], mul(entry, xi[part])));
    }
  }
  return rates;
}

test.each([
  ["gold", GOLD],
  ["lossless", dielectric(12)],
])("a dipole near a %s sphere has the analytic rates", (_, material) => {
  const ball = sphere([7, -3, 11], [material, 40]);
  const [radial, tangential] = [
    [0, 0, 1],
    [0.6, 0.8, 0],
  ].map((vector) => rotate(vector, [0.8, 2.1, 0]));
  const position = plus(ball.position, times(radial, 52));
  const requests = { decayRates: [radial, tangential].map((direction) => ({ position, direction })) };
  const { decayRates } = solve(
    configOf([ball], 2, { wavelengths: [560], host: dielectric(1.7689), orderTolerance: 1e-9, requests }),
  );
  const got = decayRates.flatMap(({ total, radiative }) => [total, radiative]);
  expect(relativeDifference(got, analyticRates(ball.particle, 560, 1.33, 52))).toBeLessThan(1e-9);
});

test("near a cluster that hardly absorbs, all that a dipole gives off is radiated", () => {
  const requests = { decayRates: [{ position: [3, 2, 4], direction: rotate([0, 0, 1], [0.3, 1.2, 0]) }] };
  const [{ total, radiative }] = solve(
    configOf(lopsidedTrimer(dielectric(-7, 1e-13)), 5, { requests }),
  ).decayRates;
  expect(Math.abs(total - 1)).toBeGreaterThan(0.1);
  expect(radiative / total).toBeCloseTo(1, 8);
});

test("an emitter inside a particle is refused", async () => {
  const [error] = await refusalOf("Emitters 1\n0 0 10 0 0 1\nScatterers 1\nAu 0 0 0 30\n");
  expect(error).toMatchObject({ cause: expect.stringContaining("scatterer 1"), location: { line: 2 } });
});
