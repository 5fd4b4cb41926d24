import { Refusal, type Warn } from "../../config/diagnostic.js";
import { fortranNumber } from "../fortran-number.js";
import { ASIDE } from "../header/column-name.js";
import { findHeader, SAMPLED_ROWS } from "../header/find-header.js";
import type { Header, TableKind } from "../header/header.js";
import { hasLossBeside, mayBeNoIndex } from "../header/row-numbers.js";
import { SPHERES } from "../header/vocabularies.js";
import type { TableRow } from "../table-rows.js";
import { unitNamed } from "../units.js";
import type { Version } from "./syntax.js";

const AXES = ["x", "y", "z"];
const LENGTHS = [...AXES, "radius", "diameter"];
const OPTICAL = ["n", "k", "Re β", "Im β"];

function kindOf(version: Version): TableKind {
  const order =
    version === 4
      ? [["x"], ["y"], ["z"], ["radius"], ["n"]]
      : [["radius"], ["x"], ["y"], ["z"], ["n", "file"], ["k"], ["Re β"], ["Im β"]];
  const names = order.map(([role]) => role).concat(version === 4 ? ["k"] : []);
  const remedy = `Name the columns from among ${names.join(", ")} and id, or delete the header if they stand as MSTM has them.`;
  return { vocabulary: SPHERES, order, least: version === 4 ? 3 : 4, measured: LENGTHS, remedy };
}

/** An index (n,k) is one field, though its comma has cut it in two. */
function withPairsWhole(row: TableRow): TableRow {
  if (!row.text.includes("(")) return row;
  const fields = row.fields.join("\n").replace(/\([^()]*\)/g, (pair) => pair.replace("\n", ","));
  return { ...row, fields: fields.split("\n") };
}

/** One factor scales all lengths, so they must share a unit. */
function refuseMixedUnits(header: Header): void {
  const unitAt = (place: number): string | undefined => unitNamed(header.columns[place].unit ?? "")?.name;
  const [first, ...others] = header.places(...LENGTHS).filter(unitAt);
  const other = others.find((place) => unitAt(place) !== unitAt(first));
  if (other === undefined) return;
  throw header.refusal(
    `${header.describe(other)} is in ${unitAt(other)}, but column ${first + 1} is in ${unitAt(first)}.`,
    "Give all lengths in one unit, which length_scale_factor turns into size parameters.",
  );
}

/** A column of numbers that is not understood could be one that the spheres would otherwise lack. */
function checkUnused(
  header: Header,
  used: readonly number[],
  couldCount: boolean,
  first: TableRow,
  warn: Warn,
): void {
  for (const [place, { role }] of header.columns.entries()) {
    const field = header.fields(first)[place];
    if (used.includes(place) || role === ASIDE || !field) continue;
    if (couldCount && role === undefined && fortranNumber(field) !== undefined)
      throw header.refusal(`${header.describe(place)} is not understood.`);
    warn({
      code: "unused-value",
      cause: `${header.describe(place)} is not used.`,
      remedy: "Delete it, or call it a note.",
      location: header.location,
    });
  }
}

/** Refuses a lone n, N or index above whole numbers, and a lone m above real ones. */
function checkIndex(header: Header, place: number, body: readonly TableRow[]): void {
  const { columns } = header;
  if (!mayBeNoIndex(columns[place]) || hasLossBeside(columns, place)) return;
  const rows = body.map((row) => header.fields(row));
  const numbers = rows.flatMap((fields) => fortranNumber(fields[place] ?? "") ?? []);
  const hasUnnamedLoss = header.isInOrder && place === columns.length - 1 && rows[0][place + 1];
  const isMass = /(?<![a-z])m(?![a-z])/i.test(columns[place].text);
  if (numbers.length === 0 || hasUnnamedLoss || !(isMass || numbers.every(Number.isInteger))) return;
  throw header.refusal(
    `${header.describe(place)} could be the refractive index, or ${isMass ? "masses" : "numbers that label the spheres"}.`,
    'Call it "refractive index", or, if it is not to be used, "id" or "note".',
  );
}

