import { PHASE_MATRIX_WIDTH, type RandomOrientation } from "../../config/angular.js";
import type { RunConfig } from "../../config/run-config.js";
import type { TermsLayout } from "../../config/terms-layout.js";
import { normalisedExpansion, phaseMatricesAt } from "../../observables/angular/phase-expansion.js";
import { scatteringRatios } from "../../observables/angular/ratios.js";
import { fixedColumn, integerColumn } from "./column-formats.js";
import { required } from "./required.js";
import type { ColumnFormat, Table } from "./table.js";

/** A table with the same number of rows at each wavelength. */
interface AveragedTable {
  readonly name: string;
  /** Of the columns after the wavelength. */
  readonly headings: readonly string[];
  readonly labels: readonly ColumnFormat[];
  readonly rowCount: number;
  rows(average: RandomOrientation): number[][];
}

const elementNames = (letter: string): string[] =>
  Array.from({ length: PHASE_MATRIX_WIDTH }, (_, at) => `${letter}${1 + (at & 3)}${1 + (at >> 2)}`);

/** Matrix `index` of a list; zero past its end. */
const matrixAt = (matrices: Float64Array, index: number): number[] =>
  Array.from({ length: PHASE_MATRIX_WIDTH }, (_, at) => matrices[PHASE_MATRIX_WIDTH * index + at] ?? 0);

function matrixTable(count: number): AveragedTable {
  const thetas = Float64Array.from({ length: count }, (_, i) => Math.PI * (i / (count - 1)));
  return {
    name: "scaMatOA",
    headings: ["angle(deg)", ...elementNames("F")],
    labels: [fixedColumn(11, 6, " ")],
    rowCount: count,
    rows: ({ expansion }) => {
      const matrices = phaseMatricesAt(normalisedExpansion(expansion), thetas);
      return Array.from(thetas, (_, i) => [(180 * i) / (count - 1), ...matrixAt(matrices, i)]);
    },
  };
}

function expansionTable(order: number): AveragedTable {
  const rowCount = 2 * order + 1;
  return {
    name: "scaMatOA_expansion",
    headings: ["s", ...elementNames("c")],
    labels: [integerColumn(5, " ")],
    rowCount,
    rows: ({ expansion }) => {
      const normalised = normalisedExpansion(expansion);
      return Array.from({ length: rowCount }, (_, s) => [s, ...matrixAt(normalised, s)]);
    },
  };
}

const RATIOS_TABLE: AveragedTable = {
  name: "scaRatiosOA",
  headings: ["albedo", "asymmetry", "csBack(nm^2)", "lidar_ratio(sr)", "linear_depol", "circular_depol"],
  labels: [],
  rowCount: 1,
  rows: (average) => {
    const { albedo, asymmetry, backscattering, lidarRatio, linearDepolarisation, circularDepolarisation } =
      scatteringRatios(average);
    return [[albedo, asymmetry, backscattering, lidarRatio, linearDepolarisation, circularDepolarisation]];
  },
};

/** The tables of ScatteringMatrix and ScatteringRatios. */
export function angularTables(config: RunConfig, { matrixAngles, ratios }: TermsLayout): Table[] {
  if (!config.requests.randomOrientation) return [];
  const { wavelengths } = config;
  const tables = [
    ...(matrixAngles ? [matrixTable(matrixAngles), expansionTable(config.collectiveOrder)] : []),
    ...(ratios ? [RATIOS_TABLE] : []),
  ];
  return tables.map(({ name, headings, labels, rowCount, rows }) => ({
    text: {
      file: `${name}.dat`,
      header: [`# Wavelength | ${headings.join(" | ")}`],
      labels: [fixedColumn(12, 6), ...labels],
    },
    dataset: `/Far-Field/oa_incidence/${name}`,
    description: headings.join(", "),
    rowCount: wavelengths.length * rowCount,
    columnCount: 1 + headings.length,
    textOnlyColumns: 1,
    addRows: (results, emit) => {
      for (const row of rows(required(results, "randomOrientation")))
        emit([wavelengths[results.wavelengthIndex], ...row]);
    },
  }));
}
