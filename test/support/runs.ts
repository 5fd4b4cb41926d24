import { LEFT_CIRCULAR, LINEAR_X, LINEAR_Y, RIGHT_CIRCULAR } from "../../src/config/polarisations.js";
import { complex } from "../../src/math/complex.js";
import { engine } from "./engine.js";
import { solveRun } from "./solve-run.js";

export const dielectric = (re, im = 0) => ({ kind: "constant", permittivity: complex(re, im) });
export const GOLD = { kind: "built-in", name: "Au" };

/** A sphere for `configOf`. Each region is [material, radius], from the core outward. */
export function sphere(position, ...regions) {
  const particle = { kind: "sphere", regions: regions.map(([material, radius]) => ({ material, radius })) };
  return { particle, position, radius: regions.at(-1)[1] };
}

/** A run in which k = 0.01 in vacuum, lit obliquely, unless `settings` say otherwise. */
export function configOf(scatterers, order, settings = {}) {
  const particles = [...new Set(scatterers.map(({ particle }) => particle))];
  return {
    wavelengths: [200 * Math.PI],
    host: dielectric(1),
    particles,
    scatterers: scatterers.map((one) => ({ order, ...one, particle: particles.indexOf(one.particle) })),
    scheme: "direct",
    collectiveOrder: order,
    incidences: [{ angles: [0.7, 1.1, 0.3], weight: 1 }],
    polarisations: [LINEAR_X, LINEAR_Y, RIGHT_CIRCULAR, LEFT_CIRCULAR],
    requests: { crossSections: "scatterers" },
    ...settings,
  };
}

export const ALONG_Z = { incidences: [{ angles: [0, 0, 0], weight: 1 }], polarisations: [LINEAR_X] };

export const solve = (config, options = {}, on = engine) => [...solveRun(config, { engine: on, options })][0];

/** Extinction, scattering and absorption. */
export const totals = ({ extinction, scattering, absorption }) => [
  extinction[0],
  scattering[0],
  absorption[0],
];

/** The map of a run at a list of points. */
export function mapAt(config, points, request = {}) {
  const nearField = {
    points: { kind: "list", coordinates: Float64Array.from(points.flat()) },
    fixed: true,
    averaged: false,
  };
  return solve({ ...config, requests: { nearField: { ...nearField, ...request } } }).nearField;
}

/** Three unequal spheres with no symmetry, one of them coated. */
export function lopsidedTrimer(metal = GOLD) {
  return [
    sphere([-31, 4, -9], [metal, 27]),
    sphere([19, 33, 28], [dielectric(2.1), 17], [metal, 24]),
    sphere([23, -29, -21], [dielectric(6.2), 22]),
  ];
}
