import { Refusal, type SourceLocation, type Warn } from "../config/diagnostic.js";
import { quoted } from "./did-you-mean.js";
import { Findings } from "./findings.js";
import { ASIDE, type Column, readColumnName } from "./header/column-name.js";
import { findHeader, type TableHead } from "./header/find-header.js";
import { Header, type TableKind } from "./header/header.js";
import { hasLossBeside, holdsLabels, mayBeNoIndex } from "./header/row-numbers.js";
import { SPECTRAL_ROLES, spectralPlace, spectralUnit } from "./header/spectral-column.js";
import { OPTICAL_CONSTANTS } from "./header/vocabularies.js";
import type { TableRow } from "./table-rows.js";
import { type Unit, unitNamed } from "./units.js";

/** What a deck says of a table, in place of its header. */
export interface TableOptions {
  /** A name for each column, as a header would have it; "-" for one that is not used. */
  readonly columns?: readonly string[];
  readonly unit?: Unit;
}

/** Which columns of a table of optical constants count, and what they hold. */
export interface DielectricColumns {
  readonly header?: Header;
  /** The wavelength or its like, and then one or two of Re ε and Im ε, or of n and k. */
  readonly places: readonly number[];
  readonly roles: readonly string[];
  /** Of the first, if stated. */
  readonly unit?: Unit;
}

export const PERMITTIVITY_COLUMNS = ["wavelength", "Re ε", "Im ε"];

export const HOW_TO_SAY = "in a row of Materials such as: table file=NAME columns=wl,n,k unit=um";

const KIND: TableKind = {
  vocabulary: OPTICAL_CONSTANTS,
  order: [SPECTRAL_ROLES, ["Re ε", "Re"], ["Im ε", "Im"]],
  least: 3,
  measured: SPECTRAL_ROLES,
  remedy: `Name the columns wl, eps1, eps2 or wl, n, k: in the file, or ${HOW_TO_SAY}.`,
};

/** The one word with which Woollam's files tell their columns. */
const WOOLLAM: Readonly<Record<string, readonly string[]>> = {
  nk: ["wl", "n", "k"],
  e1e2: ["wl", "e1", "e2"],
};

const NAMES_PERMITTIVITY = /eps|ε|permittiv|dielectric/i;
/** What ε was computed from says nothing of the columns. */
const SOURCE_OF_PERMITTIVITY = /(?:eps|ε|permittiv|dielectric).*(?:\bfrom\b|=).*/i;
const LISTS_INDEX =
  /(?:^|[\s,;"(])n"?[\s,;]+(?:and )?"?(?:k|κ|kappa)(?:$|[\s,;")])|re\W?n\b.*im\W?n\b|n_re.*n_im/i;
const SPEAKS_OF_INDEX =
  /\bn\s*(?:,|and|&|\/|\+\s*i)?\s*k\b|(?:refractive|imaginary|complex)[ _]ind|index of refraction|extinction coeff/i;
const IMAGINARY_FIRST = /^(?!.*\bre(?:al)?\b.*\bim).*\bim(?:ag|aginary)?\b.*\bre(?:al)?\b/i;
const NAMES_OTHER_UNIT = /(?<!\p{L})(?:[µμu]m|microns?|eV|Å|angstroms?|THz|cm\^?-1)(?!\p{L})/iu;

const headerOf = (names: readonly string[], location: SourceLocation): Header =>
  new Header(
    names.map(
      (name, place): Column =>
        name === "-" ? { text: name, role: ASIDE } : readColumnName(name, place, OPTICAL_CONSTANTS),
    ),
    location,
    KIND,
  );

function fileHeader(head: TableHead): Header | undefined {
  const word = head.headings.findLast(({ text }) => Object.hasOwn(WOOLLAM, text.toLowerCase()));
  const names = word && headerOf(WOOLLAM[word.text.toLowerCase()], { file: head.file, line: word.line });
  return findHeader(head, KIND, names);
}

/** The deck's names, with the file's units. They settle what the header leaves in doubt, but may not gainsay it. */
function givenHeader(head: TableHead, names: readonly string[], from: SourceLocation): Header {
  const given = headerOf(names, from);
  const [unknown] = given.unknown;
  if (unknown !== undefined) {
    const remedy = "Name the columns from among wl, n, k, eps1 and eps2, with - for one that is not used.";
    throw given.refusal(`${given.describe(unknown)} is not understood.`, remedy);
  }
  const width = Math.max(head.rows[0].fields.length, names.length);
  const own = new Findings().attempt(() => fileHeader(head));
  const columns = Array.from({ length: width }, (_, place): Column => {
    const column = given.columns[place] ?? { text: "-", role: ASIDE };
    const { role = ASIDE, unit, isLoose, isAssumed } = own?.columns[place] ?? { text: "" };
    const isOpen = isLoose || isAssumed || [ASIDE, "Re", "Im"].includes(role) || column.role === ASIDE;
    const isSpectral = [role, column.role].every((one) => SPECTRAL_ROLES.includes(one ?? ""));
    if (isOpen || isSpectral || role === column.role)
      return { ...column, role: isSpectral ? role : column.role, unit: column.unit ?? unit };
    throw given.refusal(
      `${own?.describe(place)} of ${head.file} is said here to be ${column.role}.`,
      "Leave the columns to the header, or correct one of the two.",
    );
  });
  return new Header(columns, from, KIND);
}

