import type { Dataset, Group } from "h5wasm/node";
import { writeDoubles } from "../../hdf5/raw-numbers.js";
import { entryCount, type Slab, slabShape, slabsOf } from "../../hdf5/slabs.js";
import type { OutputFile } from "../output-file.js";
import { writingHdf5 } from "./guard.js";
import { type DatasetContent, Hdf5Tree } from "./hdf5-tree.js";

export type Attributes = Readonly<Record<string, string | number>>;

/** Real numbers, or complex ones as the members `r` and `i`. */
type Numbers = Float64Array | Map<"r" | "i", Float64Array>;

const COMPLEX: [string, string][] = [
  ["r", "<d"],
  ["i", "<d"],
];

interface Growing {
  readonly dataset: Dataset;
  extent: number[];
}

/** An HDF5 file among a run's outputs. Paths start with a slash, and groups are made as they are needed. */
export class Hdf5Output {
  private readonly growing = new Map<string, Growing>();

  private constructor(
    private readonly tree: Hdf5Tree,
    private readonly name: string,
  ) {}

  static async open(output: Pick<OutputFile, "name" | "temporaryPath">): Promise<Hdf5Output> {
    return new Hdf5Output(await Hdf5Tree.at(output), output.name);
  }

  /** Sets attributes of a group; "" is the root. */
  label(path: string, attributes: Attributes): void {
    writingHdf5(this.name, () => setAttributes(this.tree.group(path), attributes));
  }

  /** A whole dataset. Without `shape`, a number or a string is a scalar and a list is a vector. */
  put(
    path: string,
    data: Numbers | BigInt64Array | number | string | string[],
    attributes: Attributes = {},
    shape?: readonly number[],
  ): void {
    const dtype = data instanceof Map ? COMPLEX : typeof data === "number" ? "<d" : undefined;
    writingHdf5(this.name, () => this.dataset(path, { data, dtype, shape: shape && [...shape] }, attributes));
  }

  /**
   * A block of a dataset that grows to hold it. The first starts at zero, and sets the chunks. The rest is zero.
   * @param data By rows. If it has two numbers for each entry, they are Re and Im.
   */
  putBlock(path: string, { start, shape }: Slab, data: Float64Array, attributes: Attributes = {}): void {
    const parts = data.length / entryCount(shape);
    writingHdf5(this.name, () => {
      const known =
        this.growing.get(path) ?? this.emptyDataset(path, slabShape(shape), parts === 2, attributes);
      known.extent = known.extent.map((size, axis) => Math.max(size, start[axis] + shape[axis]));
      known.dataset.resize(known.extent);
      let done = 0;
      for (const slab of slabsOf(shape)) {
        const place = { start: slab.start.map((first, axis) => first + start[axis]), shape: slab.shape };
        const numbers = data.subarray(done, done + parts * entryCount(slab.shape));
        writeDoubles(this.tree.library, known.dataset, place, numbers);
        done += numbers.length;
      }
    });
  }

  close(): void {
    writingHdf5(this.name, () => this.tree.close());
  }

  private emptyDataset(path: string, chunks: number[], isComplex: boolean, attributes: Attributes): Growing {
    const none = new Float64Array(0);
    const type = isComplex
      ? { dtype: COMPLEX, data: new Map(COMPLEX.map(([member]) => [member, none])) }
      : { dtype: "<d", data: none };
    const extent = chunks.map(() => 0);
    const layout = { shape: extent, chunks, maxshape: chunks.map(() => null) };
    const growing = { dataset: this.dataset(path, { ...type, ...layout }, attributes), extent };
    this.growing.set(path, growing);
    return growing;
  }

  private dataset(path: string, content: DatasetContent, attributes: Attributes): Dataset {
    const dataset = this.tree.createDataset(path, content);
    setAttributes(dataset, attributes);
    return dataset;
  }
}

/** Numbers are 32-bit integers. */
function setAttributes(target: Group | Dataset, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes))
    target.create_attribute(name, value, [], typeof value === "number" ? "<i" : undefined);
}
