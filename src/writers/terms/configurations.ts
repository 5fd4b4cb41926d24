import type { RunConfig } from "../../config/run-config.js";
import type { TermsLayout } from "../../config/terms-layout.js";
import { fixedColumn } from "./column-formats.js";
import { POLARISATION_NAMES } from "./far-field-tables.js";
import { required } from "./required.js";
import type { Table, TermsFolder } from "./table.js";

/** Each configuration as a list that can end a deck, with all the digits that it was solved with. */
export function writeGeneratedRows({ generatedRows }: TermsLayout, folder: TermsFolder): void {
  if (!generatedRows) return;
  const file = folder.create("generated_scatterers.txt");
  for (const [at, rows] of generatedRows.entries()) {
    file.line(`# configuration ${at + 1}`);
    file.line(`Scatterers ${rows.length}`);
    for (const row of rows) file.line(row);
  }
}

/** The standard errors of the mean cross-sections, a column for the total of each of their files. */
export function standardErrorTables({ samples = [], requests, wavelengths }: RunConfig): Table[] {
  if (samples.length < 2 || !requests.crossSections) return [];
  const lights = [
    ...POLARISATION_NAMES,
    ...(requests.orientationAverage || requests.centredAverage ? ["OA"] : []),
  ];
  const names = lights.flatMap((light) => ["Ext", "Sca", "Abs"].map((name) => `cs${name}${light}`));
  return [
    {
      text: {
        file: "standardErrors.dat",
        header: [`# Wavelength | ${names.join(" | ")}`],
        labels: [fixedColumn(12, 6)],
      },
      dataset: "/Far-Field/standardErrors",
      description: `nm^2: the standard errors of ${names.join(", ")}`,
      rowCount: wavelengths.length,
      columnCount: 1 + names.length,
      textOnlyColumns: 1,
      addRows: (results, emit): void => {
        const { fixed, orientationAverage = [] } = required(results, "standardErrors");
        emit([wavelengths[results.wavelengthIndex], ...fixed.flat(), ...orientationAverage]);
      },
    },
  ];
}
