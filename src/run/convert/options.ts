import { Refusal } from "../../config/diagnostic.js";

export const FORMATS = ["hdf5", "terms", "mstm3", "mstm4"] as const;

export type Format = (typeof FORMATS)[number];

export interface ConvertOptions {
  /** By default the name of the new file tells it. */
  readonly to?: Format;
  /** In nm: the one to keep, or that of a file which has none. */
  readonly wavelength?: number;
  /** The host's permittivity, for a file that does not give it. */
  readonly medium?: number;
  /** In nm: of the particle, for the heading of MSTM 3.0. */
  readonly radius?: number;
}

export function missingOption(file: string, cause: string, remedy: string): Refusal {
  return new Refusal({ code: "missing-option", cause, remedy, location: { file } });
}
