import type { Dataset } from "h5wasm/node";
import { assertFinite } from "../fortran.js";
import { writingHdf5 } from "../hdf5/guard.js";
import { Hdf5Tree } from "../hdf5/hdf5-tree.js";
import type { OutputFile } from "../output-file.js";
import type { Provenance } from "../writer.js";
import type { EmitRow, Table, TableStore } from "./table.js";

/** A table of up to this many doubles (32 MB) is stored contiguously, as TERMS does; a larger one in chunks. */
const BLOCK_DOUBLES = 2 ** 22;
const DESCRIPTION_LENGTH = 256;
/** Of what /Provenance holds. */
const PROVENANCE_FORMAT = 1;

/** A dataset for each table, in one file. `groups` exist even when empty. */
export async function hdf5Store(
  output: OutputFile,
  groups: readonly string[],
  provenance: Provenance,
): Promise<TableStore> {
  return new Hdf5Store(await Hdf5Tree.at(output), output, groups, provenance);
}

class Hdf5Store implements TableStore {
  constructor(
    private readonly tree: Hdf5Tree,
    private readonly output: OutputFile,
    private readonly emptyGroups: readonly string[],
    private readonly provenance: Provenance,
  ) {}

  open(table: Table): EmitRow {
    const { rowCount, textOnlyColumns = 0 } = table;
    const columns = table.columnCount - textOnlyColumns;
    const blockRows = Math.ceil(rowCount / Math.ceil((rowCount * columns) / BLOCK_DOUBLES));
    let block: Float64Array | undefined;
    let dataset: Dataset | undefined;
    let first = 0;
    let filled = 0;
    return (row) => {
      const rows = Math.min(blockRows, rowCount - first);
      block ??= new Float64Array(blockRows * columns);
      for (let column = 0; column < columns; column++) {
        assertFinite(row[textOnlyColumns + column]);
        block[column * rows + filled] = row[textOnlyColumns + column];
      }
      if (++filled < rows) return;
      const data = block.subarray(0, rows * columns);
      writingHdf5(this.output.name, () => {
        if (!dataset) dataset = this.createDataset(table, data, columns, rows);
        else {
          dataset.resize([columns, first + rows]);
          dataset.write_slice([[], [first, first + rows]], data);
        }
      });
      first += rows;
      filled = 0;
    };
  }

  finish(): void {
    const { deckName, deckText, version, options } = this.provenance;
    const entries = { deck: deckText, deck_name: deckName, version, options: JSON.stringify(options) };
    writingHdf5(this.output.name, () => {
      for (const path of this.emptyGroups) this.tree.group(path);
      const group = this.tree.group("/Provenance");
      group.create_attribute("program", "scatterdeck");
      group.create_attribute("format", PROVENANCE_FORMAT, [], "<i");
      for (const [name, data] of Object.entries(entries)) group.create_dataset({ name, data });
      this.tree.close();
    });
  }

  private createDataset(table: Table, data: Float64Array, columns: number, rows: number): Dataset {
    const dataset = this.tree.createDataset(table.dataset, {
      data,
      shape: table.isVector ? [rows] : [columns, rows],
      ...(rows < table.rowCount && { maxshape: [columns, table.rowCount], chunks: [1, rows] }),
    });
    const description = table.description.padEnd(DESCRIPTION_LENGTH);
    dataset.create_attribute("Description:", description, [], `S${DESCRIPTION_LENGTH}`);
    return dataset;
  }
}
