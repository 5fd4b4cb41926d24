import { brief, type Figure, type LineFigure, spread } from "./figure.js";
import { PointSurvey } from "./point-survey.js";

/** More azimuths than this make a map, not curves. */
const MOST_CUTS = 8;
const MOST_WAVELENGTHS = 3;

/** A value for each direction, at one wavelength. */
export interface Pattern {
  /** NaN if it is not known. */
  readonly wavelength: number;
  readonly values: readonly number[];
}

export interface AngularData {
  readonly title: string;
  readonly valueLabel: string;
  readonly lengthUnit: string;
  /** In radians. */
  readonly directions: readonly (readonly [theta: number, phi: number])[];
  readonly patterns: readonly Pattern[];
}

export const degrees = (radians: number): number => Number(((180 * radians) / Math.PI).toFixed(4));

function spectrum({ title, valueLabel, lengthUnit, directions, patterns }: AngularData): LineFigure {
  const x = patterns.map(({ wavelength }) => wavelength);
  const series = directions.map(([theta, phi], at) => ({
    label: `θ = ${brief(degrees(theta), 4)}°, φ = ${brief(degrees(phi), 4)}°`,
    x,
    y: patterns.map(({ values }) => values[at]),
  }));
  return {
    kind: "lines",
    title,
    xLabel: `Vacuum wavelength (${lengthUnit})`,
    yLabel: valueLabel,
    series,
    mayBeLogarithmic: true,
  };
}

/** Few directions give a spectrum each; a few azimuths give a curve each; any more give a map. */
export function angularFigures(data: AngularData): Figure[] {
  const { valueLabel, directions, patterns } = data;
  if (directions.length === 1 || (directions.length <= MOST_CUTS && patterns.length > 1))
    return [spectrum(data)];
  const points = directions.map(([theta, phi]) => [degrees(phi), degrees(theta), 0]);
  const azimuths = [...new Set(points.map(([phi]) => phi))];
  return spread(patterns.length, MOST_WAVELENGTHS).map((index): Figure => {
    const { wavelength, values } = patterns[index];
    const title = Number.isNaN(wavelength)
      ? data.title
      : `${data.title}, λ = ${brief(wavelength)} (${data.lengthUnit})`;
    if (azimuths.length <= MOST_CUTS) {
      const series = azimuths.map((phi) => {
        const cut = [...points.keys()].filter((at) => points[at][0] === phi);
        return {
          label: `φ = ${brief(phi, 4)}°`,
          x: cut.map((at) => points[at][1]),
          y: cut.map((at) => values[at]),
        };
      });
      return {
        kind: "lines",
        title,
        xLabel: "Polar angle θ (degrees)",
        yLabel: valueLabel,
        series,
        mayBeLogarithmic: true,
      };
    }
    const survey = new PointSurvey();
    for (const point of points) survey.add(point);
    const sampler = survey.sampler();
    for (const [at, point] of points.entries()) sampler.add(point, values[at]);
    return sampler.figure({
      title,
      valueLabel,
      axes: [
        ["Azimuth φ", "degrees"],
        ["Polar angle θ", "degrees"],
      ],
    });
  });
}

/** The phase function and the polarisation of a scattering matrix. `element(curve, angle, ij)` gives F_ij. */
export function matrixFigures(
  title: string,
  firstLabel: string,
  curves: readonly string[],
  angles: readonly number[],
  element: (curve: number, angle: number, ij: 11 | 12) => number,
): Figure[] {
  const chosen = spread(curves.length, 2 * MOST_WAVELENGTHS);
  const figure = (
    name: string,
    yLabel: string,
    of: (curve: number, angle: number) => number,
  ): LineFigure => ({
    kind: "lines",
    title: `${name}, ${title}`,
    xLabel: "Scattering angle (degrees)",
    yLabel,
    series: chosen.map((curve) => ({
      label: curves[curve],
      x: angles,
      y: angles.map((_, angle) => of(curve, angle)),
    })),
  });
  return [
    {
      ...figure("Phase function", firstLabel, (curve, angle) => element(curve, angle, 11)),
      mayBeLogarithmic: true,
    },
    figure(
      "Linear polarisation",
      "−F₁₂/F₁₁",
      (curve, angle) => -element(curve, angle, 12) / element(curve, angle, 11),
    ),
  ];
}
