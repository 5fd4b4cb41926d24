import { expect, onTestFinished, test } from "vitest";
import { LINEAR_X, LINEAR_Y } from "../../../src/config/polarisations.js";
import { difference, lengthOf } from "../../../src/linalg/krylov/vectors.js";
import { columnOf, copyOf, zeros } from "../../../src/linalg/matrix.js";
import { createEngine } from "../../../src/run/engine.js";
import { buildCluster, rowsOf } from "../../../src/schemes/cluster.js";
import { couplingOperator, roughOperator } from "../../../src/schemes/coupling/operator.js";
import { Illumination } from "../../../src/schemes/illumination.js";
import { refine } from "../../../src/schemes/iterative/refinement.js";
import { iterativeSolver } from "../../../src/schemes/iterative/solver.js";
import { Response } from "../../../src/schemes/response.js";
import { divideByBalance } from "../../../src/waves/site.js";
import { engine } from "../../support/engine.js";
import { relativeDifference, seededMatrix } from "../../support/numbers.js";
import { configOf, dielectric, GOLD, lopsidedTrimer, solve, sphere, totals } from "../../support/runs.js";
import { solveRun } from "../../support/solve-run.js";
import { scatterBalls } from "../coupling/clouds.js";

const ITERATIVE = { solver: "iterative" };
const requests = { coefficients: true, crossSections: "scatterers" };
const coefficientsOf = (results) => results.coefficients.scattered.data;

function cloud(count, kinds, side, material, settings = {}) {
  const spheres = scatterBalls(count, kinds, [side, 0.9 * side, 1.1 * side], count).map(
    ({ position, radius, order }) => ({ ...sphere(position, [material, radius]), order }),
  );
  return configOf(spheres, 1, { requests, polarisations: [LINEAR_X, LINEAR_Y], ...settings });
}

/** Solves, and finds the residual of the plain coefficients with the pairwise operator. */
function plainResidual(config, context) {
  const cluster = buildCluster(config, config.wavelengths[0]);
  const [{ ports, medium }] = cluster.domains;
  const response = new Response(cluster, engine.backend);
  const incident = new Illumination(config, config.polarisations, medium).atPorts(
    ports,
    cluster.size,
    engine,
  );
  const solver = iterativeSolver(cluster, response, couplingOperator(cluster, context), context, () => {});
  const scattered = solver.scatter(incident);
  const exciting = copyOf(incident);
  couplingOperator(cluster, { engine, options: { operator: "pairwise" } })(exciting, scattered);
  const [residual, driven] = [response.apply(exciting), response.apply(incident)];
  difference(residual.data, residual.data, scattered.data);
  for (const port of ports)
    for (const waves of [residual, driven]) divideByBalance(rowsOf(waves, port), port);
  const errors = [0, 1].map((j) => lengthOf(columnOf(residual, j)) / lengthOf(columnOf(driven, j)));
  return { residual: Math.max(...errors), rough: roughOperator(cluster, context) !== undefined };
}

test("more columns than a batch holds agree with the dense solve", () => {
  const incidences = Array.from({ length: 19 }, (_, i) => ({
    angles: [0.4 * i, 0.1 + 0.15 * i, 0.3],
    weight: 1,
  }));
  const config = configOf(lopsidedTrimer(), 4, { incidences, requests });
  const [got, want] = [ITERATIVE, { solver: "dense" }].map((options) => solve(config, options));
  expect(got.convergence.residual).toBeLessThan(1e-11);
  expect(relativeDifference(coefficientsOf(got), coefficientsOf(want))).toBeLessThan(1e-10);
});

test("spheres within a sphere agree with the dense solve", () => {
  const spheres = [
    { ...sphere([3, -2, 5], [dielectric(1.8, 0.1), 150]), order: 9 },
    { ...sphere([60, 20, -30], [GOLD, 35]), container: 0 },
    { ...sphere([-40, -35, 45], [dielectric(4), 45]), container: 0 },
    sphere([190, 90, 10], [GOLD, 40]),
  ];
  const config = configOf(spheres, 4, { requests: { coefficients: true } });
  const [got, want] = [ITERATIVE, { solver: "dense" }].map((options) => solve(config, options));
  expect(relativeDifference(coefficientsOf(got), coefficientsOf(want))).toBeLessThan(1e-10);
});

