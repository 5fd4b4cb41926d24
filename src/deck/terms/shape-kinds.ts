import type { Warn } from "../../config/diagnostic.js";
import type { Mesh, Shape } from "../../config/shape.js";
import type { Vector3 } from "../../math/geometry.js";
import type { InputFiles } from "../input-files.js";
import { readMesh } from "../mesh/read-mesh.js";
import { enclosedShare, type Facet } from "../mesh/winding.js";
import { LENGTH_UNITS } from "../units.js";
import { type Definition, type DefinitionKind, type NumberRule, POSITIVE } from "./definition.js";

/** One region of a row: its options, and what it may read. */
export interface Region {
  readonly row: Definition;
  readonly files: InputFiles;
  readonly warn: Warn;
  /** From the core outward, of `count`. */
  readonly index: number;
  readonly count: number;
}

export interface Body {
  readonly shape: Shape;
  /** Of the circumscribing sphere about the origin. */
  readonly radius: number;
  /** Of two bodies of a kind, one is within the other when none of these is larger. Meshes have none. */
  readonly measures: readonly number[];
}

export interface ShapeKind extends DefinitionKind {
  readonly read: (region: Region) => Body;
}

const MOST_SIDES = 1000;
const HIGHEST_DEGREE = 100;
/** Over 0 ≤ θ ≤ π: 36 for each period at the highest degree. */
const PROFILE_SAMPLES = 1800;

const wholeNumber = (least: number, most: number): NumberRule => ({
  test: (value) => Number.isInteger(value) && value >= least && value <= most,
  wanted: `a whole number from ${least} to ${most}`,
});
const DEFORMATION: NumberRule = { test: (value) => Math.abs(value) < 1, wanted: "between -1 and 1" };

const lengths = ({ row, index, count }: Region, ...options: string[]): number[] =>
  options.map((option) => row.number(option, POSITIVE, index, count));

function readChebyshev(region: Region): Body {
  const { row, index, count } = region;
  const [radius] = lengths(region, "radius");
  const degree = row.number("degree", wholeNumber(1, HIGHEST_DEGREE), index, count);
  const deformation = row.number("deformation", DEFORMATION, index, count);
  const coefficients = Array.from({ length: degree + 1 }, (_, j) => (j === degree ? deformation : 0));
  const measures = Array.from(
    { length: PROFILE_SAMPLES + 1 },
    (_, at) => radius * (1 + deformation * Math.cos((degree * Math.PI * at) / PROFILE_SAMPLES)),
  );
  return {
    shape: { kind: "chebyshev", radius, coefficients },
    radius: radius * (1 + Math.abs(deformation)),
    measures,
  };
}

/** Core and coat have as many sides, so that comparing their lengths tells whether they nest. */
function readPrism(region: Region): Body {
  const sides = region.row.number("sides", wholeNumber(3, MOST_SIDES));
  const [side, length] = lengths(region, "side", "length");
  const radius = Math.hypot(side / (2 * Math.sin(Math.PI / sides)), length / 2);
  return { shape: { kind: "prism", sides, side, length }, radius, measures: [side, length] };
}

const vertexOf = ({ vertices }: Mesh, at: number): Vector3 => [
  vertices[3 * at],
  vertices[3 * at + 1],
  vertices[3 * at + 2],
];

function facetsOf(mesh: Mesh): Facet[] {
  const corner = (at: number): Vector3 => vertexOf(mesh, mesh.triangles[at]);
  return Array.from({ length: mesh.triangles.length / 3 }, (_, at) => [
    corner(3 * at),
    corner(3 * at + 1),
    corner(3 * at + 2),
  ]);
}

function readMeshBody({ row, files, warn, index, count }: Region): Body {
  const drawn = readMesh(row.text("file", index, count), files, row.location("file"), warn);
  const scale = row.has("unit") ? row.unit("unit", LENGTH_UNITS).size : 1;
  const mesh = { ...drawn, vertices: drawn.vertices.map((coordinate) => coordinate * scale) };
  const radius = mesh.triangles.reduce((most, at) => Math.max(most, Math.hypot(...vertexOf(mesh, at))), 0);
  return { shape: { kind: "mesh", mesh }, radius, measures: [] };
}

export function isWithin(inner: Body, outer: Body): boolean {
  if (inner.shape.kind === "mesh" && outer.shape.kind === "mesh") {
    return (
      inner.radius <= outer.radius &&
      enclosedShare(facetsOf(inner.shape.mesh), facetsOf(outer.shape.mesh)) === 1
    );
  }
  return inner.measures.every((measure, at) => measure <= outer.measures[at]);
}

const usage = (options: string): string => `MATERIAL ${options} [tolerance=…] [method=…]`;

export const SHAPE_KINDS: Readonly<Record<string, ShapeKind>> = {
  spheroid: {
    usage: usage("a=… c=…"),
    read: (region) => {
      const [a, c] = lengths(region, "a", "c");
      return { shape: { kind: "spheroid", a, c }, radius: Math.max(a, c), measures: [a, c] };
    },
  },
  cylinder: {
    usage: usage("radius=… length=…"),
    read: (region) => {
      const measures = lengths(region, "radius", "length");
      const [radius, length] = measures;
      return {
        shape: { kind: "cylinder", radius, length },
        radius: Math.hypot(radius, length / 2),
        measures,
      };
    },
  },
  chebyshev: { usage: usage("radius=… degree=… deformation=…"), read: readChebyshev },
  ellipsoid: {
    usage: usage("a=… b=… c=…"),
    read: (region) => {
      const [a, b, c] = lengths(region, "a", "b", "c");
      return { shape: { kind: "ellipsoid", a, b, c }, radius: Math.max(a, b, c), measures: [a, b, c] };
    },
  },
  box: {
    usage: usage("x=… y=… z=…"),
    read: (region) => {
      const [x, y, z] = lengths(region, "x", "y", "z");
      return { shape: { kind: "box", x, y, z }, radius: Math.hypot(x, y, z) / 2, measures: [x, y, z] };
    },
  },
  prism: { usage: usage("sides=… side=… length=…"), read: readPrism },
  mesh: { usage: usage("file=… [unit=nm]"), read: readMeshBody },
};
