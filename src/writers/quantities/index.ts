import { coordinatesOf, pointCount } from "../../config/points.js";
import type { Results } from "../../config/results.js";
import type { RunConfig } from "../../config/run-config.js";
import { modeCount } from "../../waves/modes.js";
import { assertFinite } from "../fortran.js";
import { communityMatrix } from "../t-matrix-hdf5/community-order.js";
import { ANGULAR } from "./angular.js";
import { CROSS_SECTIONS } from "./cross-sections.js";
import { NEAR_FIELD } from "./near-field.js";
import { type Quantities, type Quantity, scalar, type Values, vector } from "./quantity.js";
import { SETUP } from "./setup.js";

/** A part of a named array, and the indices at which it starts. */
export interface Block extends Values {
  readonly name: string;
  readonly unit: string;
  readonly axes: readonly string[];
  readonly description: string;
  readonly isLarge: boolean;
  readonly start: readonly number[];
}

const POINTS_IN_A_BLOCK = 2 ** 15;

const RESULTS: Quantities = {
  host_index: {
    unit: "1",
    axes: "",
    description: "the real part of the host's refractive index",
    of: (_, { hostIndex, nearField }) => scalar(nearField?.firstPoint ? undefined : hostIndex),
  },
  residual: {
    unit: "1",
    axes: "",
    description: "the worst relative residual of the iterative solves; 0 where there was none",
    of: (_, { convergence, nearField }) =>
      scalar(nearField?.firstPoint ? undefined : (convergence?.residual ?? 0)),
  },
  total_decay_rate: {
    unit: "1",
    axes: "emitter",
    description: "over the emitter's rate in the bare host",
    of: (_, { decayRates }) => vector(decayRates?.map(({ total }) => total)),
  },
  radiative_decay_rate: {
    unit: "1",
    axes: "emitter",
    description: "the part that reaches the far field",
    of: (_, { decayRates }) => vector(decayRates?.map(({ radiative }) => radiative)),
  },
  ...CROSS_SECTIONS,
  ...ANGULAR,
  ...NEAR_FIELD,
  t_matrix: {
    unit: "1",
    axes: "row column re_im",
    description: "about the origin; modes by degree, then m, then electric before magnetic",
    isLarge: true,
    of: (_, { collectiveTMatrix, grownTMatrix }) => {
      const tMatrix = collectiveTMatrix ?? grownTMatrix?.tMatrix;
      return (
        tMatrix && {
          shape: [modeCount(tMatrix.order), modeCount(tMatrix.order), 2],
          data: communityMatrix(tMatrix),
        }
      );
    },
  },
};

/** MSTM's lengths are size parameters, and Mishchenko's share whatever unit the deck gives its wavelength. */
export function lengthUnitOf(dialect: string): string {
  if (dialect.startsWith("mstm")) return "1/k0";
  return dialect === "mishchenko" ? "unit of LAM" : "nm";
}

function blockOf(
  name: string,
  quantity: Omit<Quantity, "of">,
  values: Values,
  lengthUnit: string,
  start: readonly number[],
): Block {
  const { unit, axes, description, isLarge = false } = quantity;
  for (const value of values.data) assertFinite(value);
  const length = unit === "L" || /^\w+$/.test(lengthUnit) ? lengthUnit : `(${lengthUnit})`;
  return {
    ...values,
    name,
    unit: unit.replace("L", length),
    axes: axes.split(" ").filter(Boolean),
    description,
    isLarge,
    start: values.shape.map((_, axis) => start[axis] ?? 0),
  };
}

/** What a run's results refer to: its wavelengths, light, scatterers, directions and points. */
export function* setupBlocks(config: RunConfig, lengthUnit: string): Iterable<Block> {
  for (const [name, quantity] of Object.entries(SETUP)) {
    const values = quantity.of(config);
    if (values?.data.length) yield blockOf(name, quantity, values, lengthUnit, []);
  }
  const points = config.requests.nearField?.points;
  if (!points) return;
  const quantity = { unit: "L", axes: "point xyz", description: "of the map", isLarge: true };
  for (let first = 0; first < pointCount(points); first += POINTS_IN_A_BLOCK) {
    const count = Math.min(POINTS_IN_A_BLOCK, pointCount(points) - first);
    yield blockOf(
      "point",
      quantity,
      { shape: [count, 3], data: coordinatesOf(points, first, count) },
      lengthUnit,
      [first],
    );
  }
}

/** The results, as parts of arrays whose first axis is the wavelength. */
export function* resultBlocks(
  config: RunConfig,
  results: Results,
  lengthUnit: string,
  isWanted: (name: string) => boolean = () => true,
): Iterable<Block> {
  for (const [name, quantity] of Object.entries(RESULTS)) {
    const values = isWanted(name) ? quantity.of(config, results) : undefined;
    if (!values?.data.length) continue;
    const start = [results.wavelengthIndex, name in NEAR_FIELD ? (results.nearField?.firstPoint ?? 0) : 0];
    const labels = { ...quantity, axes: `wavelength ${quantity.axes}` };
    yield blockOf(name, labels, { ...values, shape: [1, ...values.shape] }, lengthUnit, start);
  }
}
