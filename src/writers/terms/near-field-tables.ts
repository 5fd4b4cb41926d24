import { pointCount } from "../../config/points.js";
import { AVERAGE_WIDTH, FIELD_WIDTH, type NearFieldChunk } from "../../config/results.js";
import type { RunConfig } from "../../config/run-config.js";
import type { TermsLayout } from "../../config/terms-layout.js";
import { opticalChirality } from "../../observables/near-field/quantities.js";
import { fixedColumn, integerColumn, scientificColumn } from "./column-formats.js";
import { required } from "./required.js";
import type { Table, TextLayout } from "./table.js";

/** In m/s. B in tesla, for an incident field of 1 V/m, is H divided by it. */
const SPEED_OF_LIGHT = 299792458;
/** Doubles in a complex vector. */
const VECTOR = 6;
/** λ, x, y, z. */
const PLACE_COLUMNS = 4;

const COMPONENTS =
  "Re(Ex_total), Im(Ex_total), Re(Ey_total), Im(Ey_total),Re(Ez_total), Im(Ez_total), " +
  "Re(Ex_sca), Im(Ex_sca), Re(Ey_sca ), Im(Ey_sca), Re(Ez_sca) , Im(Ez_sca)";

/** A table with a row for each wavelength and point, which starts with λ, x, y, z. */
interface FieldMap extends Pick<TextLayout, "header" | "labels"> {
  readonly name: string;
  readonly description: string;
  readonly columnCount: number;
  /** Fills the columns after those four. */
  fill(row: Float64Array, chunk: NearFieldChunk, point: number, hostIndex: number): void;
}

/** Puts a quantity of the field at `fields[offset]` into `row`, from `column` on. */
type Quantity = (
  row: Float64Array,
  column: number,
  fields: Float64Array,
  offset: number,
  hostIndex: number,
) => void;

/** The tables of mode 1. */
export function nearFieldTables(config: RunConfig, layout: TermsLayout): Table[] {
  const { points, averaged } = required(config.requests, "nearField");
  const count = pointCount(points);
  const maps = [
    ...(layout.map.E ? [fieldMap(config, "E", layout.map.power)] : []),
    ...(layout.map.B ? [fieldMap(config, "B", layout.map.power)] : []),
    ...(layout.map.C ? [chiralityMap(config)] : []),
    ...(averaged ? [averagedMap(layout)] : []),
  ];
  return [gridPoints(count), ...maps.map((map) => mapTable(config, count, map))];
}

function gridPoints(count: number): Table {
  return {
    dataset: "/Near-Field/Gridpoints",
    description: "x, y, z (nm)",
    rowCount: count,
    columnCount: 3,
    addRows: (results, emit) => {
      if (results.wavelengthIndex > 0) return;
      const { coordinates } = required(results, "nearField");
      for (let at = 0; at < coordinates.length; at += 3) emit(coordinates.subarray(at, at + 3));
    },
  };
}

function mapTable({ wavelengths }: RunConfig, count: number, map: FieldMap): Table {
  const { name, header, labels, description, columnCount } = map;
  const row = new Float64Array(columnCount);
  return {
    text: { file: `${name}.dat`, header, labels },
    dataset: `/Near-Field/${name}`,
    description: `lambda, x, y, z (nm), ${description}`,
    rowCount: wavelengths.length * count,
    columnCount,
    addRows: (results, emit) => {
      const chunk = required(results, "nearField");
      row[0] = wavelengths[results.wavelengthIndex];
      for (let point = 0; point < chunk.scatterer.length; point++) {
        for (let axis = 0; axis < 3; axis++) row[1 + axis] = chunk.coordinates[3 * point + axis];
        map.fill(row, chunk, point, results.hostIndex);
        emit(row);
      }
    },
  };
}

/** From column `first` on, `width` columns for each incidence; before them their weighted sum, if there are several. */
function incidenceColumns(
  { incidences }: RunConfig,
  first: number,
  width: number,
  quantity: Quantity,
): Pick<FieldMap, "columnCount" | "fill"> {
  const count = incidences.length;
  const start = count > 1 ? first + width : first;
  return {
    columnCount: start + count * width,
    fill: (row, chunk, point, hostIndex) => {
      const fields = required(chunk, "fields");
      for (let i = 0; i < count; i++) {
        quantity(row, start + i * width, fields, (point * count + i) * FIELD_WIDTH, hostIndex);
      }
      for (let column = first; column < start; column++) {
        let sum = 0;
        for (let i = 0; i < count; i++) sum += incidences[i].weight * row[column + (i + 1) * width];
        row[column] = sum;
      }
    },
  };
}

