import type { Dataset } from "h5wasm/node";
import { Refusal, type Warn } from "../../config/diagnostic.js";
import type { TMatrix } from "../../config/t-matrix.js";
import type { Complex } from "../../math/complex.js";
import { ELECTRIC, MAGNETIC } from "../../waves/modes.js";
import type { InputFiles } from "../input-files.js";
import { Hdf5Items } from "./hdf5-items.js";
import { readSpectrum } from "./hdf5-spectrum.js";
import { matchWavelengths } from "./match-wavelengths.js";
import { buildTMatrix, isWave, type TMatrixEntry, type TMatrixQuery, type Wave } from "./t-matrix-builder.js";

/** A row or column of the file as a sum of our waves. Those of helicity ±1 are (N ± M)/√2. */
type Mode = readonly { readonly wave: Wave; readonly weight: number }[];

const POLARISATIONS: readonly (readonly [label: RegExp, magnetic: number, electric: number])[] = [
  [/^(?:electric|tm|n)$/i, 0, 1],
  [/^(?:magnetic|te|m)$/i, 1, 0],
  [/^(?:positive|plus)$/i, Math.SQRT1_2, Math.SQRT1_2],
  [/^(?:negative|minus)$/i, -Math.SQRT1_2, Math.SQRT1_2],
];

/** Modes go by their labels. With none they alternate, electric first, as TERMS assumes. */
function readModes(items: Hdf5Items, side: "scattered" | "incident"): Mode[] {
  const paths = (name: string): string[] => [`modes/${name}_${side}`, `modes/${name}`];
  const [orders, azimuthal] = ["l", "m"].map((name) => items.reals(items.require(...paths(name))));
  const labelled = items.find(...paths("polarization"));
  const labels = labelled
    ? items.strings(labelled)
    : orders.map((_, at) => (at % 2 ? "magnetic" : "electric"));
  if (azimuthal.length !== orders.length || labels.length !== orders.length) {
    throw items.refusal("has lists of different lengths under /modes");
  }
  const seen = new Set<string>();
  const modes = orders.map((n, at) => {
    const m = azimuthal[at];
    const kind = POLARISATIONS.findIndex(([label]) => label.test(labels[at]));
    const described = `the mode l = ${n}, m = ${m}, ${labels[at]}`;
    if (kind < 0 || !isWave({ type: ELECTRIC, n, m }))
      throw items.refusal(`lists ${described}, which is no wave`);
    if (seen.size === seen.add(`${n} ${m} ${kind}`).size) throw items.refusal(`lists ${described} twice`);
    const [, magnetic, electric] = POLARISATIONS[kind];
    const parts = [
      { wave: { type: MAGNETIC, n, m }, weight: magnetic },
      { wave: { type: ELECTRIC, n, m }, weight: electric },
    ];
    return parts.filter(({ weight }) => weight !== 0);
  });
  if (modes.some((mode) => mode.length !== modes[0].length))
    throw items.refusal("mixes parity and helicity modes");
  return modes;
}

function entriesOf(
  values: readonly Complex[],
  rows: readonly Mode[],
  columns: readonly Mode[],
): TMatrixEntry[] {
  const sums = new Map<string, TMatrixEntry>();
  values.forEach(({ re, im }, at) => {
    if (re === 0 && im === 0) return;
    for (const { wave: row, weight: left } of rows[Math.floor(at / columns.length)]) {
      for (const { wave: column, weight: right } of columns[at % columns.length]) {
        const key = `${row.type} ${row.n} ${row.m} ${column.type} ${column.n} ${column.m}`;
        const sum = sums.get(key) ?? { re: 0, im: 0 };
        sums.set(key, { row, column, re: sum.re + left * right * re, im: sum.im + left * right * im });
      }
    }
  });
  return [...sums.values()];
}

function requireMatrix(items: Hdf5Items, wanted: readonly number[]): Dataset {
  const dataset = items.require("tmatrix");
  const shape = dataset.shape ?? [];
  if ((shape.length === 2 ? [1, ...shape] : shape).join() === wanted.join()) return dataset;
  throw items.refusal(
    `has /tmatrix of shape (${shape.join(", ")}), but its wavelengths and modes need (${wanted.join(", ")})`,
  );
}

export interface StoredTMatrices {
  readonly tMatrices: TMatrix[];
  /** The highest order that the file lists. */
  readonly order: number;
}

function readItems(items: Hdf5Items, query: TMatrixQuery, warn: Warn): StoredTMatrices {
  const centres = items.find("modes/positions");
  if (centres && (items.reals(centres).length > 3 || items.reals(centres).some((value) => value !== 0))) {
    throw items.refusal(
      "is expanded about the centres in /modes/positions",
      "Expand it about the origin alone.",
    );
  }
  const spectrum = readSpectrum(items, warn);
  const [rows, columns] = [readModes(items, "scattered"), readModes(items, "incident")];
  const matrix = requireMatrix(items, [spectrum.length, rows.length, columns.length]);
  const tMatrices = matchWavelengths(items.name, spectrum, query, warn).map((match) => {
    const values = items.complexes(matrix, matrix.shape?.length === 3 ? match : undefined);
    return buildTMatrix(entriesOf(values, rows, columns), query);
  });
  return { tMatrices, order: [...rows, ...columns].reduce((most, [{ wave }]) => Math.max(most, wave.n), 1) };
}

/** The T-matrices at the deck's wavelengths, from the .tmat.h5 format. Its waves are ours times i, which cancels. */
export async function readHdf5TMatrices(
  name: string,
  files: InputFiles,
  query: TMatrixQuery,
  warn: Warn,
): Promise<StoredTMatrices> {
  const { path } = files.readFile(name, query.location);
  const { File, ready } = await import("h5wasm/node");
  const library = await ready;
  // Without this the library prints its own trace and carries on.
  library.activate_throwing_error_handler();
  let file: InstanceType<typeof File> | undefined;
  try {
    file = new File(path, "r");
    return readItems(new Hdf5Items(file, name, query.location), query, warn);
  } catch (thrown) {
    if (thrown instanceof Refusal) throw thrown;
    throw new Refusal({
      code: "bad-t-matrix-file",
      cause: `${name} cannot be read as HDF5: it is damaged, cut short, or of another format.`,
      remedy: "Copy or write it again. The name of a text T-matrix must not hold .h5.",
      location: query.location,
    });
  } finally {
    library.deactivate_throwing_error_handler();
    file?.close();
  }
}
