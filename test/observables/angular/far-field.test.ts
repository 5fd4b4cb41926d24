import { expect, onTestFinished, test } from "vitest";
import { complex } from "../../../src/math/complex.js";
import { ORIGIN } from "../../../src/math/geometry.js";
import { gaussLegendre } from "../../../src/math/quadrature.js";
import { coarsen } from "../../../src/observables/angular/coarsen.js";
import { farFieldOfCentres, farFieldOfTarget } from "../../../src/observables/angular/far-field.js";
import { composeRotations } from "../../../src/observables/angular/frames.js";
import { phaseMatricesAt, scatteringCrossSection } from "../../../src/observables/angular/phase-expansion.js";
import { polarimetryOf, stokesFrame } from "../../../src/observables/angular/polarimetry.js";
import { randomOrientation } from "../../../src/observables/angular/random-orientation.js";
import { sourceAmplitudes } from "../../../src/observables/angular/source-amplitudes.js";
import { sourceOf } from "../../../src/observables/angular/sources.js";
import { tMatrixAmplitudes } from "../../../src/observables/angular/t-matrix-amplitudes.js";
import { createEngine } from "../../../src/run/engine.js";
import { modeCount } from "../../../src/waves/modes.js";
import { denseTMatrix, rotateTMatrix } from "../../../src/waves/t-matrix.js";
import { engine } from "../../support/engine.js";
import { relativeDifference, seededMatrix } from "../../support/numbers.js";
import {
  amplitudeMatrix,
  flatten,
  noise,
  phaseMatrix,
  randomTargets,
  scatteredBy,
  stokesVector,
} from "./reference.js";

const k = 1.7;
const incidence = [0.7, 2.2, 0.4];
const directions = [
  [0, 0.9],
  [Math.PI, 2.5],
  [1e-9, 1],
  [0.6, 4],
  [2.2, 0.7],
  [2.9, -1.3],
].map(([theta, phi]) => ({ theta, phi }));

function cloud(count, size) {
  const places = noise(3 * count, 3).map((value) => size * value);
  return Array.from({ length: count }, (_, j) => ({
    position: [...places.subarray(3 * j, 3 * j + 3)],
    order: 1 + (j % 3),
    coefficients: seededMatrix(modeCount(1 + (j % 3)), 2, j),
  }));
}

const centreOf = (dense, angles) => [
  { position: ORIGIN, order: dense.order, coefficients: scatteredBy(dense, angles, engine.backend) },
];

test("many centres give the direct sum, at the poles too", () => {
  const centres = cloud(7, 40);
  const result = farFieldOfCentres(centres, k, incidence, { frame: "target", directions }, engine);
  const expected = directions.map(({ theta, phi }) => amplitudeMatrix(centres, k, [phi, theta, 0]));
  expect(relativeDifference(result.amplitudeMatrices, flatten(expected.flat()))).toBeLessThan(1e-12);
  expect(relativeDifference(result.phaseMatrices, expected.flatMap(phaseMatrix))).toBeLessThan(1e-12);
});

test.each(["spherical", "axial", "dense"])(
  "a turned %s T-matrix gives the direct sum in the scattering plane",
  (structure) => {
    const target = { tMatrix: randomTargets(4, 2)[structure], orientation: [1.2, 0.8, 2.6] };
    const turned = rotateTMatrix(denseTMatrix(target.tMatrix), target.orientation);
    const request = { frame: "incident", directions };
    const expected = directions.flatMap(({ theta, phi }) => {
      const plane = [incidence[0], incidence[1], incidence[2] + phi];
      return flatten(amplitudeMatrix(centreOf(turned, plane), k, composeRotations(plane, [0, theta, 0])));
    });
    const fromTarget = farFieldOfTarget(target, k, incidence, request, engine);
    const fromCentres = farFieldOfCentres(centreOf(turned, incidence), k, incidence, request, engine);
    expect(relativeDifference(fromTarget.amplitudeMatrices, expected)).toBeLessThan(1e-12);
    expect(relativeDifference(fromCentres.amplitudeMatrices, expected)).toBeLessThan(1e-12);
  },
);

test("polarimetry gives the Stokes vector of the scattered field, for any γ and along z", () => {
  const tMatrix = randomTargets(3, 8).dense;
  const incidences = [incidence, [1.1, 0, 0.5], [0.3, Math.PI, 2], [1, -0.7, 0.2]];
  const polarisation = [complex(0.6), complex(0.48, -0.64)];
  const frames = [
    [2, 0, 1],
    [0.4, 1.3, 5],
  ].map(stokesFrame);
  const channels = tMatrixAmplitudes({ tMatrix }, k, incidences.map(stokesFrame), frames, engine.backend);
  const expected = incidences.flatMap((angles) =>
    frames.flatMap((frame) =>
      stokesVector(amplitudeMatrix(centreOf(tMatrix, angles), k, frame), polarisation),
    ),
  );
  expect(
    relativeDifference(polarimetryOf(channels, incidences, [polarisation]).stokesVectors, expected),
  ).toBeLessThan(1e-12);
});

