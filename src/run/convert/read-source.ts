import type { Warn } from "../../config/diagnostic.js";
import { isHdf5Name } from "../../config/hdf5-name.js";
import type { InputFiles } from "../../deck/input-files.js";
import { readAnyTMatrix } from "../../deck/mstm/stored-t-matrix.js";
import { withHdf5File } from "../../deck/t-matrix/hdf5-file.js";
import { matchWavelengths, type StoredSpectrum } from "../../deck/t-matrix/match-wavelengths.js";
import { openTextFile } from "../../deck/t-matrix/text-file.js";
import type { SpectralTMatrix } from "../../writers/t-matrix-hdf5/t-matrix-file.js";
import { type ConvertOptions, missingOption } from "./options.js";

export interface Source {
  readonly name: string;
  readonly matrices: readonly SpectralTMatrix[];
  /** In nm. */
  readonly radius?: number;
}

const HDF5_SIGNATURE = "\x89HDF";

function unknownHost(name: string, warn: Warn): number {
  warn({
    code: "unknown-host",
    cause: "The file does not say in which host it was computed, and vacuum is assumed.",
    remedy: "Give the host's permittivity with --medium.",
    location: { file: name },
  });
  return 1;
}

function select(
  name: string,
  stored: StoredSpectrum,
  { wavelength, medium }: ConvertOptions,
  memory: number,
  warn: Warn,
): SpectralTMatrix[] {
  const { spectrum } = stored;
  const location = { file: name };
  const wavelengths = wavelength === undefined ? spectrum.map((entry) => entry.wavelength) : [wavelength];
  const hostPermittivities = medium === undefined ? undefined : wavelengths.map(() => medium);
  const query = { wavelengths, order: Infinity, hostPermittivities, memory, location };
  return matchWavelengths(name, spectrum, query, warn).map((index) => ({
    wavelength: spectrum[index].wavelength,
    hostPermittivity: spectrum[index].hostPermittivity ?? medium ?? unknownHost(name, warn),
    tMatrix: stored.read(index, query),
  }));
}

/** The content tells the format. Only TERMS's text has an equals sign. */
export async function readSource(
  name: string,
  files: InputFiles,
  options: ConvertOptions,
  warn: Warn,
): Promise<Source> {
  const { radius, wavelength, medium } = options;
  const location = { file: name };
  if (isHdf5Name(name) || files.startsWith(name, HDF5_SIGNATURE)) {
    const matrices = await withHdf5File(name, files, location, warn, (stored) =>
      select(name, stored, options, files.memory(), warn),
    );
    return { name, matrices, radius };
  }
  const source = files.readText(name);
  if (source.text.includes("="))
    return {
      name,
      matrices: select(name, openTextFile(source, warn), options, files.memory(), warn),
      radius,
    };
  const { tMatrix, radius: size } = readAnyTMatrix(source);
  if (wavelength === undefined)
    throw missingOption(
      name,
      "An MSTM file has no wavelength.",
      "Give the vacuum wavelength in nm with --wavelength.",
    );
  return {
    name,
    matrices: [{ wavelength, hostPermittivity: medium ?? unknownHost(name, warn), tMatrix }],
    radius: radius ?? (size && (size * wavelength) / (2 * Math.PI)),
  };
}
