import type { RunConfig } from "../../config/run-config.js";
import type { TermsLayout } from "../../config/terms-layout.js";
import { angularTables } from "./angular-tables.js";
import { standardErrorTables } from "./configurations.js";
import { farFieldTables } from "./far-field-tables.js";
import { decayTables, orderTables } from "./job-tables.js";
import { nearFieldTables } from "./near-field-tables.js";
import { polarimetryTables } from "./polarimetry-tables.js";
import { surroundingsTables } from "./surroundings-tables.js";
import type { Table } from "./table.js";

const MODES = {
  1: { group: "/Near-Field", tables: nearFieldTables },
  2: { group: "/Far-Field", tables: farFieldTables },
  3: { group: "/Polarimetry", tables: polarimetryTables },
};

/** Every table that a run writes. */
export function termsTables(config: RunConfig, layout: TermsLayout): Table[] {
  const { group, tables } = MODES[layout.mode];
  return [
    ...illuminationTables(config, group),
    ...tables(config, layout),
    ...angularTables(config, layout),
    ...standardErrorTables(config),
    ...decayTables(config),
    ...orderTables(config, layout, group),
    ...surroundingsTables(config),
  ];
}

function illuminationTables({ wavelengths, incidences }: RunConfig, group: string): Table[] {
  return [
    {
      dataset: `${group}/Wavelengths`,
      description: "vacuum wavelength (nm)",
      rowCount: wavelengths.length,
      columnCount: 1,
      isVector: true,
      lastRows: (emit) => {
        for (const wavelength of wavelengths) emit([wavelength]);
      },
    },
    {
      dataset: `${group}/Incidences`,
      description: "alpha, beta, gamma (radians), weight",
      rowCount: incidences.length,
      columnCount: 4,
      lastRows: (emit) => {
        for (const { angles, weight } of incidences) emit([...angles, weight]);
      },
    },
  ];
}
