import { expect, test } from "vitest";
import { ELECTRIC, MAGNETIC, modeIndex } from "../../src/waves/modes.js";
import { lower, refusalOf } from "../support/deck-folder.js";

const deck = (name, wavelength = 500) =>
  `Wavelength ${wavelength}\nTmatrixFiles 1\n${name}\nScatterers 1\nTF1 0 0 0 30\n`;
const firstMatrix = ({ run }) => run.particles[0].tMatrices[0];

function entry({ matrix, order }, row, column) {
  const at = 2 * (modeIndex(...row, order) + matrix.stride * modeIndex(...column, order));
  return [...matrix.data.subarray(at, at + 2)];
}

const TEXT = `# s sp n np m mp Tr Ti
# lambda= 400 nelements= 1
1 1 1 1 0 0 9 9
# lambda= 500.00 nelements= 2 eps_med= 1.0E+00
2 1 1 2 -1 2 0.25 -0.5
1 1 9 1 0 0 7 7
`;

test("a text block is found by its wavelength, rows are unprimed, and orders above n1 are dropped", async () => {
  const tMatrix = firstMatrix(await lower(deck("t"), { t: TEXT }));
  expect(entry(tMatrix, [ELECTRIC, 1, -1], [MAGNETIC, 2, 2])).toEqual([0.25, -0.5]);
  expect(tMatrix.matrix.data.filter((value) => value !== 0)).toHaveLength(2);
});

test("only an exact body of revolution keeps blocks by m", async () => {
  const file = (last) => `title\n# lambda= 500 nelements= 2\n1 2 1 2 1 1 0.5 0\n1 2 1 2 -1 -1 ${last} 0`;
  const axial = firstMatrix(await lower(deck("t"), { t: file(-0.5) }));
  expect([axial.structure, axial.blocks[1].data[2 * (0 + 3 * 4)]]).toEqual(["axial", 0.5]);
  expect(firstMatrix(await lower(deck("t"), { t: file(0.5) })).structure).toBe("dense");
});

test("a missing wavelength, a short block and a bad index are refused, and another host is warned of", async () => {
  expect((await refusalOf(deck("t", 450), { t: TEXT }))[0].cause).toMatch(/at 450 nm; it has 400, 500 nm/);
  expect((await refusalOf(deck("t"), { t: TEXT.replace("= 2", "= 3") }))[0].code).toBe("missing-rows");
  expect((await refusalOf(deck("t"), { t: TEXT.replace("-1 2", "-2 2") }))[0].location.line).toBe(5);
  expect((await lower(`Medium 1.77\n${deck("t")}`, { t: TEXT })).codes).toEqual(["different-host"]);
});

/** The two modes l = 1, m = 1 with the real matrix [[1, 2], [3, 5]], at 500 nm. */
const hdf5 = (labels) => async (path) => {
  const { File, ready } = await import("h5wasm/node");
  await ready;
  const file = new File(path, "w");
  file.create_dataset({ name: "tmatrix", data: Float64Array.of(1, 2, 3, 5), shape: [1, 2, 2] });
  file
    .create_dataset({ name: "vacuum_wavenumber", data: Float64Array.of(2) })
    .create_attribute("unit", "um^{-1}");
  const modes = file.create_group("modes");
  for (const name of ["l", "m"]) modes.create_dataset({ name, data: Int32Array.of(1, 1) });
  if (labels) modes.create_dataset({ name: "polarization", data: labels });
  file.close();
};

test.each([
  [undefined, 1, 2],
  [["magnetic", "electric"], 5, 3],
  [["positive", "negative"], (1 + 2 + 3 + 5) / 2, (1 - 2 + 3 - 5) / 2],
])("HDF5 modes labelled %j are read by their labels, and cap the cutoff", async (labels, electric, mixed) => {
  const lowered = await lower(deck("t.h5"), { "t.h5": hdf5(labels) });
  expect(entry(firstMatrix(lowered), [ELECTRIC, 1, 1], [ELECTRIC, 1, 1])[0]).toBeCloseTo(electric, 14);
  expect(entry(firstMatrix(lowered), [ELECTRIC, 1, 1], [MAGNETIC, 1, 1])[0]).toBeCloseTo(mixed, 14);
  expect([lowered.codes, lowered.layout.orderColumns, lowered.run.scatterers[0].order]).toEqual([
    labels ? ["cutoff-lowered"] : ["unlabelled-modes", "cutoff-lowered"],
    1,
    1,
  ]);
});

test("a file that is not HDF5, or that repeats a mode, is refused", async () => {
  expect((await refusalOf(deck("t.h5"), { "t.h5": TEXT }))[0].cause).toMatch(/cannot be read as HDF5/);
  expect((await refusalOf(deck("t.h5"), { "t.h5": hdf5(["te", "magnetic"]) }))[0].cause).toMatch(/twice/);
});
