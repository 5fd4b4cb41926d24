import { Refusal } from "../../config/diagnostic.js";
import type { OutputName, PlaneMap } from "../../config/mstm-layout.js";
import type { GridAxis, NearFieldRequest } from "../../config/run-config.js";
import type { Cluster } from "./cluster.js";
import type { Keywords23 } from "./keywords-2-3.js";
import { checkPointCount } from "./problem.js";
import type { Settings } from "./settings.js";

/** In the deck's axes: the range along an axis that holds all spheres and the run's origin, and a padding. */
function paddedRange(
  { scatterers, target }: Cluster,
  axis: number,
  padding: number,
): [low: number, high: number] {
  const low = scatterers.reduce((least, { position, radius }) => Math.min(least, position[axis] - radius), 0);
  const high = scatterers.reduce((most, { position, radius }) => Math.max(most, position[axis] + radius), 0);
  return [low - padding + target.origin[axis], high + padding + target.origin[axis]];
}

function cornersOf(
  settings: Settings<Keywords23>,
  cluster: Cluster,
  u: number,
  v: number,
): PlaneMap["corners"] {
  const given = settings.get("near_field_plane_vertices");
  const [[u1, u2], [v1, v2]] =
    given.length === 2
      ? [paddedRange(cluster, u, given[0]), paddedRange(cluster, v, given[1])]
      : [
          [given[0], given[2]],
          [given[1], given[3]],
        ];
  if (u1 <= u2 && v1 <= v2) return [u1, v1, u2, v2];
  throw new Refusal({
    code: "out-of-range",
    cause: `The near-field window runs backwards, from (${u1}, ${v1}) to (${u2}, ${v2}).`,
    remedy: "Give the corner with the lower coordinates first: u1, v1, u2, v2.",
    location: settings.at("near_field_plane_vertices"),
  });
}

/** The map of 2.2 and 3.0. Its window is not scaled by `length_scale_factor`. */
export function planeMap(
  settings: Settings<Keywords23>,
  cluster: Cluster,
  file: OutputName,
): { map: PlaneMap; request: NearFieldRequest } {
  const normal = settings.get("near_field_plane_coord") - 1;
  const [u, v] = [(normal + 1) % 3, (normal + 2) % 3];
  const corners = cornersOf(settings, cluster, u, v);
  const step = settings.get("spacial_step_size");
  const position = settings.get("near_field_plane_position");
  const axis = (index: number): GridAxis => {
    const [low, high] =
      index === normal
        ? [position, position]
        : index === u
          ? [corners[0], corners[2]]
          : [corners[1], corners[3]];
    return { from: low - cluster.target.origin[index], step, count: Math.round((high - low) / step) + 1 };
  };
  const axes = [axis(0), axis(1), axis(2)] as const;
  checkPointCount(axes, settings.at("spacial_step_size", "near_field_plane_vertices"));
  return {
    map: {
      file,
      normal,
      position,
      corners,
      step,
      counts: [axes[u].count, axes[v].count],
      content: settings.get("near_field_output_data"),
      polarisationAngle: settings.get("polarization_angle_deg"),
      planeWaveEpsilon: settings.get("plane_wave_epsilon"),
    },
    request: {
      points: { kind: "grid", axes, nesting: [normal, u, v] },
      fixed: true,
      averaged: false,
      closedSurfaces: true,
    },
  };
}
