import { type HemisphereFluxes, PHASE_MATRIX_WIDTH, type PhaseExpansion } from "../../config/angular.js";
import { Refusal } from "../../config/diagnostic.js";
import type { Engine, Task } from "../../linalg/engine.js";
import { type EulerAngles, inverseRotation, rotate, type Vector3 } from "../../math/geometry.js";
import { WaveRotation } from "../../waves/rotation.js";
import { coarsen, enclose, WORK_WORTH_SHARING, workOf } from "./coarsen.js";
import { addPhaseMatrices, CHANNELS, incidentHelicity, multiplyAt } from "./helicity.js";
import { expandPhaseMatrices, integrateElement, polarRule } from "./phase-expansion.js";
import { fourierMatrix, type Rings, sampleRings } from "./rings.js";
import { joined } from "./source-amplitudes.js";
import { BATCH_ENTRIES, highestOrder, type Source } from "./sources.js";

/** A far field of order L needs 4L² directions, which here take some minutes for each source. */
const HIGHEST_AVERAGED_ORDER = 30_000;

/** Sources made ready for sums over all directions. */
export interface Radiator {
  readonly sources: readonly Source[];
  readonly centre: Vector3;
  /** Of the far field about `centre`. */
  readonly order: number;
}

interface RingInput extends Rings {
  readonly sources: readonly Source[];
  readonly centre: Vector3;
  /** Turn the incident basis with the azimuth, which refers light along z to the scattering plane. */
  readonly inScatteringPlane: boolean;
}

function averageRings(input: RingInput, { backend }: Engine): Float64Array {
  const { sources, centre, thetas, azimuths } = input;
  const order = highestOrder(sources);
  const step = Math.ceil(BATCH_ENTRIES / Math.max(CHANNELS * azimuths, (order * order) / CHANNELS));
  const circle = fourierMatrix(azimuths, 1).data.subarray(4 * azimuths);
  const matrices = new Float64Array(PHASE_MATRIX_WIDTH * thetas.length);
  for (let first = 0; first < thetas.length; first += step) {
    const part = thetas.subarray(first, first + step);
    const { data, columns } = sampleRings(sources, centre, { thetas: part, azimuths }, backend);
    for (let column = 0; input.inScatteringPlane && column < columns; column++) {
      const helicity = incidentHelicity(Math.floor(column / part.length));
      for (let j = 0; j < 2 * azimuths; j += 2) {
        multiplyAt(data, 2 * azimuths * column + j, circle[j], -helicity * circle[j + 1]);
      }
    }
    for (let i = 0; i < part.length; i++) {
      const to = PHASE_MATRIX_WIDTH * (first + i);
      addPhaseMatrices(matrices, to, data, 2 * azimuths * i, 2 * azimuths * part.length, azimuths);
    }
  }
  return matrices.map((sum) => sum / azimuths);
}

export const ringAverageTask: Task<RingInput, Float64Array> = {
  name: "observables/angular/ring-averages",
  run: averageRings,
};

/** A phase matrix has Fourier terms up to 2L + 2 in azimuth. */
const azimuthsFor = (order: number): number => 2 * order + 4;

/** The phase matrix, averaged over azimuth, at each polar angle. */
function ringAverages(
  { sources, centre, order }: Radiator,
  thetas: Float64Array,
  inScatteringPlane: boolean,
  { team }: Engine,
): Float64Array {
  const azimuths = azimuthsFor(order);
  const shares = workOf(sources) * azimuths * thetas.length < WORK_WORTH_SHARING ? 1 : team.size;
  const edge = (share: number): number => Math.round((share * thetas.length) / shares);
  const inputs = Array.from({ length: shares }, (_, share) => ({
    sources,
    centre,
    azimuths,
    inScatteringPlane,
    thetas: thetas.slice(edge(share), edge(share + 1)),
  }));
  return joined(team.map(ringAverageTask, inputs));
}

/** The sources as seen from turned axes. */
export function radiatorIn(axes: EulerAngles, sources: readonly Source[], engine: Engine): Radiator {
  let turned = sources;
  if (axes.some((angle) => angle !== 0)) {
    const rotation = new WaveRotation(axes, highestOrder(sources));
    turned = sources.map(({ position, order, pattern }) => ({
      position: rotate(position, inverseRotation(axes)),
      order,
      pattern: rotation.applyInverse(pattern),
    }));
  }
  const { centre, order } = enclose(turned);
  if (order > HIGHEST_AVERAGED_ORDER) {
    throw new Refusal({
      code: "order-too-high",
      cause: `The target is ${Math.round(order / Math.PI)} wavelengths across, so its far field has too many fringes to be summed over all directions.`,
      remedy: "Check the unit of the positions, or ask for single directions only.",
    });
  }
  return { sources: coarsen(turned, (2 * order + 1) * azimuthsFor(order), engine), centre, order };
}

/** About z. */
export function azimuthAverage(radiator: Radiator, engine: Engine): PhaseExpansion {
  const rule = polarRule(2 * radiator.order + 1);
  return expandPhaseMatrices(ringAverages(radiator, rule.thetas, true, engine), rule);
}

export function hemisphereFluxes(radiator: Radiator, engine: Engine): HemisphereFluxes {
  const flux = (from: number): [number, number] => {
    const rule = polarRule(radiator.order + 1, from, from + 1);
    const matrices = ringAverages(radiator, rule.thetas, false, engine);
    const [mean, excess] = [11, 12].map((ij) => integrateElement(matrices, ij, rule));
    return [mean + excess, mean - excess];
  };
  return { up: flux(0), down: flux(-1) };
}
