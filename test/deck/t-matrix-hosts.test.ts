import { expect, test } from "vitest";
import { lower } from "../support/deck-folder.js";

const real = (values: number[], shape = [values.length], rank?: number) => ({
  data: Float64Array.from(values),
  shape,
  rank,
});
const complexPairs = (re: number[], im: number[]) => ({
  data: new Map([
    ["r", Float64Array.from(re)],
    ["i", Float64Array.from(im)],
  ]),
  shape: [re.length],
});
const tensor = (xx: number, yy: number, zz: number, xy = 0): number[] => [xx, xy, 0, xy, yy, 0, 0, 0, zz];

/** One mode at 500, 400 and 250 nm, read at 400 nm in a host of ε = 2. */
function read(embedding, wavenumbers: object = real([2, 2.5, 4])) {
  const write = async (path: string): Promise<void> => {
    const { File, ready } = await import("h5wasm/node");
    await ready;
    const file = new File(path, "w");
    file.create_dataset({ name: "tmatrix", ...real([-0.1, -0.2, -0.3], [3, 1, 1]) });
    file.create_dataset({ name: "vacuum_wavenumber", ...wavenumbers }).create_attribute("unit", "um^{-1}");
    const modes = file.create_group("modes");
    for (const name of ["l", "m"]) modes.create_dataset({ name, data: Int32Array.of(1) });
    modes.create_dataset({ name: "polarization", data: ["electric"] });
    const host = file.create_group("embedding");
    for (const [name, { rank, ...content }] of Object.entries(embedding)) {
      const dataset = host.create_dataset({ name, ...content });
      if (rank) dataset.create_attribute("inner_dims", rank);
    }
    file.close();
  };
  const deck =
    "Wavelength 400\nMedium 2\nMultipoleCutoff 1\nTmatrixFiles 1\nt.h5\nScatterers 1\nTF1 0 0 0 30";
  return lower(deck, { "t.h5": write });
}

test("a complex wavenumber is refused, and a real one that is stored as complex is read", async () => {
  await expect(read({}, complexPairs([2, 2.5, 4], [0, -0.1, 0]))).rejects.toThrow(
    /complex value \(2.5, -0.1\) in \/vacuum_wavenumber/,
  );
  expect((await read({}, complexPairs([2, 2.5, 4], [0, 1e-17, 0]))).codes).toEqual([]);
});

test.each([
  ["a list", real([1, 2, 3])],
  ["a row, as Matlab writes", real([1, 2, 3], [1, 3])],
  ["a diagonal", real([2, 2, 2], [3], 1)],
  ["a tensor", real(tensor(2, 2, 2), [3, 3], 2)],
  ["a tensor with no inner_dims", real(tensor(2, 2, 2), [3, 3])],
  ["a diagonal at each wavelength", real([1, 1, 1, 2, 2, 2, 3, 3, 3], [3, 3], 1)],
  [
    "a tensor at each wavelength",
    real([...tensor(1, 1, 1), ...tensor(2, 2, 2), ...tensor(3, 3, 3)], [3, 3, 3]),
  ],
])("an isotropic host is read from %s", async (_, relative_permittivity) => {
  expect((await read({ relative_permittivity })).codes).toEqual([]);
  const doubled = { ...relative_permittivity, data: relative_permittivity.data.map((value) => 2 * value) };
  expect((await read({ relative_permittivity: doubled })).codes).toEqual(["different-host"]);
});

test.each([
  [/anisotropic/, { relative_permittivity: real([2, 2, 3], [3], 1) }],
  [/anisotropic/, { relative_permittivity: real(tensor(2, 2, 3), [3, 3]) }],
  [/anisotropic/, { relative_permittivity: real(tensor(2, 2, 2, 0.1), [3, 3], 2) }],
  [/anisotropic/, { relative_permittivity: real(Array(9).fill(2), [3, 3], 2) }],
  [/anisotropic.*permeability/, { relative_permeability: real([1, 1, 2], [3], 1) }],
  [/anisotropic.*refractive_index/, { refractive_index: real([1.4, 1.4, 1.5], [1, 3], 1) }],
  [/bianisotropy/, { bianisotropy: real(Array(36).fill(1), [6, 6], 2) }],
  [/non-reciprocal/, { nonreciprocity: real([0.1]) }],
  [/absorbing/, { relative_permittivity: complexPairs([2], [0.1]) }],
  [/of shape \(2\)/, { relative_permittivity: real([2, 3]) }],
])("a host is refused with %s", async (message, embedding) => {
  await expect(read(embedding)).rejects.toThrow(message);
});
