import { brief, type Figure, type LineFigure, type Series, spread } from "../figure.js";
import type { StoredRun } from "./stored-run.js";

const MOST_EMITTERS = 6;
const KINDS = ["extinction", "scattering", "absorption"];

/** The arrays that share a figure. Those with axes of illumination get one figure for each polarisation. */
const SPECTRA: readonly {
  readonly title: string;
  readonly quantity: string;
  readonly names: readonly string[];
}[] = [
  { title: "Orientation average", quantity: "Cross-section", names: KINDS.map((kind) => `mean_${kind}`) },
  {
    title: "Cross-sections",
    quantity: "Cross-section",
    names: [...KINDS, "extinction_down", "extinction_up", "scattering_down", "scattering_up"],
  },
  {
    title: "Circular dichroism, R − L",
    quantity: "Cross-section",
    names: KINDS.map((kind) => `${kind}_dichroism`),
  },
  {
    title: "Reflection and transmission",
    quantity: "Share of the power",
    names: ["reflectance", "transmittance", "absorptance", "bare_reflectance", "bare_transmittance"],
  },
  { title: "Asymmetry parameter", quantity: "⟨cos Θ⟩", names: ["asymmetry"] },
];

/** Against the wavelength. With several incidences it is their weighted sum. */
function seriesOf(run: StoredRun, name: string, polarisation: number): Series {
  const values = run.array(name);
  const x = run.list("wavelength");
  const label = name.replace(/^mean_|_dichroism$/, "").replace("_", " ");
  if (values.dimension === 1) return { label, x, y: [...values.data] };
  const weights = values.shape[1] === 1 ? [1] : run.list("incidence_weight");
  const y = x.map((_, at) =>
    weights.reduce((sum, weight, i) => sum + weight * values.get(at, i, polarisation), 0),
  );
  return { label, x, y };
}

function decayRatesOf(run: StoredRun): LineFigure[] {
  if (!run.has("total_decay_rate")) return [];
  const x = run.list("wavelength");
  return spread(run.shape("total_decay_rate")[1], MOST_EMITTERS).map((emitter) => ({
    kind: "lines",
    title: `Decay rates, emitter ${emitter + 1}`,
    xLabel: `Vacuum wavelength (${run.unit("wavelength")})`,
    yLabel: "Rate / rate in the bare host",
    mayBeLogarithmic: true,
    series: ["total", "radiative"].map((label) => {
      const rates = run.array(`${label}_decay_rate`);
      return { label, x, y: x.map((_, at) => rates.get(at, emitter)) };
    }),
  }));
}

export const spectraOf = (run: StoredRun): LineFigure[] => [...powersOf(run), ...decayRatesOf(run)];

function powersOf(run: StoredRun): LineFigure[] {
  return SPECTRA.flatMap(({ title, quantity, names }) => {
    const present = names.filter((name) => run.has(name));
    if (present.length === 0) return [];
    const [, incidences, polarisations] = run.shape(present[0]);
    const unit = run.unit(present[0]);
    const titles = polarisations
      ? run
          .polarisations()
          .slice(0, polarisations)
          .map((name) => `${title}, polarisation ${name}`)
      : [title];
    return titles.map(
      (full, polarisation): LineFigure => ({
        kind: "lines",
        title: full,
        xLabel: `Vacuum wavelength (${run.unit("wavelength")})`,
        yLabel: unit === "1" ? quantity : `${quantity} (${unit})`,
        series: present.map((name) => seriesOf(run, name, polarisation)),
        note: incidences > 1 ? `The weighted sum of ${incidences} incidences.` : undefined,
      }),
    );
  });
}

/** A sweep of spectra shows this many of them in a figure. */
const MOST_CURVES = 7;

export const describeParameters = (run: StoredRun): string =>
  run
    .parameters()
    .map(([name, value]) => `${name} = ${brief(value)}`)
    .join(", ");

/** The first curve of each figure, for several runs together. */
function spectraAcross(runs: readonly StoredRun[]): LineFigure[] {
  const chosen = spread(runs.length, MOST_CURVES).map((at) => ({
    label: describeParameters(runs[at]) || `run ${at + 1}`,
    figures: spectraOf(runs[at]),
  }));
  return chosen[0].figures.map((figure) => ({
    ...figure,
    title: `${figure.title}: ${figure.series[0].label}`,
    series: chosen.flatMap(({ label, figures }) =>
      figures.filter(({ title }) => title === figure.title).map(({ series }) => ({ ...series[0], label })),
    ),
  }));
}

/** Runs of one wavelength each give curves against the swept parameter, if there is just one, or else the run's number. */
export function acrossRuns(runs: readonly StoredRun[]): Figure[] {
  if (runs.some((run) => run.shape("wavelength")[0] > 1)) return spectraAcross(runs);
  const isSweep = runs[0].parameters().length === 1;
  const curves = new Map<string, { figure: LineFigure; series: Map<string, { x: number[]; y: number[] }> }>();
  for (const [index, run] of runs.entries()) {
    const x = isSweep ? run.parameters()[0][1] : index + 1;
    for (const figure of spectraOf(run)) {
      const known = curves.get(figure.title) ?? { figure, series: new Map() };
      curves.set(figure.title, known);
      for (const { label, y } of figure.series) {
        const points = known.series.get(label) ?? { x: [], y: [] };
        known.series.set(label, points);
        points.x.push(x);
        points.y.push(y[0]);
      }
    }
  }
  return [...curves.values()].map(({ figure, series }) => ({
    ...figure,
    xLabel: isSweep ? `${runs[0].parameters()[0][0]} (as in the deck)` : "Run",
    series: [...series].map(([label, points]) => ({ label, ...points })),
  }));
}
