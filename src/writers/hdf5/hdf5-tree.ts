import type { Dataset, File, Group } from "h5wasm/node";
import { loadHdf5 } from "../../hdf5/load-library.js";
import type { Hdf5Library } from "../../hdf5/raw-numbers.js";
import type { OutputFile } from "../output-file.js";

export type DatasetContent = Omit<Parameters<Group["create_dataset"]>[0], "name">;

/** An HDF5 file that is being written. It and its groups are made when first needed. Paths start with a slash. */
export class Hdf5Tree {
  private readonly groups = new Map<string, Group>();
  private file: File | undefined;

  private constructor(
    readonly library: Hdf5Library,
    private readonly create: () => File,
  ) {}

  static async at(output: Pick<OutputFile, "temporaryPath">): Promise<Hdf5Tree> {
    const { File, ready } = await loadHdf5();
    const library = await ready;
    // Otherwise the library prints its errors, and carries on.
    library.activate_throwing_error_handler();
    return new Hdf5Tree(library, () => new File(output.temporaryPath, "w"));
  }

  /** "" is the root. */
  group(path: string): Group {
    this.file ??= this.create();
    if (path === "") return this.file;
    const slash = path.lastIndexOf("/");
    const group =
      this.groups.get(path) ?? this.group(path.slice(0, slash)).create_group(path.slice(slash + 1));
    this.groups.set(path, group);
    return group;
  }

  createDataset(path: string, content: DatasetContent): Dataset {
    const slash = path.lastIndexOf("/");
    return this.group(path.slice(0, slash)).create_dataset({ name: path.slice(slash + 1), ...content });
  }

  close(): void {
    this.file?.close();
  }
}
