import type { Engine, Task } from "../../linalg/engine.js";
import { type ComplexMatrix, zeros } from "../../linalg/matrix.js";
import { type EulerAngles, rotate } from "../../math/geometry.js";
import { modeCount } from "../../waves/modes.js";
import { composeRotations } from "./frames.js";
import { CHANNELS_WIDTH } from "./helicity.js";
import { BATCH_ENTRIES, batches, harmonicsAt, highestOrder, radiate, type Source } from "./sources.js";

/** Sources of one order, side by side. */
interface SourceBatch {
  readonly positions: Float64Array;
  readonly patterns: ComplexMatrix;
}

interface AmplitudeInput {
  readonly sources: readonly SourceBatch[];
  readonly order: number;
  readonly directions: readonly EulerAngles[];
}

/** With as many directions, the fields of one batch fill `BATCH_ENTRIES` about half. */
const SOURCES_PER_BATCH = 256;

/** Pairs of a source and a direction that take about as long as starting a thread. */
const PAIRS_WORTH_SHARING = 1e6;

function packed(sources: readonly Source[]): SourceBatch[] {
  const byOrder = new Map<number, Source[]>();
  for (const source of sources) {
    const peers = byOrder.get(source.order);
    if (peers) peers.push(source);
    else byOrder.set(source.order, [source]);
  }
  return [...byOrder.values()]
    .flatMap((peers) => batches(peers, SOURCES_PER_BATCH))
    .map((batch) => {
      const patterns = zeros(batch[0].pattern.rows, 2 * batch.length);
      for (const [j, { pattern }] of batch.entries())
        patterns.data.set(pattern.data, j * pattern.data.length);
      return { positions: Float64Array.from(batch.flatMap(({ position }) => position)), patterns };
    });
}

/** Adds exp(−i r̂·x) times each source's own channels. */
function addShifted(
  total: Float64Array,
  own: Float64Array,
  positions: Float64Array,
  axes: Float64Array,
): void {
  for (let j = 0, from = 0; j < positions.length; j += 3) {
    for (let i = 0, to = 0; i < axes.length; i += 3) {
      const path = axes[i] * positions[j] + axes[i + 1] * positions[j + 1] + axes[i + 2] * positions[j + 2];
      const cos = Math.cos(path);
      const sin = Math.sin(path);
      for (const end = to + CHANNELS_WIDTH; to < end; to += 2, from += 2) {
        total[to] += own[from] * cos + own[from + 1] * sin;
        total[to + 1] += own[from + 1] * cos - own[from] * sin;
      }
    }
  }
}

function sumSources({ sources, order, directions }: AmplitudeInput, { backend }: Engine): Float64Array {
  const channels = new Float64Array(CHANNELS_WIDTH * directions.length);
  let done = 0;
  for (const frames of batches(
    directions,
    Math.min(SOURCES_PER_BATCH, (4 * BATCH_ENTRIES) / modeCount(order)),
  )) {
    const harmonics = harmonicsAt(frames, order);
    const axes = Float64Array.from(frames.flatMap((frame) => rotate([0, 0, 1], frame)));
    for (const { positions, patterns } of sources) {
      addShifted(channels.subarray(done), radiate(patterns, harmonics, backend), positions, axes);
    }
    done += CHANNELS_WIDTH * frames.length;
  }
  return channels;
}

export const sourceAmplitudeTask: Task<AmplitudeInput, Float64Array> = {
  name: "observables/angular/source-amplitudes",
  run: sumSources,
};

/** The channels of many sources together along the z axis of each frame. Nothing is truncated. */
export function sourceAmplitudes(
  sources: readonly Source[],
  directions: readonly EulerAngles[],
  { team }: Engine,
): Float64Array {
  const shares = sources.length * directions.length < PAIRS_WORTH_SHARING ? 1 : team.size;
  const common = { sources: packed(sources), order: highestOrder(sources) };
  const frames = directions.map((frame) => composeRotations([0, 0, 0], frame));
  const inputs = batches(frames, Math.ceil(frames.length / shares)).map((part) => ({
    ...common,
    directions: part,
  }));
  return joined(team.map(sourceAmplitudeTask, inputs));
}

export function joined(parts: readonly Float64Array[]): Float64Array {
  const whole = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
