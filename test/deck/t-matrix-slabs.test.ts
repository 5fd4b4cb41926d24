import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputFiles } from "../../src/deck/input-files.js";
import { readHdf5TMatrices } from "../../src/deck/t-matrix/hdf5-file.js";
import { entryCount, slabShape, slabsOf } from "../../src/hdf5/slabs.js";
import { modeCount } from "../../src/waves/modes.js";
import { denseTMatrix } from "../../src/waves/t-matrix.js";
import { Hdf5Output } from "../../src/writers/hdf5/hdf5-output.js";
import { communityMatrix } from "../../src/writers/t-matrix-hdf5/community-order.js";
import { TMatrixFile } from "../../src/writers/t-matrix-hdf5/t-matrix-file.js";
import { distance, randomMatrix } from "../linalg/matrices.js";
import { refusalOf, withFiles } from "../support/deck-folder.js";

const deck = "Wavelength 500\nTmatrixFiles 1\nt.h5\nScatterers 1\nTF1 0 0 0 30\n";

const written = (tMatrices) => async (temporaryPath) => {
  const file = new TMatrixFile(await Hdf5Output.open({ name: "t.h5", temporaryPath }));
  for (const [at, tMatrix] of tMatrices.entries())
    file.add({ wavelength: 500 + at, hostPermittivity: 1, tMatrix });
  file.finish("test");
};

function read(content, query = {}) {
  const whole = { wavelengths: [500], order: Infinity, memory: 1e9, location: { file: "deck" }, ...query };
  return withFiles({ "t.h5": content }, async (files) => {
    return (await readHdf5TMatrices("t.h5", files, whole, () => {})).tMatrices;
  });
}

const dense = (order) => ({
  structure: "dense",
  order,
  matrix: randomMatrix(modeCount(order), modeCount(order), order),
});

test("slabs cover an array once and in order, within their size", () => {
  const shapes = fc.array(fc.integer({ min: 1, max: 9 }), { maxLength: 4 });
  fc.assert(
    fc.property(shapes, fc.integer({ min: 1, max: 200 }), (shape, most) => {
      let done = 0;
      for (const slab of slabsOf(shape, slabShape(shape, undefined, most))) {
        expect(slab.start.reduce((index, first, axis) => index * shape[axis] + first, 0)).toBe(done);
        expect(entryCount(slab.shape)).toBeLessThanOrEqual(most);
        done += entryCount(slab.shape);
      }
      expect(done).toBe(entryCount(shape));
    }),
    { seed: 16 },
  );
});

test("a slab holds whole chunks", () => {
  expect(slabShape([1000, 1000], [30, 70], 1e5)).toEqual([90, 1000]);
  expect(slabShape([1000, 1000], [1000, 7], 1e4)).toEqual([1000, 7]);
});

test("matrices of several slabs, and of different orders, come back bit for bit", async () => {
  const sizes = (order) => Array.from({ length: order + 1 }, (_, m) => 2 * (order - Math.max(1, m) + 1));
  const blocks = sizes(23).map((size, m) => randomMatrix(size, size, m));
  // At m = 0 a body of revolution does not mix M and N waves.
  for (let j = 0; j < 46; j++)
    blocks[0].data.fill(0, 2 * (46 * j + (j < 23 ? 23 : 0)), 2 * (46 * j + (j < 23 ? 46 : 23)));
  const all = [dense(2), dense(23), { structure: "axial", order: 23, blocks }];
  const back = await read(written(all), { wavelengths: [500, 501, 502] });
  for (const [at, tMatrix] of all.entries()) {
    expect([back[at].structure, back[at].order]).toEqual([tMatrix.structure, tMatrix.order]);
    expect(distance(denseTMatrix(back[at]).matrix, denseTMatrix(tMatrix).matrix)).toBe(0);
  }
  const [cut] = await read(written([all[1]]), { order: 4 });
  expect(cut).toEqual(denseTMatrix(all[1], 4));
});

test("matrices that would not fit in memory together are refused, with the order that would", async () => {
  const query = { wavelengths: [500, 501], memory: 2 * 16 * modeCount(3) ** 2 };
  await expect(read(written([dense(5), dense(5)]), query)).rejects.toThrow(/MultipoleCutoff to 3 or less/);
});

// By h5py 3.7, with compression="lzf" on every list, and shuffle=True, chunks=(1, 16, 16) on /tmatrix.
const LZF = readFileSync(join(import.meta.dirname, "h5py-lzf.tmat.h5"));

test("h5py's LZF is unpacked", async () => {
  const expected = Array.from({ length: 900 }, (_, at) => {
    const [i, j] = [Math.floor(at / 30), at % 30];
    return [((i % 5) - 2 * (j % 3)) / 64, ((i * j) % 7) / 128];
  });
  expect([...communityMatrix((await read(LZF))[0])]).toEqual(expected.flat());
});

test("a filter that is not at hand is refused by its number and name", async () => {
  const other = Buffer.from(LZF);
  const at = other.indexOf("lzf\0", 0, "latin1");
  other.writeUInt16LE(32015, at - 8);
  other.write("zstd", at);
  const [{ cause }] = await refusalOf(deck, { "t.h5": other });
  expect(cause).toMatch(/compressed with the filter 32015 \(zstd\)/);
});

test("a file that is not held has the digest of its bytes", async () => {
  await withFiles({ a: "abc" }, async ({ folder }) => {
    const files = new InputFiles(folder);
    files.pathOf("a");
    expect(await files.digest()).toBe(createHash("sha256").update("3:abc").digest("hex"));
  });
});
