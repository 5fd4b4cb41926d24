import { basename, dirname } from "node:path";
import type { Warn } from "../../config/diagnostic.js";
import { isHdf5Name } from "../../config/hdf5-name.js";
import { InputFiles } from "../../deck/input-files.js";
import { asDense } from "../../waves/t-matrix.js";
import { readSettled } from "../../writers/commit/settle.js";
import { Hdf5Output } from "../../writers/hdf5/hdf5-output.js";
import type { OutputFile } from "../../writers/output-file.js";
import { OutputFolder } from "../../writers/output-folder.js";
import { type SpectralTMatrix, TMatrixFile } from "../../writers/t-matrix-hdf5/t-matrix-file.js";
import { T_MATRIX_HEADING, writeTMatrix } from "../../writers/terms/dumps.js";
import { usableMemory } from "../limits/memory.js";
import type { ConvertOptions, Format } from "./options.js";
import { readSource } from "./read-source.js";
import { writeMstm } from "./write-mstm.js";

export interface Conversion {
  readonly format: Format;
  readonly wavelengths: number;
  readonly order: number;
}

async function writeHdf5(
  file: OutputFile,
  matrices: readonly SpectralTMatrix[],
  source: string,
  version: string,
): Promise<void> {
  const output = await Hdf5Output.open(file);
  const target = new TMatrixFile(output);
  for (const matrix of matrices) target.add(matrix);
  for (const part of ["material", "geometry"])
    output.label(`/scatterer/${part}`, { description: "not recorded" });
  output.label("/computation", {
    method: `converted from ${source}`,
    software: `scatterdeck=${version}`,
    keywords: "semi-analytical",
  });
  target.finish(source);
}

/** Reads a T-matrix file of any format, and writes it in another: whole, or not at all. */
export async function convertTMatrix(
  [from, to]: readonly [from: string, to: string],
  options: ConvertOptions,
  version: string,
  warn: Warn,
  tell: Warn = () => {},
): Promise<Conversion> {
  const format = options.to ?? (isHdf5Name(basename(to)) ? "hdf5" : "terms");
  const isSource = (name: string): boolean => name === basename(from);
  const { source, inputs } = await readSettled(dirname(from), isSource, tell, async () => {
    const files = new InputFiles(".", ".", usableMemory);
    const source = await readSource(from, files, options, warn);
    return { source, inputs: files.records.map(({ path }) => path) };
  });
  const { matrices } = source;
  const folder = new OutputFolder(dirname(to), inputs, { tell });
  try {
    const file = folder.create(basename(to));
    if (format === "hdf5") await writeHdf5(file, matrices, basename(from), version);
    else if (format === "terms") {
      file.line(T_MATRIX_HEADING);
      for (const { tMatrix, wavelength, hostPermittivity } of matrices)
        writeTMatrix(file, asDense(tMatrix), wavelength, hostPermittivity);
    } else writeMstm(file, format, source, warn);
    folder.commit();
  } finally {
    folder.discard();
  }
  const order = matrices.reduce((most, { tMatrix }) => Math.max(most, tMatrix.order), 0);
  return { format, wavelengths: matrices.length, order };
}
