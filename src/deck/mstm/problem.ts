import type { Direction } from "../../config/angular.js";
import { Refusal, type SourceLocation, type Warn } from "../../config/diagnostic.js";
import type { SolverEcho } from "../../config/mstm-layout.js";
import { LINEAR_X, LINEAR_Y } from "../../config/polarisations.js";
import type { GaussianBeam, GridAxis, Requests, RunConfig } from "../../config/run-config.js";
import type { Vector3 } from "../../math/geometry.js";
import { principalAngle, radians } from "../../writers/mstm/format.js";
import type { InputFiles } from "../input-files.js";
import type { Cluster, ClusterCache } from "./cluster.js";
import type { Keyword } from "./keyword.js";
import { WAVELENGTH } from "./lone-sphere.js";
import type { Settings } from "./settings.js";
import type { SphereLists } from "./sphere-lists.js";

/** Above this 1/(k w₀), the localised approximation no longer describes a Gaussian beam. */
const TIGHTEST_FOCUS = 0.2;

/** A beam with a smaller constant is a plane wave over any cluster, and its cross-section would overflow. */
const WIDEST_FOCUS = 1e-30;

/** Rounding keeps a residual from falling much below this, whatever `solution_epsilon` asks. */
const SMALLEST_RESIDUAL = 1e-13;

/** A map of more points would fill any disk. */
const MOST_POINTS = 2e9;

/** What the runs of one deck share while they are lowered. */
export interface DeckContext {
  readonly files: InputFiles;
  readonly lists: SphereLists;
  readonly clusters: ClusterCache;
  readonly warn: Warn;
}

export interface Problem {
  readonly cluster: Cluster;
  readonly collectiveOrder: number;
  /** α and β in degrees; absent in random orientation. */
  readonly incidence?: readonly [alpha: number, beta: number];
  readonly beam?: GaussianBeam;
  readonly solver: SolverEcho;
  readonly requests: Requests;
}

/** Polarisation 1, θ̂, is 𝓡x̂; polarisation 2, φ̂, is 𝓡ŷ. `solution_epsilon` bounds the squared residual. */
export function runConfigOf({
  cluster,
  collectiveOrder,
  incidence,
  beam,
  solver,
  requests,
}: Problem): RunConfig {
  return {
    wavelengths: [WAVELENGTH],
    host: cluster.host,
    particles: cluster.particles,
    scatterers: cluster.scatterers,
    scheme: "direct",
    collectiveOrder,
    incidences: incidence ? [{ angles: [radians(incidence[0]), radians(incidence[1]), 0], weight: 1 }] : [],
    polarisations: [LINEAR_X, LINEAR_Y],
    beam,
    solverLimits: {
      residual: Math.max(SMALLEST_RESIDUAL, Math.sqrt(solver.solutionEpsilon)),
      iterations: solver.maxIterations,
    },
    requests,
  };
}

/** Order n of the beam is that of a plane wave times exp(−c²(n + ½)²), in any medium. */
export function beamOf(
  settings: Settings<{ gaussian_beam_constant: Keyword<number> }>,
  focus: Vector3,
  { target }: Cluster,
  warn: Warn,
): GaussianBeam | undefined {
  const constant = settings.get("gaussian_beam_constant");
  if (constant < WIDEST_FOCUS) return undefined;
  if (constant > TIGHTEST_FOCUS) {
    warn({
      code: "tight-focus",
      cause: `gaussian_beam_constant is ${constant}, and the beam is Gaussian only up to about ${TIGHTEST_FOCUS}.`,
      remedy: "Lower it; it is 1/(k w₀), with w₀ the waist radius.",
      location: settings.at("gaussian_beam_constant"),
    });
  }
  return { waist: 1 / (constant * target.mediumIndex.re), focus };
}

/** In an optically active medium the scattering matrix changes with distance, and is left out. */
export function withinReach(config: RunConfig, location: SourceLocation, warn: Warn): RunConfig {
  if (config.host.kind !== "chiral") return config;
  warn({
    code: "no-far-field",
    cause:
      "An optically active medium has no far field, so the scattering matrix and the asymmetry parameter are left out.",
    remedy: "To get them, set the medium's chiral factors to 0.",
    location,
  });
  return { ...config, requests: { ...config.requests, farField: undefined, randomOrientation: false } };
}

/** From degrees. A polar angle outside 0 … 180 lies on the far side of the axis. */
export function directionOf(theta: number, phi: number): Direction {
  const turned = principalAngle(theta);
  return { theta: radians(Math.abs(turned)), phi: radians(turned < 0 ? phi + 180 : phi) };
}

/** `count` values from `low` to `high`, ends included. */
export function evenlySpaced(low: number, high: number, count: number): number[] {
  return Array.from({ length: count }, (_, at) =>
    count === 1 ? low : low + ((high - low) * at) / (count - 1),
  );
}

export function checkPointCount(axes: readonly GridAxis[], location: SourceLocation): void {
  const points = axes.reduce((product, { count }) => product * count, 1);
  if (points <= MOST_POINTS) return;
  throw new Refusal({
    code: "too-large",
    cause: `The near-field map has ${points.toPrecision(3)} points, and the limit is ${MOST_POINTS}.`,
    remedy: "Take a larger step or a smaller region.",
    location,
  });
}

export function requireName(name: string, keyword: string, location: SourceLocation): string {
  if (name !== "") return name;
  throw new Refusal({
    code: "missing-value",
    cause: `${keyword} is blank, but this run needs that file.`,
    remedy: `Write a file name below ${keyword}.`,
    location,
  });
}

export function warnOfRandomMap(location: SourceLocation, warn: Warn): void {
  warn({
    code: "idle-keyword",
    cause: "calculate_near_field has no effect in random orientation.",
    remedy: "Ask for the map in a run with a fixed orientation.",
    location,
  });
}

export function unsupported(cause: string, remedy: string, location: SourceLocation): Refusal {
  return new Refusal({ code: "unsupported-keyword", cause, remedy, location });
}
