import type { Complex } from "../../../src/math/complex.js";
import { mieCoefficients } from "../mie.js";
import {
  ampleOrder,
  type Body,
  extentOf,
  hasCheapTMatrix,
  isOpen,
  isPlainSphere,
  type Problem,
  usualOrder,
  wavenumberOf,
  writtenShape,
} from "../problem.js";
import type { Deck, FrontEnd, Task } from "./front-end.js";

/** The defaults of `tolerance=`. */
const SHAPE_TOLERANCES: Readonly<Record<string, number>> = {
  spheroid: 1e-7,
  cylinder: 1e-3,
  ellipsoid: 2e-3,
};

const counted = (rows: readonly (readonly number[])[]): string =>
  `${rows.length}\n${rows.map((row) => `${row.join(" ")}\n`).join("")}`;

const list = (keyword: string, rows: readonly string[]): string[] =>
  rows.length > 0 ? [`${keyword} ${rows.length}`, ...rows] : [];

/** A sphere's T-matrix, as far as another program would give it: −bₙ on the magnetic waves, −aₙ on the electric. */
function tMatrixFile(body: Body, problem: Problem): string {
  const terms = mieCoefficients(body, problem).slice(0, usualOrder(wavenumberOf(problem) * body.radius));
  const rows = terms.flatMap(({ n, a, b }) =>
    [b, a].flatMap(({ re, im }, s) =>
      Array.from({ length: 2 * n + 1 }, (_, i) => [s + 1, s + 1, n, n, i - n, i - n, -re, -im].join(" ")),
    ),
  );
  return ["# a sphere", `# lambda= ${problem.wavelength} nelements= ${rows.length}`, ...rows, ""].join("\n");
}

/** The lists that define the bodies and the layers, with `Scatterers` last. */
function matter({ problem, orders }: Task, sideFiles: Record<string, string>): string[] {
  const [materials, shapes, files]: string[][] = [[], [], []];
  const label = (prefix: string, rows: string[], row: string): string =>
    `${prefix}${rows.indexOf(row) + 1 || rows.push(row)}`;
  const material = ({ re, im }: Complex): string => label("DF", materials, `"${re} ${im}"`);
  const scatterer = (body: Body, at: number): string => {
    const { core, permittivity, orientation = [] } = body;
    const place = [...body.position, body.radius].join(" ");
    if (core) return `${material(core.permittivity)}@${material(permittivity)} ${place} ${core.radius}`;
    if (isPlainSphere(body)) return `${material(permittivity)} ${place}`;
    if (body.disguise === "file") {
      sideFiles[`sphere${at}.txt`] = tMatrixFile(body, problem);
      return [label("TF", files, `sphere${at}.txt`), place, ...orientation].join(" ");
    }
    const { kind, sizes } = writtenShape(body);
    const options = Object.entries(sizes).map(([name, size]) => `${name}=${size}`);
    if (orders.shapeRefinement)
      options.push(`tolerance=${(SHAPE_TOLERANCES[kind] * orders.shapeRefinement).toPrecision(2)}`);
    const shape = label("SH", shapes, [kind, material(permittivity), ...options].join(" "));
    return [shape, place, ...orientation].join(" ");
  };
  const scatterers = problem.bodies.map(scatterer);
  const layers = (problem.layers ?? []).map(({ permittivity, top }) => `${material(permittivity)} ${top}`);
  return [
    ...list("DielectricFunctions", materials),
    ...list("Layers", layers),
    ...list("Shapes", shapes),
    ...list("TmatrixFiles", files),
    ...list("Scatterers", scatterers),
  ];
}

/** About the origin, a small, clear particle's extinction is a small part of the amplitude that the order cuts. */
const EXTINCTION_ORDERS = 3;

function cutoff(
  { problem, orders: { order, ampleOrigin, tolerance, byFlag } }: Task,
  isCentred: boolean,
): string | false {
  if (tolerance) return !byFlag && `MultipoleCutoff auto ${tolerance}`;
  if (!order) return false;
  if (!ampleOrigin || !isOpen(problem)) return `MultipoleCutoff ${order}`;
  const aboutOrigin =
    ampleOrder(extentOf(problem)) + (isCentred || modeOf(problem) !== 2 ? 0 : EXTINCTION_ORDERS);
  return `MultipoleCutoff ${order} ${Math.max(order, aboutOrigin)}`;
}

const modeOf = ({ points, directions }: Problem): number => (points ? 1 : directions ? 3 : 2);

const needsInverse = (problem: Problem): boolean =>
  Boolean(problem.average || problem.tMatrix || (problem.directions && isOpen(problem)));

function write(task: Task, scheme: number, isCentred: boolean): Deck {
  const { problem, orders } = task;
  const { incidences, beam, emitter, lattice, points, directions, sizes } = problem;
  const mode = modeOf(problem);
  const sideFiles: Record<string, string> = {};
  const file = (name: string, rows: readonly (readonly number[])[]): string => {
    sideFiles[name] = counted(rows);
    return name;
  };
  const weighted = incidences.map((angles) => [...angles, 1 / incidences.length]);
  const incidence = incidences.length > 1 ? `file ${file("incidences", weighted)}` : incidences[0].join(" ");
  const angles = directions?.map(([theta, phi]) => [phi, theta, 0]);
  const lines = [
    `ModeAndScheme ${mode} ${scheme}`,
    cutoff(task, isCentred),
    `Wavelength ${problem.wavelength}`,
    `Medium ${problem.host}`,
    `Incidence ${incidence}${mode === 2 ? "" : " 1"}`,
    isCentred && mode === 2 && isOpen(problem) && "ScattererCentredCrossSections",
    beam && `GaussianBeam ${beam.waist} ${beam.focus.join(" ")}`,
    emitter && `Emitters 1\n${[...emitter.position, ...emitter.direction].join(" ")}`,
    lattice && `Lattice ${lattice.join(" ")}`,
    points && `SpacePoints ${file("points", points)}`,
    points && problem.average && "MapOaQuantity E B",
    angles && `ScatteringAngles file ${file("directions", angles)}`,
    problem.scatteringMatrix && "ScatteringMatrix",
    problem.tMatrix && "DumpCollectiveTmatrix",
    sizes &&
      `SizeDistribution log-normal ${[sizes.count, sizes.low, sizes.high, sizes.median, sizes.variance].join(" ")}`,
    ...matter(task, sideFiles),
  ];
  const text = `${lines.filter(Boolean).join("\n")}\n`;
  return { dialect: "terms", text, sideFiles, tolerance: orders.byFlag ? orders.tolerance : undefined };
}

const withScheme = (scheme: number, weight: number): FrontEnd => ({
  name: `terms-scheme-${scheme}`,
  weight,
  fits: ({ problem }) =>
    scheme === 0 ? !needsInverse(problem) : isOpen(problem) && hasCheapTMatrix(problem),
  write: (task) => write(task, scheme, false),
  truncatesOtherwise: scheme === 3,
});

/** Sums about the scatterers, in the first scheme that serves. It can express every problem. */
export const TERMS_CENTRED: FrontEnd = {
  name: "terms-centred",
  weight: 2,
  fits: () => true,
  write: (task) => write(task, Number(needsInverse(task.problem)), true),
};

export const TERMS = [
  withScheme(0, 3),
  withScheme(1, 1.5),
  withScheme(2, 1),
  withScheme(3, 1.5),
  TERMS_CENTRED,
];
