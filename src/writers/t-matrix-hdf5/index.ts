import { Refusal } from "../../config/diagnostic.js";
import type { RunConfig } from "../../config/run-config.js";
import { Hdf5Output } from "../hdf5/hdf5-output.js";
import type { OutputFile } from "../output-file.js";
import type { Provenance, Writer } from "../writer.js";
import { writeScatterers } from "./scatterer-groups.js";
import { TMatrixFile } from "./t-matrix-file.js";

/** Writes the collective T-matrix of a run, whose lengths are in nm, in the .tmat.h5 format. */
export async function openTMatrixWriter(
  config: RunConfig,
  file: OutputFile,
  provenance: Provenance,
): Promise<Writer> {
  if (config.host.kind === "chiral") {
    throw new Refusal({
      code: "unsupported-material",
      cause: "A .tmat.h5 file cannot be written for an optically active host.",
      remedy: "Give DumpCollectiveTmatrix a name without .h5, for the text format.",
      location: { file: file.name },
    });
  }
  const output = await Hdf5Output.open(file);
  const matrices = new TMatrixFile(output);
  return {
    add(_runIndex, { collectiveTMatrix: tMatrix, wavelengthIndex, hostIndex }): void {
      const wavelength = config.wavelengths[wavelengthIndex];
      if (tMatrix) matrices.add({ wavelength, hostPermittivity: hostIndex ** 2, tMatrix });
    },
    finish(): void {
      writeScatterers(output, config);
      output.label("/computation", {
        method: "superposition T-matrix method",
        software: `scatterdeck=${provenance.version}`,
        keywords: "semi-analytical",
      });
      output.put("/computation/method_parameters/scheme", config.scheme);
      output.put("/computation/files/deck", provenance.deckText);
      matrices.finish(provenance.deckName);
    },
  };
}
