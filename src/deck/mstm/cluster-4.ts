import { Refusal } from "../../config/diagnostic.js";
import type { Mstm4Layers } from "../../config/mstm-layout.js";
import { type Complex, mul, ONE } from "../../math/complex.js";
import { ORIGIN, plus, times, type Vector3 } from "../../math/geometry.js";
import { buildCluster, type Cluster, type PlacedSphere } from "./cluster.js";
import type { Keywords4 } from "./keywords-4.js";
import type { Pass } from "./passes.js";
import type { DeckContext } from "./problem.js";
import type { SphereRequest } from "./sphere-lists.js";

/** MSTM copies the deck's own sphere lines to this file, and reports it as their source. */
const COPIED_SPHERES = "temp_pos.dat";

/** Of `sphere_data` and `sphere_data_input_file`, the later counts. */
export function positionFile4({ settings, spheres, generated }: Pass<Keywords4>): string {
  if (generated) return "";
  const file = settings.get("sphere_data_input_file");
  return file === "" || (spheres && spheres.line > settings.line("sphere_data_input_file"))
    ? COPIED_SPHERES
    : file;
}

function sphereRequest(pass: Pass<Keywords4>): SphereRequest {
  const { settings, spheres } = pass;
  const file = positionFile4(pass);
  const isInDeck =
    file === COPIED_SPHERES && (spheres !== undefined || settings.get("sphere_data_input_file") === "");
  return {
    source: isInDeck ? spheres : { file, from: settings.at("sphere_data_input_file") },
    count: settings.get("number_spheres"),
    countLocation: settings.at("number_spheres"),
  };
}

/** Moves the cluster along z until it touches the first boundary from below, or the last from above. */
function movedClear(
  spheres: readonly PlacedSphere[],
  { boundaries }: Mstm4Layers,
  side: number,
): PlacedSphere[] {
  const plane = (side > 0 ? boundaries.at(-1) : boundaries[0]) ?? 0;
  const gap = spheres.reduce(
    (least, { position, radius }) => Math.min(least, side * (position[2] - plane) - radius),
    Infinity,
  );
  return spheres.map((sphere) => ({ ...sphere, position: plus(sphere.position, [0, 0, -side * gap]) }));
}

/** The spheres of a run of 4.0, in the deck's own axes. */
export function cluster4(
  pass: Pass<Keywords4>,
  layers: Mstm4Layers,
  mediumIndex: Complex,
  context: DeckContext,
): Cluster {
  const { settings } = pass;
  const rows = pass.generated ?? context.lists.rows(sphereRequest(pass));
  const recipe = {
    lengthScale: settings.get("length_scale_factor"),
    indexScale: settings.get("ref_index_scale_factor"),
    shift: [settings.get("x_shift"), settings.get("y_shift"), settings.get("z_shift")] satisfies Vector3,
    shifted: settings.get("shifted_sphere"),
    medium: { left: mediumIndex, right: mediumIndex },
    layers,
    side: settings.get("move_to_back") ? 1 : settings.get("move_to_front") ? -1 : 0,
    mieEpsilon: settings.get("mie_epsilon"),
  };
  if (recipe.shifted > rows.length) {
    throw new Refusal({
      code: "out-of-range",
      cause: `shifted_sphere is ${recipe.shifted}, but there are ${rows.length} spheres.`,
      remedy: "Give the number of a sphere, or 0 to shift all.",
      location: settings.at("shifted_sphere"),
    });
  }
  return context.clusters.get(rows, recipe, settings.at("number_spheres"), () => {
    const { lengthScale, indexScale, shift, shifted } = recipe;
    const spheres = rows.map(
      ({ position, radius, index = ONE, second = index, location }, at): PlacedSphere => ({
        position: times(shifted === 0 || shifted === at + 1 ? plus(position, shift) : position, lengthScale),
        radius: radius * lengthScale,
        content: { left: mul(index, indexScale), right: mul(second, indexScale) },
        location,
      }),
    );
    return buildCluster(
      recipe.side === 0 ? spheres : movedClear(spheres, layers, recipe.side),
      { ...recipe, version: 4, origin: ORIGIN, mediumLocation: settings.at("layer_ref_index") },
      context.warn,
    );
  });
}
