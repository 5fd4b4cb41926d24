import { Refusal, type Warn } from "../../config/diagnostic.js";
import type { TMatrix } from "../../config/t-matrix.js";
import type { TMatrixQuery } from "./t-matrix-builder.js";

/** In nm: what TERMS allows an HDF5 file. */
const SAME_WAVELENGTH = 1e-3;
/** In nm: a dumped T-matrix prints its wavelengths to two decimals. */
const PRINTED_WAVELENGTH = 5.001e-3;
/** Hosts written to four digits or more are the same host. */
const SAME_HOST = 1e-3;
const MOST_LISTED = 12;

export interface StoredWavelength {
  /** In nm. */
  readonly wavelength: number;
  /** The number and unit in the file, if they are not in nm. */
  readonly written?: string;
  /** If the file says. */
  readonly hostPermittivity?: number;
}

/** An open T-matrix file. */
export interface StoredSpectrum {
  readonly spectrum: readonly StoredWavelength[];
  /** The T-matrix at an entry of the spectrum, without the orders above the query's. */
  read(index: number, query: TMatrixQuery): TMatrix;
}

function listed(stored: readonly StoredWavelength[]): string {
  const shown = stored.map(({ wavelength }) => Number(wavelength.toPrecision(10)));
  if (shown.length <= MOST_LISTED) return `${shown.join(", ")} nm`;
  return `${shown.length} wavelengths: ${shown.slice(0, MOST_LISTED - 1).join(", ")}, … ${shown.at(-1)} nm`;
}

/** The index in `stored` of each wavelength of the deck. Nothing is interpolated. */
export function matchWavelengths(
  file: string,
  stored: readonly StoredWavelength[],
  { wavelengths, hostPermittivities, location }: Omit<TMatrixQuery, "order" | "memory">,
  warn: Warn,
): number[] {
  const gap = (index: number, wanted: number): number => Math.abs(stored[index].wavelength - wanted);
  const matches = wavelengths.map((wanted) => {
    const nearest = stored.reduce(
      (best, _, index) => (gap(index, wanted) < gap(best, wanted) ? index : best),
      0,
    );
    if (gap(nearest, wanted) <= Math.min(PRINTED_WAVELENGTH, 1e-4 * wanted)) return nearest;
    throw new Refusal({
      code: "missing-wavelength",
      cause: `${file} has no T-matrix at ${Number(wanted.toPrecision(10))} nm; it has ${listed(stored)}${stored[0].written ? `, the first written as ${stored[0].written}` : ""}.`,
      remedy: "Use the file's wavelengths, or compute the file at the deck's.",
      location,
    });
  });
  const rounded = matches.findIndex((match, at) => gap(match, wavelengths[at]) > SAME_WAVELENGTH);
  if (rounded >= 0) {
    warn({
      code: "rounded-wavelength",
      cause: `The T-matrix of ${file} at ${stored[matches[rounded]].wavelength} nm is used at ${wavelengths[rounded]} nm.`,
      remedy: "That is right if the file only rounds its wavelengths; else use the file's own.",
      location,
    });
  }
  if (!hostPermittivities) return matches;
  const hosts = matches.map((match, at) => stored[match].hostPermittivity ?? hostPermittivities[at]);
  const other = hosts.findIndex((host, at) => Math.abs(host / hostPermittivities[at] - 1) > SAME_HOST);
  if (other >= 0) {
    warn({
      code: "different-host",
      cause: `${file} was computed in a host of permittivity ${hosts[other]}, but the deck's is ${hostPermittivities[other]}.`,
      remedy: "A T-matrix holds for one host only: set Medium to match, or compute the file again.",
      location,
    });
  }
  return matches;
}
