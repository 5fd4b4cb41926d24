import type { CentredAverage, CrossSections, Results } from "../../config/results.js";
import type { RunConfig } from "../../config/run-config.js";
import type { TermsLayout } from "../../config/terms-layout.js";
import { widening } from "../fortran.js";
import { doubleColumn, fixedColumn } from "./column-formats.js";
import { withEarlyStop } from "./early-stop.js";
import { required } from "./required.js";
import type { Table, TextLayout } from "./table.js";

const FIXED = "/Far-Field/fixed_incidence";
const PARTIAL = "/Far-Field/partial_absorption";
const AVERAGED = "/Far-Field/oa_incidence";
export const FAR_FIELD_GROUPS = [FIXED, PARTIAL, AVERAGED];

export const POLARISATION_NAMES = ["1X", "2Y", "3R", "4L"];
const QUANTITIES: readonly (readonly [name: string, key: keyof CrossSections])[] = [
  ["Ext", "extinction"],
  ["Sca", "scattering"],
  ["Abs", "absorption"],
];
const CENTRED_QUANTITIES: readonly (readonly [
  name: string,
  key: Exclude<keyof CentredAverage, "absorptionByScatterer">,
])[] = [
  ["csExtOA", "extinction"],
  ["csScaOA", "scattering"],
  ["csAbsOA", "absorption"],
  ["cdExtOA", "extinctionDichroism"],
];

const BY_INCIDENCE_HEADER = "# Wavelength || Average || inc1 | inc2 | ...";
const BY_INCIDENCE = "nm^2: the weighted sum over incidences, then each incidence";
const BY_ORDER = "nm^2: the total, then the shares of orders 1, 2, ...";

/** A table with a row for each wavelength. */
interface Spectrum {
  readonly group: string;
  readonly name: string;
  readonly header: readonly string[];
  readonly description: string;
  readonly valueCount: number;
  readonly text?: Partial<TextLayout>;
  /** Those past `valueCount` are dropped, and those that are missing are zero. */
  values(results: Results): ArrayLike<number>;
}

/** The tables of mode 2. */
export function farFieldTables(config: RunConfig, layout: TermsLayout): Table[] {
  const spectra = [
    ...fixedIncidence(config, layout),
    ...partialAbsorption(config),
    ...orientationAverages(config, layout),
    ...centredAverages(config),
  ];
  return spectra.map((spectrum) => spectrumTable(config, spectrum));
}

function spectrumTable({ wavelengths }: RunConfig, spectrum: Spectrum): Table {
  const { group, name, header, description, valueCount } = spectrum;
  return {
    text: { file: `${name}.dat`, header, labels: [fixedColumn(12, 6)], ...spectrum.text },
    dataset: `${group}/${name}`,
    description,
    rowCount: wavelengths.length,
    columnCount: 1 + valueCount,
    textOnlyColumns: 1,
    addRows: (results, emit) => {
      const values = spectrum.values(results);
      const row = [wavelengths[results.wavelengthIndex]];
      for (let j = 0; j < valueCount; j++) row.push(j < values.length ? values[j] : 0);
      emit(row);
    },
  };
}

/** The weighted sum over incidences for one polarisation, then each term. */
function byIncidence(
  { incidences, polarisations }: RunConfig,
  polarisation: number,
  valueOfIllumination: (illumination: number) => number,
): number[] {
  const values = incidences.map((_, i) => valueOfIllumination(i * polarisations.length + polarisation));
  return [values.reduce((sum, value, i) => sum + incidences[i].weight * value, 0), ...values];
}

function fixedIncidence(config: RunConfig, { orderColumns, negligibleShare }: TermsLayout): Spectrum[] {
  const threshold = config.requests.crossSections === "origin" ? negligibleShare : undefined;
  const { incidences } = config;
  const single = incidences.length === 1;
  const weights = incidences.map(({ weight }) => ` ${widening.F(weight, 12, 10)}`).join("");
  return POLARISATION_NAMES.flatMap((polarisationName, polarisation) =>
    QUANTITIES.map(
      ([name, key]): Spectrum => ({
        group: FIXED,
        name: `cs${name}${polarisationName}`,
        header: single
          ? ["# Wavelength || Total || n=1 | n=2 | ..."]
          : [`# Weights:${weights}`, BY_INCIDENCE_HEADER],
        description: single ? BY_ORDER : BY_INCIDENCE,
        valueCount: 1 + (single ? orderColumns : incidences.length),
        values: (results) => {
          const crossSections = required(results, "crossSections");
          if (single) return withEarlyStop(crossSections[polarisation], threshold)[key];
          return byIncidence(config, polarisation, (illumination) => crossSections[illumination][key][0]);
        },
      }),
    ),
  );
}

function partialAbsorption(config: RunConfig): Spectrum[] {
  if (!config.requests.regionAbsorption) return [];
  return config.scatterers.flatMap((scatterer, j) => {
    const particle = config.particles[scatterer.particle];
    if (particle.kind !== "sphere") return [];
    return particle.regions.flatMap((_, region) =>
      POLARISATION_NAMES.map(
        (polarisationName, polarisation): Spectrum => ({
          group: PARTIAL,
          name: `csAbs${polarisationName}_scat${String(j + 1).padStart(3, "0")}coat${region}`,
          header: [BY_INCIDENCE_HEADER],
          description: BY_INCIDENCE,
          valueCount: 1 + config.incidences.length,
          values: (results) => {
            const absorbed = required(results, "regionAbsorption")[j][region];
            return byIncidence(config, polarisation, (illumination) => absorbed[illumination]);
          },
        }),
      ),
    );
  });
}

function orientationAverages(
  { requests }: RunConfig,
  { orderColumns, negligibleShare }: TermsLayout,
): Spectrum[] {
  if (!requests.orientationAverage) return [];
  return (["mean", "dichroism"] as const).flatMap((kind) =>
    QUANTITIES.map(
      ([name, key]): Spectrum => ({
        group: AVERAGED,
        name: `${kind === "mean" ? "cs" : "cd"}${name}OA`,
        header: ["# Wavelength | Total | n= 1 | ..."],
        description: BY_ORDER,
        valueCount: 1 + orderColumns,
        values: (results) =>
          withEarlyStop(
            required(results, "orientationAverage")[kind],
            kind === "mean" ? negligibleShare : undefined,
          )[key],
      }),
    ),
  );
}

function centredAverages({ requests, scatterers }: RunConfig): Spectrum[] {
  if (!requests.centredAverage) return [];
  const split: Spectrum = {
    group: AVERAGED,
    name: "csAbsOA_split",
    header: ["# Wavelength || Total || absOA(particle=1) | absOA(particle=2) | ..."],
    description: "nm^2: the total, then each particle",
    valueCount: 1 + scatterers.length,
    text: {
      file: "csAbsOA_split_particle.dat",
      labels: [fixedColumn(12, 6, "", " ")],
      values: doubleColumn(24),
    },
    values: (results) => {
      const { absorption, absorptionByScatterer } = required(results, "centredAverage");
      return [absorption, ...absorptionByScatterer];
    },
  };
  // The averages about the origin have the same file names, and take precedence.
  if (requests.orientationAverage) return [split];
  const totals = CENTRED_QUANTITIES.map(
    ([name, key]): Spectrum => ({
      group: AVERAGED,
      name,
      header: ["# Wavelength | Total"],
      description: "nm^2: the total",
      valueCount: 1,
      values: (results) => [required(results, "centredAverage")[key]],
    }),
  );
  return [...totals, split];
}
