import { type Complex, complex, sqrt } from "../../../src/math/complex.js";
import { minus, times, type Vector3 } from "../../../src/math/geometry.js";
import { isNested, isOpen, isPlainSphere, type Problem, wavenumberOf } from "../problem.js";
import { type Deck, degrees, type FrontEnd, type Task } from "./front-end.js";

type Version = 2 | 3 | 4;
type Settings = Record<string, string | number | readonly number[] | false | undefined>;

/** Far below any error that the audit can see. */
const NEGLIGIBLE = 1e-13;
const FINEST_RESIDUAL = 1e-11;

const indexText = (permittivity: Complex): string => `(${sqrt(permittivity).re},${sqrt(permittivity).im})`;

/** Lengths are size parameters in vacuum, and the lowest boundary is at z = 0. */
function unitsOf({ wavelength, layers }: Problem): { k: number; place(point: Vector3): Vector3 } {
  const k = (2 * Math.PI) / wavelength;
  return { k, place: (point) => times(minus(point, [0, 0, layers?.at(-1)?.top ?? 0]), k) };
}

/** A core is a sphere within its coat. Cores come last, so that the bodies keep their numbers. */
function spheresOf(problem: Problem): { radius: number; centre: Vector3; permittivity: Complex }[] {
  const { k, place } = unitsOf(problem);
  const cores = problem.bodies.flatMap(({ core, position }) => (core ? [{ ...core, position }] : []));
  return [...problem.bodies, ...cores].map(({ radius, position, permittivity }) => ({
    radius: k * radius,
    centre: place(position),
    permittivity,
  }));
}

function common({ problem, orders }: Task): Settings {
  const { beam } = problem;
  const { place } = unitsOf(problem);
  return {
    number_spheres: spheresOf(problem).length,
    mie_epsilon: orders.order && -orders.order,
    solution_epsilon: orders.ampleOrigin && FINEST_RESIDUAL ** 2,
    translation_epsilon: orders.ampleOrigin && NEGLIGIBLE,
    t_matrix_convergence_epsilon: orders.ampleOrigin && NEGLIGIBLE ** 2,
    gaussian_beam_constant: beam && 1 / (wavenumberOf(problem) * beam.waist),
    gaussian_beam_focal_point: beam && place(beam.focus),
  };
}

/** A map has the problem's first point only. */
function settings23(problem: Problem, version: Version): Settings {
  const [[alpha, beta]] = problem.incidences;
  const point = problem.points && unitsOf(problem).place(problem.points[0]);
  const rows = spheresOf(problem).map(({ radius, centre, permittivity }) =>
    [radius, ...centre, sqrt(permittivity).re, sqrt(permittivity).im].join(" "),
  );
  return {
    medium_real_ref_index: version === 3 && Math.sqrt(problem.host),
    fixed_or_random_orientation: Number(Boolean(problem.average)),
    incident_azimuth_angle_deg: degrees(alpha),
    incident_polar_angle_deg: degrees(beta),
    number_scattering_angles: 7,
    ...(point && {
      calculate_near_field: 1,
      near_field_plane_coord: 3,
      near_field_plane_position: point[2],
      near_field_plane_vertices: [point[0], point[1], point[0], point[1]],
    }),
    sphere_sizes_and_positions: rows.join("\n"),
  };
}

function settings4(problem: Problem): Settings {
  const { layers = [], lattice, incidences } = problem;
  const { k, place } = unitsOf(problem);
  const point = problem.points && place(problem.points[0]);
  const upward = layers.toReversed();
  const media = [...upward.map(({ permittivity }) => permittivity), complex(problem.host)];
  const rows = spheresOf(problem).map(({ radius, centre, permittivity }) =>
    [...centre, radius, indexText(permittivity)].join(","),
  );
  return {
    sphere_data: [...rows, "end_of_sphere_data"].join("\n"),
    number_plane_boundaries: layers.length,
    layer_ref_index: media.map(indexText).join(","),
    layer_thickness: layers.length > 1 && upward.slice(1).map(({ top }, at) => k * (top - upward[at].top)),
    periodic_lattice: lattice && "t",
    cell_width: lattice?.map((period) => k * period),
    random_orientation: problem.average && "t",
    incident_alpha_deg: degrees(incidences[0][0]),
    incident_beta_deg: degrees(incidences[0][1]),
    calculate_scattering_matrix: problem.directions || problem.scatteringMatrix ? "t" : "f",
    scattering_map_increment: 36,
    ...(point && {
      calculate_near_field: "t",
      near_field_minimum_border: point,
      near_field_maximum_border: point,
    }),
  };
}

function write(task: Task, version: Version): Deck {
  const { problem, orders } = task;
  const settings = {
    ...common(task),
    ...(version === 4 ? settings4(problem) : settings23(problem, version)),
  };
  const lines = Object.entries(settings).flatMap(([keyword, value]) =>
    value === undefined || value === false ? [] : [keyword, String(value)],
  );
  return {
    dialect: `mstm${version}`,
    text: [...lines, ...(version === 2 ? [] : ["end_of_options"]), ""].join("\n"),
    tolerance: orders.tolerance,
    unit: 1 / unitsOf(problem).k,
  };
}

function expresses(problem: Problem, version: Version): boolean {
  const { bodies, incidences, emitter, sizes, tMatrix, points, average, host } = problem;
  if (!bodies.every(isPlainSphere) || emitter || sizes || tMatrix || (points && average)) return false;
  if (incidences.length > 1 || incidences[0][2] !== 0) return false;
  if (version === 4) return true;
  if (version === 3) return isOpen(problem);
  // Version 2.2 moves a lone sphere to the focal point, which only a beam or a map would show.
  const isMoved = bodies.length === 1 && (points || problem.beam);
  return isOpen(problem) && host === 1 && !isNested(problem) && !bodies.some(({ core }) => core) && !isMoved;
}

const withVersion = (version: Version): FrontEnd => ({
  name: `mstm${version}`,
  weight: 2,
  fits: ({ problem }) => expresses(problem, version),
  write: (task) => write(task, version),
  hasOwnFrame: true,
});

export const MSTM = [withVersion(2), withVersion(3), withVersion(4)];
