import type { OutputFile } from "../output-file.js";
import { openResultsWriter, type SolvedDeck } from "../results-hdf5/index.js";
import type { Provenance, Writer } from "../writer.js";
import { hdf5Reporter } from "./read-results.js";
import { renderPage } from "./render/page.js";

const isDrawn = (name: string): boolean => !/_field$|_by_order$|^t_matrix$|scatterer_absorption$/.test(name);

/**
 * The page of `--report`. The results wait in an HDF5 file beside the unfinished page, and go with its folder. So a
 * map need not fit in memory, and the page is the one that `scatterdeck plot` would draw.
 */
export async function openReportWriter(
  deck: SolvedDeck,
  page: OutputFile,
  provenance: Provenance,
): Promise<Writer> {
  const store = {
    name: page.name,
    get temporaryPath(): string {
      return `${page.temporaryPath}.h5`;
    },
  };
  const { add, finish } = await openResultsWriter(deck, store, provenance, isDrawn);
  const reportOn = await hdf5Reporter();
  return {
    add,
    finish(): void {
      finish();
      page.write(renderPage(reportOn(store.temporaryPath)));
    },
  };
}
