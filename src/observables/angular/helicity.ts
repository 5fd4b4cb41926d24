import { PHASE_MATRIX_WIDTH } from "../../config/angular.js";

/**
 * Inside this folder, fields are split by helicity λ along e_λ = (θ̂ + iλφ̂)/√2, because a turn of the axes then
 * only changes phases. An amplitude matrix is four complex channels, scattered helicity first:
 *
 *     a = S₊₊    b = S₊₋    c = S₋₊    d = S₋₋
 */
export const CHANNELS = 4;

/** Doubles in the four channels. */
export const CHANNELS_WIDTH = 2 * CHANNELS;

export const scatteredHelicity = (channel: number): number => (channel < 2 ? 1 : -1);
export const incidentHelicity = (channel: number): number => (channel % 2 === 0 ? 1 : -1);

/** Adds the entries (M, M), (N, M), (M, N), (N, N) of a T-matrix, at `from`, to its channels at `to`. */
export function addChannels(target: Float64Array, to: number, entries: Float64Array, from: number): void {
  for (let part = 0; part < 2; part++) {
    const mm = entries[from + part];
    const nm = entries[from + part + 2];
    const mn = entries[from + part + 4];
    const nn = entries[from + part + 6];
    target[to + part] += (mm + nn + mn + nm) / 2;
    target[to + part + 2] += (mm - nn - mn + nm) / 2;
    target[to + part + 4] += (mm - nn + mn - nm) / 2;
    target[to + part + 6] += (mm + nn - mn - nm) / 2;
  }
}

/**
 * Adds to the phase matrix at `to` those of `count` amplitude matrices. Channel j of matrix i is at
 * `from + j·stride + 2i`. With I = |E₊|² + |E₋|², V = |E₋|² − |E₊|² and Q + iU = 2E₊E₋*, the scattered light has
 *
 *     2|E₊|² = |a|²(I − V) + |b|²(I + V) + 2 Re ab*(Q + iU),  and 2|E₋|² likewise from c and d
 *     Q + iU ← ac*(I − V) + bd*(I + V) + ad*(Q + iU) + bc*(Q − iU)
 */
export function addPhaseMatrices(
  target: Float64Array,
  to: number,
  amplitudes: Float64Array,
  from: number,
  stride: number,
  count: number,
): void {
  // biome-ignore format: a table of sums
  let aa = 0, bb = 0, cc = 0, dd = 0, abRe = 0, abIm = 0, cdRe = 0, cdIm = 0,
    acRe = 0, acIm = 0, bdRe = 0, bdIm = 0, adRe = 0, adIm = 0, bcRe = 0, bcIm = 0;
  for (let i = from; i < from + 2 * count; i += 2) {
    const aRe = amplitudes[i];
    const aIm = amplitudes[i + 1];
    const bRe = amplitudes[i + stride];
    const bIm = amplitudes[i + stride + 1];
    const cRe = amplitudes[i + 2 * stride];
    const cIm = amplitudes[i + 2 * stride + 1];
    const dRe = amplitudes[i + 3 * stride];
    const dIm = amplitudes[i + 3 * stride + 1];
    aa += aRe * aRe + aIm * aIm;
    bb += bRe * bRe + bIm * bIm;
    cc += cRe * cRe + cIm * cIm;
    dd += dRe * dRe + dIm * dIm;
    abRe += aRe * bRe + aIm * bIm;
    abIm += aIm * bRe - aRe * bIm;
    cdRe += cRe * dRe + cIm * dIm;
    cdIm += cIm * dRe - cRe * dIm;
    acRe += aRe * cRe + aIm * cIm;
    acIm += aIm * cRe - aRe * cIm;
    bdRe += bRe * dRe + bIm * dIm;
    bdIm += bIm * dRe - bRe * dIm;
    adRe += aRe * dRe + aIm * dIm;
    adIm += aIm * dRe - aRe * dIm;
    bcRe += bRe * cRe + bIm * cIm;
    bcIm += bIm * cRe - bRe * cIm;
  }
  target[to] += (aa + bb + cc + dd) / 2;
  target[to + 1] += acRe + bdRe;
  target[to + 2] += acIm + bdIm;
  target[to + 3] += (cc + dd - (aa + bb)) / 2;
  target[to + 4] += abRe + cdRe;
  target[to + 5] += adRe + bcRe;
  target[to + 6] += adIm + bcIm;
  target[to + 7] += cdRe - abRe;
  target[to + 8] -= abIm + cdIm;
  target[to + 9] += bcIm - adIm;
  target[to + 10] += adRe - bcRe;
  target[to + 11] += abIm - cdIm;
  target[to + 12] += (bb + dd - (aa + cc)) / 2;
  target[to + 13] += bdRe - acRe;
  target[to + 14] += bdIm - acIm;
  target[to + 15] += (aa + dd - (bb + cc)) / 2;
}

/** The phase matrix of each amplitude matrix in a list of channels. */
export function phaseMatricesOf(channels: Float64Array): Float64Array {
  const count = channels.length / CHANNELS_WIDTH;
  const matrices = new Float64Array(PHASE_MATRIX_WIDTH * count);
  for (let i = 0; i < count; i++) {
    addPhaseMatrices(matrices, PHASE_MATRIX_WIDTH * i, channels, CHANNELS_WIDTH * i, 2, 1);
  }
  return matrices;
}

/** The same amplitude matrices on θ̂ and φ̂, as `AMPLITUDE_MATRIX_WIDTH` lays them out. */
export function linearAmplitudesOf(channels: Float64Array): Float64Array {
  const linear = new Float64Array(channels.length);
  for (let i = 0; i < channels.length; i += CHANNELS_WIDTH) {
    const [aRe, aIm, bRe, bIm, cRe, cIm, dRe, dIm] = channels.subarray(i, i + CHANNELS_WIDTH);
    linear[i] = (aRe + dRe + (bRe + cRe)) / 2;
    linear[i + 1] = (aIm + dIm + (bIm + cIm)) / 2;
    linear[i + 2] = (dIm - aIm + (cIm - bIm)) / 2;
    linear[i + 3] = (aRe - dRe + (bRe - cRe)) / 2;
    linear[i + 4] = (aIm - dIm + (cIm - bIm)) / 2;
    linear[i + 5] = (dRe - aRe + (bRe - cRe)) / 2;
    linear[i + 6] = (aRe + dRe - (bRe + cRe)) / 2;
    linear[i + 7] = (aIm + dIm - (bIm + cIm)) / 2;
  }
  return linear;
}

/** Multiplies the complex number at `at` by re + i·im. */
export function multiplyAt(values: Float64Array, at: number, re: number, im: number): void {
  const oldRe = values[at];
  values[at] = oldRe * re - values[at + 1] * im;
  values[at + 1] = oldRe * im + values[at + 1] * re;
}

/** Refers the channels at `at` to axes turned by these angles about each direction of travel. */
export function turnBases(channels: Float64Array, at: number, scattered: number, incident: number): void {
  for (let channel = 0; channel < CHANNELS; channel++) {
    const angle = scatteredHelicity(channel) * scattered - incidentHelicity(channel) * incident;
    multiplyAt(channels, at + 2 * channel, Math.cos(angle), Math.sin(angle));
  }
}