/** Without names that say so, a table is ε. A title that tells of something else must not pass unremarked. */
function checkTitles({ file, headings }: TableHead, header: Header | undefined, warn: Warn): void {
  const remedy = `Name the columns wl, eps1, eps2 or wl, n, k: in a header, or ${HOW_TO_SAY}.`;
  const refusal = ({ text, line }: TableRow, fault: string): Refusal => {
    const cause = `The heading ${quoted(text)} ${fault}.`;
    return new Refusal({ code: "wrong-columns", cause, remedy, location: { file, line } });
  };
  const last = headings.at(-1);
  if (last && LISTS_INDEX.test(last.text) && !NAMES_PERMITTIVITY.test(last.text))
    throw refusal(last, "names n and k, but not which columns they are");
  if (last && !header && IMAGINARY_FIRST.test(last.text))
    throw refusal(last, "has the imaginary part before the real one, but does not name each column");
  const title = headings.find(({ text }) => SPEAKS_OF_INDEX.test(text.replace(SOURCE_OF_PERMITTIVITY, "")));
  const [real] = header?.places("Re") ?? [];
  if (title && real !== undefined && !headings.some(({ text }) => NAMES_PERMITTIVITY.test(text)))
    throw refusal(title, `speaks of a refractive index, so column ${real + 1} could be n or Re ε`);
  if (!title && !/\.nk$/i.test(file)) return;
  const cause = `${title ? quoted(title.text) : "The file's name"} speaks of a refractive index, but the table is read as ε.`;
  warn({ code: "wrong-columns", cause, remedy, location: { file, line: title?.line } });
}

function warnOfUnit({ file, headings }: TableHead, warn: Warn): void {
  const { text = "", line } = headings.at(-1) ?? {};
  const unit = NAMES_OTHER_UNIT.exec(text)?.[0];
  if (unit === undefined || /(?<!\p{L})nm(?!\p{L})/u.test(text)) return;
  warn({
    code: "suspect-unit",
    cause: `The heading ${quoted(text)} speaks of ${unit}, but the table is read in nm.`,
    remedy: `State the unit in a header, as in "wl (um)", or ${HOW_TO_SAY}.`,
    location: { file, line },
  });
}

/** ε where the header has all of it, and else n and k. Without an imaginary part there is no loss. */
function valueColumns(header: Header, width: number, warn: Warn): [role: string, place: number][] {
  const has = (...roles: string[]): boolean => header.places(...roles).length > 0;
  const isIndex = has("n", "k") && !(has("Re ε") && has("Im ε")) && (has("n") || !has("Re ε"));
  const hasBoth = has("Re ε") && has("Im ε");
  const [real, imaginary] = isIndex
    ? [
        ["n", "Re"],
        ["k", "Im"],
      ]
    : KIND.order.slice(1).map((roles) => roles.slice(0, hasBoth ? 1 : 2));
  const first: [string, number] = [real[0], header.require(real, warn)];
  const isLossless =
    !has(...imaginary, "k", "Im ε") && header.unknown.length === 0 && width <= header.columns.length;
  return isLossless ? [first] : [first, [imaginary[0], header.require(imaginary, warn)]];
}

/** An n of whole numbers may number the rows, if another column could be the table's value. */
function checkIndex(header: Header, place: number, rows: readonly TableRow[]): void {
  const { columns } = header;
  const hasRival = header.unknown.length > 0 || header.places("Re ε").length > 0;
  if (!hasRival || !columns[place] || !mayBeNoIndex(columns[place]) || hasLossBeside(columns, place)) return;
  if (holdsLabels(rows, place))
    throw header.refusal(`${header.describe(place)} could be the refractive index, or row numbers.`);
}

function unitOf(header: Header, place: number, given: Unit | undefined): Unit | undefined {
  if (!given) return spectralUnit(header, place);
  const own = unitNamed(header.columns[place].unit ?? "");
  if (!own || own === given) return given;
  throw header.refusal(
    `${header.describe(place)} is in ${own.name}, but the table is said to be in ${given.name}.`,
    "Leave the unit to the header, or correct one of the two.",
  );
}

/** `from` is the line that names the file. */
export function dielectricColumns(
  head: TableHead,
  options: TableOptions,
  from: SourceLocation,
  warn: Warn,
): DielectricColumns {
  const header = options.columns ? givenHeader(head, options.columns, from) : fileHeader(head);
  const isStated = header?.columns.some(({ role = "", isAssumed }) => !isAssumed && /^[nk]$|ε/.test(role));
  if (!isStated) checkTitles(head, header, warn);
  const place = header ? spectralPlace(header) : 0;
  const unit = header ? unitOf(header, place, options.unit) : options.unit;
  if (!unit) warnOfUnit(head, warn);
  if (!header) return { places: [0, 1, 2], roles: PERMITTIVITY_COLUMNS, unit };
  const values = valueColumns(header, isStated ? head.rows[0].fields.length : Infinity, warn);
  for (const [, at] of values) header.refuseUnit(at);
  if (!options.columns) checkIndex(header, values[0][1], head.rows);
  return {
    header,
    places: [place, ...values.map(([, at]) => at)],
    roles: ["wavelength", ...values.map(([role]) => role)],
    unit,
  };
}

/** The k of a second table below that of n, which is how refractiveindex.info exports them. */
export function lossColumns(head: TableHead): DielectricColumns | undefined {
  const header = fileHeader(head);
  const [place] = header?.places("k") ?? [];
  if (!header || place === undefined) return undefined;
  header.refuseUnit(place);
  const first = spectralPlace(header);
  return { header, places: [first, place], roles: ["wavelength", "k"], unit: spectralUnit(header, first) };
}
