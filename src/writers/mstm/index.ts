import { withOrders } from "../../config/automatic-orders.js";
import type { MstmLayout } from "../../config/mstm-layout.js";
import type { Results } from "../../config/results.js";
import type { RunConfig } from "../../config/run-config.js";
import { modeCount } from "../../waves/modes.js";
import type { OutputFolder } from "../output-folder.js";
import type { Writer } from "../writer.js";
import { openRun23 } from "./run-2-3.js";
import { openRun4 } from "./run-4.js";
import { deckFiles } from "./run-files.js";

/** The shortest lines of a map and of a coefficient file, for an estimate of the disk space. */
const BYTES_PER_POINT = 32;
const BYTES_PER_MODE = 69;

function leastBytes({ requests, scatterers }: RunConfig): number {
  const points = requests.nearField?.points;
  const mapped = points?.kind === "grid" ? points.axes.reduce((product, { count }) => product * count, 1) : 0;
  const modes = requests.coefficients ? scatterers.reduce((sum, { order }) => sum + modeCount(order), 0) : 0;
  return BYTES_PER_POINT * mapped + BYTES_PER_MODE * modes;
}

export function openMstmWriter(
  layout: MstmLayout,
  given: readonly RunConfig[],
  folder: OutputFolder,
  deckName: string,
): Writer {
  folder.expectBytes(given.reduce((sum, config) => sum + leastBytes(config), 0));
  const files = deckFiles(folder);
  // The files are opened now, but a run that chooses its orders tells them only with its results.
  const configs = given.map((config) => ({ ...config }));
  const runs =
    layout.version === 4
      ? layout.runs.map((run, at) => openRun4(run, configs[at], files, deckName))
      : layout.runs.map((run, at) =>
          openRun23({ version: layout.version, run, config: configs[at] }, files, deckName),
        );
  let started = performance.now();
  let current = -1;
  return {
    add(runIndex: number, results: Results): void {
      const config = configs[runIndex];
      if (results.chosenOrders) Object.assign(config, withOrders(config, results.chosenOrders));
      if (runIndex !== current) runs[runIndex].writeResults(results, (performance.now() - started) / 1000);
      current = runIndex;
      if (results.nearField) runs[runIndex].writePoints?.(results.nearField);
      started = performance.now();
    },
    // Every run is complete with its last results.
    finish(): void {},
  };
}
