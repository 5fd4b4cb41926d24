import { writeCoefficients } from "./coefficient-file.js";
import { writeEcho23 } from "./echo-2-3.js";
import { present } from "./format.js";
import { PlaneMapWriter } from "./plane-map.js";
import { writeFixed23, writeRandom23 } from "./results-2-3.js";
import type { DeckFiles } from "./run-files.js";
import type { Run23, RunWriter } from "./run-writer.js";
import { writeTMatrix23 } from "./t-matrix-file.js";

export function openRun23(context: Run23, files: DeckFiles, deckName: string): RunWriter {
  const { output, orientation } = context.run;
  const main = files.main.open(output);
  if (orientation.kind === "random") {
    const { tMatrixFile: name, isRead } = orientation;
    const stored = isRead ? undefined : files.tMatrices.open({ name, mode: "replace" });
    return {
      writeResults: (results) => {
        writeEcho23(main, context, deckName);
        writeRandom23(main, context, results);
        if (stored) writeTMatrix23(stored, context, present(results.grownTMatrix));
      },
    };
  }
  const { coefficientFile, coefficientSource, nearField } = orientation;
  const stored = coefficientFile && files.coefficients.open(coefficientFile);
  const map = nearField && new PlaneMapWriter(files.maps.open(nearField.file), context, nearField);
  return {
    writeResults: (results) => {
      const powers = coefficientSource?.powers ?? present(results.scattererPowers);
      writeEcho23(main, context, deckName);
      writeFixed23(main, context, orientation, powers, results.farField?.[0]);
      if (stored) writeCoefficients(stored, context, powers, present(results.coefficients).scattered);
      map?.writeHeading();
    },
    writePoints: (chunk) => map?.writePoints(chunk),
  };
}
