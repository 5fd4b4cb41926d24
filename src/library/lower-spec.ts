import type { FarFieldRequest } from "../config/angular.js";
import {
  COARSEST_ORDER_TOLERANCE,
  DEFAULT_ORDER_TOLERANCE,
  enclosingOrder,
  FINEST_ORDER_TOLERANCE,
} from "../config/automatic-orders.js";
import { checkOverlaps } from "../config/overlaps.js";
import { LEFT_CIRCULAR, LINEAR_X, LINEAR_Y, RIGHT_CIRCULAR } from "../config/polarisations.js";
import type { NearFieldRequest, RunConfig } from "../config/run-config.js";
import { Findings } from "../deck/findings.js";
import { nestScatterers } from "../deck/nests.js";
import { VACUUM } from "../deck/terms/host.js";
import { refractiveIndices } from "../materials/permittivity.js";
import type { SolvedDeck } from "../writers/results-hdf5/index.js";
import { Given } from "./given.js";
import { readCluster, tripleOf } from "./spec-cluster.js";
import { SpecMaterials } from "./spec-materials.js";

/** With chosen orders, the shares by order are given this far. */
const NOMINAL_ORDER = 8;
/** The limits of memory and time refuse most problems long before this. */
const HIGHEST_ORDER = 100_000;
/** With a given order, the expansion about the origin is to add no error of its own. */
const ORIGIN_TOLERANCE = 1e-8;

function nearFieldAt(points: Given): NearFieldRequest {
  const coordinates = Float64Array.from(points.items().flatMap((point) => point.numbers("x", "y", "z")));
  return { points: { kind: "list", coordinates }, fixed: true, averaged: false };
}

function farFieldAt(directions: Given): FarFieldRequest {
  return {
    frame: "target",
    directions: directions.items().map((direction) => {
      const [theta, phi] = direction.numbers("θ", "φ");
      if (theta < 0 || theta > Math.PI) throw direction.wrong("[θ, φ] in radians, with θ from 0 to π");
      return { theta, phi };
    }),
  };
}

function readOrders(order: Given, tolerance: Given): { order: number; orderTolerance?: number } {
  if (order.value !== undefined && tolerance.value !== undefined)
    throw tolerance.refusal(
      "is for chosen orders, but an order is given",
      "Leave out one of the two.",
      "conflicting-keywords",
    );
  const isOrder = (value: number): boolean => Number.isInteger(value) && value >= 1 && value <= HIGHEST_ORDER;
  if (order.value !== undefined)
    return { order: order.number(`a whole number from 1 to ${HIGHEST_ORDER}`, isOrder) };
  const [finest, coarsest] = [FINEST_ORDER_TOLERANCE, COARSEST_ORDER_TOLERANCE];
  const given = tolerance.optional((one) =>
    one.number(`a number from ${finest} to ${coarsest}`, (value) => value >= finest && value <= coarsest),
  );
  return { order: NOMINAL_ORDER, orderTolerance: given ?? DEFAULT_ORDER_TOLERANCE };
}

/** Checks what should be a `ProblemSpec`, and makes its run. @throws Refusal */
export function lowerSpec(spec: unknown): SolvedDeck {
  const given = new Given(spec, "spec").fields(
    "wavelengths",
    "scatterers",
    "host",
    "order",
    "tolerance",
    "incidences",
    "points",
    "directions",
    "orientationAverage",
    "scatteringMatrix",
    "tMatrix",
  );
  const { warn, warnings } = new Findings();
  const wavelengths = given.wavelengths.items().map((wavelength) => wavelength.positive());
  const materials = new SpecMaterials(wavelengths, warn);
  const host = given.host.optional((one) => materials.host(one)) ?? VACUUM;
  const { order, orderTolerance } = readOrders(given.order, given.tolerance);
  const cluster = nestScatterers(readCluster(given.scatterers, order, materials), wavelengths);
  checkOverlaps(cluster.scatterers, warn, cluster.particles);
  const incidences = given.incidences.optional((all) =>
    all.items().map((one) => tripleOf(one, "α", "β", "γ")),
  ) ?? [[0, 0, 0] as const];

  const [isAveraged, randomOrientation, collectiveTMatrix] = [
    given.orientationAverage,
    given.scatteringMatrix,
    given.tMatrix,
  ].map((one) => one.flag());
  const needsOrigin = randomOrientation || collectiveTMatrix;
  const wavenumber = wavelengths.reduce(
    (most, at) => Math.max(most, (2 * Math.PI * refractiveIndices(host, at).left.re) / at),
    0,
  );
  const config: RunConfig = {
    wavelengths,
    host,
    ...cluster,
    scheme: isAveraged || needsOrigin ? "inversion" : "direct",
    collectiveOrder: needsOrigin
      ? Math.max(order, enclosingOrder(cluster, wavenumber, orderTolerance ?? ORIGIN_TOLERANCE))
      : order,
    orderTolerance,
    incidences: incidences.map((angles) => ({ angles, weight: 1 / incidences.length })),
    polarisations: [LINEAR_X, LINEAR_Y, RIGHT_CIRCULAR, LEFT_CIRCULAR],
    requests: {
      crossSections: "scatterers",
      regionAbsorption: true,
      // Either way, the totals do not depend on the origin.
      [orderTolerance === undefined ? "exactAverage" : "orientationAverage"]: isAveraged,
      nearField: given.points.optional(nearFieldAt),
      farField: given.directions.optional(farFieldAt),
      randomOrientation,
      collectiveTMatrix,
    },
  };
  return { dialect: "terms", runs: [config], warnings };
}
