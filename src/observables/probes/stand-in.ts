import type { FarFieldRequest } from "../../config/angular.js";
import { LINEAR_X, LINEAR_Y } from "../../config/polarisations.js";
import type { Incidence, Requests, RunConfig } from "../../config/run-config.js";
import { hardestPoints } from "./hardest-points.js";

/** Three perpendicular directions that stand for all, along no axis that a deck is likely to use. */
const ALL_ROUND: readonly Incidence[] = [
  { angles: [0.4, 0.3, 0], weight: 1 },
  { angles: [0.4, 0.3 + Math.PI / 2, 0], weight: 1 },
  { angles: [0.4 + Math.PI / 2, Math.PI / 2, 0], weight: 1 },
];
/** How many of a run's own incidences and directions are watched, and of each kind of point of its map. */
const OWN_INCIDENCES = 4;
const OWN_DIRECTIONS = 24;
const OWN_POINTS = 43;
/** Backscattering is weak, and every order adds to it in full, so it converges last. */
const BACKWARD: FarFieldRequest = { frame: "incident", directions: [{ theta: Math.PI, phi: 0 }] };

/** At most `count` items, evenly spread from the first to the last. */
function someOf<Item>(items: readonly Item[], count: number): readonly Item[] {
  if (items.length <= count) return items;
  return Array.from({ length: count }, (_, i) => items[Math.round((i * (items.length - 1)) / (count - 1))]);
}

/** Whether results depend on light from directions that the run does not list. */
function needsAllRound(requests: Requests): boolean {
  const { orientationAverage, centredAverage, randomOrientation, nearField } = requests;
  const averaged = orientationAverage || centredAverage || randomOrientation || nearField?.averaged;
  return Boolean(averaged || requests.grownTMatrix || requests.collectiveTMatrix);
}

/** In a uniform host, the far field is taken from each scatterer's own waves, which need no common origin. */
function directionsOf({ requests, surroundings, scatterers }: RunConfig): Requests {
  const { farField, polarimetry, outgoingLight } = requests;
  if (surroundings) {
    return {
      polarimetry: polarimetry && someOf(polarimetry, OWN_DIRECTIONS),
      outgoingLight: outgoingLight && {
        hemispheres: false,
        directions: someOf(outgoingLight.directions, OWN_DIRECTIONS),
      },
    };
  }
  const directions = farField?.directions ?? polarimetry?.map(([phi, theta]) => ({ theta, phi })) ?? [];
  if (directions.length > 0)
    return {
      farField: { frame: farField?.frame ?? "target", directions: someOf(directions, OWN_DIRECTIONS) },
    };
  const looksAround = scatterers.length === 1 && (farField || requests.collectiveTMatrix);
  return looksAround || requests.randomOrientation ? { farField: BACKWARD } : {};
}

/** A cheap stand-in for a job: a few of its incidences, directions and points, which converge as its results do. */
export function standInFor(config: RunConfig): RunConfig {
  const { incidences, polarisations, requests, surroundings } = config;
  const { nearField } = requests;
  const own = someOf(incidences, OWN_INCIDENCES);
  const isPartial = own.length < incidences.length || own.length === 0 || needsAllRound(requests);
  const isByScatterer =
    requests.regionAbsorption || requests.scattererPowers || requests.centredAverage || requests.grownTMatrix;
  return {
    ...config,
    incidences: isPartial && !surroundings ? [...own, ...ALL_ROUND] : own,
    polarisations: [
      LINEAR_X,
      LINEAR_Y,
      ...polarisations.filter(([x, y]) => (x.re || x.im) && (y.re || y.im)),
    ],
    requests: {
      ...directionsOf(config),
      crossSections: "scatterers",
      regionAbsorption: Boolean(isByScatterer) && config.scatterers.length > 1,
      decayRates: requests.decayRates,
      nearField: nearField && {
        ...nearField,
        points: hardestPoints(nearField.points, config, OWN_POINTS),
        fixed: true,
        averaged: false,
      },
    },
  };
}
