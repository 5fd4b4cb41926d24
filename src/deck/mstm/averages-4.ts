import { enclosingOrder } from "../../config/automatic-orders.js";
import { Refusal } from "../../config/diagnostic.js";
import type { Incidence, Requests } from "../../config/run-config.js";
import { ORIGIN } from "../../math/geometry.js";
import { type DirectionGrid, gridDirections } from "../../observables/angular/diffuse-light.js";
import type { RandomNumbers } from "../generators/random-numbers.js";
import { type Cluster, recentred } from "./cluster.js";
import type { Keywords4 } from "./keywords-4.js";
import type { Lowered4 } from "./lower-4.js";
import { clusterOrder, HIGHEST_CLUSTER_ORDER } from "./orders.js";
import type { Settings } from "./settings.js";
import { centroid } from "./widest-pair.js";

/** The error allowed to the sums of the diffuse light over all directions, below the five digits that are printed. */
const GRID_TOLERANCE = 1e-6;
/** The far fields on a finer grid would take more than 70 MB for each sample. */
const HIGHEST_GRID_ORDER = 300;

/** 1/ρ and 1/ρ², with ρ³ = ρ + 1: multiples of this pair cover a square evenly. */
const PLASTIC_STEPS = [0.7548776662466927, 0.5698402909980532];

/**
 * Each of these orientations is uniform over all orientations, so their mean has no bias. They are spread evenly, one
 * to each equal band of cos β, so it converges faster than that of independent ones.
 */
export function spreadIncidences(count: number, random: RandomNumbers): Incidence[] {
  const shifts = PLASTIC_STEPS.map(() => random.uniform());
  return Array.from({ length: count }, (_, at) => {
    const [alpha, gamma] = PLASTIC_STEPS.map((step, i) => 2 * Math.PI * ((shifts[i] + at * step) % 1));
    return { angles: [alpha, Math.acos(1 - (2 * (at + random.uniform())) / count), gamma], weight: 1 };
  });
}

/** MSTM prints the diffuse matrix beside those in a plane and over azimuth, if it expands about one origin. */
function diffuseGrid(
  { run }: Lowered4,
  all: Pick<Cluster, "scatterers">,
  settings: Settings<Keywords4>,
): DirectionGrid | undefined {
  if (!run.singleOrigin || !run.matrix || run.matrix.kind === "map") return undefined;
  const order = enclosingOrder(all, run.target.mediumIndex.re, GRID_TOLERANCE);
  if (order <= HIGHEST_GRID_ORDER) return { order, expandable: run.matrix.kind === "azimuth-average" };
  throw new Refusal({
    code: "order-too-high",
    cause: `The diffuse scattering matrix of this target needs the order ${order}, and the limit is ${HIGHEST_GRID_ORDER}.`,
    remedy: "Set calculate_scattering_matrix to f, or take a smaller target.",
    location: settings.at("configuration_average", "incidence_average"),
  });
}

function withGrid(requests: Requests, grid?: DirectionGrid): Requests {
  const { farField } = requests;
  if (!grid || !farField) return requests;
  return {
    ...requests,
    farField: { ...farField, directions: [...farField.directions, ...gridDirections(grid)] },
  };
}

/**
 * Makes a run the mean over these clusters or, if given, over these incidences on its one cluster. All are put about
 * one origin, to which the phase of their mean field refers.
 */
export function averaged(
  first: Lowered4,
  settings: Settings<Keywords4>,
  listed: readonly Cluster[],
  incidences?: readonly Incidence[],
): Lowered4 {
  const { run, config } = first;
  const outer = listed.flatMap(({ scatterers }) =>
    scatterers.filter(({ container }) => container === undefined),
  );
  const origin = config.beam ? run.focalPoint : centroid(outer.map(({ position }) => position));
  const clusters = listed.map((cluster) => recentred(cluster, origin));
  const all = { scatterers: clusters.flatMap(({ scatterers }) => scatterers) };
  const grid = diffuseGrid(first, all, settings);
  const samples =
    incidences?.map((incidence) => ({ incidences: [incidence] })) ??
    clusters.map(({ particles, scatterers }) => ({ particles, scatterers }));
  const meanSquare =
    clusters.reduce((sum, { target }) => sum + target.volumeRadius ** 2, 0) / clusters.length;
  return {
    run: {
      ...run,
      target: clusters[0].target,
      referenceRadius: config.beam ? run.referenceRadius : Math.sqrt(meanSquare),
      average: { over: incidences ? "incidences" : "configurations", count: samples.length, grid },
    },
    config: {
      ...config,
      scatterers: clusters[0].scatterers,
      ...samples[0],
      samples,
      beam: config.beam && { ...config.beam, focus: ORIGIN },
      collectiveOrder: clusterOrder(all.scatterers, {
        origin: ORIGIN,
        wavenumber: run.target.mediumIndex,
        epsilon: settings.get("translation_epsilon"),
        highest: Math.min(HIGHEST_CLUSTER_ORDER, settings.get("max_t_matrix_order")),
      }),
      requests: withGrid(config.requests, grid),
    },
  };
}
