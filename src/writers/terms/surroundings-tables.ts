import type { RunConfig } from "../../config/run-config.js";
import type { OutgoingLight, Surroundings } from "../../config/surroundings.js";
import { propagatingOrders } from "../../observables/surroundings/diffraction.js";
import { Environment, stackAt } from "../../schemes/surroundings/environment.js";
import { WAYS } from "../../schemes/surroundings/stack.js";
import { fixedColumn, integerColumn } from "./column-formats.js";
import { POLARISATION_NAMES } from "./far-field-tables.js";
import { required } from "./required.js";
import type { Table } from "./table.js";

/** A table with some rows for each wavelength and incidence. */
interface LightTable {
  readonly name: string;
  /** Of the columns after the wavelength and the incidence. */
  readonly headings: readonly string[];
  /** How many of those hold whole numbers. */
  readonly integers?: number;
  readonly rowCount?: number;
  rows(light: OutgoingLight): number[][];
}

function halfSpaceTable(name: string, p: number): LightTable {
  return {
    name: `halfSpaces${name}`,
    headings: ["csExtDown", "csExtUp", "csScaDown", "csScaUp", "R_bare", "T_bare"],
    rows: (light) => {
      const powers = required(light, "halfSpaces")[p];
      const { reflectance, transmittance } = light.bare[p];
      return [[...powers.extinction, ...required(powers, "scattering"), reflectance, transmittance]];
    },
  };
}

function latticeTable(name: string, p: number): LightTable {
  return {
    name: `lattice${name}`,
    headings: ["R", "T", "A_particles", "A_layers", "R_bare", "T_bare"],
    rows: (light) => {
      const { reflectance, transmittance, absorptance } = required(light, "diffraction").shares[p];
      const rest = 1 - reflectance - transmittance - absorptance;
      return [
        [
          reflectance,
          transmittance,
          absorptance,
          rest,
          light.bare[p].reflectance,
          light.bare[p].transmittance,
        ],
      ];
    },
  };
}

function orderTable({ wavelengths, incidences }: RunConfig, surroundings: Surroundings): LightTable {
  let rowCount = 0;
  for (const wavelength of wavelengths) {
    const environment = new Environment(surroundings, stackAt(surroundings, wavelength), []);
    for (const bloch of incidences.flatMap((incidence) => environment.blochWaves(incidence) ?? []))
      for (const way of WAYS) rowCount += propagatingOrders(bloch, way).length;
  }
  return {
    name: "diffractionOrders",
    headings: ["side", "i", "j", "theta", "phi", ...POLARISATION_NAMES],
    integers: 3,
    rowCount,
    rows: (light) =>
      required(light, "diffraction").orders.flatMap((orders, way) =>
        orders.map(({ indices, direction, efficiencies }) => [
          2 * way - 1,
          ...indices,
          direction.theta,
          direction.phi,
          ...efficiencies,
        ]),
      ),
  };
}

/** The tables that Layers and Lattice add to mode 2. */
export function surroundingsTables(config: RunConfig): Table[] {
  const { wavelengths, incidences, surroundings, requests } = config;
  if (!surroundings || !requests.outgoingLight) return [];
  const tables = surroundings.lattice
    ? [...POLARISATION_NAMES.map(latticeTable), orderTable(config, surroundings)]
    : POLARISATION_NAMES.map(halfSpaceTable);
  return tables.map(({ name, headings, integers = 0, rowCount, rows }) => ({
    text: {
      file: `${name}.dat`,
      header: [`# Wavelength | incidence | ${headings.join(" | ")}`],
      labels: [fixedColumn(12, 6), ...Array.from({ length: 1 + integers }, () => integerColumn(5, " "))],
    },
    dataset: `/Far-Field/fixed_incidence/${name}`,
    description: `wavelength (nm), incidence, ${headings.join(", ")}`,
    rowCount: rowCount ?? wavelengths.length * incidences.length,
    columnCount: 2 + headings.length,
    addRows: (results, emit) => {
      for (const [i, light] of required(results, "outgoingLight").entries())
        for (const row of rows(light)) emit([wavelengths[results.wavelengthIndex], i + 1, ...row]);
    },
  }));
}
