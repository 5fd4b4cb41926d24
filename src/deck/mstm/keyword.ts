import { type Complex, complex } from "../../math/complex.js";
import type { Vector3 } from "../../math/geometry.js";

export type Value = number | boolean | string | Complex | readonly number[] | readonly Complex[];

/** The numbers that a keyword allows; `wanted` completes "It must be …". */
export interface Range {
  readonly wanted: string;
  readonly allows: (value: number) => boolean;
}

export interface Keyword<T extends Value = Value> {
  readonly kind: "integer" | "real" | "complex" | "logical" | "name" | "reals" | "complexes" | "logicals";
  readonly fallback: T;
  readonly range?: Range;
  /** "reals": how many numbers it takes, most first. */
  readonly counts?: readonly number[];
}

export type KeywordTable = Readonly<Record<string, Keyword>>;

/** Past this, cubes and squares of a length leave the range of a double, and no run could be done anyway. */
export const LARGEST_VALUE = 1e30;

export const POSITIVE: Range = { wanted: "above 0", allows: (value) => value > 0 };
export const NOT_NEGATIVE: Range = { wanted: "0 or more", allows: (value) => value >= 0 };

export function between(low: number, high: number): Range {
  return { wanted: `from ${low} to ${high}`, allows: (value) => value >= low && value <= high };
}

/** A negative `mie_epsilon` is an order. */
export const EPSILON_OR_ORDER: Range = {
  wanted: "a tolerance of 0 or more, or minus an order from 1 to 20000",
  allows: (value) => value >= 0 || (value <= -1 && value >= -20000),
};

const INTEGERS = between(-(2 ** 31), 2 ** 31 - 1);

export const COUNT = between(1, 2 ** 31 - 1);

export function integer(fallback: number, range: Range = INTEGERS): Keyword<number> {
  return { kind: "integer", fallback, range };
}

export const flag = (fallback: number): Keyword<number> => integer(fallback, between(0, 1));
export const real = (fallback: number, range?: Range): Keyword<number> => ({ kind: "real", fallback, range });
export const logical = (fallback: boolean): Keyword<boolean> => ({ kind: "logical", fallback });
export const fileName = (fallback: string): Keyword<string> => ({ kind: "name", fallback });
export const complexNumber = (re: number): Keyword<Complex> => ({ kind: "complex", fallback: complex(re) });
export const vector = (fallback: Vector3): Keyword<Vector3> => ({ kind: "reals", fallback, counts: [3] });

/** Without `counts`, any number of them. */
export function reals(fallback: readonly number[], counts?: readonly number[]): Keyword<readonly number[]> {
  return { kind: "reals", fallback, counts };
}

export function complexNumbers(fallback: readonly Complex[]): Keyword<readonly Complex[]> {
  return { kind: "complexes", fallback };
}
