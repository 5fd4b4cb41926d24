import type { Dataset } from "h5wasm/node";
import { LZF_FILTER, withLzf } from "./lzf-plugin.js";
import type { Hdf5Library } from "./raw-numbers.js";

/**
 * Runs `read` with the filters that the dataset needs.
 * @param refusal Makes the error for a filter that is not at hand. `fault` follows the name of the file.
 */
export function unpacking<Result>(
  library: Hdf5Library,
  dataset: Dataset,
  read: () => Result,
  refusal: (fault: string, remedy: string) => Error,
): Result {
  const { filters } = dataset;
  try {
    return filters.some(({ id }) => id === LZF_FILTER) ? withLzf(library, read) : read();
  } catch (thrown) {
    const foreign = filters.find(({ id }) => id >= library.H5Z_FILTER_RESERVED && id !== LZF_FILTER);
    if (!foreign) throw thrown;
    const name = /^\w+/.exec(foreign.name)?.[0] ?? "unnamed";
    throw refusal(
      `has ${dataset.path} compressed with the filter ${foreign.id} (${name}), which cannot be unpacked here`,
      "Write it with gzip, LZF or no compression.",
    );
  }
}