test("batches of many incidences and directions land in their places", () => {
  const target = { tMatrix: randomTargets(2, 8).axial };
  const many = Array.from({ length: 33_000 }, (_, i) => [i, 1 + i * 1e-5, 0]);
  const pair = [incidence, [2, 1, 0]];
  const lastOf = (incidences, frames) =>
    tMatrixAmplitudes(target, k, incidences, frames, engine.backend).slice(-8);
  expect(relativeDifference(lastOf(many, pair), lastOf(many.slice(-1), pair))).toBeLessThan(1e-14);
  expect(relativeDifference(lastOf(pair, many), lastOf(pair, many.slice(-1)))).toBeLessThan(1e-14);
});

test("the azimuth average equals the mean over scattering planes", () => {
  const centres = cloud(9, 2);
  const ring = Array.from({ length: 64 }, (_, j) => ({ theta: 0.9, phi: (2 * Math.PI * j) / 64 }));
  const request = { frame: "incident", directions: ring, azimuthAverage: true };
  const { phaseMatrices, azimuthAverage } = farFieldOfCentres(centres, k, incidence, request, engine);
  const mean = new Float64Array(16);
  for (const [at, value] of phaseMatrices.entries()) mean[at % 16] += value / ring.length;
  expect(relativeDifference(phaseMatricesAt(azimuthAverage, Float64Array.of(0.9)), mean)).toBeLessThan(1e-10);
});

test("the upward flux equals a quadrature, and both halves add up to the power of the waves", () => {
  const [, , centre] = cloud(3, 2);
  const centres = [centre, { ...centre, position: [0.3, -0.5, 0.8] }];
  const { nodes, weights } = gaussLegendre(16, 0, 1);
  const grid = Array.from({ length: 16 * 32 }, (_, j) => ({
    theta: Math.acos(nodes[j >> 5]),
    phi: (Math.PI * j) / 16,
  }));
  const request = { frame: "target", directions: grid, hemispheres: true };
  const { amplitudeMatrices, hemispheres } = farFieldOfCentres(centres, k, incidence, request, engine);
  const up = [0, 0];
  for (const [at, value] of amplitudeMatrices.entries())
    up[(at >> 2) & 1] += (Math.PI / 16) * weights[at >> 8] * value ** 2;
  expect(relativeDifference(hemispheres.up, up)).toBeLessThan(1e-10);

  const alone = farFieldOfCentres(
    [centre],
    k,
    incidence,
    { ...request, frame: "incident", directions: [] },
    engine,
  );
  const power = centre.coefficients.data
    .subarray(0, 2 * modeCount(3))
    .reduce((sum, value) => sum + value ** 2, 0);
  expect(((alone.hemispheres.up[0] + alone.hemispheres.down[0]) * k * k) / power).toBeCloseTo(1, 12);
});

test("a sphere's own route gives the sums of its coefficients", () => {
  const tMatrix = randomTargets(5, 4).spherical;
  const request = { frame: "incident", directions: [], azimuthAverage: true, hemispheres: true };
  const own = farFieldOfTarget({ tMatrix }, k, incidence, request, engine);
  const general = farFieldOfCentres(
    centreOf(denseTMatrix(tMatrix), incidence),
    k,
    incidence,
    request,
    engine,
  );
  expect(relativeDifference(own.azimuthAverage, general.azimuthAverage)).toBeLessThan(1e-12);
  expect(relativeDifference(own.hemispheres.down, general.hemispheres.down)).toBeLessThan(1e-12);
  expect(
    (own.hemispheres.up[0] + own.hemispheres.down[0]) / scatteringCrossSection(own.azimuthAverage),
  ).toBeCloseTo(1, 12);
});

test("merged groups of centres keep their far field", () => {
  const sources = cloud(600, 9).map((centre) => sourceOf(centre, k));
  const merged = coarsen(sources, 1e6, engine);
  const frames = directions.map(({ theta, phi }) => [phi, theta, 0]);
  expect(merged.length).toBeLessThan(20);
  expect(
    relativeDifference(sourceAmplitudes(merged, frames, engine), sourceAmplitudes(sources, frames, engine)),
  ).toBeLessThan(1e-9);
});

test("two threads give the results of one", () => {
  const pair = createEngine({ backend: "wasm", threads: 2 });
  onTestFinished(() => pair.close());
  const centres = cloud(700, 7);
  const many = Array.from({ length: 1501 }, (_, i) => ({ theta: i / 500, phi: i }));
  const request = { frame: "incident", directions: many, azimuthAverage: true };
  const dense = { structure: "dense", order: 16, matrix: seededMatrix(modeCount(16), modeCount(16), 1) };
  const [alone, shared] = [engine, pair].map((team) => ({
    ...farFieldOfCentres(centres, k, incidence, request, team),
    ...randomOrientation(dense, k, team),
  }));
  for (const key of ["amplitudeMatrices", "azimuthAverage", "expansion"]) {
    expect(relativeDifference(shared[key], alone[key]), key).toBeLessThan(1e-13);
  }
});
