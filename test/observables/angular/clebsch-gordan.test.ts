import fc from "fast-check";
import { expect, test } from "vitest";
import { ClebschGordan, HIGHEST_COUPLED_ORDER } from "../../../src/observables/angular/clebsch-gordan.js";

const factorials = [1n];
for (let i = 1; i <= 4 * HIGHEST_COUPLED_ORDER + 1; i++) factorials.push(factorials[i - 1] * BigInt(i));
const product = (...values) => values.reduce((all, value) => all * factorials[value], 1n);

/** Racah's sum, in whole numbers. */
function exact(n1, m1, n2, m2, l) {
  const binomial = (n, k) => (k < 0 || k > n ? 0n : factorials[n] / product(k, n - k));
  let sum = 0n;
  for (let z = 0; z <= n1 + n2 - l; z++) {
    const term =
      binomial(n1 + n2 - l, z) * binomial(l + n1 - n2, n1 - m1 - z) * binomial(l + n2 - n1, n2 + m2 - z);
    sum += z % 2 ? -term : term;
  }
  const top =
    sum * sum * BigInt(2 * l + 1) * product(l + m1 + m2, l - m1 - m2, n1 + m1, n1 - m1, n2 + m2, n2 - m2);
  const bottom = product(n1 + n2 + l + 1, n1 + n2 - l, l + n1 - n2, l + n2 - n1);
  return (sum < 0n ? -1 : 1) * Math.sqrt(Number((top * 10n ** 40n) / bottom) / 1e40);
}

test.each([4, 60, HIGHEST_COUPLED_ORDER])(
  "the recurrence gives Racah's coefficients up to order %i",
  (order) => {
    const coupling = new ClebschGordan(order);
    const mode = fc
      .integer({ min: 1, max: order })
      .chain((n) => fc.tuple(fc.constant(n), fc.integer({ min: -n, max: n })));
    fc.assert(
      fc.property(mode, mode, fc.nat(), ([n1, m1], [n2, m2], pick) => {
        coupling.choosePair(n1, n2);
        const lowest = coupling.series(m1, m2);
        const series = coupling.values.subarray(lowest, n1 + n2 + 1);
        expect(series.reduce((sum, value) => sum + value * value, 0)).toBeCloseTo(1, 10);
        const l = lowest + (pick % series.length);
        expect(coupling.values[l]).toBeCloseTo(exact(n1, m1, n2, m2, l), 11);
      }),
      { seed: 1, numRuns: order > 100 ? 30 : 300 },
    );
  },
);
