import { readFileSync } from "node:fs";
import { join } from "node:path";
import h5wasm from "h5wasm/node";
import { expect, test } from "vitest";
import { OutputFolder } from "../../../src/writers/output-folder.js";
import { fixedColumn } from "../../../src/writers/terms/column-formats.js";
import { hdf5Store } from "../../../src/writers/terms/hdf5-store.js";
import { textStore } from "../../../src/writers/terms/text-store.js";
import { scratchFolder } from "../../support/scratch-folder.js";

const PROVENANCE = { deckName: "deck", deckText: "# λ\n", version: "1.2.3", options: { threads: 2 } };
const table = (rowCount, columnCount) => ({
  text: { file: "t.dat", header: ["# t"], labels: [fixedColumn(7, 2)] },
  dataset: "/A/B/t",
  description: "columns",
  rowCount,
  columnCount,
});

test("text keeps the numbers that TERMS prints as asterisks, and the width of a tiny one", () => {
  const folder = new OutputFolder(scratchFolder());
  textStore(folder).open(table(1, 3))([10600, -0.5, -(2 ** -400)]);
  folder.commit();
  expect(readFileSync(join(folder.path, "t.dat"), "utf8")).toBe(
    "# t\n 10600.00 -5.00000000000000000E-01 -3.8725919148493183E-121\n",
  );
});

test("a table too large to hold reaches HDF5 in pieces, transposed, with its provenance", async () => {
  const [rows, columns] = [100_003, 100];
  const folder = new OutputFolder(scratchFolder());
  const store = await hdf5Store(folder.create("t.h5"), ["/A/empty"], PROVENANCE);
  const emit = store.open(table(rows, columns));
  const row = new Float64Array(columns);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) row[j] = j * rows + i;
    emit(row);
  }
  store.finish();
  folder.commit();

  const file = new h5wasm.File(join(folder.path, "t.h5"), "r");
  const dataset = file.get("/A/B/t");
  expect(dataset.shape).toEqual([columns, rows]);
  expect(dataset.metadata.chunks[1]).toBeLessThan(rows / 2);
  expect(dataset.value.findIndex((value, index) => value !== index)).toBe(-1);
  expect(dataset.attrs["Description:"].value).toBe("columns".padEnd(256));
  expect(file.get("/A/empty").keys()).toEqual([]);
  const provenance = ["deck", "version", "options"].map((name) => file.get(`/Provenance/${name}`).value);
  expect(provenance).toEqual(["# λ\n", "1.2.3", '{"threads":2}']);
  file.close();
});

test("neither format takes a NaN", async () => {
  const folder = new OutputFolder(scratchFolder());
  for (const store of [textStore(folder), await hdf5Store(folder.create("t.h5"), [], PROVENANCE)]) {
    expect(() => store.open(table(1, 2))([1, Number.NaN])).toThrow(/NaN/);
  }
});
