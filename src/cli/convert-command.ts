import { convertTMatrix } from "../run/convert/index.js";
import type { ConvertOptions } from "../run/convert/options.js";
import { warningFilter } from "../run/warning-filter.js";
import { countOf } from "./count-of.js";
import { VERSION } from "./defaults.js";
import { EXIT } from "./failure.js";
import { printable, printDiagnostic } from "./print-diagnostic.js";

/** `scatterdeck convert`; returns the exit status. */
export async function convertCommand(from: string, to: string, options: ConvertOptions): Promise<number> {
  const warnOnce = warningFilter(false, (warning) => printDiagnostic("warning", warning));
  const { format, wavelengths, order } = await convertTMatrix(
    [from, to],
    options,
    VERSION,
    (one) => warnOnce([one]),
    (note) => printDiagnostic("note", note),
  );
  process.stdout.write(
    printable(`Wrote ${to} (${format}): ${countOf(wavelengths, "wavelength")}, to order ${order}.\n`),
  );
  return EXIT.success;
}
