import { AVERAGE_WIDTH, FIELD_WIDTH, NO_VALID_EXPANSION } from "../../config/results.js";
import { opticalChirality } from "../../observables/near-field/quantities.js";
import { type Quantities, type Quantity, vector } from "./quantity.js";

/** Doubles in a complex vector. */
const VECTOR = 6;

type Fill = (to: Float64Array, at: number, fields: Float64Array, from: number, hostIndex: number) => void;

/** `inner` names and sizes the axes of what `fill` puts down for one point and illumination. */
function ofFields(
  unit: string,
  description: string,
  inner: Readonly<Record<string, number>>,
  fill: Fill,
): Quantity {
  const width = Object.values(inner).reduce((product, size) => product * size, 1);
  return {
    unit,
    axes: ["point", "incidence", "polarisation", ...Object.keys(inner)].join(" "),
    description,
    isLarge: true,
    of: ({ incidences, polarisations }, { nearField, hostIndex }) => {
      if (!nearField?.fields) return undefined;
      const { fields, region } = nearField;
      const count = fields.length / FIELD_WIDTH;
      const data = new Float64Array(count * width);
      for (let at = 0; at < count; at++) fill(data, at * width, fields, at * FIELD_WIDTH, hostIndex);
      return {
        shape: [region.length, incidences.length, polarisations.length, ...Object.values(inner)],
        data,
      };
    },
  };
}

const field = (number: number, unit: string, description: string): Quantity =>
  ofFields(unit, description, { xyz: 3, re_im: 2 }, (to, at, fields, from) => {
    for (let i = 0; i < VECTOR; i++) to[at + i] = fields[from + number * VECTOR + i];
  });

const average = (entry: number, unit: string, description: string): Quantity => ({
  unit,
  axes: "point",
  description: `${description}, averaged over all incidences`,
  isLarge: true,
  of: (_, { nearField }) => vector(nearField?.averages?.filter((_, at) => at % AVERAGE_WIDTH === entry)),
});

/** E0 is the incident amplitude, and Z0 the impedance of vacuum. */
export const NEAR_FIELD: Quantities = {
  point_scatterer: {
    unit: "1",
    axes: "point",
    description: "the scatterer that holds the point, from 0; -1 for none",
    isLarge: true,
    of: (_, { nearField }) => vector(nearField?.scatterer),
  },
  point_is_valid: {
    unit: "1",
    axes: "point",
    description: "0 where the field cannot be computed, and is stored as zero",
    isLarge: true,
    of: ({ particles, scatterers }, { nearField }) => {
      const isBlanked = (j: number): boolean =>
        j >= 0 && particles[scatterers[j].particle].kind === "imported";
      return vector(
        nearField?.region.map((region, p) =>
          Number(region !== NO_VALID_EXPANSION && !isBlanked(nearField.scatterer[p])),
        ),
      );
    },
  },
  electric_field: field(0, "E0", "total"),
  magnetic_field: field(1, "E0/Z0", "total H"),
  scattered_electric_field: field(2, "E0", "outside the scatterers"),
  scattered_magnetic_field: field(3, "E0/Z0", "H outside the scatterers"),
  electric_intensity: ofFields("E0^2", "|E|^2", {}, (to, at, fields, from) => {
    for (let i = from; i < from + VECTOR; i++) to[at] += fields[i] ** 2;
  }),
  optical_chirality: ofFields(
    "1",
    "+1 in a left-circular plane wave",
    {},
    (to, at, fields, from, hostIndex) => {
      to[at] = opticalChirality(fields, from, hostIndex);
    },
  ),
  mean_electric_intensity: average(0, "E0^2", "|E|^2"),
  mean_magnetic_intensity: average(1, "(E0/Z0)^2", "|H|^2"),
  mean_chirality_right: average(2, "1", "optical chirality in right-circular light"),
  mean_chirality_left: average(3, "1", "optical chirality in left-circular light"),
};