/** The place of each value of a sphere, in the order of the version. */
function placesOf(
  header: Header,
  body: readonly TableRow[],
  version: Version,
  warn: Warn,
): [string, number][] {
  // A comment may list columns that the format allows, and that this file does without.
  const isFilled = (place: number): boolean =>
    !header.isComment || body.some((row) => header.fields(row)[place]);
  const optional = (...roles: string[]): [string, number][] => {
    const place = header.find(roles, warn);
    return place !== undefined && isFilled(place) ? [[header.columns[place].role ?? "", place]] : [];
  };
  const axes = AXES.map((axis): [string, number] => [axis, header.require([axis], warn)]);
  const size = header.places("radius").length > 0 ? optional("radius") : optional("diameter");
  const optical = OPTICAL.slice(0, version === 4 ? 2 : 4).map((role) => optional(role));
  const named = optical.flat();
  for (const [, place] of named) header.refuseUnit(place);
  for (const [, place] of optical[0]) checkIndex(header, place, body);
  const gap = optical.findIndex(({ length }) => length === 0);
  if (gap >= 0 && gap < named.length) throw header.missing(OPTICAL[gap]);
  if (size.length === 0 && (version !== 4 || named.length > 0)) throw header.missing("the radius");
  if (version === 4) return [...axes, ...size, ...named];
  return [...size, ...axes, ...named, ...optional("file")];
}

/**
 * Rewrites each row as its version of MSTM has it, by the header above it, if there is one. The versions do not agree
 * on the order of the columns.
 */
export function sphereColumns(
  file: string,
  headings: readonly TableRow[],
  written: readonly TableRow[],
  version: Version,
  warn: Warn,
): (row: TableRow) => TableRow {
  const rows = written.slice(0, SAMPLED_ROWS).map(withPairsWhole);
  const header = rows.length > 0 ? findHeader({ file, headings, rows }, kindOf(version)) : undefined;
  if (!header) return (row) => row;
  refuseMixedUnits(header);
  if (header.columns.every(({ isAssumed }) => isAssumed)) return (row) => row;
  const places = placesOf(header, written.map(withPairsWhole), version, warn);
  const used = places.map(([, place]) => place);
  checkUnused(header, used, version !== 4 || places.length === AXES.length, rows[0], warn);

  return (row) => {
    const all = header.fields(withPairsWhole(row));
    const values = places.map(([role, place]): string => {
      const diameter = role === "diameter" ? fortranNumber(all[place] ?? "") : undefined;
      return diameter === undefined ? (all[place] ?? "") : String(diameter / 2);
    });
    const roles = places.map(([role]) => role);
    const [index, last] = [values[4] ?? "", roles.at(-1) === "file" ? values.pop() : undefined];
    const tMatrixFile = version !== 4 && (last || (/^[a-z]/i.test(index) && !values[5] && index));
    const isWhole = tMatrixFile || index.startsWith("(");
    const empty = values.slice(0, isWhole ? 4 : undefined).indexOf("");
    if (empty >= 0) {
      throw new Refusal({
        code: "missing-value",
        cause: `This sphere has no ${roles[empty]}, which the header names.`,
        remedy: "Fill in the cell, or delete the column and its name.",
        location: { file, line: row.line },
      });
    }
    const beyond = header.isInOrder ? all.slice(header.columns.length) : [];
    const optical = tMatrixFile ? [tMatrixFile] : opticalFields(values.slice(4), beyond, version);
    const fields = [...values.slice(0, 4), ...optical];
    return { line: row.line, fields, text: fields.join(",") };
  };
}

/** The index and what follows it. An n with no k has no loss. `beyond` are the fields that the header leaves unnamed. */
function opticalFields(named: readonly string[], beyond: readonly string[], version: Version): string[] {
  const [n, k] = named;
  if (n === undefined || n.startsWith("(") || (k === undefined && beyond.length > 0))
    return [...named, ...beyond].filter((field) => field !== "");
  return version === 4 ? [`(${n},${k ?? 0})`, ...beyond] : [n, k ?? "0", ...named.slice(2), ...beyond];
}
