import { closeSync, openSync, readSync } from "node:fs";
import type { Dataset, Group } from "h5wasm/node";
import { splitLine } from "../../../compare/printed-numbers.js";
import { datasetIn, groupIn } from "./stored-run.js";

/** One of TERMS's tables, in the columns of its text file. Its rows can be read more than once. */
export interface TermsTable {
  /** What it says of its columns, in any wording. */
  readonly header: string;
  rows(): Iterable<readonly number[]>;
}

/** By the name of the text file, without `.dat`. */
export type TermsTables = ReadonlyMap<string, TermsTable>;

const BYTES_AT_ONCE = 2 ** 20;
const ROWS_AT_ONCE = 2 ** 14;

function* linesOf(path: string): Iterable<string> {
  const descriptor = openSync(path, "r");
  try {
    const buffer = Buffer.alloc(BYTES_AT_ONCE);
    let rest = "";
    for (let length = readSync(descriptor, buffer); length > 0; length = readSync(descriptor, buffer)) {
      const lines = (rest + buffer.toString("latin1", 0, length)).split("\n");
      rest = lines.pop() ?? "";
      yield* lines;
    }
    yield rest;
  } finally {
    closeSync(descriptor);
  }
}

const isRow = (line: string): boolean => /^\s*[-+.\d]/.test(line);

/** Fortran's numbers may touch, or lack their E. Nearly all do neither. */
function numbersOf(line: string): number[] {
  const plain = line.trim().split(/\s+/).map(Number);
  return plain.some(Number.isNaN) ? splitLine(line).numbers.map(({ value }) => value) : plain;
}

export function textTable(path: string): TermsTable {
  const header: string[] = [];
  for (const line of linesOf(path)) {
    if (isRow(line)) break;
    header.push(line);
  }
  return {
    header: header.join("\n"),
    *rows(): Iterable<number[]> {
      for (const line of linesOf(path)) if (isRow(line)) yield numbersOf(line);
    },
  };
}

/** A dataset is the transpose of its text file. Those of spectra leave out the `wavelengths`. */
function datasetTable(dataset: Dataset, wavelengths?: Float64Array): TermsTable {
  const [columns, count] = dataset.shape ?? [];
  return {
    header: String(dataset.attrs["Description:"]?.value ?? ""),
    *rows(): Iterable<number[]> {
      for (let first = 0; first < count; first += ROWS_AT_ONCE) {
        const rows = Math.min(ROWS_AT_ONCE, count - first);
        const values = dataset.slice([[], [first, first + rows]]) as Float64Array;
        for (let row = 0; row < rows; row++) {
          const own = Array.from({ length: columns }, (_, column) => values[column * rows + row]);
          yield wavelengths ? [wavelengths[first + row], ...own] : own;
        }
      }
    },
  };
}

/** The tables in a file of `OutputFormat HDF5`. */
export function hdf5Tables(file: Group): TermsTables {
  const tables = new Map<string, TermsTable>();
  const gather = (group: Group, spectrum?: Float64Array): void => {
    for (const name of group.keys()) {
      const [dataset, inner] = [datasetIn(group, name), groupIn(group, name)];
      const isSpectrum = /^c[sd](Ext|Sca|Abs)/.test(name);
      if (dataset?.shape?.length === 2)
        tables.set(name, datasetTable(dataset, isSpectrum ? spectrum : undefined));
      if (inner && !spectrum)
        gather(
          inner,
          (datasetIn(group, "Wavelengths")?.value as Float64Array | undefined) ?? new Float64Array(),
        );
    }
  };
  for (const name of ["Far-Field", "Near-Field", "Polarimetry"]) {
    const group = groupIn(file, name);
    if (group) gather(group);
  }
  return tables;
}
