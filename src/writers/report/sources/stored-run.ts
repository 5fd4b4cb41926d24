import type { Dataset, Group } from "h5wasm/node";
import ndarray, { type NdArray } from "ndarray";
import { prettyUnit } from "../figure.js";

/** The dataset of that name in a group, if there is one. */
export function datasetIn(group: Group, name: string): Dataset | undefined {
  const item = group.keys().includes(name) ? group.get(name) : null;
  return item && "slice" in item ? item : undefined;
}

export function groupIn(parent: Group, name: string): Group | undefined {
  const item = parent.keys().includes(name) ? parent.get(name) : null;
  return item && "keys" in item ? item : undefined;
}

/** The texts under /Provenance; empty where there is none. */
export function provenanceIn(file: Group, name: string): string {
  const group = groupIn(file, "Provenance");
  return String((group && datasetIn(group, name)?.value) ?? "");
}

/** One run of a file that `--hdf5` wrote. */
export class StoredRun {
  private readonly names: ReadonlySet<string>;

  constructor(private readonly group: Group) {
    this.names = new Set(group.keys());
  }

  has(name: string): boolean {
    return this.names.has(name);
  }

  shape(name: string): number[] {
    return this.dataset(name).shape ?? [];
  }

  unit(name: string): string {
    return prettyUnit(String(this.dataset(name).attrs.unit.value));
  }

  text(name: string): string {
    return String(this.dataset(name).value);
  }

  /** The whole array; or the part with these ranges on its first axes. */
  array(name: string, ...ranges: [first: number, end: number][]): NdArray<Float64Array> {
    const shape = this.shape(name).map((size, axis) =>
      ranges[axis] ? ranges[axis][1] - ranges[axis][0] : size,
    );
    return ndarray(this.dataset(name).slice(ranges) as Float64Array, shape);
  }

  list(name: string): number[] {
    return [...this.array(name).data];
  }

  /** The values that a sweep gives this run. */
  parameters(): [name: string, value: number][] {
    const group = groupIn(this.group, "parameters");
    return group?.keys().map((name) => [name, Number(datasetIn(group, name)?.value)]) ?? [];
  }

  /** X, Y, R or L, for each polarisation. */
  polarisations(): string[] {
    const fields = this.array("polarisation");
    return Array.from({ length: fields.shape[0] }, (_, p) => {
      const turn = fields.get(p, 1, 1);
      if (turn !== 0) return turn > 0 ? "L" : "R";
      return fields.get(p, 0, 0) === 0 ? "Y" : "X";
    });
  }

  private dataset(name: string): Dataset {
    return this.group.get(name) as Dataset;
  }
}
