import type { Direction } from "../../config/angular.js";
import { Refusal } from "../../config/diagnostic.js";
import type { AngleGrid } from "../../config/mstm-layout.js";
import { type EulerAngles, inverseRotation, rotate, sphericalAngles } from "../../math/geometry.js";
import { radians } from "../../writers/mstm/format.js";
import { DIRECTIONS } from "../header/vocabularies.js";
import { readNumberTable } from "../number-table.js";
import type { Keywords23 } from "./keywords-2-3.js";
import { type DeckContext, directionOf, evenlySpaced } from "./problem.js";
import type { Settings } from "./settings.js";

type Label = readonly [theta: number, phi: number];

/** Each direction costs some 250 bytes in the results, and as many in the file. */
const MOST_DIRECTIONS = 2e6;

/** Nearer than this to the axis of incidence, an azimuth is rounding noise, and 0 is taken. */
const AT_POLE = 1e-14;

function checkCount(count: number, settings: Settings<Keywords23>): void {
  if (count <= MOST_DIRECTIONS) return;
  throw new Refusal({
    code: "too-large",
    cause: `The scattering matrix is asked for in more than ${MOST_DIRECTIONS} directions.`,
    remedy: "Take a larger angular step.",
    location: settings.at("delta_scattering_angle_deg", "number_scattering_angles"),
  });
}

/** `scattering_plane_angle_deg` sets both limits; whichever keyword comes later counts. */
function phiLimit(
  settings: Settings<Keywords23>,
  limit: "min_scattering_plane_angle_deg" | "max_scattering_plane_angle_deg",
): number {
  return settings.get(
    settings.line(limit) > settings.line("scattering_plane_angle_deg") ? limit : "scattering_plane_angle_deg",
  );
}

/** Each θ gets as many φ as keep the directions about one step apart. */
function gridLabels(
  settings: Settings<Keywords23>,
  [thetaMin, thetaMax]: Label,
  [phiMin, phiMax]: Label,
): Label[] {
  const span = Math.abs(thetaMax - thetaMin);
  const byStep = settings.line("delta_scattering_angle_deg") > settings.line("number_scattering_angles");
  const count = byStep
    ? Math.round(span / settings.get("delta_scattering_angle_deg")) + 1
    : settings.get("number_scattering_angles");
  const step = byStep ? settings.get("delta_scattering_angle_deg") : span / (count - 1);
  checkCount(count, settings);
  const thetas = evenlySpaced(thetaMin, thetaMax, count);
  const phiCounts = thetas.map((theta) =>
    step > 0 ? Math.round(Math.abs((phiMax - phiMin) * Math.sin(radians(theta))) / step) + 1 : 1,
  );
  checkCount(
    phiCounts.reduce((sum, each) => sum + each, 0),
    settings,
  );
  return thetas.flatMap((theta, at) =>
    evenlySpaced(phiMin, phiMax, phiCounts[at]).map((phi): Label => [theta, phi]),
  );
}

function fileLabels(settings: Settings<Keywords23>, file: string, { files, warn }: DeckContext): Label[] {
  const source = files.readText(file, settings.at("scattering_angle_file"));
  const { values, lines } = readNumberTable(
    source,
    { columns: ["θ", "φ"], vocabulary: DIRECTIONS, units: ["deg", "deg"] },
    warn,
  );
  const most = settings.get("number_scattering_angles");
  if (lines.length > most) {
    warn({
      code: "surplus-rows",
      cause: `number_scattering_angles is ${most}, but the file has ${lines.length} directions; the rest are not used.`,
      remedy: "Raise number_scattering_angles to use them all.",
      location: { file, line: lines[most] },
    });
  }
  return lines.slice(0, most).map((_, at) => [values[2 * at], values[2 * at + 1]]);
}

/** An average over orientations or azimuths has no use for φ. */
export function angleGrid(
  settings: Settings<Keywords23>,
  isAveraged: boolean,
  context: DeckContext,
): AngleGrid {
  const thetaRange: Label = [
    settings.get("min_scattering_angle_deg"),
    settings.get("max_scattering_angle_deg"),
  ];
  const phiRange: Label = isAveraged
    ? [0, 0]
    : [
        phiLimit(settings, "min_scattering_plane_angle_deg"),
        phiLimit(settings, "max_scattering_plane_angle_deg"),
      ];
  const file = settings.get("scattering_angle_file") || undefined;
  const labels =
    file === undefined ? gridLabels(settings, thetaRange, phiRange) : fileLabels(settings, file, context);
  return {
    thetaRange,
    phiRange,
    file,
    inTargetFrame: settings.get("incident_or_target_frame") === 1,
    labels,
  };
}

/** The directions of the rows, in the incident frame. */
export function incidentDirections(
  { labels, inTargetFrame }: AngleGrid,
  alpha: number,
  beta: number,
): Direction[] {
  // Along z the frames differ by α alone, and a direction at a pole keeps its azimuth.
  if (!inTargetFrame || beta === 0)
    return labels.map(([theta, phi]) => directionOf(theta, inTargetFrame ? phi - alpha : phi));
  const back: EulerAngles = inverseRotation([radians(alpha), radians(beta), 0]);
  return labels.map(([theta, phi]) => {
    const [x, y, z] = rotate(rotate([0, 0, 1], [radians(phi), radians(theta), 0]), back);
    return sphericalAngles(Math.hypot(x, y) < AT_POLE ? [0, 0, z] : [x, y, z]);
  });
}