function fieldQuantity(field: "E" | "B", power: number): Quantity {
  const [shift, unit] = field === "E" ? [0, 1] : [VECTOR, 1 / SPEED_OF_LIGHT];
  if (power === 0) {
    return (row, column, fields, offset) => {
      for (let j = 0; j < VECTOR; j++) {
        row[column + j] = unit * fields[offset + shift + j];
        row[column + VECTOR + j] = unit * fields[offset + shift + 2 * VECTOR + j];
      }
    };
  }
  return (row, column, fields, offset) => {
    let squared = 0;
    for (let j = 0; j < VECTOR; j++) squared += (unit * fields[offset + shift + j]) ** 2;
    // A blanked point is zero under a negative power too.
    row[column] = squared === 0 ? 0 : squared ** (power / 2);
  };
}

function fieldHeader(power: number, several: boolean): string {
  if (power === 0) {
    return several
      ? ` lambda, x,y,z, ScatID, volID, Ave[${COMPONENTS}], Inc1: ..., Inc2: ..., ...`
      : ` lambda, x, y, z, ScatID, volID, ${COMPONENTS}`;
  }
  return several
    ? " lambda,x,y,z, ScatID, volID, Ave(|E|^n), Inc1:|E1|^n, Inc2:|E1|^n ,.."
    : " lambda, x,y,z, ScatID, volID, Inc1: |E1|^n";
}

function fieldMap(config: RunConfig, field: "E" | "B", power: number): FieldMap {
  const several = config.incidences.length > 1;
  const width = power === 0 ? 2 * VECTOR : 1;
  const values = incidenceColumns(config, PLACE_COLUMNS + 2, width, fieldQuantity(field, power));
  const what =
    power === 0 ? `Re and Im of the total ${field}x, y, z and the scattered` : `|${field}|^${power}`;
  // In this one layout TERMS has the blank after each coordinate, not before it.
  const shifted = several && power !== 0;
  const coordinate = scientificColumn(16, 4);
  return {
    name: `map_${field}`,
    header: [fieldHeader(power, several).replaceAll("E", field)],
    labels: [
      fixedColumn(7, 2, "", shifted ? "" : " "),
      coordinate,
      coordinate,
      coordinate,
      integerColumn(4, shifted ? " " : ""),
      integerColumn(2, " "),
    ],
    description: `ScatID, volID, then ${what}${several ? ": the weighted sum, then each incidence" : ""}`,
    columnCount: values.columnCount,
    fill: (row, chunk, point, hostIndex) => {
      row[PLACE_COLUMNS] = chunk.scatterer[point] + 1;
      row[PLACE_COLUMNS + 1] = chunk.region[point];
      values.fill(row, chunk, point, hostIndex);
    },
  };
}

function chiralityMap(config: RunConfig): FieldMap {
  const several = config.incidences.length > 1;
  return {
    name: "normalised_ldoc",
    header: [` lambda, x1, y1, z1, ${several ? "Ave(n_ldoc), " : ""}Inc1: n_ldoc1, ...`],
    labels: [fixedColumn(7, 2, "", " ")],
    description: `optical chirality${several ? ": the weighted sum, then each incidence" : ""}`,
    ...incidenceColumns(config, PLACE_COLUMNS, 1, (row, column, fields, offset, hostIndex) => {
      row[column] = opticalChirality(fields, offset, hostIndex);
    }),
  };
}

function averagedMap({ averagedMap: { E, B, C }, polarisation }: TermsLayout): FieldMap {
  const columns = [
    { shown: E, label: "OaE2", unit: 1 },
    { shown: B, label: "OaB2", unit: SPEED_OF_LIGHT ** -2 },
    { shown: C && polarisation !== -2, label: "oa_n_ldoc(RCP)", unit: 1 },
    { shown: C && polarisation !== 2, label: "oa_n_ldoc(LCP)", unit: 1 },
  ]
    .map((column, entry) => ({ ...column, entry }))
    .filter(({ shown }) => shown);
  const labels = columns.map(({ label }) => label);
  return {
    name: "mapOaQuantity",
    header: [`lambda, x1, y1, z1, ${labels.join(" ").replace(") ", "), ")}`],
    labels: [fixedColumn(7, 2)],
    description: labels.join(", "),
    columnCount: PLACE_COLUMNS + columns.length,
    fill: (row, chunk, point) => {
      const averages = required(chunk, "averages");
      for (let j = 0; j < columns.length; j++) {
        row[PLACE_COLUMNS + j] = columns[j].unit * averages[point * AVERAGE_WIDTH + columns[j].entry];
      }
    },
  };
}
