import { statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Diagnostic } from "../config/diagnostic.js";
import { OutputFolder } from "../writers/output-folder.js";
import { readResults } from "../writers/report/read-results.js";
import { renderPage } from "../writers/report/render/page.js";
import { countOf } from "./count-of.js";
import { EXIT } from "./failure.js";
import { printable, printDiagnostic } from "./print-diagnostic.js";

const printNote = (note: Diagnostic): void => printDiagnostic("note", note);

/** `scatterdeck plot`; returns the exit status. */
export async function plotCommand(results: string, output?: string): Promise<number> {
  const { report, paths } = await readResults(results, printNote);
  const target = output ?? join(statSync(results).isDirectory() ? results : dirname(results), "report.html");
  const folder = new OutputFolder(dirname(target), paths, { tell: printNote });
  try {
    folder.create(basename(target)).write(renderPage(report));
    folder.commit();
  } finally {
    folder.discard();
  }
  const figures = report.sections.reduce((sum, section) => sum + section.figures.length, 0);
  process.stdout.write(printable(`Wrote ${target}, with ${countOf(figures, "figure")}.\n`));
  return EXIT.success;
}
