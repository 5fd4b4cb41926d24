import { totalError } from "../../config/results.js";
import type { RunConfig } from "../../config/run-config.js";
import type { TermsLayout } from "../../config/terms-layout.js";
import { fixedColumn, integerColumn } from "./column-formats.js";
import { required } from "./required.js";
import type { Table } from "./table.js";

/** The rates of each emitter, a row for each wavelength. */
export function decayTables({ wavelengths, requests }: RunConfig): Table[] {
  if (!requests.decayRates) return [];
  return (["total", "radiative"] as const).map((key) => {
    const name = key === "total" ? "decayTotal" : "decayRadiative";
    return {
      text: {
        file: `${name}.dat`,
        header: ["# Wavelength || emitter1 | emitter2 | ..."],
        labels: [fixedColumn(12, 6)],
      },
      dataset: `/Far-Field/emitters/${name}`,
      description: `the ${key} decay rate of each emitter, over its rate in the bare host`,
      rowCount: wavelengths.length,
      columnCount: 1 + (requests.decayRates?.length ?? 0),
      textOnlyColumns: 1,
      addRows: (results, emit): void =>
        emit([
          wavelengths[results.wavelengthIndex],
          ...required(results, "decayRates").map((rates) => rates[key]),
        ]),
    };
  });
}

/** The orders that were chosen at each wavelength, and the error that they leave. */
export function orderTables(
  { wavelengths, orderTolerance }: RunConfig,
  { mode }: TermsLayout,
  group: string,
): Table[] {
  if (orderTolerance === undefined) return [];
  return [
    {
      text: {
        file: "convergence.dat",
        header: ["# Wavelength | highest order | order about the origin | estimated relative error"],
        labels: [fixedColumn(12, 6), integerColumn(6, " "), integerColumn(6, " ")],
      },
      dataset: `${group}/convergence`,
      description:
        "the highest order of a scatterer, the order about the origin, the estimated relative error",
      rowCount: wavelengths.length,
      columnCount: 4,
      textOnlyColumns: 1,
      addRows: ({ wavelengthIndex, chosenOrders, sizeError }, emit): void => {
        if (!chosenOrders) return;
        const highest = chosenOrders.orders.reduce((most, order) => Math.max(most, order), 0);
        emit([
          wavelengths[wavelengthIndex],
          highest,
          mode === 1 ? 0 : chosenOrders.collectiveOrder,
          totalError({ chosenOrders, sizeError }),
        ]);
      },
    },
  ];
}
