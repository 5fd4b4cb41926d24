import { isHdf5Name } from "../../config/hdf5-name.js";
import type { RunConfig } from "../../config/run-config.js";
import type { TermsLayout } from "../../config/terms-layout.js";
import type { Provenance, Writer } from "../writer.js";
import { writeGeneratedRows } from "./configurations.js";
import { openDumps } from "./dumps.js";
import { FAR_FIELD_GROUPS } from "./far-field-tables.js";
import type { EmitRow, Table, TableStore, TermsFolder } from "./table.js";
import { termsTables } from "./tables.js";
import { textStore } from "./text-store.js";

/** The least room that a number takes: a value and a label in text, and either in HDF5. */
const BYTES = { value: 24, label: 3, hdf5: 8 };

/** Writes the files of TERMS for one run. */
export async function openTermsWriter(
  config: RunConfig,
  layout: TermsLayout,
  folder: TermsFolder,
  provenance: Provenance,
): Promise<Writer> {
  const inHdf5 = layout.hdf5File !== undefined;
  const tables = termsTables(config, layout).filter((table) => inHdf5 || table.text);
  folder.expectBytes(tables.reduce((sum, table) => sum + table.rowCount * rowBytes(table, inHdf5), 0));
  const store = await openStore(layout, folder, provenance);
  const dumps = openDumps(config, layout, folder);
  const community = await openCommunityFile(config, layout, folder, provenance);
  writeGeneratedRows(layout, folder);
  const outputs = tables.map((table) => {
    const storeRow = store.open(table);
    const output = {
      table,
      rows: 0,
      emit: ((row) => {
        output.rows++;
        storeRow(row);
      }) as EmitRow,
    };
    return output;
  });
  return {
    add: (runIndex, results) => {
      community?.add(runIndex, results);
      for (const { table, emit } of outputs) table.addRows?.(results, emit);
      for (const dump of dumps) dump(results);
    },
    finish: () => {
      for (const { table, emit } of outputs) table.lastRows?.(emit);
      for (const { table, rows } of outputs) {
        if (rows !== table.rowCount)
          throw new Error(`${table.dataset} has ${rows} rows of ${table.rowCount}`);
      }
      store.finish();
      community?.finish();
    },
  };
}

/** The collective T-matrix, if its name asks for the .tmat.h5 format. */
async function openCommunityFile(
  config: RunConfig,
  { collectiveTMatrixFile: name }: TermsLayout,
  folder: TermsFolder,
  provenance: Provenance,
): Promise<Writer | undefined> {
  if (!config.requests.collectiveTMatrix || !isHdf5Name(name)) return undefined;
  const { openTMatrixWriter } = await import("../t-matrix-hdf5/index.js");
  return openTMatrixWriter(config, folder.create(name), provenance);
}

async function openStore(
  layout: TermsLayout,
  folder: TermsFolder,
  provenance: Provenance,
): Promise<TableStore> {
  if (layout.hdf5File === undefined) return textStore(folder);
  const { hdf5Store } = await import("./hdf5-store.js");
  return hdf5Store(folder.create(layout.hdf5File), layout.mode === 2 ? FAR_FIELD_GROUPS : [], provenance);
}

function rowBytes({ text, columnCount, textOnlyColumns = 0 }: Table, inHdf5: boolean): number {
  if (inHdf5 || !text) return BYTES.hdf5 * (columnCount - textOnlyColumns);
  return BYTES.label * text.labels.length + BYTES.value * (columnCount - text.labels.length);
}
