import type { Polarimetry, Results } from "../../config/results.js";
import type { RunConfig } from "../../config/run-config.js";
import type { EulerAngles } from "../../math/geometry.js";
import { fixedColumn } from "./column-formats.js";
import { required } from "./required.js";
import type { ColumnFormat, Table } from "./table.js";

/** √(ε₀/μ₀) in siemens, from the constants that TERMS uses. */
const VACUUM_ADMITTANCE = Math.sqrt(8.8541878128e-12 / (4e-7 * Math.PI));

interface Quantity {
  readonly name: string;
  /** The end of the header: for one incidence, and for several. */
  readonly headings: readonly [string, string];
  readonly description: string;
  readonly width: number;
  /** `pair` is incidence·(number of directions) + direction. */
  values(polarimetry: Polarimetry, pair: number, hostIndex: number): Float64Array;
}

const QUANTITIES: readonly Quantity[] = [
  {
    name: "Stokes_Sca_Vec",
    headings: ["I             Q              U              V", "  I, Q,U,V"],
    description: "I, Q, U, V",
    width: 4,
    values: ({ stokesVectors }, pair, hostIndex) =>
      stokesVectors
        .subarray(4 * pair, 4 * pair + 4)
        .map((value) => 0.5 * hostIndex * VACUUM_ADMITTANCE * value),
  },
  {
    name: "Stokes_phase_Mat",
    headings: ["z11 z21 z31 z41, ...,z44", "  z11, z21, z31, z41, ...,z44"],
    description: "z11, z21, z31, z41, z12, ... z44 (nm^2)",
    width: 16,
    values: ({ phaseMatrices }, pair) => phaseMatrices.subarray(16 * pair, 16 * pair + 16),
  },
  {
    name: "diff_Sca_CS",
    headings: ["diff_Sca_CS", "diff_Sca_CS"],
    description: "differential cross-section (nm^2/sr)",
    width: 1,
    values: ({ stokesVectors }, pair) => stokesVectors.subarray(4 * pair, 4 * pair + 1),
  },
];

/** 3(1x,F8.6),1x. */
const angleColumns = (): ColumnFormat[] => ["", "", " "].map((after) => fixedColumn(8, 6, " ", after));

/** The tables of mode 3. */
export function polarimetryTables(config: RunConfig): Table[] {
  const directions = required(config.requests, "polarimetry");
  const tableOf = config.incidences.length > 1 ? byIncidence : byWavelength;
  const angles: Table = {
    dataset: "/Polarimetry/Sca_angles",
    description: "alpha, beta, gamma (radians)",
    rowCount: directions.length,
    columnCount: 3,
    lastRows: (emit) => {
      for (const direction of directions) emit(direction);
    },
  };
  return [angles, ...QUANTITIES.map((quantity) => tableOf(config, directions, quantity))];
}

/** The wavelength is the inner loop, so no row is complete until the last results have come. */
function byWavelength(
  { wavelengths }: RunConfig,
  directions: readonly EulerAngles[],
  quantity: Quantity,
): Table {
  const spectrum: Pick<Results, "polarimetry" | "hostIndex">[] = [];
  return {
    text: {
      file: `${quantity.name}.dat`,
      header: [` Sca_angle(alpha, beta, gamma)  lambda(nm)     ${quantity.headings[0]}`],
      labels: [...angleColumns(), fixedColumn(7, 2, "", " ")],
    },
    dataset: `/Polarimetry/${quantity.name}`,
    description: `scattering alpha, beta, gamma, lambda (nm), ${quantity.description}`,
    rowCount: directions.length * wavelengths.length,
    columnCount: 4 + quantity.width,
    addRows: ({ polarimetry, hostIndex }) => {
      spectrum.push({ polarimetry, hostIndex });
    },
    lastRows: (emit) => {
      for (const [pair, direction] of directions.entries()) {
        for (const [j, results] of spectrum.entries()) {
          const values = quantity.values(required(results, "polarimetry"), pair, results.hostIndex);
          emit([...direction, wavelengths[j], ...values]);
        }
      }
    },
  };
}

function byIncidence(
  { incidences }: RunConfig,
  directions: readonly EulerAngles[],
  quantity: Quantity,
): Table {
  return {
    text: {
      file: `${quantity.name}.dat`,
      header: [
        ` Inc_angles(alpha, beta, gamma),Sca_angles(alpha, beta, gamma) : i, j ${quantity.headings[1]}`,
      ],
      labels: [...angleColumns(), ...angleColumns()],
    },
    dataset: `/Polarimetry/${quantity.name}`,
    description: `incident alpha, beta, gamma, scattering alpha, beta, gamma, ${quantity.description}`,
    rowCount: incidences.length * directions.length,
    columnCount: 6 + quantity.width,
    addRows: (results, emit) => {
      const polarimetry = required(results, "polarimetry");
      let pair = 0;
      for (const { angles } of incidences) {
        for (const direction of directions) {
          emit([...angles, ...direction, ...quantity.values(polarimetry, pair++, results.hostIndex)]);
        }
      }
    },
  };
}
