import type { EulerAngles, Vector3 } from "../../math/geometry.js";
import type { ShapeDescription } from "../quantities/describe-run.js";

interface Labelled {
  readonly title: string;
  readonly xLabel: string;
  readonly yLabel: string;
  /** Shown below the figure. */
  readonly note?: string;
}

export interface Series {
  readonly label: string;
  readonly x: readonly number[];
  /** NaN leaves a gap. */
  readonly y: readonly number[];
}

export interface LineFigure extends Labelled {
  readonly kind: "lines";
  readonly series: readonly Series[];
  /** The y axis is logarithmic if the values are positive and span decades. */
  readonly mayBeLogarithmic?: boolean;
}

/** The outer edges of `count` equal cells. */
export interface Cells {
  readonly low: number;
  readonly high: number;
  readonly count: number;
}

export interface MapFigure extends Labelled {
  readonly kind: "map";
  readonly valueLabel: string;
  readonly columns: Cells;
  readonly rows: Cells;
  /** By rows, from the lowest. NaN is blank. */
  readonly values: Float64Array;
}

export interface Body {
  readonly position: Vector3;
  readonly radius: number;
  readonly orientation: EulerAngles;
  /** From the core outward; none if only its radius is known. */
  readonly shapes: readonly ShapeDescription[];
  /** Bodies of one material share a colour. */
  readonly material: string;
}

export interface GeometryFigure extends Labelled {
  readonly kind: "geometry";
  readonly bodies: readonly Body[];
  /** The axes (0 is x) that point right and up. */
  readonly view: readonly [number, number];
}

export type Figure = LineFigure | MapFigure | GeometryFigure;

export interface Section {
  readonly title: string;
  readonly figures: readonly Figure[];
  /** Results that are single numbers, and so make no curve. */
  readonly values: readonly (readonly [label: string, value: number])[];
}

export interface Report {
  readonly title: string;
  readonly subtitle: string;
  readonly sections: readonly Section[];
  /** By heading; shown as they are. */
  readonly texts: Readonly<Record<string, string>>;
}

export const brief = (value: number, digits = 5): string => String(Number(value.toPrecision(digits)));

/** `nm^2/sr` as it is printed. */
export const prettyUnit = (unit: string): string =>
  unit.replaceAll("^2", "²").replaceAll("k0", "k₀").replaceAll("E0", "E₀");

/** At most `most` of the indices below `count`, evenly spread, with both ends. */
export function spread(count: number, most: number): number[] {
  const taken = Math.min(count, most);
  return Array.from({ length: taken }, (_, at) => Math.round((at * (count - 1)) / Math.max(1, taken - 1)));
}

/** The figure; or, if it has curves of one point each, their values. */
export function curvesOrValues(figure: Figure): Omit<Section, "title"> {
  if (figure.kind !== "lines" || figure.series.some(({ x }) => x.length > 1))
    return { figures: [figure], values: [] };
  const values = figure.series
    .filter(({ y }) => y.length > 0)
    .map(({ label, y }) => [[figure.title, label, figure.yLabel].filter(Boolean).join(" · "), y[0]] as const);
  return { figures: [], values };
}

export function joinSection(title: string, parts: readonly Partial<Section>[]): Section {
  return {
    title,
    figures: parts.flatMap((part) => part.figures ?? []),
    values: parts.flatMap((part) => part.values ?? []),
  };
}
