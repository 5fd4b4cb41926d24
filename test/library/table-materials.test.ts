import { join } from "node:path";
import { expect, test } from "vitest";
import { createProblem, solve } from "../../src/index.js";
import { scratchFolder } from "../support/scratch-folder.js";

const problemOf = (material) =>
  createProblem({ wavelengths: [500], scatterers: [{ shape: { kind: "sphere", radius: 43 }, material }] });

const saved = (table: string): string => join(scratchFolder({ table }), "table");

test("a table of n and k in µm scatters as its index does", { timeout: 120_000 }, async () => {
  const extinction = async (material): Promise<number> =>
    (await solve(await problemOf(material), { threads: 1 })).get("extinction").values.get(0, 0, 0);
  const table = { file: saved("0.4 1 0\n0.6 3 1\n"), columns: ["wl", "n", "k"], unit: "µm" };
  expect((await extinction(table)) / (await extinction({ permittivity: [3.75, 2] }))).toBeCloseTo(1, 12);
});

test.each([
  [{ unit: "deg" }, /unit.*one of nm, um/],
  [{ columns: ["wl", "n", "k"] }, /"eps1".*is said here to be n/],
  [{ index: 2 }, /one of permittivity, index and file/],
])("%j beside a table of ε is refused", async (options, message) => {
  const file = saved("wl,eps1,eps2\n400,1,0\n600,3,1\n");
  await expect(problemOf({ file, ...options })).rejects.toThrow(message);
});
