import { describe, expect, test } from "vitest";
import { difference, lengthOf } from "../../../src/linalg/krylov/vectors.js";
import { zeros } from "../../../src/linalg/matrix.js";
import { choiceFor } from "../../../src/schemes/coupling/choice.js";
import { FastProduct } from "../../../src/schemes/coupling/fast.js";
import { multipolePlan } from "../../../src/schemes/coupling/multipole-plan.js";
import { mutualCoupling } from "../../../src/schemes/coupling/operator.js";
import { pairwiseSeconds } from "../../../src/schemes/coupling/plan.js";
import { engine } from "../../support/engine.js";
import { seededMatrix } from "../../support/numbers.js";
import { cloudOf, MEDIA, scatterBalls } from "./clouds.js";

function productOf(coupling, from) {
  const to = zeros(from.rows, from.columns);
  coupling(to, from);
  return to.data;
}

function errorOf(coupling, { domains: [domain], size }, kind, from = seededMatrix(size, 2, 5)) {
  const exact = productOf(mutualCoupling(domain, kind, { engine, options: { operator: "pairwise" } }), from);
  const error = productOf(coupling, from);
  difference(error, error, exact);
  return lengthOf(error) / lengthOf(exact);
}

/** A cube of 7³ balls, many of whose cells are centred on a ball. */
const lattice = Array.from({ length: 343 }, (_, i) => ({
  position: [i % 7, Math.floor(i / 7) % 7, Math.floor(i / 49)].map((step) => 1.5 * step),
  radius: 0.6,
  order: 2,
}));
const mixedKinds = [
  [0.9, 3],
  [0.3, 1],
  [0.5, 2],
];
const CLOUDS = {
  "a dense cloud of mixed sizes": cloudOf(scatterBalls(400, mixedKinds, [16, 15, 14], 1), MEDIA.lossless),
  "an absorbing medium": cloudOf(scatterBalls(300, mixedKinds, [40, 8, 9], 2), MEDIA.absorbing),
  "an optically active medium": cloudOf(scatterBalls(300, mixedKinds, [25, 24, 4], 3), MEDIA.active),
  "a thread far below the wavelength": cloudOf(
    scatterBalls(300, [[1e-3, 3]], [0.4, 5e-3, 5e-3], 4),
    MEDIA.lossless,
  ),
  "grains around a large sphere": cloudOf(
    scatterBalls(300, [[7, 13], ...Array(299).fill([0.4, 2])], [24, 22, 20], 5),
    MEDIA.lossless,
  ),
  "a lattice": cloudOf(lattice, MEDIA.lossless),
};

describe.each(Object.keys(CLOUDS))("the fast operator for %s", (name) => {
  const cloud = CLOUDS[name];
  test.each([
    ["outgoing", 1e-3],
    ["outgoing", 1e-6],
    ["regular", 1e-4],
  ])("keeps %s waves within a residual of %d in all rows", (kind, residual) => {
    const context = { engine, options: { operator: "fast" }, limits: { residual, iterations: 1 } };
    const [domain] = cloud.domains;
    const { plan, tolerance } = choiceFor(domain, context);
    expect(plan.hubs.length).toBeGreaterThan(0);
    // The audit sees a sample of the rows.
    expect(errorOf(mutualCoupling(domain, kind, context), cloud, kind)).toBeLessThan(2 * tolerance);
  });
});

test("without limits the fast operator has eleven digits", () => {
  const cloud = CLOUDS["a thread far below the wavelength"];
  const context = { engine, options: { operator: "fast" } };
  expect(choiceFor(cloud.domains[0], context).plan.hubs.length).toBeGreaterThan(0);
  expect(errorOf(mutualCoupling(cloud.domains[0], "outgoing", context), cloud, "outgoing")).toBeLessThan(
    2e-11,
  );
});

test("a plan that is too coarse is found out on the first product", () => {
  const cloud = CLOUDS["a dense cloud of mixed sizes"];
  const [{ ports, medium }] = cloud.domains;
  const errors = [1, 1e-7].map((tolerance) => {
    const fast = new FastProduct(multipolePlan(ports, medium, 0.1), medium, "outgoing", tolerance, engine);
    return errorOf((to, from) => fast.addTo(to, from), cloud, "outgoing");
  });
  expect(errors[0]).toBeGreaterThan(1e-4);
  expect(errors[1]).toBeLessThan(2e-7);
});

test("a later audit finds an error that the first product hid", () => {
  const cloud = CLOUDS["a lattice"];
  const [{ ports, medium }] = cloud.domains;
  const fast = new FastProduct(multipolePlan(ports, medium, 0.1), medium, "outgoing", 1e-6, engine);
  const coupling = (to, from) => fast.addTo(to, from);
  productOf(coupling, zeros(cloud.size, 2));
  expect(errorOf(coupling, cloud, "outgoing")).toBeGreaterThan(1e-4);
  expect(fast.audit()).toBe(false);
  expect(errorOf(coupling, cloud, "outgoing")).toBeLessThan(2e-6);
});

test("the counted work of a plan grows as N log N, and falls far below that of all pairs", () => {
  const [small, large] = [12, 24].map((side) => {
    const balls = Array.from({ length: side ** 3 }, (_, i) => ({
      position: [i % side, Math.floor(i / side) % side, Math.floor(i / side ** 2)].map((step) => 2.7 * step),
      radius: 1,
      order: 3,
    }));
    const [{ ports, medium }] = cloudOf(balls, MEDIA.lossless).domains;
    return { fast: multipolePlan(ports, medium, 5e-3).seconds, pairwise: pairwiseSeconds(ports) };
  });
  expect(large.fast / small.fast).toBeLessThan(12);
  expect(large.fast).toBeLessThan(large.pairwise / 20);
});
