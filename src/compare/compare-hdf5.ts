import { resolve } from "node:path";
import type { Dataset, File, Group } from "h5wasm/node";
import { loadHdf5 } from "../hdf5/load-library.js";
import { type Hdf5Library, readFloats, readValues } from "../hdf5/raw-numbers.js";
import { entryCount, type Slab, slabsOf } from "../hdf5/slabs.js";
import { unpacking } from "../hdf5/unpacking.js";
import type { Tally } from "./tally.js";
import { unreadable } from "./unreadable.js";

/** The relative spacing of single-precision numbers. */
const SINGLE_EPSILON = 2 ** -23;

/** Every group and dataset of the reference but /Provenance must be in ours, with the same shape and close values. */
export async function compareHdf5(oursPath: string, referencePath: string, tally: Tally): Promise<void> {
  const h5wasm = await loadHdf5();
  const library = await h5wasm.ready;
  library.activate_throwing_error_handler();
  withFile(h5wasm.File, oursPath, (ours) =>
    withFile(h5wasm.File, referencePath, (reference) =>
      compareGroups(
        [slabReader(library, oursPath), slabReader(library, referencePath)],
        ours,
        reference,
        "",
        tally,
      ),
    ),
  );
}

function withFile(Opened: typeof File, path: string, use: (file: File) => void): void {
  let file: File;
  try {
    file = new Opened(resolve(path), "r");
  } catch {
    throw unreadable(path, "it is a damaged or unfinished HDF5 file");
  }
  try {
    use(file);
  } finally {
    file.close();
  }
}

type SlabReader = (dataset: Dataset, slab: Slab) => ArrayLike<unknown>;
/** For our file and for the reference. */
type Readers = readonly [SlabReader, SlabReader];

function slabReader(library: Hdf5Library, path: string): SlabReader {
  return (dataset, slab) => {
    try {
      return unpacking(
        library,
        dataset,
        () => readFloats(library, dataset, slab) ?? flat(readValues(dataset, slab)),
        (fault, remedy) => unreadable(path, `it ${fault}`, remedy),
      );
    } catch (thrown) {
      // The library reports damage as a plain Error. Ours, the system's and a want of memory are no fault of the file.
      if (!(thrown instanceof Error) || thrown.constructor !== Error || "syscall" in thrown) throw thrown;
      throw unreadable(path, `its dataset ${dataset.path} is damaged`, "Copy or write the file again.");
    }
  };
}

type Item = ReturnType<Group["get"]>;

const typeOf = (item: Item): unknown => item && "type" in item && item.type;
const isGroup = (item: Item): item is Group => typeOf(item) === "Group";
const isDataset = (item: Item): item is Dataset => typeOf(item) === "Dataset";

function compareGroups(readers: Readers, ours: Group, reference: Group, parent: string, tally: Tally): void {
  const present = new Set(ours.keys());
  for (const name of reference.keys()) {
    const path = `${parent}/${name}`;
    if (path === "/Provenance" || tally.ignores(path)) continue;
    const [a, b] = [present.has(name) ? ours.get(name) : null, reference.get(name)];
    if (isGroup(a) && isGroup(b)) compareGroups(readers, a, b, path, tally);
    else if (isDataset(a) && isDataset(b)) compareDatasets(readers, a, b, path, tally);
    else if (!a) tally.mismatch(`${path} is missing`);
    else if (a.constructor !== b?.constructor) tally.mismatch(`${path} is another kind of object`);
  }
}

function compareDatasets(
  readers: Readers,
  ours: Dataset,
  reference: Dataset,
  path: string,
  tally: Tally,
): void {
  const shape = reference.shape ?? [];
  if (String(ours.shape ?? []) !== String(shape)) {
    tally.mismatch(`${path} has shape (${ours.shape}), against (${shape})`);
    return;
  }
  if (shape.includes(0)) return;
  const epsilon = [ours, reference].some(({ dtype }) => /^[<>]f$/.test(String(dtype))) ? SINGLE_EPSILON : 0;
  let done = 0;
  for (const slab of slabsOf(shape)) {
    const [a, b] = [ours, reference].map((set, side) => readers[side](set, slab));
    if (a.length !== b.length) {
      tally.mismatch(`${path} holds another type`);
      return;
    }
    // A complex entry has two parts.
    const parts = b.length / entryCount(slab.shape);
    let j = 0;
    const where = (): string => path + indicesOf(done + Math.floor(j / parts), shape);
    for (; j < b.length; j++) {
      const [x, y] = [a[j], b[j]];
      if (isNumeric(x) && isNumeric(y))
        tally.numbers(Number(x), Number(y), epsilon * Math.abs(Number(y)), where);
      else if (String(x).trimEnd() !== String(y).trimEnd()) tally.mismatch(`${where()}: the text differs`);
    }
    done += entryCount(slab.shape);
  }
}

const isNumeric = (value: unknown): boolean => typeof value === "number" || typeof value === "bigint";

function flat(data: unknown): ArrayLike<unknown> {
  if (ArrayBuffer.isView(data)) return data as Float64Array;
  return Array.isArray(data) ? data.flatMap((item) => Array.from(flat(item))) : [data];
}

/** `[i, j]`, from 0 as in h5py. */
function indicesOf(entry: number, shape: readonly number[]): string {
  let rest = entry;
  const indices = shape.toReversed().map((length) => {
    const index = rest % length;
    rest = Math.floor(rest / length);
    return index;
  });
  return shape.length === 0 ? "" : `[${indices.reverse().join(", ")}]`;
}
