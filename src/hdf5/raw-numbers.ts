// h5wasm makes several objects of each complex entry that it reads or writes, at 400 bytes and a few microseconds each.
// Entries that are plain floats go straight between its heap and a typed array instead.
import type { Dataset, ready } from "h5wasm/node";
import { entryCount, type Slab } from "./slabs.js";

export type Hdf5Library = Awaited<typeof ready>;

type Transfer = "get_dataset_data" | "set_dataset_data";

/** Runs `use` with room for the slab in the library's heap. */
function withRoom<Result>(
  library: Hdf5Library,
  dataset: Dataset,
  { start, shape }: Slab,
  use: (room: () => Uint8Array, transfer: (direction: Transfer) => void) => Result,
): Result {
  const bytes = dataset.metadata.size * entryCount(shape);
  const address = library._malloc(bytes);
  if (address === 0) throw new RangeError(`The HDF5 library has no room for ${bytes} bytes.`);
  const [count, offset, strides] = [shape, start, shape.map(() => 1)].map((list) => list.map(BigInt));
  try {
    return use(
      // A transfer may grow the heap, and so replace its buffer.
      () => library.HEAPU8.subarray(address, address + bytes),
      (direction) =>
        library[direction](dataset.file_id, dataset.path, count, offset, strides, BigInt(address)),
    );
  } finally {
    library._free(address);
  }
}

/** The numbers of a slab, the members of an entry side by side; nothing unless they are floats of one size. */
export function readFloats(
  library: Hdf5Library,
  dataset: Dataset,
  slab: Slab,
): Float64Array | Float32Array | undefined {
  const { metadata } = dataset;
  const members = metadata.compound_type?.members ?? [{ ...metadata, offset: 0 }];
  const size = metadata.size / members.length;
  const isPacked = members.every(
    (member, at) =>
      member.type === library.H5T_class_t.H5T_FLOAT.value &&
      member.size === size &&
      member.offset === at * size,
  );
  if (!isPacked || (size !== 4 && size !== 8) || slab.shape.length === 0) return undefined;
  return withRoom(library, dataset, slab, (room, transfer) => {
    transfer("get_dataset_data");
    const { buffer } = room().slice();
    return size === 8 ? new Float64Array(buffer) : new Float32Array(buffer);
  });
}

/** The numbers of a slab, whatever their type, as the library gives them. */
export function readValues(dataset: Dataset, { start, shape }: Slab): unknown {
  if (shape.length === 0) return dataset.value;
  return dataset.slice(start.map((first, axis) => [first, first + shape[axis]]));
}

/** Into a dataset of doubles, or of pairs of them. */
export function writeDoubles(library: Hdf5Library, dataset: Dataset, slab: Slab, data: Float64Array): void {
  withRoom(library, dataset, slab, (room, transfer) => {
    room().set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength));
    transfer("set_dataset_data");
  });
}
