import { Refusal } from "../../config/diagnostic.js";
import type { Mstm4Incidence, Mstm4Layers } from "../../config/mstm-layout.js";
import type { Scatterer } from "../../config/particle.js";
import type { LatticeVectors, Surroundings } from "../../config/surroundings.js";
import { abs, type Complex } from "../../math/complex.js";
import { radians } from "../../writers/mstm/format.js";
import type { SurroundingsPlaces } from "../surroundings-checks.js";
import type { Keywords4 } from "./keywords-4.js";
import { materialOf } from "./lone-sphere.js";
import type { Settings } from "./settings.js";

/** With boundaries, MSTM puts the zero of the incident phase this far before the first sphere or boundary. */
const PHASE_LEAD = 100;
/** As for the index of a sphere. */
const INDICES = [1e-6, 1e6];

/** The first `count` of a list. One that is given too few values repeats its last. */
function repeated<Value>(values: readonly Value[], count: number): Value[] {
  return Array.from({ length: count }, (_, at) => values[Math.min(at, values.length - 1)]);
}

/** The boundaries, from z = 0 up, and the indices from layer 0 up. */
export function layersOf(settings: Settings<Keywords4>): Mstm4Layers {
  const count = settings.get("number_plane_boundaries");
  const thicknesses = repeated(settings.get("layer_thickness"), Math.max(0, count - 1));
  if (!thicknesses.every((thickness) => thickness > 0)) {
    throw new Refusal({
      code: "out-of-range",
      cause: `${count} plane boundaries need ${count - 1} ${count === 2 ? "thickness" : "thicknesses"} above 0.`,
      remedy: "List them under layer_thickness.",
      location: settings.at("layer_thickness", "number_plane_boundaries"),
    });
  }
  const indices = repeated(settings.get("layer_ref_index"), count + 1);
  const bad = indices.find((index) => index.re < 0 || abs(index) < INDICES[0] || abs(index) > INDICES[1]);
  if (bad && count > 0) {
    throw new Refusal({
      code: "out-of-range",
      cause: `A layer has the refractive index (${bad.re},${bad.im}).`,
      remedy: `Its real part must not be negative, and its modulus must be from ${INDICES[0]} to ${INDICES[1]}.`,
      location: settings.at("layer_ref_index"),
    });
  }
  const boundaries = count > 0 ? [0] : [];
  for (const thickness of thicknesses)
    boundaries.push(boundaries[boundaries.length - 1] + thickness * settings.get("length_scale_factor"));
  return { boundaries, indices };
}

/** Of `cell_width` and `cell_width_x`, the later counts. */
export function latticeOf(settings: Settings<Keywords4>): LatticeVectors | undefined {
  if (!settings.get("periodic_lattice")) return undefined;
  const isSquare = settings.line("cell_width_x") > settings.line("cell_width");
  const widths = isSquare ? [settings.get("cell_width_x")] : settings.get("cell_width");
  const [x, y] = repeated(widths, 2).map((width) => width * settings.get("length_scale_factor"));
  if (x > 0 && y > 0)
    return [
      [x, 0],
      [0, y],
    ];
  throw new Refusal({
    code: "out-of-range",
    cause: "periodic_lattice needs a cell whose two widths are above 0.",
    remedy: "Give them under cell_width.",
    location: settings.at("cell_width", "cell_width_x", "periodic_lattice"),
  });
}

function travelsUp(incidence: Mstm4Incidence): boolean {
  if (incidence.kind === "angle") return Math.cos(radians(incidence.beta)) > 0;
  return incidence.kind === "random" || incidence.upward;
}

/** The index of the layer that the light comes from. */
export function incidentIndex({ indices }: Mstm4Layers, incidence: Mstm4Incidence): Complex {
  return indices[travelsUp(incidence) ? 0 : indices.length - 1];
}

export function surroundingsOf(
  { boundaries, indices }: Mstm4Layers,
  lattice: LatticeVectors | undefined,
  incidence: Mstm4Incidence,
  scatterers: readonly Scatterer[],
): Surroundings | undefined {
  if (boundaries.length === 0 && !lattice) return undefined;
  const materials = indices.map((index) => materialOf({ left: index, right: index }));
  if (boundaries.length === 0) return { boundaries, materials, lattice };
  const heights = [...boundaries, ...scatterers.map(({ position }) => position[2])];
  const phaseHeight = travelsUp(incidence)
    ? heights.reduce((a, b) => Math.min(a, b)) - PHASE_LEAD
    : heights.reduce((a, b) => Math.max(a, b)) + PHASE_LEAD;
  return { boundaries, materials, lattice, phaseHeight };
}

/** Refuses what has no meaning beside a boundary or in a lattice. */
export function refuseConflicts(settings: Settings<Keywords4>): void {
  const subject = (["number_plane_boundaries", "periodic_lattice"] as const).find((name) =>
    settings.get(name),
  );
  if (!subject) return;
  const reasons = {
    random_orientation:
      "averages by turning a T-matrix, and the boundaries or the lattice do not turn with it",
    gaussian_beam_constant:
      "defines a beam by its series in a uniform medium, which is not periodic and meets no boundary",
  };
  for (const name of ["random_orientation", "gaussian_beam_constant"] as const) {
    if (!settings.get(name)) continue;
    throw new Refusal({
      code: "conflicting-keywords",
      cause: `${name} cannot go with ${subject}: it ${reasons[name]}.`,
      remedy: "Switch one of the two off.",
      location: settings.at(name),
    });
  }
}

/** πR² is the area of a cell as the light sees it. The angles are α and β in degrees. */
export function cellRadius(
  surroundings?: Surroundings,
  angles?: readonly [number, number],
): number | undefined {
  if (!surroundings?.lattice || !angles) return undefined;
  const [[width], [, depth]] = surroundings.lattice;
  return Math.sqrt((width * depth * Math.abs(Math.cos(radians(angles[1])))) / Math.PI);
}

export function placesOf(settings: Settings<Keywords4>): SurroundingsPlaces {
  return {
    layers: settings.at("layer_ref_index"),
    lattice: settings.at("cell_width", "cell_width_x"),
    incidence: settings.at("incident_beta_deg", "incident_sin_beta", "incident_direction"),
  };
}
