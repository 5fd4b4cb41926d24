import type { FarField, FarFieldRequest } from "../../config/angular.js";
import type { Engine } from "../../linalg/engine.js";
import type { EulerAngles } from "../../math/geometry.js";
import { azimuthAverage, hemisphereFluxes, radiatorIn } from "./azimuth-average.js";
import { composeRotations } from "./frames.js";
import { CHANNELS_WIDTH, linearAmplitudesOf, phaseMatricesOf, turnBases } from "./helicity.js";
import { integrateElement, phaseMatricesAt, polarRule } from "./phase-expansion.js";
import { randomOrientation } from "./random-orientation.js";
import { sourceAmplitudes } from "./source-amplitudes.js";
import { type Centre, sourceOf } from "./sources.js";
import { type Target, tMatrixAmplitudes } from "./t-matrix-amplitudes.js";

const axesOf = ({ frame }: FarFieldRequest, incidence: EulerAngles): EulerAngles =>
  frame === "incident" ? incidence : [0, 0, 0];

function matricesAt(
  request: FarFieldRequest,
  incidence: EulerAngles,
  amplitudesAlong: (frames: EulerAngles[]) => Float64Array,
): FarField {
  const { frame, directions } = request;
  const axes = axesOf(request, incidence);
  const channels = amplitudesAlong(
    directions.map(({ theta, phi }) => composeRotations(axes, [phi, theta, 0])),
  );
  if (frame === "incident") {
    for (const [i, { phi }] of directions.entries()) turnBases(channels, CHANNELS_WIDTH * i, 0, phi);
  }
  return { amplitudeMatrices: linearAmplitudesOf(channels), phaseMatrices: phaseMatricesOf(channels) };
}

/** The far field of outgoing waves about many centres. The work is linear in their number. */
export function farFieldOfCentres(
  centres: readonly Centre[],
  k: number,
  incidence: EulerAngles,
  request: FarFieldRequest,
  engine: Engine,
): FarField {
  const sources = centres.map((centre) => sourceOf(centre, k));
  const matrices = matricesAt(request, incidence, (frames) => sourceAmplitudes(sources, frames, engine));
  if (!request.azimuthAverage && !request.hemispheres) return matrices;
  const radiator = radiatorIn(axesOf(request, incidence), sources, engine);
  return {
    ...matrices,
    azimuthAverage: request.azimuthAverage ? azimuthAverage(radiator, engine) : undefined,
    hemispheres: request.hemispheres ? hemisphereFluxes(radiator, engine) : undefined,
  };
}

/** Whether `farFieldOfTarget` can serve a request. Its sums over directions rest on a sphere's symmetry about the light. */
export function needsNoCoefficients(
  { tMatrix }: Target,
  incidence: EulerAngles,
  request: FarFieldRequest,
): boolean {
  if (!request.azimuthAverage && !request.hemispheres) return true;
  const alongAxis = request.frame === "incident" || incidence.every((angle) => angle === 0);
  return tMatrix.structure === "spherical" && alongAxis;
}

/** The far field of a T-matrix about the origin in a plane wave. */
export function farFieldOfTarget(
  target: Target,
  k: number,
  incidence: EulerAngles,
  request: FarFieldRequest,
  engine: Engine,
): FarField {
  const { tMatrix } = target;
  const matrices = matricesAt(request, incidence, (frames) =>
    tMatrixAmplitudes(target, k, [incidence], frames, engine.backend),
  );
  if (!request.azimuthAverage && !request.hemispheres) return matrices;

  const { expansion } = randomOrientation(tMatrix, k, engine);
  const flux = (from: number): [number, number] => {
    const rule = polarRule(tMatrix.order + 1, from, from + 1);
    const integral = integrateElement(phaseMatricesAt(expansion, rule.thetas), 11, rule);
    return [integral, integral];
  };
  return {
    ...matrices,
    azimuthAverage: request.azimuthAverage ? expansion : undefined,
    hemispheres: request.hemispheres ? { up: flux(0), down: flux(-1) } : undefined,
  };
}
