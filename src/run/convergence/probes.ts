import { coordinatesOf, pointCount } from "../../config/points.js";
import { LINEAR_X, LINEAR_Y } from "../../config/polarisations.js";
import type { Incidence, PointSet, RunConfig } from "../../config/run-config.js";
import { zeros } from "../../linalg/matrix.js";
import { crossSections, loneSphereCovariances } from "../../observables/cross-sections.js";
import { decayRates } from "../../observables/decay-rates.js";
import type { Job } from "../../observables/job.js";
import { nearFieldMap } from "../../observables/near-field/map.js";

/** Three perpendicular directions that stand for all, along no axis that a deck is likely to use. */
const ALL_ROUND: readonly Incidence[] = [
  { angles: [0.4, 0.3, 0], weight: 1 },
  { angles: [0.4, 0.3 + Math.PI / 2, 0], weight: 1 },
  { angles: [0.4 + Math.PI / 2, Math.PI / 2, 0], weight: 1 },
];
/** How many of a run's own incidences are watched. */
const OWN_INCIDENCES = 3;
/** How many points of a map are watched, of those nearest a surface and of those deepest in a gap. */
const WATCHED_POINTS = 48;
const SCANNED_AT_ONCE = 4096;
/** An absorption below this share of the extinction is held to that share, not to itself. */
const WEAK_ABSORPTION = 1e-3;

/** Numbers whose change between orders is measured against `scale`. */
export interface Probe {
  readonly values: ArrayLike<number>;
  readonly scale: number;
}

interface Rated {
  readonly point: number[];
  /** The distances to the nearest surface and to the two nearest together, in radii. */
  readonly scores: [number, number];
}

function rate(point: number[], { scatterers }: RunConfig): Rated {
  let [nearest, next] = [Infinity, Infinity];
  for (const {
    position: [x, y, z],
    radius,
  } of scatterers) {
    const apart = Math.abs(
      Math.sqrt((point[0] - x) ** 2 + (point[1] - y) ** 2 + (point[2] - z) ** 2) / radius - 1,
    );
    next = Math.min(next, Math.max(nearest, apart));
    nearest = Math.min(nearest, apart);
  }
  return { point, scores: [nearest, nearest + (Number.isFinite(next) ? next : 0)] };
}

/** The points of a map at which the series converge last. */
function hardestPoints(points: PointSet, config: RunConfig): PointSet {
  let kept: Rated[] = [];
  const count = pointCount(points);
  for (let first = 0; first < count; first += SCANNED_AT_ONCE) {
    const coordinates = coordinatesOf(points, first, Math.min(SCANNED_AT_ONCE, count - first));
    for (let i = 0; i < coordinates.length; i += 3)
      kept.push(rate([...coordinates.subarray(i, i + 3)], config));
    const best = [0, 1].flatMap((s) =>
      kept.toSorted((a, b) => a.scores[s] - b.scores[s]).slice(0, WATCHED_POINTS),
    );
    kept = [...new Set(best)];
  }
  return { kind: "list", coordinates: Float64Array.from(kept.flatMap(({ point }) => point)) };
}

/** A cheap stand-in for a job: a few incidences and a few points, which converge as its results do. */
export function probeConfig(config: RunConfig): RunConfig {
  const { incidences, requests, surroundings } = config;
  const { nearField, decayRates: emitters } = requests;
  const own = incidences.filter((_, i) => i % Math.ceil(incidences.length / OWN_INCIDENCES) === 0);
  const averaged = [
    requests.orientationAverage,
    requests.centredAverage,
    requests.randomOrientation,
    nearField?.averaged,
  ];
  const otherDirections = [
    ...averaged,
    requests.grownTMatrix,
    requests.polarimetry,
    requests.farField,
    requests.collectiveTMatrix,
  ];
  const allRound =
    !surroundings && (own.length < incidences.length || own.length === 0 || otherDirections.some(Boolean));
  return {
    ...config,
    incidences: allRound ? [...own, ...ALL_ROUND] : own,
    polarisations: [LINEAR_X, LINEAR_Y],
    requests: {
      decayRates: emitters,
      nearField: nearField && {
        ...nearField,
        points: hardestPoints(nearField.points, config),
        fixed: true,
        averaged: false,
      },
    },
  };
}

const together = (values: ArrayLike<number>): Probe => ({
  values,
  scale: Float64Array.from(values).reduce((largest, value) => Math.max(largest, Math.abs(value)), 0),
});

/** a†c for each pair of illuminations: the amplitudes scattered from each into the direction of each. */
function amplitudes(job: Job): Probe {
  const scattered = job.scattered();
  const products = zeros(scattered.columns, scattered.columns);
  job.engine.backend.multiply(products, job.incident(), scattered, { left: "adjoint" });
  return together(products.data);
}

function powers(job: Job): Probe[] {
  return crossSections(job, "scatterers").flatMap(({ extinction, scattering, absorption }) => [
    together([extinction[0]]),
    together([scattering[0]]),
    {
      values: [absorption[0]],
      scale: Math.max(Math.abs(absorption[0]), WEAK_ABSORPTION * Math.abs(extinction[0])),
    },
  ]);
}

/** What is watched of a job made from `probeConfig`. */
export function probesOf(job: Job): Probe[] {
  const { nearField, decayRates: emitters } = job.config.requests;
  const chunks = nearField ? [...nearFieldMap(job, nearField)] : [];
  return [
    ...(loneSphereCovariances(job) ? [] : [amplitudes(job)]),
    ...(job.config.surroundings ? [] : powers(job)),
    together(chunks.flatMap(({ fields = [] }) => [...fields])),
    ...(emitters ? decayRates(job, emitters) : []).flatMap(({ total, radiative }) => [
      together([total]),
      together([radiative]),
    ]),
  ];
}

/** The largest relative change of any probe. */
export function changeBetween(before: readonly Probe[], after: readonly Probe[]): number {
  let change = 0;
  for (const [p, { values, scale }] of after.entries()) {
    for (let i = 0; i < values.length && scale > 0; i++) {
      change = Math.max(change, Math.abs(values[i] - before[p].values[i]) / scale);
    }
  }
  return change;
}
