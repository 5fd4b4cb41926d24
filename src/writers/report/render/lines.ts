import type { LineFigure, Series } from "../figure.js";
import { fractionOf, framed, legend, PLOT, type Scale, scaleFor } from "./axes.js";
import { colourOf, type Markup, pixels, tag } from "./svg.js";

/** A curve of so few points shows them. */
const MOST_MARKED = 30;
/** Curves that coincide, as those of two polarisations often do, stay visible through each other's gaps. */
const DASHES = ["none", "7 3", "2 3"];

type Point = readonly [x: number, y: number];

/** Of the points in each column of pixels, the lowest and the highest. So a long curve is small, and keeps its peaks. */
function thinned(points: readonly Point[]): readonly Point[] {
  if (points.length <= 2 * PLOT.width) return points;
  const columns = new Map<number, [Point, Point]>();
  for (const point of points) {
    const [top, bottom] = columns.get(Math.floor(point[0])) ?? [point, point];
    columns.set(Math.floor(point[0]), [
      point[1] < top[1] ? point : top,
      point[1] > bottom[1] ? point : bottom,
    ]);
  }
  return [...columns.values()].flatMap((pair) => pair.sort((a, b) => a[0] - b[0]));
}

const stroke = (index: number): Record<string, string> => ({
  fill: "none",
  stroke: colourOf(index),
  "stroke-width": "1.8",
  "stroke-dasharray": DASHES[index % DASHES.length],
});

function curve({ x, y }: Series, index: number, across: Scale, up: Scale): Markup[] {
  const placed = x.map(
    (value, at): Point => [
      PLOT.x + PLOT.width * fractionOf(across, value),
      PLOT.y + PLOT.height * (1 - fractionOf(up, Math.max(y[at], up.low))),
    ],
  );
  const points = thinned(placed.filter((point) => point.every(Number.isFinite)).sort((a, b) => a[0] - b[0]));
  const line = tag("polyline", {
    ...stroke(index),
    points: points.map((point) => point.map(pixels)).join(" "),
  });
  const marks =
    points.length > MOST_MARKED ? [] : points.map(([cx, cy]) => tag("circle", { cx, cy, r: 2.2 }));
  return [line, tag("g", { fill: colourOf(index) }, marks)];
}

/** Leaves a little room above and below the curves. */
function padded(scale: Scale): Scale {
  const { low, high } = scale;
  if (scale.isLogarithmic)
    return { ...scale, low: low / (high / low) ** 0.04, high: high * (high / low) ** 0.04 };
  return { low: low - 0.04 * (high - low), high: high + 0.04 * (high - low) };
}

export function renderLines(figure: LineFigure): Markup {
  const { series, mayBeLogarithmic } = figure;
  const across = scaleFor(series.flatMap(({ x }) => x));
  const up = padded(
    scaleFor(
      series.flatMap(({ y }) => y),
      mayBeLogarithmic,
    ),
  );
  const keys = legend(series.map(({ label }) => label).filter(Boolean), (index, x, y) =>
    tag("path", { ...stroke(index), d: `M${x} ${y + 5}h22` }),
  );
  const curves = series.flatMap((one, index) => curve(one, index, across, up));
  return framed(figure, PLOT, [across, up], [...curves, ...keys.content], keys.height);
}
