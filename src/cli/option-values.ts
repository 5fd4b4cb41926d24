// Parsers of the values of options.
import { InvalidArgumentError } from "commander";
import { COARSEST_ORDER_TOLERANCE, FINEST_ORDER_TOLERANCE } from "../config/automatic-orders.js";
import type { Shard } from "../run/shards/shard.js";

/** Far above any machine's cores; it catches a slip of the finger before it exhausts the memory. */
const MOST_THREADS = 4096;
/** Likewise for the tasks of a job array. */
const MOST_SHARDS = 1_000_000;

export function threadCount(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MOST_THREADS) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 1 to ${MOST_THREADS}.`);
}

/** @param example For the message. */
export function nonNegative(example: string): (text: string) => number {
  return (text) => {
    const value = text.trim() === "" ? Number.NaN : Number(text.replace(/d/i, "e"));
    if (Number.isFinite(value) && value >= 0) return value;
    throw new InvalidArgumentError(`Give a number that is zero or more, such as ${example}.`);
  };
}

export function orderTolerance(text: string): number {
  const value = nonNegative("1e-6")(text);
  if (value >= FINEST_ORDER_TOLERANCE && value <= COARSEST_ORDER_TOLERANCE) return value;
  throw new InvalidArgumentError(
    `Give a number from ${FINEST_ORDER_TOLERANCE} to ${COARSEST_ORDER_TOLERANCE}.`,
  );
}

export function patterns(text: string, earlier: readonly RegExp[] = []): RegExp[] {
  try {
    return [...earlier, new RegExp(text)];
  } catch (error) {
    throw new InvalidArgumentError(`${(error as Error).message}.`);
  }
}

export function shardOf(text: string): Shard {
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (index >= 1 && index <= count && count <= MOST_SHARDS) return { index, count };
  throw new InvalidArgumentError(`Give i/n, with i from 1 to n and n at most ${MOST_SHARDS}, such as 3/8.`);
}
