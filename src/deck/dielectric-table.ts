import { Refusal, type SourceLocation, type Warn } from "../config/diagnostic.js";
import type { TabulatedMaterial } from "../config/material.js";
import { quoted } from "./did-you-mean.js";
import type { SourceText } from "./input-files.js";
import { readNumberTable } from "./number-table.js";

const COLUMNS = ["wavelength in nm", "Re ε", "Im ε"];

const NAMES_PERMITTIVITY = /eps|ε|permittiv|dielectric/i;
const NAMES_INDEX = /(?:^|[\s,;"])n"?[\s,;]+"?(?:k|κ|kappa)(?:$|[\s,;"])|re\W?n\b.*im\W?n\b|n_re.*n_im/i;
const NAMES_OTHER_UNIT = /(?<!\p{L})(?:[µμu]m|microns?|eV|Å|angstroms?|THz|cm\^?-1)(?!\p{L})/iu;
const NAMES_WAVELENGTH = /wavelength|lambda|λ|\bwl\b/i;
const NAMES_REAL = /(?<!\p{L})re(?:al)?(?!\p{L})|eps_?1/iu;
const NAMES_IMAGINARY = /(?<!\p{L})im(?:ag|aginary)?(?!\p{L})|eps_?2/iu;

const NAMES = [NAMES_WAVELENGTH, NAMES_REAL, NAMES_IMAGINARY];

function isOutOfOrder(header: string): boolean {
  const places = NAMES.map((name) => header.search(name));
  const [wavelength, real, imaginary] = places;
  return !places.includes(-1) && (wavelength > real || real > imaginary);
}

/** A header that tells of other columns than those read must not pass unremarked. */
function checkHeader(header: string, isLabelled: boolean, file: string, warn: Warn): void {
  const finding = {
    remedy: `Give the columns ${COLUMNS.join(", ")}, with ε = (n + ik)².`,
    location: { file },
  };
  const heading = `The header ${quoted(header)}`;
  if (NAMES_INDEX.test(header) && !NAMES_PERMITTIVITY.test(header)) {
    throw new Refusal({
      code: "wrong-columns",
      cause: `${heading} names a refractive index, not ε.`,
      ...finding,
    });
  }
  if (!isLabelled && isOutOfOrder(header)) {
    throw new Refusal({
      code: "wrong-columns",
      cause: `${heading} has the columns in another order.`,
      ...finding,
    });
  }
  const unit = NAMES_OTHER_UNIT.exec(header)?.[0];
  if (unit !== undefined && !/(?<!\p{L})nm(?!\p{L})/u.test(header)) {
    warn({
      code: "suspect-unit",
      cause: `${heading} speaks of ${unit}, but the table is read in nm.`,
      ...finding,
    });
  }
}

/** Rows of λ, Re ε and Im ε, in any order. `from` is the line that names the file. */
export function readDielectricTable(source: SourceText, from: SourceLocation, warn: Warn): TabulatedMaterial {
  const { values, lines, headings, isLabelled } = readNumberTable(
    source,
    { columns: COLUMNS, names: NAMES },
    warn,
  );
  checkHeader(headings.at(-1) ?? "", isLabelled, source.name, warn);
  const sorted = lines.map((_, row) => row).sort((a, b) => values[3 * a] - values[3 * b]);
  const rows = sorted.filter((row, rank) => {
    const previous = sorted[rank - 1];
    if (rank === 0 || values[3 * row] !== values[3 * previous]) return true;
    if ([1, 2].every((column) => values[3 * row + column] === values[3 * previous + column])) return false;
    throw new Refusal({
      code: "repeated-wavelength",
      cause: `The wavelength ${values[3 * row]} has another permittivity on line ${lines[previous]}.`,
      remedy: "Keep one of the two rows.",
      location: { file: source.name, line: lines[row] },
    });
  });
  return {
    kind: "table",
    name: source.name,
    wavelengths: Float64Array.from(rows, (row) => values[3 * row]),
    permittivities: Float64Array.from(rows.flatMap((row) => [values[3 * row + 1], values[3 * row + 2]])),
    location: from,
  };
}
