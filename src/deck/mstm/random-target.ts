import { Refusal } from "../../config/diagnostic.js";
import { MOST_SAMPLED_SCATTERERS } from "../../config/samples.js";
import {
  CONTAINER_SHAPES,
  type Container,
  ROUND_AXES,
  sphereVolume,
  volumeOf,
} from "../generators/container.js";
import { logNormalRadii, packSpheres } from "../generators/packing.js";
import { packedCentres } from "../generators/packing-refusal.js";
import { exponential } from "../generators/portable-math.js";
import type { RandomNumbers } from "../generators/random-numbers.js";
import type { Keywords4 } from "./keywords-4.js";
import type { Settings } from "./settings.js";
import type { SphereRow } from "./sphere-rows.js";

/** A count that is whole but for rounding, such as 0.2 · 5³, is not rounded down. */
const COUNT_ROUNDING = 1e-9;

/** In units of the volume-mean radius. Of `target_dimensions` and the width and thickness, the later counts. */
function containerOf(settings: Settings<Keywords4>): Container {
  const shape = CONTAINER_SHAPES[settings.get("target_shape")];
  const width = settings.get("target_width");
  const isListed =
    settings.line("target_dimensions") >
    Math.max(settings.line("target_width"), settings.line("target_thickness"));
  const given = isListed
    ? settings.get("target_dimensions")
    : [width, width, settings.get("target_thickness")];
  const [x, y, z] = given.map((size, axis) => (axis < ROUND_AXES[shape] ? given[0] : size));
  if (Math.min(x, y, z) < 1) {
    throw new Refusal({
      code: "out-of-range",
      cause: `The random target, a ${shape}, has the half-widths ${x}, ${y} and ${z}, in units of the spheres' radius.`,
      remedy: `Give target_dimensions, or target_width${shape === "ball" ? "" : " and target_thickness"}, of 1 or more.`,
      location: settings.at("random_configuration", "target_dimensions", "target_width", "target_thickness"),
    });
  }
  const periodic = settings.get("periodic_bc").map((flag, axis) => flag === 1 && axis >= ROUND_AXES[shape]);
  return { shape, half: [x, y, z], periodic };
}

/** MSTM's volume fraction refers to the room for the centres, which ends one radius short of each hard wall. */
function capacityOf({ shape, half, periodic }: Container): number {
  const room = (axis: number): number => (periodic[axis] ? half[axis] : half[axis] - 1);
  return volumeOf({ shape, half: [room(0), room(1), room(2)] }) / sphereVolume(1);
}

/** Of `number_spheres` and `sphere_volume_fraction`, the later counts. */
function countOf(settings: Settings<Keywords4>, capacity: number, configurations: number): number {
  const count =
    settings.line("number_spheres") > settings.line("sphere_volume_fraction")
      ? settings.get("number_spheres")
      : Math.floor(settings.get("sphere_volume_fraction") * capacity + COUNT_ROUNDING);
  const location = settings.at("random_configuration", "number_spheres", "sphere_volume_fraction");
  if (count * configurations > MOST_SAMPLED_SCATTERERS) {
    throw new Refusal({
      code: "too-large",
      cause: `The random configurations of this run have ${count * configurations} spheres together, and the limit is ${MOST_SAMPLED_SCATTERERS}.`,
      remedy:
        "Ask for fewer spheres, or share the configurations out between decks with different values of random_seed.",
      location,
    });
  }
  if (count > 0) return count;
  throw new Refusal({
    code: "missing-value",
    cause: "The random target holds no sphere.",
    remedy: "Give number_spheres, or a sphere_volume_fraction at which the target has room for one.",
    location,
  });
}

/**
 * The spheres of `random_configuration` for each stream of numbers, before `length_scale_factor`. ln a is normal
 * with the mean −3σ²/2, so that the mean of a³ is 1.
 */
export function randomTargets(
  settings: Settings<Keywords4>,
  streams: readonly RandomNumbers[],
): SphereRow[][] {
  const container = containerOf(settings);
  const capacity = capacityOf(container);
  const count = countOf(settings, capacity, streams.length);
  const sigma = settings.get("psd_sigma");
  const location = settings.at("random_configuration", "number_spheres", "sphere_volume_fraction");
  // Between walls one diameter apart the centres have no volume, and the whole target's stands for it.
  const fraction = count / (capacity || volumeOf(container) / sphereVolume(1));
  return streams.map((random) => {
    const radii = logNormalRadii(count, exponential(-1.5 * sigma * sigma), sigma, random);
    const packing = packSpheres(container, radii, random, settings.get("sphere_1_fixed"));
    const centres = packedCentres(packing, { count, fraction, location });
    return centres.map((position, at) => ({ position, radius: radii[at], location }));
  });
}
