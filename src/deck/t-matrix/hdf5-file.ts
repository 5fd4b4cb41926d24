import type { Dataset } from "h5wasm/node";
import { Refusal, type SourceLocation, type Warn } from "../../config/diagnostic.js";
import type { TMatrix } from "../../config/t-matrix.js";
import { loadHdf5 } from "../../hdf5/load-library.js";
import { slabShape, slabsOf } from "../../hdf5/slabs.js";
import { ELECTRIC, MAGNETIC } from "../../waves/modes.js";
import type { InputFiles } from "../input-files.js";
import { Hdf5Items } from "./hdf5-items.js";
import { readSpectrum } from "./hdf5-spectrum.js";
import { matchWavelengths, type StoredSpectrum } from "./match-wavelengths.js";
import { orientationSums } from "./orientation-sums.js";
import {
  buildTMatrix,
  type EntrySource,
  type EntryVisitor,
  isWave,
  type TMatrixQuery,
  type Wave,
} from "./t-matrix-builder.js";

/** A row or column of the file as a sum of our waves. Those of helicity ±1 are (N ± M)/√2. */
type Mode = readonly { readonly wave: Wave; readonly weight: number }[];

const POLARISATIONS: readonly (readonly [label: RegExp, magnetic: number, electric: number])[] = [
  [/^(?:electric|tm|n)$/i, 0, 1],
  [/^(?:magnetic|te|m)$/i, 1, 0],
  [/^(?:positive|plus)$/i, Math.SQRT1_2, Math.SQRT1_2],
  [/^(?:negative|minus)$/i, -Math.SQRT1_2, Math.SQRT1_2],
];

