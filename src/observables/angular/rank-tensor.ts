import type { DenseTMatrix } from "../../config/t-matrix.js";
import { powerOfI } from "../../math/complex.js";
import { harmonicCount, harmonicIndex } from "../../waves/modes.js";
import { ClebschGordan } from "./clebsch-gordan.js";
import { addChannels, CHANNELS_WIDTH, multiplyAt } from "./helicity.js";

/** Components add incoherently, so one with this share of the power is far below rounding at every angle. */
const NEGLIGIBLE_POWER = 1e-26;

/** The components T^LM_nn′ of `ProjectedWaves`. */
export interface RankTensor {
  readonly order: number;
  /** Component j of the pair (n, n′) has its four channels at `starts[pairIndex(n, n′)] + 8j` of `channels`. */
  readonly starts: Float64Array;
  readonly channels: Float64Array;
  /** The components that are not negligible, by rising rank: j = L(L + 1) + M. */
  readonly components: Int32Array;
  readonly ranks: Int32Array;
}

export const pairIndex = (n: number, incidentN: number, order: number): number =>
  (n - 1) * order + incidentN - 1;

const firstOfRank = (l: number): number => l * l;
const rankOf = (j: number): number => Math.floor(Math.sqrt(j));

/** Adds the sums over k of one pair, as entries (M, M), (N, M), (M, N), (N, N), to `sums` at 8j. */
function addPair(
  sums: Float64Array,
  { order, matrix: { data, stride } }: DenseTMatrix,
  n: number,
  incidentN: number,
  coupling: ClebschGordan,
): void {
  const down = 2 * harmonicCount(order);
  const across = down * stride;
  const { values } = coupling;
  for (let incidentK = -incidentN; incidentK <= incidentN; incidentK++) {
    const sign = incidentK % 2 === 0 ? 1 : -1;
    for (let k = -n; k <= n; k++) {
      const from = 2 * (harmonicIndex(n, k) + harmonicIndex(incidentN, incidentK) * stride);
      const mmRe = data[from];
      const mmIm = data[from + 1];
      const nmRe = data[from + down];
      const nmIm = data[from + down + 1];
      const mnRe = data[from + across];
      const mnIm = data[from + across + 1];
      const nnRe = data[from + down + across];
      const nnIm = data[from + down + across + 1];
      for (let l = coupling.series(k, -incidentK); l <= n + incidentN; l++) {
        const at = CHANNELS_WIDTH * (l * (l + 1) + k - incidentK);
        const factor = sign * values[l];
        sums[at] += factor * mmRe;
        sums[at + 1] += factor * mmIm;
        sums[at + 2] += factor * nmRe;
        sums[at + 3] += factor * nmIm;
        sums[at + 4] += factor * mnRe;
        sums[at + 5] += factor * mnIm;
        sums[at + 6] += factor * nnRe;
        sums[at + 7] += factor * nnIm;
      }
    }
  }
}

/** `shared` puts the components where other threads can read them without a copy. */
export function rankTensor(tMatrix: DenseTMatrix, weights: Float64Array, shared: boolean): RankTensor {
  const { order } = tMatrix;
  const starts = new Float64Array(order * order);
  let length = 0;
  for (let n = 1; n <= order; n++) {
    for (let incidentN = 1; incidentN <= order; incidentN++) {
      const start = length - CHANNELS_WIDTH * firstOfRank(Math.abs(n - incidentN));
      starts[pairIndex(n, incidentN, order)] = start;
      length = start + CHANNELS_WIDTH * firstOfRank(n + incidentN + 1);
    }
  }

  const channels = shared ? new Float64Array(new SharedArrayBuffer(8 * length)) : new Float64Array(length);
  const powers = new Float64Array(firstOfRank(2 * order + 1));
  const sums = new Float64Array(CHANNELS_WIDTH * powers.length);
  const coupling = new ClebschGordan(order);
  for (let n = 1; n <= order; n++) {
    for (let incidentN = 1; incidentN <= order; incidentN++) {
      const first = firstOfRank(Math.abs(n - incidentN));
      const end = firstOfRank(n + incidentN + 1);
      coupling.choosePair(n, incidentN);
      addPair(sums.fill(0, CHANNELS_WIDTH * first, CHANNELS_WIDTH * end), tMatrix, n, incidentN, coupling);
      const start = starts[pairIndex(n, incidentN, order)];
      const { re, im } = powerOfI(incidentN - n);
      for (let j = first; j < end; j++) {
        const size =
          weights[incidentN] * Math.sqrt(((2 * n + 1) * (2 * incidentN + 1)) / (2 * rankOf(j) + 1));
        const to = start + CHANNELS_WIDTH * j;
        addChannels(channels, to, sums, CHANNELS_WIDTH * j);
        for (let at = to; at < to + CHANNELS_WIDTH; at += 2) {
          multiplyAt(channels, at, size * re, size * im);
          powers[j] += channels[at] * channels[at] + channels[at + 1] * channels[at + 1];
        }
      }
    }
  }

  const floor = NEGLIGIBLE_POWER * powers.reduce((sum, power) => sum + power);
  const components = Int32Array.from(powers.keys()).filter((j) => !(powers[j] < floor));
  return { order, starts, channels, components, ranks: components.map(rankOf) };
}
