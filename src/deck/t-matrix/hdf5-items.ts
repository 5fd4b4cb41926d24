import type { Dataset, Entity, File } from "h5wasm/node";
import { Refusal, type SourceLocation } from "../../config/diagnostic.js";
import { type Hdf5Library, readFloats, readValues } from "../../hdf5/raw-numbers.js";
import { entryCount, type Slab } from "../../hdf5/slabs.js";
import { unpacking } from "../../hdf5/unpacking.js";
import { type Complex, complex } from "../../math/complex.js";

/** Between stored numbers, a relative difference this small is rounding. */
export const ROUNDING = 1e-10;

function flatten(value: unknown): unknown[] {
  if (Array.isArray(value)) return value.flat(2);
  return ArrayBuffer.isView(value) ? [...(value as Float64Array)] : [value];
}

const unpadded = (value: unknown): string => String(value).replaceAll("\0", "").trim();

/** A link that leads nowhere counts as absent. */
function memberOf(parent: Entity | null, name: string): Entity | null {
  if (!parent || !("keys" in parent) || !parent.keys().includes(name)) return null;
  try {
    return parent.get(name);
  } catch {
    return null;
  }
}

/** The datasets of a T-matrix file, whichever shapes and types its writer gave them. */
export class Hdf5Items {
  constructor(
    private readonly library: Hdf5Library,
    private readonly file: File,
    readonly name: string,
    readonly location: SourceLocation,
  ) {}

  refusal(fault: string, remedy = "Write the file again in the .tmat.h5 format."): Refusal {
    return new Refusal({
      code: "bad-t-matrix-file",
      cause: `${this.name} ${fault}.`,
      remedy,
      location: this.location,
    });
  }

  /** The first of `paths` that is a dataset. */
  find(...paths: string[]): Dataset | undefined {
    for (const path of paths) {
      const [group, member] = path.includes("/") ? path.split("/") : ["/", path];
      const item = memberOf(group === "/" ? this.file : memberOf(this.file, group), member);
      if (item && "slice" in item) return item;
    }
    return undefined;
  }

  require(...paths: string[]): Dataset {
    const dataset = this.find(...paths);
    if (!dataset) throw this.refusal(`has no dataset /${paths.at(-1)}`);
    return dataset;
  }

  /** They may be stored as complex numbers, with no imaginary part beyond rounding. */
  reals(dataset: Dataset, remedy?: string): number[] {
    return this.complexes(dataset).map(({ re, im }) => {
      if (Math.abs(im) <= ROUNDING * Math.abs(re)) return re;
      throw this.refusal(
        `has the complex value (${re}, ${im}) in ${dataset.path}, which must be real`,
        remedy,
      );
    });
  }

  complexes(dataset: Dataset): Complex[] {
    const shape = dataset.shape ?? [];
    const values = this.complexSlab(dataset, { start: shape.map(() => 0), shape });
    return Array.from({ length: values.length / 2 }, (_, at) => complex(values[2 * at], values[2 * at + 1]));
  }

  /** The entries by rows, each as Re, Im. */
  complexSlab(dataset: Dataset, slab: Slab): ArrayLike<number> {
    const count = entryCount(slab.shape);
    if (count === 0) return [];
    const members = dataset.metadata.compound_type?.members;
    const float = this.library.H5T_class_t.H5T_FLOAT.value;
    const odd = (members ?? [dataset.metadata]).find(
      ({ type, size }) => type === float && size !== 4 && size !== 8,
    );
    if (odd)
      throw this.refusal(
        `has numbers of ${odd.size} bytes in ${dataset.path}`,
        "Write them in double or single precision.",
      );
    const numbers = this.unpacking(
      dataset,
      () =>
        readFloats(this.library, dataset, slab) ??
        Float64Array.from(flatten(readValues(dataset, slab)), Number),
    );
    for (let at = 0; at < numbers.length; at++) {
      if (!Number.isFinite(numbers[at]))
        throw this.refusal(`has an entry in ${dataset.path} that is no finite number`);
    }
    if ((members && members.length !== 2) || numbers.length !== (members ? 2 : 1) * count)
      throw this.refusal(`holds in ${dataset.path} neither real nor complex numbers`);
    if (members && !/^i/i.test(members[0].name)) return numbers;
    const values = new Float64Array(2 * count);
    for (let at = 0; at < count; at++) {
      values[2 * at] = members ? numbers[2 * at + 1] : numbers[at];
      values[2 * at + 1] = members ? numbers[2 * at] : 0;
    }
    return values;
  }

  strings(dataset: Dataset): string[] {
    return flatten(this.unpacking(dataset, () => dataset.value)).map(unpadded);
  }

  private unpacking<Result>(dataset: Dataset, read: () => Result): Result {
    return unpacking(this.library, dataset, read, (fault, remedy) => this.refusal(fault, remedy));
  }

  /** The root's comma-separated claims, such as "passive". */
  keywords(): string[] {
    return flatten(this.file.attrs.keywords?.value ?? "")
      .flatMap((text) => unpadded(text).split(","))
      .map((word) => word.trim().toLowerCase());
  }

  /** How many of the last axes are those of a tensor, if the file says. */
  tensorRank(dataset: Dataset): number | undefined {
    const attribute = dataset.attrs.inner_dims;
    return attribute && Number(flatten(attribute.value)[0]);
  }

  unit(dataset: Dataset): string | undefined {
    const attribute = dataset.attrs.unit;
    return attribute && flatten(attribute.value).map(unpadded).join("");
  }
}