test("tiny lossless spheres scatter what they extinguish, though that is a millionth of their response", () => {
  const { crossSections } = solve(cloud(12, [[1, 3]], 6.5, dielectric(6)), ITERATIVE);
  const [extinction, scattering] = totals(crossSections[0]);
  expect(Math.abs(scattering / extinction - 1)).toBeLessThan(1e-8);
});

test("a deck's residual holds for the plain coefficients of spheres of mixed size", () => {
  const config = cloud(
    20,
    [
      [250, 6],
      [30, 2],
      [4, 2],
      [80, 3],
    ],
    900,
    dielectric(3, 0.02),
  );
  const { residual } = plainResidual(config, {
    engine,
    options: {},
    limits: { residual: 1e-3, iterations: 500 },
  });
  expect(residual).toBeLessThan(1e-3);
  expect(residual).toBeGreaterThan(1e-6);
});

test("the fast and the rough operator leave a residual that the pairwise one confirms", () => {
  const config = cloud(
    700,
    [
      [70, 2],
      [40, 1],
    ],
    1800,
    dielectric(2, 0.05),
  );
  const limits = { residual: 1e-4, iterations: 500 };
  const { residual, rough } = plainResidual(config, { engine, options: { operator: "fast" }, limits });
  expect(rough).toBe(true);
  expect(residual).toBeLessThan(3e-5);
});

test("a solve that runs out of iterations refuses, with its residual", () => {
  const config = configOf(lopsidedTrimer(), 4, { solverLimits: { residual: 1e-9, iterations: 2 } });
  expect(() => solve(config, ITERATIVE)).toThrow(
    /after 2 iterations at a residual of \d.*\[solver-not-converged\]/,
  );
});

test("refinement gives up on an operator that is too rough, and converges with a fair one", () => {
  const times = (error) => (x, y) => {
    for (let i = 0; i < x.data.length; i++) y.data[i] = (1 + ((i >> 1) % 5)) * (1 + error) * x.data[i];
  };
  const [fair, poor] = [1e-4, 3].map((error) =>
    refine(engine, times(0), times(error), seededMatrix(20, 2, 1), { tolerance: 1e-10, maxIterations: 100 }),
  );
  const image = zeros(20, 2);
  times(0)(fair.solution, image);
  expect(relativeDifference(image.data, seededMatrix(20, 2, 1).data)).toBeLessThan(1e-9);
  expect([fair.converged, poor.converged]).toEqual([true, false]);
  expect(poor.iterations).toBeLessThan(10);
});

test("the last wavelength saves iterations, and leaves the result as it is", () => {
  const config = cloud(
    12,
    [
      [20, 3],
      [16, 3],
    ],
    100,
    GOLD,
  );
  const alone = createEngine({ backend: "wasm", threads: 1 });
  const cold = solve(
    { ...config, wavelengths: [560.01] },
    ITERATIVE,
    createEngine({ backend: "wasm", threads: 1 }),
  );
  const [, warm] = solveRun({ ...config, wavelengths: [560, 560.01] }, { engine: alone, options: ITERATIVE });
  expect(warm.convergence.iterations).toBeLessThan(0.85 * cold.convergence.iterations);
  expect(relativeDifference(coefficientsOf(warm), coefficientsOf(cold))).toBeLessThan(1e-10);
});

test.each(["pairwise", "fast"])("three threads give the results of one with the %s operator", (operator) => {
  const team = createEngine({ backend: "wasm", threads: 3 });
  onTestFinished(() => team.close());
  const config = cloud(
    300,
    [
      [60, 2],
      [40, 1],
    ],
    1500,
    dielectric(2, 0.05),
    {
      solverLimits: { residual: 1e-4, iterations: 100 },
    },
  );
  const [alone, shared] = [engine, team].map((on) => solve(config, { ...ITERATIVE, operator }, on));
  expect(relativeDifference(coefficientsOf(shared), coefficientsOf(alone))).toBeLessThan(1e-12);
});
