import { angularFigures, matrixFigures } from "../angular-figure.js";
import { brief, curvesOrValues, type Figure, joinSection, type Section, spread } from "../figure.js";
import { PointSurvey } from "../point-survey.js";
import { MOST_MAP_WAVELENGTHS } from "./run-maps.js";
import type { TermsTable, TermsTables } from "./terms-tables.js";

type Row = readonly number[];

const KINDS = { Ext: "extinction", Sca: "scattering", Abs: "absorption" };

/** Each table has the wavelength, and then the total. */
const SPECTRA: readonly (readonly [prefix: string, suffix: string, title: string])[] = [
  ["cs", "OA", "Orientation average"],
  ...["1X", "2Y", "3R", "4L"].map(
    (suffix) => ["cs", suffix, `Cross-sections, polarisation ${suffix[1]}`] as const,
  ),
  ["cd", "OA", "Circular dichroism, R − L"],
];

function spectra(tables: TermsTables): Figure[] {
  return SPECTRA.map(([prefix, suffix, title]): Figure => {
    const series = Object.entries(KINDS).flatMap(([kind, label]) => {
      const rows = [...(tables.get(prefix + kind + suffix)?.rows() ?? [])];
      return rows.length > 0 ? [{ label, x: rows.map((row) => row[0]), y: rows.map((row) => row[1]) }] : [];
    });
    return { kind: "lines", title, xLabel: "Vacuum wavelength (nm)", yLabel: "Cross-section (nm²)", series };
  });
}

interface MapColumn {
  readonly title: string;
  readonly valueLabel: string;
  /** NaN leaves the point blank. */
  of(row: Row): number;
}

/** Rows have λ, x, y, z, ScatID and volID; then a power of the magnitude, or components. volID 1 has no field. */
function fieldColumn(field: "E" | "B", { header }: TermsTable): MapColumn {
  const hasComponents = /Re\b/.test(header);
  const power = hasComponents ? "²" : `^${/\|\^(\d+)/.exec(header)?.[1] ?? "p"}`;
  const squared = (row: Row): number => row.slice(6, 12).reduce((sum, part) => sum + part * part, 0);
  return {
    title: field === "E" ? "Electric field" : "Magnetic field",
    valueLabel: field === "E" ? `|E / E₀|${power}` : `|B|${power} (T${power}, for 1 V/m)`,
    of: (row) => (row[5] === 1 ? NaN : hasComponents ? squared(row) : row[6]),
  };
}

function averagedColumn({ header }: TermsTable): MapColumn {
  const [first] = /OaE2|OaB2/.exec(header) ?? [];
  const valueLabel =
    { OaE2: "⟨|E|²⟩ / |E₀|²", OaB2: "⟨|B|²⟩ (T², for 1 V/m)" }[first ?? ""] ??
    "⟨C⟩ / C of a circular plane wave";
  return { title: "Averaged field", valueLabel, of: (row) => row[4] };
}

const MAPS: Readonly<Record<string, (table: TermsTable) => MapColumn>> = {
  map_E: (table) => fieldColumn("E", table),
  map_B: (table) => fieldColumn("B", table),
  normalised_ldoc: () => ({
    title: "Optical chirality",
    valueLabel: "C / C of a circular plane wave",
    of: (row) => row[4],
  }),
  mapOaQuantity: averagedColumn,
};

function maps(table: TermsTable, { title, valueLabel, of }: MapColumn): Figure[] {
  const survey = new PointSurvey();
  const seen = new Set<number>();
  for (const row of table.rows()) if (seen.add(row[0]).size === 1) survey.add(row.slice(1, 4));
  const wavelengths = [...seen];
  const samplers = new Map(
    spread(wavelengths.length, MOST_MAP_WAVELENGTHS).map((at) => [wavelengths[at], survey.sampler()]),
  );
  for (const row of table.rows()) samplers.get(row[0])?.add(row.slice(1, 4), of(row));
  const axes = [..."xyz"].map((name) => [name, "nm"] as const);
  return [...samplers].map(([wavelength, sampler]) =>
    sampler.figure({ title: `${title}, λ = ${brief(wavelength)} (nm)`, valueLabel, axes }),
  );
}

function groupedBy(rows: readonly Row[], column: number): [number, Row[]][] {
  const groups = new Map<number, Row[]>();
  for (const row of rows) groups.get(row[column])?.push(row) ?? groups.set(row[column], [row]);
  return [...groups];
}

/** Rows have α, β, γ of the scattered light, λ and the value; or those of the incident light first, and no λ. */
function patterns(table?: TermsTable): Figure[] {
  const all = [...(table?.rows() ?? [])];
  if (all.length === 0) return [];
  const hasIncidences = all[0].length > 5;
  const isFirst = (row: Row): boolean => [0, 1, 2].every((at) => row[at] === all[0][at]);
  const groups = groupedBy(
    hasIncidences ? all.filter(isFirst).map((row) => [...row.slice(3, 6), NaN, row[6]]) : all,
    3,
  );
  return angularFigures({
    title: hasIncidences ? "Scattered light, incidence 1" : "Scattered light",
    valueLabel: "dσ/dΩ (nm²/sr)",
    lengthUnit: "nm",
    directions: groups[0][1].map(([phi, theta]) => [theta, phi]),
    patterns: groups.map(([wavelength, rows]) => ({ wavelength, values: rows.map((row) => row[4]) })),
  });
}

/** Rows have λ, the angle in degrees, and the matrix by columns. */
function matrices(table?: TermsTable): Figure[] {
  const groups = groupedBy([...(table?.rows() ?? [])], 0);
  if (groups.length === 0) return [];
  const curves = groups.map(([wavelength]) => `λ = ${brief(wavelength)} (nm)`);
  const angles = groups[0][1].map((row) => row[1]);
  return matrixFigures(
    "random orientation",
    "F₁₁",
    curves,
    angles,
    (curve, angle, ij) => groups[curve][1][angle]?.[ij === 11 ? 2 : 6],
  );
}

/** The names of the tables that are drawn. */
export const isDrawn = (name: string): boolean =>
  Object.hasOwn(MAPS, name) || /^(c[sd](Ext|Sca|Abs)(OA|[1-4][XYRL])|diff_Sca_CS|scaMatOA)$/.test(name);

/** TERMS's tables say nothing of the geometry. */
export function sectionsOfTables(tables: TermsTables): Section[] {
  const mapFigures = Object.entries(MAPS).flatMap(([name, columnOf]) => {
    const table = tables.get(name);
    return table ? maps(table, columnOf(table)) : [];
  });
  return [
    joinSection("Spectra", spectra(tables).map(curvesOrValues)),
    joinSection("Near field", mapFigures.map(curvesOrValues)),
    joinSection(
      "Angular scattering",
      [...matrices(tables.get("scaMatOA")), ...patterns(tables.get("diff_Sca_CS"))].map(curvesOrValues),
    ),
  ];
}
