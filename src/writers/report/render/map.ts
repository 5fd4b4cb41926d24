import type { MapFigure } from "../figure.js";
import {
  fitted,
  fractionOf,
  framed,
  label,
  PLOT,
  type Scale,
  scaleFor,
  tickLabel,
  ticksOf,
  upright,
} from "./axes.js";
import { type Box, type Markup, picture, rgbOf, tag } from "./svg.js";

/** Samples of viridis (van der Walt and Smith, CC0), whose lightness rises evenly. */
const RISING = [
  "#440154",
  "#472d7b",
  "#3b528b",
  "#2c728e",
  "#21918c",
  "#28ae80",
  "#5ec962",
  "#addc30",
  "#fde725",
].map(rgbOf);
/** For values of both signs, with white at zero. */
const SIGNED = ["#1a4f9c", "#7fb0d8", "#f7f7f7", "#eb9572", "#a8182b"].map(rgbOf);
const BLANK = [200, 200, 200];

/** Few enough colours to compress well, and more than the eye separates. */
const SHADES = 128;
/** The room at the right for the colour bar and its labels. */
const BAR_ROOM = 84;
/** A map is drawn to scale, unless that would make it a sliver. */
const MOST_ELONGATED = 4;

function shade(ramp: readonly number[][], fraction: number): number[] {
  if (Number.isNaN(fraction)) return BLANK;
  const place = (Math.round(SHADES * Math.min(1, Math.max(0, fraction))) / SHADES) * (ramp.length - 1);
  const below = Math.min(Math.floor(place), ramp.length - 2);
  return ramp[below].map((start, channel) => start + (place - below) * (ramp[below + 1][channel] - start));
}

/** `fractionAt` counts rows from the bottom. */
function painted(
  box: Box,
  [columns, rows]: readonly number[],
  ramp: readonly number[][],
  fractionAt: (cell: number) => number,
): Markup {
  const rgba = new Uint8Array(4 * columns * rows).fill(255);
  for (let cell = 0; cell < columns * rows; cell++) {
    const row = rows - 1 - Math.floor(cell / columns);
    rgba.set(shade(ramp, fractionAt(cell)), 4 * (row * columns + (cell % columns)));
  }
  return picture(box, columns, rgba);
}

function colourBar(box: Box, ramp: readonly number[][], scale: Scale, valueLabel: string): Markup[] {
  const bar = { x: box.x + box.width + 12, y: box.y, width: 12, height: box.height };
  const ticks = ticksOf(scale, Math.max(3, bar.height / 45)).map((value) =>
    label(bar.x + 16, bar.y + bar.height * (1 - fractionOf(scale, value)) + 4, "start", tickLabel(value)),
  );
  return [
    painted(bar, [1, SHADES], ramp, (cell) => (cell + 0.5) / SHADES),
    tag("rect", { ...bar, fill: "none", stroke: "#222" }),
    ...ticks,
    upright(bar.x + 80, bar.y + bar.height / 2, valueLabel),
  ];
}

export function renderMap(figure: MapFigure): Markup {
  const { columns, rows, values } = figure;
  const plain = scaleFor(values, true);
  const isSigned = values.some((value) => value < 0);
  const reach = Math.max(-plain.low, plain.high);
  const scale = isSigned ? { low: -reach, high: reach } : plain;
  const ramp = isSigned ? SIGNED : RISING;
  const aspect = (columns.high - columns.low) / (rows.high - rows.low);
  const box = fitted(
    { ...PLOT, width: PLOT.width - BAR_ROOM },
    Math.min(MOST_ELONGATED, Math.max(1 / MOST_ELONGATED, aspect)),
  );
  const image = painted(box, [columns.count, rows.count], ramp, (cell) => fractionOf(scale, values[cell]));
  return framed(figure, box, [columns, rows], [image, ...colourBar(box, ramp, scale, figure.valueLabel)]);
}
