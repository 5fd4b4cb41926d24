import type { Direction, FarFieldRequest } from "../../config/angular.js";
import type { BoxMap, Mstm4Matrix, OutputName } from "../../config/mstm-layout.js";
import type { GridAxis, NearFieldRequest } from "../../config/run-config.js";
import type { Keywords4 } from "./keywords-4.js";
import { checkPointCount, directionOf, evenlySpaced } from "./problem.js";
import type { Settings } from "./settings.js";

/** MSTM keeps the rim of a map this far inside the horizon, in sin²θ. */
const RIM = 0.99999;

function discPoints(dimension: number): [kx: number, ky: number][] {
  const steps = evenlySpaced(-dimension, dimension, 2 * dimension + 1).map(Math.round);
  return steps.flatMap((j) =>
    steps
      .filter((i) => i * i + j * j <= dimension ** 2)
      .map((i): [number, number] => [i / dimension, j / dimension]),
  );
}

/** Both frame keywords need the expansion about one origin, which boundaries and lattices do not have. */
export function usesOneOrigin(
  settings: Settings<Keywords4>,
  name: "incident_frame" | "azimuthal_average",
): boolean {
  return (
    settings.get(name) &&
    settings.get("single_origin_expansion") &&
    !settings.get("number_plane_boundaries") &&
    !settings.get("periodic_lattice")
  );
}

export function matrixLayout(settings: Settings<Keywords4>): Mstm4Matrix | undefined {
  if (!settings.get("calculate_scattering_matrix")) return undefined;
  const steps = Math.floor(180 / settings.get("scattering_map_increment"));
  if (settings.get("random_orientation")) return { kind: "random", angles: evenlySpaced(0, 180, steps + 1) };
  if (settings.get("periodic_lattice")) return { kind: "orders" };
  if (settings.get("scattering_map_model") === 1)
    return { kind: "map", points: discPoints(settings.get("scattering_map_dimension")) };
  if (settings.get("number_plane_boundaries") > 0)
    return { kind: "sides", angles: evenlySpaced(-90, 90, 2 * Math.floor(steps / 2) + 1) };
  if (usesOneOrigin(settings, "azimuthal_average"))
    return { kind: "azimuth-average", angles: evenlySpaced(0, 180, steps + 1) };
  return { kind: "plane", angles: evenlySpaced(-180, 180, 2 * steps + 1) };
}

export function directionsOf(matrix: Mstm4Matrix | undefined, alpha: number): Direction[] {
  if (matrix?.kind === "plane") return matrix.angles.map((angle) => directionOf(angle, alpha));
  if (matrix?.kind === "sides") {
    const upward = matrix.angles.map((angle) => directionOf(angle, alpha));
    return [...upward.map(({ theta, phi }) => ({ theta: Math.PI - theta, phi })), ...upward];
  }
  if (matrix?.kind !== "map") return [];
  const forward = matrix.points.map(([kx, ky]) => ({
    theta: Math.asin(Math.sqrt(Math.min(kx * kx + ky * ky, RIM))),
    phi: Math.atan2(ky, kx),
  }));
  return [...forward.map(({ theta, phi }) => ({ theta: Math.PI - theta, phi })), ...forward];
}

export function farFieldRequest(
  settings: Settings<Keywords4>,
  matrix: Mstm4Matrix | undefined,
  [alpha, beta]: readonly [number, number],
): FarFieldRequest | undefined {
  const hemispheres = settings.get("calculate_up_down_scattering");
  if (!matrix && !hemispheres) return undefined;
  const azimuthAverage = matrix?.kind === "azimuth-average";
  const isIncident = usesOneOrigin(settings, "incident_frame") || (azimuthAverage && beta === 0);
  return {
    frame: isIncident ? "incident" : "target",
    directions: directionsOf(matrix, alpha),
    azimuthAverage,
    hemispheres,
  };
}

/** The points are the centres of equal cells; an axis of one cell shrinks to its middle. */
export function boxMap(
  settings: Settings<Keywords4>,
  file: OutputName,
  number: number,
): { map: BoxMap; request: NearFieldRequest } {
  const [low, high] = [settings.get("near_field_minimum_border"), settings.get("near_field_maximum_border")];
  const location = settings.at(
    "near_field_minimum_border",
    "near_field_maximum_border",
    "near_field_step_size",
  );
  const axis = (at: number): GridAxis => {
    const count = Math.max(1, Math.ceil((high[at] - low[at]) / settings.get("near_field_step_size")));
    const step = (high[at] - low[at]) / count;
    return { from: low[at] + step / 2, step, count };
  };
  const axes = [axis(0), axis(1), axis(2)] as const;
  checkPointCount(axes, location);
  const corner = (ends: readonly number[]): [number, number, number] => {
    const [x, y, z] = axes.map(({ from, count }, at) => (count === 1 ? from : ends[at]));
    return [x, y, z];
  };
  const scatteredOnly = settings.get("near_field_calculation_model") === 2;
  return {
    map: { file, number, axes, corners: [corner(low), corner(high)], scatteredOnly },
    request: {
      points: { kind: "grid", axes, nesting: [2, 1, 0] },
      fixed: true,
      averaged: false,
      closedSurfaces: true,
      scatteredInside: scatteredOnly,
    },
  };
}
