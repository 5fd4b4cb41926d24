import { harmonicCount } from "../../waves/modes.js";

/** One part of a job, with what it costs. */
export interface Stage {
  /** A noun phrase, for "most of it for …". */
  readonly name: string;
  /** How to make it cheaper, as a sentence. */
  readonly remedy: string;
  readonly bytes: number;
  /** On one core. */
  readonly seconds: number;
  /** The part of `bytes` that is sent to or from the thread that runs the job. */
  readonly sentBytes?: number;
}

export type Cost = Pick<Stage, "bytes" | "seconds">;

/** Of one complex number. */
export const ENTRY_BYTES = 16;
/** To compute and store one entry of a matrix or a vector. */
export const ENTRY_SECONDS = 2e-8;
/** For one complex multiplication and addition in a tuned product. */
export const PRODUCT_SECONDS = 3e-10;

/** Above this order a shift along z is summed from Gaunt's integrals, which takes a further power of the order. */
const HIGHEST_RECURRED = 24;

/** The tables of one translation between waves of two orders. */
export function translationCost(first: number, second: number): Cost {
  const [narrow, wide] = [Math.min(first, second), Math.max(first, second)];
  const shifts = narrow * wide * (2 * narrow + 1);
  const rotation = harmonicCount(wide) * (2 * narrow + 1);
  const sums = narrow > HIGHEST_RECURRED ? (narrow ** 3 * wide) / 6 : 0;
  return { bytes: 56 * shifts + 8 * rotation, seconds: ENTRY_SECONDS * (shifts + rotation + sums / 4) };
}
