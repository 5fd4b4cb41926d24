import type { SizeNode } from "../config/angular.js";
import type { Material } from "../config/material.js";
import { pointCount } from "../config/points.js";
import type { RunConfig } from "../config/run-config.js";
import {
  describeMaterial,
  describeOutputs,
  describeParticle,
  type MaterialDescription,
  type ShapeDescription,
} from "../writers/quantities/describe-run.js";
import { directionsOf } from "../writers/quantities/setup.js";
import { countOf } from "./count-of.js";

const PARTICLES_SHOWN = 8;
const LABEL_WIDTH = 13;

const brief = (value: number): string => String(Number(value.toPrecision(5)));
const list = (values: readonly number[]): string => `(${values.map(brief).join(", ")})`;
const degrees = (angle: number): number => (180 * angle) / Math.PI;

function span(values: readonly number[]): string {
  const [low, high] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
  return low === high ? brief(low) : `${brief(low)} to ${brief(high)}`;
}

const complexText = ([re, im]: readonly [number, number]): string =>
  im === 0 ? brief(re) : `${brief(re)} ${im < 0 ? "-" : "+"} ${brief(Math.abs(im))}i`;

function materialText({ kind, name, permittivity, indices }: MaterialDescription): string {
  if (indices)
    return `optically active, n = ${complexText(indices.left)} (L), ${complexText(indices.right)} (R)`;
  if (!permittivity) return "perfect conductor";
  const ends = new Set([permittivity[0], permittivity[permittivity.length - 1]].map(complexText));
  const value = `ε = ${[...ends].join(" … ")}`;
  return kind === "constant" ? value : `${name ?? "metal"} (${kind}, ${value})`;
}

function shapeText(shape: ShapeDescription): string {
  if (shape.kind === "mesh") return `mesh of ${shape.triangles.length / 3} triangles`;
  const { kind, ...sizes } = shape;
  const parts = Object.entries(sizes).map(
    ([name, value]) => `${name} ${typeof value === "number" ? brief(value) : list(value)}`,
  );
  return `${kind}, ${parts.join(", ")}`;
}

function particleLines({ particles, scatterers, wavelengths }: RunConfig): string[] {
  const shown = particles.slice(0, PARTICLES_SHOWN).flatMap((particle, index) => {
    const count = scatterers.filter((scatterer) => scatterer.particle === index).length;
    const { regions } = describeParticle(particle, wavelengths);
    const lines = regions.flatMap(({ shape, material }, at) => [
      `${at === 0 ? `${count} ×` : "  coated by"} ${shapeText(shape)}: ${materialText(material)}`,
      ...(material.credit ? [`  data: ${material.credit}`] : []),
    ]);
    return lines.length > 0 ? lines : [`${count} × a particle from a T-matrix file`];
  });
  const more = particles.length - PARTICLES_SHOWN;
  return more > 0 ? [...shown, `… and ${countOf(more, "more type")}`] : shown;
}

function lightText({ incidences, polarisations, beam }: RunConfig): string {
  if (incidences.length === 0) return "from all directions";
  const source = beam
    ? `Gaussian beam of waist ${brief(beam.waist)}, focused on ${list(beam.focus)}`
    : "plane wave";
  const [alpha, beta] = incidences[0].angles.map(degrees);
  const direction =
    incidences.length === 1
      ? `along θ = ${brief(beta)}°, φ = ${brief(alpha)}°`
      : `from ${incidences.length} directions`;
  return `${source} ${direction}, in ${countOf(polarisations.length, "polarisation")}`;
}

function ordersText({ scatterers, orderTolerance }: RunConfig): string {
  if (orderTolerance !== undefined) return `automatic, to a relative error of ${orderTolerance}`;
  const orders = scatterers.map(({ order }) => order).filter(Number.isFinite);
  return orders.length > 0 ? `${span(orders)} about each scatterer` : "as many as the particle needs";
}

function sizesText(sizes: readonly SizeNode[]): string {
  const tolerance = sizes[0].rule?.tolerance;
  const choice =
    tolerance === undefined ? countOf(sizes.length, "size") : `automatic, with a tolerance of ${tolerance}`;
  return `all lengths times ${span(sizes.map(({ scale }) => scale))} (${choice})`;
}

/** What one run means, as the lines of a table. */
export function summariseRun(config: RunConfig): string[] {
  const { wavelengths, scatterers, surroundings, sizes, requests } = config;
  const material = (one: Material): string => materialText(describeMaterial(one, wavelengths));
  const centres = [0, 1, 2].map(
    (axis) => `${"xyz"[axis]} ${span(scatterers.map(({ position }) => position[axis]))}`,
  );
  const directions = directionsOf(config).length;
  const outputs = [
    ...describeOutputs(config),
    ...(requests.nearField ? [countOf(pointCount(requests.nearField.points), "point")] : []),
    ...(directions > 0 ? [countOf(directions, "direction")] : []),
  ];
  const layer = (one: Material, at: number): string =>
    `${at > 0 ? `above z = ${brief(surroundings?.boundaries[at - 1] ?? 0)}` : "lowest"}: ${material(one)}`;
  const rows: Record<string, readonly string[]> = {
    Wavelengths: [`${span(wavelengths)} in vacuum (${countOf(wavelengths.length, "value")})`],
    Host: surroundings?.boundaries.length ? surroundings.materials.map(layer) : [material(config.host)],
    Lattice: surroundings?.lattice ? [surroundings.lattice.map(list).join(" and ")] : [],
    Particles: particleLines(config),
    Sizes: sizes ? [sizesText(sizes)] : [],
    Scatterers: [`${scatterers.length}, centred at ${centres.join(", ")}`],
    Samples: config.samples ? [`${config.samples.length}, averaged; the first is described here`] : [],
    Orders: [ordersText(config)],
    Light: [lightText(config)],
    Computes: [`${outputs.join(", ")}; ${config.scheme} scheme`],
  };
  return Object.entries(rows).flatMap(([label, lines]) =>
    lines.map((line, at) => `  ${(at === 0 ? label : "").padEnd(LABEL_WIDTH)}${line}`),
  );
}
