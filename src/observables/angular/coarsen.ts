import type { Engine, Task } from "../../linalg/engine.js";
import { zeros } from "../../linalg/matrix.js";
import type { Vector3 } from "../../math/geometry.js";
import { harmonicIndex, modeCount } from "../../waves/modes.js";
import { CHANNELS, scatteredHelicity } from "./helicity.js";
import { polarRule } from "./phase-expansion.js";
import { fourierMatrix, sampleRings } from "./rings.js";
import { channelStart, highestOrder, type Source } from "./sources.js";
import { climbWignerLadder, polarAngles } from "./wigner-ladder.js";

/** Orders past x + 7.5 x^⅓ + 2 carry less than about 1e-10 of the plane wave exp(i r̂·x). */
const EXCESS_ORDERS = 7.5;

/** A merged source's tables grow as the cube of its order; here they reach about 100 MB. */
const HIGHEST_MERGED_ORDER = 180;

/** A group is merged if that leaves at most this share of the work. Above it, merging its halves pays better. */
const WORTHWHILE_SHARE = 0.5;

/** Work, in the units of `workPerDirection`, that takes about as long as starting a thread. */
export const WORK_WORTH_SHARING = 2e6;

/** The time that `sampleRings` spends on a source and a direction, in units of the phase factor's. */
const workPerDirection = (order: number): number => 1 + order / 5;

export const workOf = (sources: readonly Source[]): number =>
  sources.reduce((sum, { order }) => sum + workPerDirection(order), 0);

/** The directions that determine a far field of this order. */
const samplesFor = (order: number): number => 2 * (order + 1) ** 2;

/** What a shift by x adds to the order of a far field. */
const addedOrders = (x: number): number => (x === 0 ? 0 : Math.ceil(x + EXCESS_ORDERS * Math.cbrt(x) + 2));

interface Enclosure {
  /** The middle of the box around the sources. */
  readonly centre: Vector3;
  readonly longestAxis: number;
  /** The order of their joint far field about `centre`. */
  readonly order: number;
}

export function enclose(sources: readonly Source[]): Enclosure {
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  for (const { position } of sources) {
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis], position[axis]);
      high[axis] = Math.max(high[axis], position[axis]);
    }
  }
  const centre: Vector3 = [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2, (low[2] + high[2]) / 2];
  const edges = high.map((value, axis) => value - low[axis]);
  // Of each order only the farthest source counts.
  const squares = new Float64Array(highestOrder(sources) + 1).fill(-1);
  for (const { position, order } of sources) {
    const square =
      (position[0] - centre[0]) ** 2 + (position[1] - centre[1]) ** 2 + (position[2] - centre[2]) ** 2;
    if (square > squares[order]) squares[order] = square;
  }
  const order = squares.reduce(
    (most, square, n) => (square < 0 ? most : Math.max(most, n + addedOrders(Math.sqrt(square)))),
    0,
  );
  return { centre, longestAxis: edges.indexOf(Math.max(...edges)), order };
}

/** One source with the far field of many: their field is sampled on rings, and projected on the harmonics. */
function merge(sources: readonly Source[], engine: Engine): Source {
  const { centre, order } = enclose(sources);
  const rings = order + 1;
  const azimuths = 2 * rings;
  const { thetas, weights } = polarRule(rings);
  const parts = coarsen(sources, samplesFor(order), engine);
  const samples = sampleRings(parts, centre, { thetas, azimuths }, engine.backend);
  // The conjugates of the Fourier coefficients, as [m][channel][ring].
  const series = zeros(CHANNELS * rings, 2 * order + 1);
  engine.backend.multiply(series, samples, fourierMatrix(azimuths, order), { left: "adjoint" });

  const angles = polarAngles(thetas);
  const pattern = zeros(modeCount(order), 2);
  for (let m = -order; m <= order; m++) {
    for (let first = 0; first < CHANNELS; first += 2) {
      climbWignerLadder(m, scatteredHelicity(first), angles, order, (n, values) => {
        for (let channel = first; channel < first + 2; channel++) {
          let re = 0;
          let im = 0;
          for (let i = 0, from = 2 * rings * (CHANNELS * (m + order) + channel); i < rings; i++, from += 2) {
            re += weights[i] * values[i] * series.data[from];
            im -= weights[i] * values[i] * series.data[from + 1];
          }
          const to = channelStart(channel, order) + 2 * harmonicIndex(n, m);
          pattern.data[to] = ((n + 0.5) * re) / azimuths;
          pattern.data[to + 1] = ((n + 0.5) * im) / azimuths;
        }
      });
    }
  }
  return { position: centre, order, pattern };
}

export const mergeTask: Task<readonly Source[], Source> = { name: "observables/angular/merge", run: merge };

/** The largest groups, found by halving, that are worth merging. A source that joins none is a group by itself. */
function groupsOf(sources: readonly Source[], directions: number): (readonly Source[])[] {
  if (sources.length === 1) return [sources];
  const { centre, longestAxis, order } = enclose(sources);
  const work = workOf(sources);
  const merged =
    samplesFor(order) * (work + 2 * workPerDirection(order)) + directions * workPerDirection(order);
  if (order <= HIGHEST_MERGED_ORDER && merged < WORTHWHILE_SHARE * directions * work) return [sources];
  const isBelow = ({ position }: Source): boolean => position[longestAxis] < centre[longestAxis];
  const halves = [sources.filter(isBelow), sources.filter((source) => !isBelow(source))];
  if (halves.some((half) => half.length === 0)) return sources.map((source) => [source]);
  return halves.flatMap((half) => groupsOf(half, directions));
}

/**
 * Fewer sources with the same far field, to about 1e-10, chosen to be cheap to sample at that many directions.
 * A small group has a smooth field, which few samples determine; groups of groups follow in the same way.
 */
export function coarsen(sources: readonly Source[], directions: number, engine: Engine): Source[] {
  const groups = groupsOf(sources, directions);
  const crowds = groups.filter((group) => group.length > 1);
  const merged =
    workOf(sources) * directions < WORK_WORTH_SHARING
      ? crowds.map((crowd) => merge(crowd, engine))
      : engine.team.map(mergeTask, crowds);
  return [...groups.filter((group) => group.length === 1).flat(), ...merged];
}
