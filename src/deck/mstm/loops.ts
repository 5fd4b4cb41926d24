import { Refusal, type SourceLocation, type Warn } from "../../config/diagnostic.js";
import { complex } from "../../math/complex.js";
import { quoted } from "../did-you-mean.js";
import type { Keyword, Value } from "./keyword.js";
import type { Version } from "./syntax.js";
import { checkRange, complexValues, leadingNumbers, type ValueSource } from "./values.js";

/** A value is a list of components here: one for a number, two for a complex number, three for a vector. */
export interface Loop {
  readonly name: string;
  readonly keyword: Keyword;
  readonly start: readonly number[];
  readonly end: readonly number[];
  readonly step: readonly number[];
  readonly version: Version;
  readonly location: SourceLocation;
}

/** More runs than this come from a mistyped step. */
export const MOST_RUNS = 100_000;

/** How far past its end version 4 lets a loop go, so that rounding loses no pass. */
const OVERSHOOT_4 = 1e-6;

/** A pass that misses the end by less than this part of a step was lost to rounding. */
const ROUNDING = 1e-9;

/** How many values a loop over this keyword takes; undefined if it cannot be varied. */
export function loopNumbers({ kind, counts }: Keyword): number | undefined {
  if (kind === "integer" || kind === "real" || kind === "complex") return 3;
  return counts?.[0] === 3 ? 9 : undefined;
}

function badLoop(cause: string, remedy: string, location: SourceLocation): Refusal {
  return new Refusal({ code: "bad-loop", cause, remedy, location });
}

export function tooManyRuns(location: SourceLocation): Refusal {
  return badLoop(
    `The deck asks for more than ${MOST_RUNS} runs.`,
    "Take larger steps, or split the deck.",
    location,
  );
}

export function loopFrom(source: ValueSource, version: Version): Loop {
  const { name, keyword, text, location } = source;
  const isComplex = keyword.kind === "complex";
  const numbers = isComplex
    ? complexValues(source).flatMap(({ re, im }) => [re, im])
    : leadingNumbers(source.items);
  const width = isComplex ? 2 : (keyword.counts?.[0] ?? 1);
  const [start, end, step] = [0, 1, 2].map((part) => numbers.slice(part * width, (part + 1) * width));
  const isWhole = keyword.kind !== "integer" || numbers.slice(0, 3).every(Number.isInteger);
  if (step.length < width || !isWhole) {
    const wanted = `${loopNumbers(keyword)} ${keyword.kind === "integer" ? "whole " : isComplex ? "complex " : ""}numbers`;
    throw badLoop(
      `The loop over ${name} is given ${quoted(text.trim())}.`,
      `Write ${wanted}: start, end and step.`,
      location,
    );
  }
  if (step.every((part) => part === 0) && start.some((part, at) => part !== end[at])) {
    throw badLoop(`The loop over ${name} has a step of 0, and would never end.`, "Give it a step.", location);
  }
  return { name, keyword, start, end, step, version, location };
}

function isWithin({ start, end, step, version }: Loop, value: readonly number[], slack: number): boolean {
  const travelled = value.map((part, at) => Math.abs(part - start[at]));
  const spans = end.map((part, at) => Math.abs(part - start[at]));
  if (version === 4) {
    return step.some((part) => part !== 0) && Math.hypot(...travelled) <= Math.hypot(...spans) + OVERSHOOT_4;
  }
  return step.some((part, at) => part !== 0 && travelled[at] <= spans[at] + slack * Math.abs(part));
}

const stepped = ({ step }: Loop, value: readonly number[]): number[] =>
  value.map((part, at) => part + step[at]);

/** The start is always run. Steps are added one by one, as MSTM does, since rounding decides the last pass of 3.0. */
export function passCount(loop: Loop, warn: Warn): number {
  let count = 1;
  let value = stepped(loop, loop.start);
  for (; isWithin(loop, value, 0); value = stepped(loop, value)) {
    if (++count > MOST_RUNS) throw tooManyRuns(loop.location);
  }
  if (isWithin(loop, value, ROUNDING)) {
    warn({
      code: "loop-end-missed",
      cause: `Rounding takes the loop over ${loop.name} just past its end, so the last value is not run.`,
      remedy: "Move the end on by half a step.",
      location: loop.location,
    });
  }
  return count;
}

/** The values of `count` passes, and then the one at which the variable is left. */
export function loopValues(loop: Loop, count: number): Value[] {
  const { name, keyword, location } = loop;
  const values: Value[] = [];
  for (let parts = loop.start; values.length <= count; parts = stepped(loop, parts)) {
    if (parts.length === 1 && values.length < count) checkRange(name, keyword, parts[0], location);
    values.push(
      parts.length === 1 ? parts[0] : keyword.kind === "complex" ? complex(parts[0], parts[1]) : parts,
    );
  }
  return values;
}
