import type { Dataset, Entity, File } from "h5wasm/node";
import { Refusal, type SourceLocation } from "../../config/diagnostic.js";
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

  /** Of the whole dataset, or of entry `index` along its first axis. */
  complexes(dataset: Dataset, index?: number): Complex[] {
    const value = index === undefined ? dataset.value : dataset.slice([[index, index + 1]]);
    const numbers = flatten(value).map(Number);
    if (!numbers.every(Number.isFinite))
      throw this.refusal(`has an entry in ${dataset.path} that is no finite number`);
    const members = dataset.metadata.compound_type?.members;
    if (!members) return numbers.map((re) => complex(re));
    if (members.length !== 2) throw this.refusal(`holds in ${dataset.path} neither real nor complex numbers`);
    const real = /^i/i.test(members[0].name) ? 1 : 0;
    return Array.from({ length: numbers.length / 2 }, (_, at) =>
      complex(numbers[2 * at + real], numbers[2 * at + 1 - real]),
    );
  }

  strings(dataset: Dataset): string[] {
    return flatten(dataset.value).map(unpadded);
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
