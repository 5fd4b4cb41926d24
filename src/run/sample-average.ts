import type { CrossSections, Results } from "../config/results.js";
import type { RunConfig } from "../config/run-config.js";
import { weightedMean } from "./size-average.js";

const KINDS = ["extinction", "scattering", "absorption"] as const;

const totalsOf = (sections: CrossSections): number[] => KINDS.map((kind) => sections[kind][0]);

/** The totals whose standard errors are wanted: for each polarisation, and then in random orientation if any. */
function watchedTotals({ incidences, polarisations }: RunConfig, results: Results): number[][] {
  const { crossSections, orientationAverage, centredAverage } = results;
  if (!crossSections) return [];
  const fixed = polarisations.map((_, p) =>
    KINDS.map((kind) =>
      incidences.reduce(
        (sum, { weight }, i) => sum + weight * crossSections[i * polarisations.length + p][kind][0],
        0,
      ),
    ),
  );
  if (orientationAverage) return [...fixed, totalsOf(orientationAverage.mean)];
  return centredAverage ? [...fixed, KINDS.map((kind) => centredAverage[kind])] : fixed;
}

/** √(Σ(x − mean)² / (n(n − 1))) */
function standardError(values: readonly number[]): number {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return Math.sqrt(squares / (values.length * (values.length - 1)));
}

/** The mean over a run's samples at one wavelength. It is kept as they arrive, so that they need not all be held. */
export class SampleAverage {
  private mean?: Results;
  private readonly totals: number[][][] = [];

  /** Takes the next sample's results. With the last it gives the mean, and starts afresh. */
  add(config: RunConfig, results: Results): Results | undefined {
    const count = this.totals.push(watchedTotals(config, results));
    const mean = this.mean ? weightedMean([this.mean, results], [1 - 1 / count, 1 / count]) : results;
    const isLast = count === config.samples?.length;
    this.mean = isLast ? undefined : mean;
    if (!isLast) return undefined;
    const totals = this.totals.splice(0);
    if (count === 1 || !mean.crossSections) return mean;
    const errors = totals[0].map((row, i) =>
      row.map((_, j) => standardError(totals.map((each) => each[i][j]))),
    );
    const polarisations = config.polarisations.length;
    return {
      ...mean,
      standardErrors: { fixed: errors.slice(0, polarisations), orientationAverage: errors.at(polarisations) },
    };
  }
}