/** Modes go by their labels. With none they alternate, electric first, as TERMS assumes. */
function readModes(items: Hdf5Items, side: "scattered" | "incident", warn: Warn): Mode[] {
  const paths = (name: string): string[] => [`modes/${name}_${side}`, `modes/${name}`];
  const [orders, azimuthal] = ["l", "m"].map((name) => items.reals(items.require(...paths(name))));
  const labelled = items.find(...paths("polarization"));
  if (!labelled) {
    warn({
      code: "unlabelled-modes",
      cause: `${items.name} has no /modes/polarization, so its modes are taken to alternate, electric first.`,
      remedy: "Add that dataset, since any other sequence would give wrong results.",
      location: items.location,
    });
  }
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

const highestOrder = (modes: readonly Mode[]): number =>
  modes.reduce((most, [{ wave }]) => Math.max(most, wave.n), 1);

/** The matrix at one entry of the spectrum, read a slab at a time. */
function entriesOf(
  items: Hdf5Items,
  matrix: Dataset,
  index: number,
  [rows, columns]: readonly Mode[][],
): EntrySource {
  const shape = [rows.length, columns.length];
  // A compressed chunk is unpacked whole, however little of it is read.
  const grain = matrix.filters.length > 0 ? matrix.metadata.chunks?.slice(-2) : undefined;
  const leading = matrix.shape?.length === 3 ? [index] : [];
  return {
    order: highestOrder([...rows, ...columns]),
    isSummed: true,
    forEach(visit, order, isDone): void {
      for (const { start, shape: size } of slabsOf(shape, slabShape(shape, grain))) {
        if (isDone?.()) return;
        const [down, across] = [rows, columns].map((modes, axis) =>
          modes.slice(start[axis], start[axis] + size[axis]),
        );
        if ([down, across].some((modes) => modes.every(([{ wave }]) => wave.n > order))) continue;
        const slab = { start: [...leading, ...start], shape: [...leading.map(() => 1), ...size] };
        visitSlab(items.complexSlab(matrix, slab), down, across, visit);
      }
    },
  };
}

/** `values` goes by rows. It is visited by columns, as our matrices are stored. */
function visitSlab(
  values: ArrayLike<number>,
  rows: readonly Mode[],
  columns: readonly Mode[],
  visit: EntryVisitor,
): void {
  for (let j = 0; j < columns.length; j++) {
    for (const { wave: column, weight: right } of columns[j]) {
      for (let i = 0, at = 2 * j; i < rows.length; i++, at += 2 * columns.length) {
        if (values[at] === 0 && values[at + 1] === 0) continue;
        for (const { wave: row, weight: left } of rows[i])
          visit(row, column, left * right * values[at], left * right * values[at + 1]);
      }
    }
  }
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

/** The error that a solver with a mesh may leave in the balance of a lossless particle. */
const PASSIVE_TOLERANCE = 1e-4;

function checkPassive(items: Hdf5Items, tMatrix: TMatrix, wavelength: number, warn: Warn): void {
  const sums = orientationSums(tMatrix);
  const [extinction, scattering] = (["extinction", "scattering"] as const).map((kind) =>
    sums.reduce((total, share) => total + share[kind], 0),
  );
  if (scattering - extinction <= PASSIVE_TOLERANCE * scattering) return;
  warn({
    code: "gain",
    cause: `${items.name} claims to be passive, but at ${Number(wavelength.toPrecision(10))} nm it scatters more light than it removes.`,
    remedy: "Check its accuracy and its conventions: the time factor must be exp(−iωt).",
    location: items.location,
  });
}

type OpenFile = StoredSpectrum & Pick<StoredTMatrices, "order">;

function openItems(items: Hdf5Items, warn: Warn): OpenFile {
  const centres = items.find("modes/positions");
  if (centres && (items.reals(centres).length > 3 || items.reals(centres).some((value) => value !== 0))) {
    throw items.refusal(
      "is expanded about the centres in /modes/positions",
      "Expand it about the origin alone.",
    );
  }
  const spectrum = readSpectrum(items, warn);
  const [rows, columns] = [readModes(items, "scattered", warn), readModes(items, "incident", warn)];
  const matrix = requireMatrix(items, [spectrum.length, rows.length, columns.length]);
  const claimsPassive = items.keywords().includes("passive");
  return {
    spectrum,
    order: highestOrder([...rows, ...columns]),
    read(index, query): TMatrix {
      const tMatrix = buildTMatrix(entriesOf(items, matrix, index, [rows, columns]), query);
      if (claimsPassive) checkPassive(items, tMatrix, spectrum[index].wavelength, warn);
      return tMatrix;
    },
  };
}

/** The T-matrices at the deck's wavelengths. */
export function readHdf5TMatrices(
  name: string,
  files: InputFiles,
  query: TMatrixQuery,
  warn: Warn,
): Promise<StoredTMatrices> {
  return withHdf5File(name, files, query.location, warn, ({ spectrum, read, order }) => ({
    tMatrices: matchWavelengths(name, spectrum, query, warn).map((match) => read(match, query)),
    order,
  }));
}

/** Opens a .tmat.h5 file for the time of `use`. Its waves are ours times i, which cancels. */
export async function withHdf5File<Result>(
  name: string,
  files: InputFiles,
  location: SourceLocation,
  warn: Warn,
  use: (file: OpenFile) => Result,
): Promise<Result> {
  const path = files.pathOf(name, location);
  const { File, ready } = await loadHdf5();
  const library = await ready;
  // Without this the library prints its own trace and carries on.
  library.activate_throwing_error_handler();
  let file: InstanceType<typeof File> | undefined;
  try {
    file = new File(path, "r");
    return use(openItems(new Hdf5Items(library, file, name, location), warn));
  } catch (thrown) {
    if (thrown instanceof Refusal) throw thrown;
    throw new Refusal({
      code: "bad-t-matrix-file",
      cause: `${name} cannot be read as HDF5: it is damaged, cut short, or of another format.`,
      remedy: "Copy or write it again. The name of a text T-matrix must not hold .h5.",
      location,
    });
  } finally {
    library.deactivate_throwing_error_handler();
    file?.close();
  }
}
