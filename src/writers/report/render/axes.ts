import type { Figure } from "../figure.js";
import { type Box, type Markup, pixels, tag } from "./svg.js";

export const WIDTH = 560;
const HEIGHT = 400;
/** The room for data, in a figure without a legend or a colour bar. */
export const PLOT: Box = { x: 76, y: 36, width: 464, height: 312 };

export interface Scale {
  readonly low: number;
  readonly high: number;
  readonly isLogarithmic?: boolean;
}

/** From 0 at the low end to 1 at the high end. */
export function fractionOf({ low, high, isLogarithmic }: Scale, value: number): number {
  return isLogarithmic ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
}

/** Values that differ by less than this share of their size are drawn as constant. */
const CONSTANT = 1e-9;
/** A logarithmic scale is used from the first of these ratios, and spans no more than the second. */
const WIDE_RATIO = 50;
const WIDEST_RATIO = 1e12;

/** A scale that holds the finite values. */
export function scaleFor(values: Iterable<number>, mayBeLogarithmic = false): Scale {
  let [low, high, lowestPositive] = [Infinity, -Infinity, Infinity];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    [low, high] = [Math.min(low, value), Math.max(high, value)];
    if (value > 0) lowestPositive = Math.min(lowestPositive, value);
  }
  if (low > high) return { low: 0, high: 1 };
  if (mayBeLogarithmic && low >= 0 && high > WIDE_RATIO * lowestPositive)
    return { low: Math.max(lowestPositive, high / WIDEST_RATIO), high, isLogarithmic: true };
  const margin = high - low > CONSTANT * Math.abs(high) ? 0 : Math.abs(high) / 10 || 1;
  return { low: low - margin, high: high + margin };
}

/** Round values: multiples of 1, 2 or 5 times a power of ten, or whole powers of ten. */
export function ticksOf(scale: Scale, most: number): number[] {
  if (scale.isLogarithmic) {
    const [first, last] = [Math.ceil(Math.log10(scale.low)), Math.floor(Math.log10(scale.high))];
    const stride = Math.ceil((last - first + 1) / most);
    const factors = last - first < 2 ? [0.2, 0.5, 1, 2, 5] : [1];
    const powers = Array.from(
      { length: Math.floor((last - first) / stride) + 1 },
      (_, at) => first + at * stride,
    );
    const values = powers.flatMap((power) => factors.map((factor) => Number(`${factor}e${power}`)));
    return [...new Set(values)].filter((value) => value >= scale.low && value <= scale.high);
  }
  const least = (scale.high - scale.low) / most;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  const first = Math.ceil(scale.low / step);
  return Array.from({ length: Math.floor(scale.high / step) - first + 1 }, (_, at) => (first + at) * step);
}

export function tickLabel(value: number): string {
  const rounded = Number(value.toPrecision(11));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e6);
  return (isPlain ? String(rounded) : rounded.toExponential().replace("+", "")).replaceAll("-", "−");
}

export const label = (x: number, y: number, anchor: string, text: string): Markup =>
  tag("text", { x, y, "text-anchor": anchor }, text);

export const upright = (x: number, y: number, text: string): Markup =>
  tag(
    "text",
    { transform: `translate(${pixels(x)} ${pixels(y)}) rotate(-90)`, "text-anchor": "middle" },
    text,
  );

/** The part of `room` that has the ratio of width to height `aspect`, in its middle. */
export function fitted(room: Box, aspect: number): Box {
  const width = Math.min(room.width, room.height * aspect);
  const height = width / aspect;
  return { x: room.x + (room.width - width) / 2, y: room.y + (room.height - height) / 2, width, height };
}

/** The whole figure: `content`, and over it a frame around `box` with ticks and labels. */
export function framed(
  figure: Figure,
  box: Box,
  [across, up]: readonly [Scale, Scale],
  content: readonly Markup[],
  height = HEIGHT,
): Markup {
  const bottom = box.y + box.height;
  const xTicks = ticksOf(across, Math.max(3, box.width / 58)).map((value) => ({
    value,
    at: box.x + box.width * fractionOf(across, value),
  }));
  const yTicks = ticksOf(up, Math.max(3, box.height / 40)).map((value) => ({
    value,
    at: bottom - box.height * fractionOf(up, value),
  }));
  const marks = [
    ...xTicks.map(({ at }) => `M${pixels(at)} ${pixels(bottom)}v5`),
    ...yTicks.map(({ at }) => `M${pixels(box.x)} ${pixels(at)}h-5`),
  ];
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    viewBox: `0 0 ${WIDTH} ${height}`,
    width: WIDTH,
    height,
  };
  return tag(
    "svg",
    { ...root, role: "img", "font-family": "Helvetica, Arial, sans-serif", "font-size": 12, fill: "#222" },
    [
      tag("title", {}, figure.title),
      tag("rect", { width: WIDTH, height, fill: "white" }),
      tag("text", { x: WIDTH / 2, y: 20, "text-anchor": "middle", "font-size": 14 }, figure.title),
      ...content,
      tag("g", { fill: "none", stroke: "#222" }, [
        tag("rect", { ...box }),
        tag("path", { d: marks.join("") }),
      ]),
      ...xTicks.map(({ value, at }) => label(at, bottom + 19, "middle", tickLabel(value))),
      ...yTicks.map(({ value, at }) => label(box.x - 8, at + 4, "end", tickLabel(value))),
      label(box.x + box.width / 2, bottom + 39, "middle", figure.xLabel),
      upright(box.x - 60, box.y + box.height / 2, figure.yLabel),
    ],
  );
}

const LEGEND_COLUMNS = 3;
const LEGEND_ROW = 18;
const LONGEST_ENTRY = 24;

/** Rows of keys below the figure, and the height that the figure then needs. `key` draws in a cell of 22 by 10. */
export function legend(
  names: readonly string[],
  key: (index: number, x: number, y: number) => Markup,
): { content: Markup[]; height: number } {
  const content = names.flatMap((name, index) => {
    const x = 30 + (index % LEGEND_COLUMNS) * 176;
    const y = HEIGHT + LEGEND_ROW * Math.floor(index / LEGEND_COLUMNS);
    const shown = name.length > LONGEST_ENTRY ? `${name.slice(0, LONGEST_ENTRY - 1)}…` : name;
    return [key(index, x, y), label(x + 27, y + 9, "start", shown)];
  });
  return { content, height: HEIGHT + LEGEND_ROW * Math.ceil(names.length / LEGEND_COLUMNS) };
}
