import type { Mstm4Run } from "../../config/mstm-layout.js";
import type { RunConfig } from "../../config/run-config.js";
import { writeBoxHeading, writeBoxPoints } from "./box-map.js";
import { writeBanner, writeEcho4 } from "./echo-4.js";
import { ES, present } from "./format.js";
import { writeResults4 } from "./results-4.js";
import type { DeckFiles } from "./run-files.js";
import type { RunWriter } from "./run-writer.js";
import { writeTMatrix4 } from "./t-matrix-file.js";

const T_MATRIX_FILE = { name: "tmattemp.dat", mode: "replace" } as const;

export function openRun4(run: Mstm4Run, config: RunConfig, files: DeckFiles, deckName: string): RunWriter {
  const main = files.main.open(run.output);
  const stored = run.incidence.kind === "random" ? files.tMatrices.open(T_MATRIX_FILE) : undefined;
  const map = run.nearField && { box: run.nearField, file: files.maps.open(run.nearField.file) };
  if (run.generated) {
    const file = files.positions.open(run.generated.file);
    for (const { position, radius } of run.generated.spheres) file.line(ES(25, 16, ...position, radius));
  }
  return {
    writeResults: (results, seconds) => {
      if (run.number === 1) writeBanner(main, deckName, new Date());
      writeEcho4(main, run, config, results.outgoingLight?.[0]);
      writeResults4(main, run, config, results, seconds);
      if (stored) writeTMatrix4(stored, present(results.grownTMatrix).tMatrix);
      if (map) writeBoxHeading(map.file, map.box, config);
    },
    writePoints: map && ((chunk) => writeBoxPoints(map.file, map.box, chunk)),
  };
}
